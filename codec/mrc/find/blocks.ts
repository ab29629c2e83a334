import type { Rgb } from '../../colour/lab.ts';
import type { Grid } from '../../page/grid.ts';

/** Red, green and blue, or anything else with a byte a pixel. */
export type Planes = readonly Uint8Array[];

export const lumaOf = (r: number, g: number, b: number): number => (77 * r + 150 * g + 29 * b + 128) >> 8;

/** A plane's mean, least and greatest value in each cell of a grid. */
export interface Summary {
  readonly mean: Uint8Array;
  readonly least: Uint8Array;
  readonly most: Uint8Array;
}

export function summarise(plane: Uint8Array, { page, cell, width, height, count }: Grid): Summary {
  const [mean, least, most] = [0, 1, 2].map(() => new Uint8Array(count));
  const { x: across, y: down } = cell;
  const { width: pageWidth, height: pageHeight } = page;
  for (let row = 0, block = 0; row < height; row++) {
    const rows = Math.min(down, pageHeight - row * down);
    for (let column = 0; column < width; column++, block++) {
      const columns = Math.min(across, pageWidth - column * across);
      let sum = 0;
      let low = 255;
      let high = 0;
      for (let y = 0, start = row * down * pageWidth + column * across; y < rows; y++, start += pageWidth) {
        for (let i = start; i < start + columns; i++) {
          const value = plane[i];
          sum += value;
          low += (value - low) & ((value - low) >> 31);
          high -= (high - value) & ((high - value) >> 31);
        }
      }
      mean[block] = sum / (rows * columns) + 0.5;
      least[block] = low;
      most[block] = high;
    }
  }
  return { mean, least, most };
}

/** The value below which `share` of the values lie. */
export function quantile(values: Uint8Array, share: number): number {
  const counts = new Uint32Array(256);
  for (let i = 0; i < values.length; i++) counts[values[i]]++;
  let value = 0;
  for (let seen = counts[0]; value < 255 && seen < share * values.length; seen += counts[value]) value++;
  return value;
}

/** The greatest difference in any one channel. */
export const gapBetween = (one: Rgb, other: Rgb): number =>
  Math.max(Math.abs(one[0] - other[0]), Math.abs(one[1] - other[1]), Math.abs(one[2] - other[2]));

export const square = (reach: number): { x: number; y: number } => ({ x: reach, y: reach });

/** The cells that a list spans, as columns and rows. */
export function spanOf(
  cells: ArrayLike<number>,
  width: number,
): [left: number, top: number, right: number, bottom: number] {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    const y = (cells[i] / width) | 0;
    const x = cells[i] - y * width;
    if (x < left) left = x;
    if (x >= right) right = x + 1;
    if (y < top) top = y;
    if (y >= bottom) bottom = y + 1;
  }
  return [left, top, right, bottom];
}
