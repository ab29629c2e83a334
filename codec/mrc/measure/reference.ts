import { gridOver } from '../../page/grid.ts';
import type { Resolution, Size, ToneRaster } from '../../raster/raster.ts';
import { toRgb } from '../../raster/to-srgb.ts';
import { kernels, put, reserve, take } from '../../simd/scratch.ts';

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

function shadesOf(sums: Uint16Array, { width, height }: Size): Uint8Array {
  const squares = gridOver({ width, height }, { x: 4, y: 4 });
  const totals = new Uint16Array(squares.count * 3);
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0; x < width; x++, from += 3) {
      const to = ((y >> 2) * squares.width + (x >> 2)) * 3;
      totals[to] += sums[from];
      totals[to + 1] += sums[from + 1];
      totals[to + 2] += sums[from + 2];
    }
  }
  const shades = new Uint8Array(totals.length);
  for (let y = 0, at = 0; y < height; y += 4) {
    for (let x = 0; x < width; x += 4) {
      const pixels = BLOCK * BLOCK * Math.min(4, width - x) * Math.min(4, height - y);
      for (const end = at + 3; at < end; at++) shades[at] = totals[at] / pixels + 0.5;
    }
  }
  return shades;
}

/** The last column and row stand in for what lies past them. */
export function referenceOf(raster: ToneRaster): Reference {
  const { width, height, dpi, data } = toRgb(raster);
  const page = { width, height };
  const blocks = gridOver(page, { x: BLOCK, y: BLOCK });
  const halves = { width: blocks.width * 2, height: blocks.height * 2 };
  const sums = new Uint16Array(blocks.count * 3);
  const luma = new Uint8Array(halves.width * halves.height);
  const [stride, sumBytes] = [blocks.width * BLOCK * 3, blocks.width * 6];
  const [rows, upper, lower, toSums] = reserve(BLOCK * stride, halves.width, halves.width, sumBytes);
  for (let row = 0; row < blocks.height; row++) {
    for (let y = 0; y < BLOCK; y++) {
      const start = Math.min(height - 1, row * BLOCK + y) * width * 3;
      put(rows + y * stride, data, start, width * 3);
      for (let at = width * 3; at < stride; at += 3) put(rows + y * stride + at, data, start + width * 3 - 3, 3);
    }
    kernels().reduce(width, rows, stride, upper, lower, toSums);
    take(upper, luma, 2 * row * halves.width, halves.width);
    take(lower, luma, (2 * row + 1) * halves.width, halves.width);
    take(toSums, sums, row * sumBytes, sumBytes);
  }
  const means = new Uint8Array(sums.length);
  for (let at = 0; at < sums.length; at++) means[at] = (sums[at] + 8) >> 4;
  return { page, dpi, blocks, means, shades: shadesOf(sums, blocks), halves, luma };
}
