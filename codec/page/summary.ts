import { kernels, put, reserve, take } from '../simd/scratch.ts';
import type { Grid } from './grid.ts';

/** A plane's mean, least and greatest value in each cell of a grid. */
export interface Summary<Means = Uint8Array> {
  readonly mean: Means;
  readonly least: Uint8Array;
  readonly most: Uint8Array;
}

/** With means that are not rounded. The values of a signed plane are taken as 128 greater. */
export function summariseExactly(plane: Uint8Array | Int8Array, grid: Grid): Summary<Float32Array> {
  const { page, cell, width, height, count } = grid;
  const [mean, least, most] = [new Float32Array(count), new Uint8Array(count), new Uint8Array(count)];
  const sums = new Int32Array(width);
  const flip = plane instanceof Int8Array ? 0x80 : 0;
  const band = cell.y * page.width;
  const [from, toSums, toLeast, toMost, line] = reserve(band, 4 * width, width, width, 4 * page.width + 64);
  for (let row = 0; row < height; row++) {
    const rows = Math.min(cell.y, page.height - row * cell.y);
    put(from, plane, row * band, band);
    kernels().summarise(from, toSums, toLeast, toMost, line, page.width, rows, cell.x, flip);
    take(toSums, sums);
    take(toLeast, least, row * width, width);
    take(toMost, most, row * width, width);
    for (let column = 0; column < width; column++) {
      mean[row * width + column] = sums[column] / (rows * Math.min(cell.x, page.width - column * cell.x));
    }
  }
  return { mean, least, most };
}

export function summarise(plane: Uint8Array, grid: Grid): Summary {
  const { mean: exact, least, most } = summariseExactly(plane, grid);
  const mean = new Uint8Array(exact.length);
  for (let cell = 0; cell < mean.length; cell++) mean[cell] = exact[cell] + 0.5;
  return { mean, least, most };
}
