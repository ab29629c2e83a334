import { gridOver } from '../../page/grid.ts';
import { summarise } from '../../page/summary.ts';
import { toGrey, toRgb } from '../../raster/to-srgb.ts';
import type { Reference } from './reference.ts';

/** Of sRGB's 255, in a block of 4 x 4 pixels: far more than a scanner's colour fringes leave after averaging. */
const VIVID = 48;
const FEW_BLOCKS = 200;
/** A square this light and this level is bare, and prints white. */
const LIGHT = 180;
const LEVEL = 8;

export function hasVividColour({ means }: Reference): boolean {
  let vivid = 0;
  for (let at = 0; at < means.length && vivid <= FEW_BLOCKS; at += 3) {
    const spread =
      Math.max(means[at], means[at + 1], means[at + 2]) - Math.min(means[at], means[at + 1], means[at + 2]);
    if (spread > VIVID) vivid++;
  }
  return vivid > FEW_BLOCKS;
}

/** As near as black and white could come: no block has a hue, bare squares are white, and all else is as it was. */
export function atBestInBlack(original: Reference): Reference {
  const { blocks, dpi, means } = original;
  const grey = toGrey({ kind: 'rgb', width: blocks.width, height: blocks.height, dpi, data: means });
  const { least, most } = summarise(grey.data, gridOver(blocks, { x: 4, y: 4 }));
  const shades = original.shades.slice();
  for (let square = 0; square < least.length; square++) {
    if (least[square] >= LIGHT && most[square] - least[square] <= LEVEL) shades.fill(255, square * 3, square * 3 + 3);
  }
  return { ...original, means: toRgb(grey).data, shades };
}
