import type { RgbRaster, Size } from '../raster/raster.ts';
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

/** The page as it would look under even light. */
export function evenLight(raster: RgbRaster, { grid, gains }: Light): RgbRaster {
  const { width, height, data } = raster;
  const even = new Uint8Array(data.length);
  // Gains along each row of cells, for every sample of a pixel row, in 1/4096.
  const rowOfGains = (row: number): Int32Array =>
    new Int32Array(width * 3).map(
      (_, at) => 4096 * sampleAt(gains[at % 3], grid, (Math.floor(at / 3) + 0.5) / grid.cell.x - 0.5, row),
    );
  let [row, upper, lower] = [0, rowOfGains(0), rowOfGains(1)];
  for (let y = 0; y < height; y++) {
    const position = Math.max(0, (y + 0.5) / grid.cell.y - 0.5);
    if (position >= row + 1) [row, upper, lower] = [row + 1, lower, rowOfGains(row + 2)];
    applyGains(data, even, y * width * 3, upper, lower, Math.round((position - row) * 256));
  }
  return { ...raster, data: even };
}

function applyGains(
  from: Uint8Array,
  to: Uint8Array,
  start: number,
  upper: Int32Array,
  lower: Int32Array,
  mix: number,
): void {
  for (let i = 0; i < upper.length; i++) {
    const value = (from[start + i] * (upper[i] + (((lower[i] - upper[i]) * mix) >> 8)) + 2048) >> 12;
    to[start + i] = value > 255 ? 255 : value;
  }
}
