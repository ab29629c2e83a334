import type { Samples } from '../../raster/raster.ts';
import { kernels, put, reserve, take } from '../../simd/scratch.ts';
import { FORWARD_SCALE, ZIGZAG } from '../dct.ts';
import { largestSampling, mcuGrid, type Frame, type Sampling } from '../frame.ts';

/** One component's blocks, in the order in which they are coded. */
export interface Blocks {
  /** 64 a block, in zigzag order: first coefficients on the scale of 12-bit samples, then quantised levels. */
  readonly values: Int16Array;
  /** Two words a block, with a bit for each AC value that counts. The others stand for zero, whatever they hold. */
  readonly marks: Int32Array;
  /** For each block, how much its error matters, from 0 to 1. */
  readonly weights: Float32Array;
}

export const coefficientScale = (precision: number): number => 1 << (12 - precision);

/** As a share of the lowest AC step: a little over the error that quantising leaves in a sample. */
const OVERSHOOT = 0.5;

/** Each of a block's samples is held as the sum of four, so that subsampling rounds nothing. */
const TAPS = 4;

const TABLE_BYTES = 976;

/** As dct.as lays it out. */
function tableFor(precision: number, steps: Uint16Array): Uint8Array {
  const table = new Uint8Array(TABLE_BYTES);
  const [floats, halves] = [new Float32Array(table.buffer), new Uint16Array(table.buffer)];
  const scale = coefficientScale(precision);
  ZIGZAG.forEach((position, k) => {
    const transposed = ((position & 7) << 3) | (position >> 3);
    floats[transposed] = (FORWARD_SCALE[k] * scale) / TAPS;
    halves[128 + k] = k === 0 ? 0xffff : Math.min(0xffff, Math.ceil((steps[k] * scale) / 2) - 1);
    table[384 + k] = 2 * transposed;
  });
  const top = (1 << precision) - 1;
  const overshoot = Math.floor(Math.min(OVERSHOOT * steps[1], top / 8));
  // The DCT keeps energy, so in a block with less than this every AC coefficient rounds to zero.
  const negligible = ((TAPS * Math.min(...steps.subarray(1))) / 2) ** 2;
  floats.set([TAPS * top, TAPS * overshoot, negligible, 64 * (TAPS << (precision - 1))], 112);
  return table;
}

/** In pixels, each 1 or 2. A subsampled value is the mean of the pixels that it covers (T.503 B.8.6). */
function sampleSize(frame: Frame, { h, v }: Sampling): { across: number; down: number } {
  const largest = largestSampling(frame);
  return { across: largest.h / h, down: largest.v / v };
}

/** Blocks that only complete an MCU weigh nothing. */
function weighBlocks(frame: Frame, sampling: Sampling, importance: Uint8Array | undefined): Float32Array {
  const { width, height } = frame;
  const { h, v } = sampling;
  const { across, down } = sampleSize(frame, sampling);
  function weigh(left: number, top: number): number {
    if (left >= width || top >= height) return 0;
    if (!importance) return 1;
    // Interpolation carries a subsampled block one pixel beyond its edge.
    const right = Math.min(width, left + 9 * across - 1);
    const bottom = Math.min(height, top + 9 * down - 1);
    let sum = 0;
    let count = 0;
    for (let y = Math.max(0, top - down + 1); y < bottom; y++) {
      for (let x = Math.max(0, left - across + 1); x < right; x++, count++) sum += importance[y * width + x];
    }
    return sum / (255 * count);
  }
  const grid = mcuGrid(frame);
  const weights = new Float32Array(grid.width * grid.height * h * v);
  for (let row = 0, index = 0; row < grid.height; row++) {
    for (let column = 0; column < grid.width; column++) {
      for (let y = row * v; y < (row + 1) * v; y++) {
        for (let x = column * h; x < (column + 1) * h; x++) weights[index++] = weigh(8 * across * x, 8 * down * y);
      }
    }
  }
  return weights;
}

/** Subsamples one component and takes the DCT of each block. `steps` only tell it what work it can spare. */
export function transformComponent(
  plane: Samples,
  frame: Frame,
  sampling: Sampling,
  steps: Uint16Array,
  importance?: Uint8Array,
): Blocks {
  const { width, height, precision } = frame;
  const { h, v } = sampling;
  const { across, down } = sampleSize(frame, sampling);
  const grid = mcuGrid(frame);
  const weights = weighBlocks(frame, sampling, importance);
  const values = new Int16Array(weights.length * 64);
  const marks = new Int32Array(weights.length * 2);

  const [columns, inRow] = [grid.width * h, grid.width * h * v];
  const isDeep = plane.BYTES_PER_ELEMENT === 2;
  const line = new (isDeep ? Uint16Array : Uint8Array)(8 * across * columns);
  const pitch = line.byteLength;
  const [table, rows, valuesAt, marksAt] = reserve(TABLE_BYTES, 8 * down * pitch, 128 * inRow, 8 * inRow);
  put(table, tableFor(precision, steps));
  for (let row = 0; row < grid.height; row++) {
    for (let y = 0; y < v; y++) {
      for (let i = 0; i < 8 * down; i++) {
        // The last column and line are repeated (T.81 A.2.4).
        const start = Math.min(8 * down * (row * v + y) + i, height - 1) * width;
        line.set(plane.subarray(start, start + width));
        put(rows + i * pitch, line.fill(line[width - 1], width));
      }
      const [to, marked] = [valuesAt + 128 * h * y, marksAt + 8 * h * y];
      kernels().transformBlocks(columns, rows, pitch, across, down, Number(isDeep), table, to, marked, h, h * v);
    }
    take(valuesAt, values, row * 128 * inRow, 128 * inRow);
    take(marksAt, marks, row * 8 * inRow, 8 * inRow);
  }
  for (let index = 0; index < weights.length; index++) {
    if (weights[index] === 0) marks[2 * index] = marks[2 * index + 1] = 0;
  }
  return { values, marks, weights };
}
