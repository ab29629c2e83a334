import type { RgbRaster, Size } from '../raster/raster.ts';
import { kernels, put, reserve, take } from '../simd/scratch.ts';
import type { Grid } from './grid.ts';

/** How the light falls on a page. */
export interface Light {
  readonly grid: Grid;
  /** For red, green and blue: what brings the centre of each cell to the page's average light. */
  readonly gains: readonly Float32Array[];
}

/** The value at a position counted in samples, between the four nearest. */
function sampleAt(values: Float32Array, { width, height }: Size, x: number, y: number): number {
  const column = Math.max(0, Math.min(width - 1, x));
  const row = Math.max(0, Math.min(height - 1, y));
  const above = Math.floor(row) * width;
  const below = Math.ceil(row) * width;
  const [left, right] = [Math.floor(column), Math.ceil(column)];
  const upper = values[above + left] + (values[above + right] - values[above + left]) * (column - left);
  const lower = values[below + left] + (values[below + right] - values[below + left]) * (column - left);
  return upper + (lower - upper) * (row - Math.floor(row));
}

/** Turns weighted sums into means, and fills the gaps from the same picture at half the size. */
function fillGaps(size: Size, sums: Float32Array, weights: Float32Array): Float32Array {
  const { width, height } = size;
  if (weights.every((weight) => weight > 0) || sums.length === 1) return sums.map((sum, i) => sum / weights[i]);
  const half = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const halfSums = new Float32Array(half.width * half.height);
  const halfWeights = new Float32Array(halfSums.length);
  for (let i = 0; i < sums.length; i++) {
    const parent = ((i / width) >> 1) * half.width + ((i % width) >> 1);
    halfSums[parent] += sums[i];
    halfWeights[parent] += weights[i];
  }
  const coarse = fillGaps(half, halfSums, halfWeights);
  return sums.map((sum, i) =>
    weights[i] > 0
      ? sum / weights[i]
      : sampleAt(coarse, half, (i % width) / 2 - 0.25, Math.floor(i / width) / 2 - 0.25),
  );
}

/** The values of the `known` cells, carried smoothly over the others. */
export function interpolate(size: Size, values: Float32Array, known: readonly number[]): Float32Array {
  const sums = new Float32Array(values.length);
  const weights = new Float32Array(values.length);
  for (const cell of known) {
    sums[cell] = values[cell];
    weights[cell] = 1;
  }
  return fillGaps(size, sums, weights);
}

/** The gains along a row of cells, for every sample of a row of pixels, in 4096ths. */
function gainsAlong({ grid, gains }: Light, row: number, line: Int32Array): Int32Array {
  const start = Math.min(grid.height - 1, row) * grid.width;
  for (let at = 0, x = 0; at < line.length; x++) {
    const column = Math.max(0, Math.min(grid.width - 1, (x + 0.5) / grid.cell.x - 0.5));
    const left = start + Math.floor(column);
    const right = start + Math.ceil(column);
    for (let channel = 0; channel < 3; channel++, at++) {
      const plane = gains[channel];
      line[at] = 4096 * (plane[left] + (plane[right] - plane[left]) * (column - Math.floor(column)));
    }
  }
  return line;
}

/** The page as it would look under even light. */
export function evenLight(raster: RgbRaster, light: Light): RgbRaster {
  const { width, height, data } = raster;
  const even = new Uint8Array(data.length);
  const line = new Int32Array(width * 3);
  // Rows of cells take turns in the two areas for gains.
  const [samples, ...gains] = reserve(line.length, line.byteLength, line.byteLength);
  for (let y = 0, rowsPut = 0; y < height; y++) {
    const position = Math.max(0, (y + 0.5) / light.grid.cell.y - 0.5);
    const row = Math.floor(position);
    for (; rowsPut < row + 2; rowsPut++) put(gains[rowsPut % 2], gainsAlong(light, rowsPut, line));
    put(samples, data, y * line.length, line.length);
    kernels().applyGains(
      line.length,
      samples,
      gains[row % 2],
      gains[1 - (row % 2)],
      Math.round((position - row) * 256),
    );
    take(samples, even, y * line.length, line.length);
  }
  return { ...raster, data: even };
}
