import { HuefaxError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { createBitmap, strideOf, type Bitmap } from '../raster/bitmap.ts';
import type { Size } from '../raster/raster.ts';

/** An arithmetic coder can make any amount from a few bytes, so the data's length bounds nothing. These do. */
export const JBIG2_LIMITS = {
  segments: 1_000_000,
  /** That one dictionary or region can name; patterns too. */
  symbols: 500_000,
  /** In one text region. */
  instances: 2_000_000,
  /** In one custom Huffman table. */
  tableLines: 100_000,
  /** Of any bitmap but the page. A collective bitmap is far wider than a page. */
  side: 2 ** 24,
  /** Bytes of bitmaps and instances for one page, and as many again for the dictionaries that pages share. */
  memory: 500_000_000,
  /**
   * Steps, each about the work of one arithmetically coded pixel. A page has the base, more for each of its pixels up
   * to the cap, and more for each byte that codes it. Symbols, whose sizes no header states, have only the base and the bytes.
   */
  steps: { base: 100_000_000, perPixel: 8, cap: 1_000_000_000, perByte: 2048 },
} as const;

/** What an empty bitmap costs in bytes, and in steps. */
const BITMAP_OVERHEAD = 256;
const STEPS_A_ROW = 16;

export function checkCount(count: number, things: 'segments' | 'symbols' | 'instances'): void {
  const limit = JBIG2_LIMITS[things];
  if (count > limit) throw new HuefaxError('limit', `there are ${count} ${things}; the limit is ${limit}`);
}

export function stepsFor(bytes: number, pixels = 0): number {
  const { base, perPixel, cap, perByte } = JBIG2_LIMITS.steps;
  return Math.min(cap, base + pixels * perPixel) + bytes * perByte;
}

/** What decoding may still spend. Everything is paid for before it is done. */
export class Budget {
  private steps: number;
  private memory: number = JBIG2_LIMITS.memory;
  private readonly whole: Budget | undefined;

  /** Where this is a share of a larger budget, `whole` pays too and keeps the account of memory. */
  constructor(steps: number, whole?: Budget) {
    this.steps = steps;
    this.whole = whole;
  }

  spend(steps: number, bytes = 0): void {
    this.steps -= steps;
    if (this.whole) this.whole.spend(steps, bytes);
    else this.memory -= bytes;
    if (this.steps < 0) throw new HuefaxError('limit', 'it asks for more decoding than the limit for data of its size');
    if (this.memory < 0) {
      throw new HuefaxError('limit', `it needs more memory than the limit of ${JBIG2_LIMITS.memory / 1e6} MB`);
    }
  }

  /** For when all that was made has been dropped. */
  releaseMemory(): void {
    this.memory = JBIG2_LIMITS.memory;
  }

  /** Pays for a bitmap of this size without making it. */
  reserve({ width, height }: Size, stepsAPixel = 1 / 8): void {
    const size = (): string => `a bitmap is said to be ${width} x ${height} pixels`;
    if (width < 0 || height < 0) throw new HuefaxError('corrupt', size());
    if (Math.max(width, height) > JBIG2_LIMITS.side || width * height > LIMITS.pixels) {
      throw new HuefaxError('limit', `${size()}; the limit is ${LIMITS.pixels / 1e6} million in all`);
    }
    this.spend(
      (width * stepsAPixel + STEPS_A_ROW) * height + BITMAP_OVERHEAD,
      strideOf(width) * height + BITMAP_OVERHEAD,
    );
  }

  bitmap(size: Size, stepsAPixel?: number): Bitmap {
    this.reserve(size, stepsAPixel);
    return createBitmap(size.width, size.height);
  }

  /** Pays for drawing one bitmap on another so many times. */
  draw(target: Size, source: Size, times = 1): void {
    const stepsARow = strideOf(Math.min(target.width, source.width)) + 2;
    this.spend((stepsARow * Math.min(target.height, source.height) + 4) * times);
  }
}
