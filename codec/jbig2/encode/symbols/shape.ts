/**
 * Small bitmaps laid out for comparing. A shape is cut into upright bands of 24 pixels, and each row of a band is one
 * word that also holds 4 pixels of either neighbour. So a shift by up to `MAX_SHIFT`, and a template round the
 * result, never need a second word.
 */
import { createBitmap, type Bitmap } from '../../../raster/bitmap.ts';
import type { Size } from '../../../raster/raster.ts';
import { countOnes } from '../pieces.ts';

export const BAND = 24;
const OVERLAP = 4;
export const MAX_SHIFT = 3;
/** White rows above and below each band. */
export const PAD = MAX_SHIFT + 2;
const OWN_BITS = 0x0ffffff0;
export const CENTRE_BITS = 8;

export interface Shape extends Size {
  /** One more band is stored, for comparing with a slightly wider shape. */
  readonly bands: number;
  /** Words from one band to the next. */
  readonly pitch: number;
  readonly words: Int32Array;
  readonly black: number;
  /** Sides of pixels that have black on one side and white on the other. */
  readonly outline: number;
  /** Whole numbers, with `CENTRE_BITS` of fraction: V8 keeps a fraction in an object of its own. */
  readonly centreX: number;
  readonly centreY: number;
}

/** A shape that is being drawn. */
export type Canvas = Pick<Shape, 'width' | 'height' | 'bands' | 'pitch' | 'words'>;

export const wordsFor = (width: number, height: number): number => (Math.ceil(width / BAND) + 1) * (height + 2 * PAD);

export function createCanvas(width: number, height: number, words = new Int32Array(wordsFor(width, height))): Canvas {
  return { width, height, bands: Math.ceil(width / BAND), pitch: height + 2 * PAD, words };
}

/** Turns over the pixels of row `y` from `start` up to `end`. */
export function flipRun({ words, pitch }: Canvas, y: number, start: number, end: number): void {
  for (let band = Math.max(0, ((start - OVERLAP) / BAND) | 0); band * BAND - OVERLAP < end; band++) {
    const origin = band * BAND - OVERLAP;
    const fromStart = -1 >>> Math.max(0, start - origin);
    words[band * pitch + PAD + y] ^= end - origin >= 32 ? fromStart : fromStart & ~(-1 >>> (end - origin));
  }
}

/** The bits of a band's words that no other of `bands` bands answers for. */
export function ownBits(band: number, bands: number): number {
  return OWN_BITS | (band === 0 ? 0xf0000000 : 0) | (band === bands - 1 ? 0xf : 0);
}

/** The x of a word's highest bit. */
export const originOf = (band: number): number => band * BAND - OVERLAP;

export function finishShape({ width, height, bands, pitch, words }: Canvas): Shape {
  let [black, outline, sumX, sumY] = [0, 0, 0, 0];
  for (let band = 0; band < bands; band++) {
    const own = ownBits(band, bands);
    for (let y = 0, at = band * pitch + PAD; y <= height; y++, at++) {
      const word = words[at];
      outline += countOnes((word ^ (word >>> 1)) & own) + countOnes((word ^ words[at - 1]) & own);
      for (let bits = word & own; bits !== 0; bits &= bits - 1) {
        black++;
        sumX += band * BAND - OVERLAP + Math.clz32(bits & -bits);
        sumY += y;
      }
    }
  }
  const centreX = ((sumX / black) * 2 ** CENTRE_BITS) | 0;
  const centreY = ((sumY / black) * 2 ** CENTRE_BITS) | 0;
  return { width, height, bands, pitch, words, black, outline, centreX, centreY };
}

export function bitmapOf({ width, height, pitch, words }: Shape): Bitmap {
  const bitmap = createBitmap(width, height);
  const { stride, data } = bitmap;
  for (let column = 0; column < stride; column++) {
    const start = Math.floor(column / 3) * pitch + PAD;
    const shift = 20 - (column % 3) * 8;
    for (let y = 0; y < height; y++) data[y * stride + column] = words[start + y] >> shift;
  }
  return bitmap;
}

/** Whether `other`, with its corner at (dx, dy) in `shape`, has each side near enough to be compared. */
export function isComparable(shape: Size, other: Size, dx: number, dy: number): boolean {
  return (
    Math.abs(dx) <= MAX_SHIFT &&
    Math.abs(dy) <= MAX_SHIFT &&
    Math.abs(dx + other.width - shape.width) <= MAX_SHIFT &&
    Math.abs(dy + other.height - shape.height) <= MAX_SHIFT
  );
}

/** How many pixels differ, or some count above `limit`. */
export function distance(shape: Shape, other: Shape, dx: number, dy: number, limit: number): number {
  const bands = Math.max(shape.bands, other.bands);
  const top = Math.min(0, dy);
  const rows = Math.max(shape.height, dy + other.height) - top;
  const right = Math.max(0, dx);
  const left = right - dx;
  const mine = shape.words;
  const theirs = other.words;
  let count = 0;
  for (let band = 0; band < bands; band++) {
    const own = ownBits(band, bands);
    let from = band * other.pitch + PAD + top - dy;
    // Three rows are counted at once, as ones and twos. The padding covers the two that may be over.
    for (let at = band * shape.pitch + PAD + top, end = at + rows; at < end; at += 3, from += 3) {
      const first = mine[at] ^ ((theirs[from] >>> right) << left);
      const second = mine[at + 1] ^ ((theirs[from + 1] >>> right) << left);
      const third = mine[at + 2] ^ ((theirs[from + 2] >>> right) << left);
      const odd = first ^ second;
      count += countOnes((odd ^ third) & own) + 2 * countOnes(((first & second) | (odd & third)) & own);
      if (count > limit) return count;
    }
  }
  return count;
}
