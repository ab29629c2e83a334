import type { Target } from './case.ts';
import { FAX_FILES } from './targets/fax-files.ts';
import { IMPORTS } from './targets/imports.ts';
import { LINE } from './targets/line.ts';
import { SCANNERS } from './targets/scanners.ts';
import { STORED } from './targets/stored.ts';
import { WHOLE_WAY } from './targets/whole-way.ts';

/** Every parser that Huefax has. A new one gets a row. */
export const TARGETS: Record<string, Target> = {
  ...FAX_FILES,
  ...IMPORTS,
  ...STORED,
  ...LINE,
  ...SCANNERS,
  ...WHOLE_WAY,
};
