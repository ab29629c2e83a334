import { boxOf, gridOver } from '../../page/grid.ts';
import type { Resolution, Size, ToneRaster } from '../../raster/raster.ts';

/** All that is compared of a page. */
export interface Reference {
  readonly page: Size;
  readonly dpi: Resolution;
  /** Blocks of 4 x 4 pixels, and the mean red, green and blue of each. */
  readonly blocks: Size;
  readonly means: Uint8Array;
  /** The same for squares of 4 x 4 blocks. */
  readonly shades: Uint8Array;
  /** Squares of 2 x 2 pixels, and the mean luma of each. */
  readonly halves: Size;
  readonly luma: Uint8Array;
}

export const BLOCK = 4;

function shadesOf(sums: Uint16Array, blocks: Size): Uint8Array {
  const squares = gridOver(blocks, { x: 4, y: 4 });
  return new Uint8Array(squares.count * 3).map((_, at) => {
    const { left, top, right, bottom } = boxOf(squares, Math.floor(at / 3));
    let sum = 0;
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) sum += sums[(y * blocks.width + x) * 3 + (at % 3)];
    return Math.round(sum / (BLOCK * BLOCK * (right - left) * (bottom - top)));
  });
}

/** The last column and row stand in for what lies past them. */
export function referenceOf({ width, height, dpi, data, kind }: ToneRaster): Reference {
  const page = { width, height };
  const blocks = gridOver(page, { x: BLOCK, y: BLOCK });
  const halves = { width: blocks.width * 2, height: blocks.height * 2 };
  const sums = new Uint16Array(blocks.count * 3);
  const luma = new Uint8Array(halves.width * halves.height);
  const [size, next] = kind === 'rgb' ? [3, 1] : [1, 0];
  for (let y = 0, half = 0; y < halves.height; y++) {
    const upper = Math.min(height - 1, 2 * y) * width * size;
    const lower = Math.min(height - 1, 2 * y + 1) * width * size;
    for (let x = 0; x < halves.width; x++, half++) {
      const left = Math.min(width - 1, 2 * x) * size;
      const right = Math.min(width - 1, 2 * x + 1) * size;
      const at = ((y >> 1) * blocks.width + (x >> 1)) * 3;
      let sum = 512;
      for (let channel = 0, by = 0; channel < 3; channel++, by += next) {
        const four =
          data[upper + left + by] + data[upper + right + by] + data[lower + left + by] + data[lower + right + by];
        sums[at + channel] += four;
        sum += four * (channel === 0 ? 77 : channel === 1 ? 150 : 29);
      }
      luma[half] = sum >> 10;
    }
  }
  const means = new Uint8Array(sums.length);
  for (let at = 0; at < sums.length; at++) means[at] = (sums[at] + 8) >> 4;
  return { page, dpi, blocks, means, shades: shadesOf(sums, blocks), halves, luma };
}
