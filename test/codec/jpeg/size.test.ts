import { expect, test } from 'vitest';
import { toLab } from '../../../codec/raster/to-lab.ts';
import { needs, run, shared } from '../../support/outside.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import { sizesAtEqualError } from './equal-error.ts';
import { DPI } from './support.ts';

const PAGES = ['invoice-blue-table.png', 'aged-paper-red-initials.jpg', 'notes-red-blue-ink.jpg'];

test.for(PAGES)('at equal error, %s is a tenth smaller than from cjpeg -optimize', (name, context) => {
  const path = shared('corpus/pages', name);
  needs(context, 'cjpeg', 'djpeg', 'convert', path);
  const middle = ['-gravity', 'center', '-crop', '768x512+0+0', '-strip', '-depth', '8', 'ppm:-'];
  const rgb = { kind: 'rgb', dpi: DPI, ...parseNetpbm(run('convert', [path, ...middle])) } as const;
  for (const depths of [[8], [8, 8, 8]]) {
    expect(Math.max(...sizesAtEqualError(toLab(rgb, depths)))).toBeLessThan(0.9);
  }
});
