import type { Samples } from '../../raster/raster.ts';
import { FORWARD_SCALE, forwardDct, ZIGZAG } from '../dct.ts';
import { largestSampling, mcuGrid, type Frame, type Sampling } from '../frame.ts';

/** One component's blocks, in the order in which they are coded. */
export interface Blocks {
  /** 64 a block, in zigzag order: first coefficients on the scale of 12-bit samples, then quantised levels. */
  readonly values: Int16Array;
  /** For each block, how many values stand before its final zeros. */
  readonly counts: Uint8Array;
  /** For each block, how much its error matters, from 0 to 1. */
  readonly weights: Float32Array;
}

export const coefficientScale = (precision: number): number => 1 << (12 - precision);

/** As a share of the lowest AC step: a little over the error that quantising leaves in a sample. */
const OVERSHOOT = 0.5;

/** Each of a block's samples is held as the sum of four, so that subsampling rounds nothing. */
const TAPS = 4;

const sums = new Int32Array(64);
const block = new Float64Array(64);

/** Cuts a plane into blocks. A subsampled value is the mean of the pixels that it covers (T.503 B.8.6). */
class BlockCutter {
  private readonly plane: Samples;
  private readonly width: number;
  private readonly height: number;
  /** Pixels a sample: 1 or 2. */
  private readonly across: number;
  private readonly down: number;

  constructor(plane: Samples, frame: Frame, { h, v }: Sampling) {
    const largest = largestSampling(frame);
    this.plane = plane;
    this.width = frame.width;
    this.height = frame.height;
    this.across = largest.h / h;
    this.down = largest.v / v;
  }

  /** Blocks that only complete an MCU weigh nothing. */
  weigh(column: number, row: number, importance: Uint8Array | undefined): number {
    const { width, height, across, down } = this;
    const left = 8 * across * column;
    const top = 8 * down * row;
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

  /** Fills `sums`. */
  cut(column: number, row: number): void {
    const { plane, width, across, down } = this;
    const left = 8 * across * column;
    const top = 8 * down * row;
    if (left + 8 * across > width || top + 8 * down > this.height) {
      this.cutAtEdge(left, top);
    } else if (across === 1) {
      for (let to = 0, from = top * width + left; to < 64; to += 8, from += width) {
        for (let x = 0; x < 8; x++) sums[to + x] = plane[from + x] << 2;
      }
    } else {
      const below = (down - 1) * width;
      for (let to = 0, from = top * width + left; to < 64; to += 8, from += down * width) {
        for (let x = 0, at = from; x < 8; x++, at += 2) {
          sums[to + x] = plane[at] + plane[at + 1] + plane[at + below] + plane[at + below + 1];
        }
      }
    }
  }

  /** The last column and line are repeated (T.81 A.2.4). */
  private cutAtEdge(left: number, top: number): void {
    const { plane, width, height, across, down } = this;
    for (let i = 0; i < 64; i++) {
      const x = left + (i & 7) * across;
      const y = top + (i >> 3) * down;
      const first = Math.min(x, width - 1);
      const second = Math.min(x + across - 1, width - 1);
      const upper = Math.min(y, height - 1) * width;
      const lower = Math.min(y + down - 1, height - 1) * width;
      sums[i] = plane[upper + first] + plane[upper + second] + plane[lower + first] + plane[lower + second];
    }
  }
}

/**
 * Moves `sums` to `block`, with pure white pushed beyond white and black beyond black. A decoder clamps them back
 * (F.2.1.5), and with them the ripples around print. The mean stays in range, for decoders with narrow registers.
 */
function loadWithOvershoot(total: number, top: number, overshoot: number): void {
  const up = Math.min(overshoot, (64 * top - total) >> 6);
  const down = Math.min(overshoot, total >> 6);
  for (let i = 0; i < 64; i++) {
    const sum = sums[i];
    block[i] = sum + (up & ((top - 1 - sum) >> 31)) - (down & ((sum - 1) >> 31));
  }
}

/** Subsamples one component and takes the DCT of each block. `steps` only tell it what work it can spare. */
export function transformComponent(
  plane: Samples,
  frame: Frame,
  sampling: Sampling,
  steps: Uint16Array,
  importance?: Uint8Array,
): Blocks {
  const { h, v } = sampling;
  const grid = mcuGrid(frame);
  const counts = new Uint8Array(grid.width * grid.height * h * v).fill(1);
  const values = new Int16Array(counts.length * 64);
  const weights = new Float32Array(counts.length);
  const cutter = new BlockCutter(plane, frame, sampling);
  const scale = coefficientScale(frame.precision) / TAPS;
  const factors = FORWARD_SCALE.map((factor) => factor * scale);
  const top = TAPS * ((1 << frame.precision) - 1);
  const levelShift = 64 * (TAPS << (frame.precision - 1));
  const overshoot = TAPS * Math.floor(Math.min(OVERSHOOT * steps[1], top / TAPS / 8));
  // The DCT keeps energy, so in a block with less than this every AC coefficient rounds to zero.
  const negligible = ((TAPS * Math.min(...steps.subarray(1))) / 2) ** 2;

  function transformBlock(index: number, column: number, row: number): void {
    weights[index] = cutter.weigh(column, row, importance);
    if (weights[index] === 0) return;
    cutter.cut(column, row);
    let total = 0;
    let squares = 0;
    for (let i = 0; i < 64; i++) {
      total = (total + sums[i]) | 0;
      squares += Math.imul(sums[i], sums[i]);
    }
    const at = index * 64;
    if (squares - (total / 64) * total < negligible) {
      values[at] = Math.round((total - levelShift) * factors[0]);
      return;
    }
    loadWithOvershoot(total, top, overshoot);
    forwardDct(block);
    block[0] -= levelShift;
    // Rounds to nearest; the added 0x10000 keeps the sum positive, and falls off in the array.
    for (let k = 0; k < 64; k++) values[at + k] = block[ZIGZAG[k]] * factors[k] + 0x10000 + 0.5;
    counts[index] = 64;
  }

  for (let row = 0, index = 0; row < grid.height; row++) {
    for (let column = 0; column < grid.width; column++) {
      for (let y = 0; y < v; y++) for (let x = 0; x < h; x++) transformBlock(index++, column * h + x, row * v + y);
    }
  }
  return { values, counts, weights };
}
