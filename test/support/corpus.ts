import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { COLOUR_DPI } from '../../codec/raster/raster.ts';
import { run, shared } from './outside.ts';
import { parseNetpbm } from './pictures.ts';

export const CORPUS_PAGES = shared('corpus', 'pages');
const TO_FAX_SIZE = ['-auto-orient', '-rotate', '-90>', '-resize', '1728x', '-strip', '-depth', '8', 'ppm:-'];

/** The real colour pages, upright and 1728 pixels wide, one at a time. Needs `convert`. */
export function* corpusAtFaxSize() {
  for (const name of readdirSync(CORPUS_PAGES).filter((file) => /\.(jpg|png)$/.test(file))) {
    const { width, height, data } = parseNetpbm(run('convert', [join(CORPUS_PAGES, name), ...TO_FAX_SIZE]));
    yield { name, page: { kind: 'rgb', width, height, data, dpi: COLOUR_DPI } as const };
  }
}
