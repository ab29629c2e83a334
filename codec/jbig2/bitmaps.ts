import { createBitmap, invertInPlace, type Bitmap } from '../raster/bitmap.ts';
import type { Size } from '../raster/raster.ts';
import type { Operator } from './model.ts';

/** The 8 pixels from `x` of the row that begins at `start`, with white beyond its ends. */
export function eightPixels(data: Uint8Array, start: number, stride: number, x: number): number {
  const column = x >> 3;
  const left = column >= 0 && column < stride ? data[start + column] : 0;
  const right = column >= -1 && column + 1 < stride ? data[start + column + 1] : 0;
  return (((left << 8) | right) >> (8 - (x & 7))) & 0xff;
}

export function filledBitmap({ width, height }: Size, pixel: 0 | 1): Bitmap {
  const bitmap = createBitmap(width, height);
  if (pixel === 1) invertInPlace(bitmap);
  return bitmap;
}

/** Each operator as `(old & new & both) ^ (old & old alone) ^ (new & new alone) ^ constant`, so one loop serves all. */
const TERMS: Readonly<Record<Operator, readonly number[]>> = {
  or: [0xff, 0xff, 0xff, 0],
  and: [0xff, 0, 0, 0],
  xor: [0, 0xff, 0xff, 0],
  xnor: [0, 0xff, 0xff, 0xff],
  replace: [0, 0, 0xff, 0],
};

/** For a source that is not cut at its sides: visits only its black. Bits of `clears` make two blacks white. */
function addInk(target: Bitmap, { data: from, stride, height }: Bitmap, x: number, y: number, clears: number): void {
  const { data } = target;
  const shift = x & 7;
  for (let row = Math.max(0, 0 - y), bottom = Math.min(height, target.height - y); row < bottom; row++) {
    const offset = (y + row) * target.stride + (x >> 3) - row * stride;
    for (let at = row * stride, end = at + stride; at < end; at++) {
      if (from[at] === 0) continue;
      const first = from[at] >> shift;
      const second = (from[at] << (8 - shift)) & 0xff;
      const to = at + offset;
      data[to] = (data[to] | first) ^ (data[to] & first & clears);
      if (second !== 0) data[to + 1] = (data[to + 1] | second) ^ (data[to + 1] & second & clears);
    }
  }
}

/** Draws `source` with its top left corner at (x, y). What falls outside `target` is dropped. */
export function drawBitmap(target: Bitmap, source: Bitmap, x: number, y: number, operator: Operator): void {
  const left = Math.max(0, x);
  const right = Math.min(target.width, x + source.width);
  const bottom = Math.min(target.height, y + source.height);
  if (left >= right) return;
  if (operator === 'replace' && x === 0 && source.width === target.width && y >= 0) {
    if (y < bottom) target.data.set(source.data.subarray(0, (bottom - y) * source.stride), y * target.stride);
    return;
  }
  if ((operator === 'or' || operator === 'xor') && right - left === source.width) {
    addInk(target, source, x, y, operator === 'xor' ? 0xff : 0);
    return;
  }
  const terms = TERMS[operator];
  const both = terms[0];
  const oldAlone = terms[1];
  const newAlone = terms[2];
  const constant = terms[3];
  const first = left >> 3;
  const last = (right - 1) >> 3;
  const lastMask = (0xff80 >> ((right - 1) & 7)) & 0xff;
  const firstColumn = (first * 8 - x) >> 3;
  const shift = 8 - (-x & 7);
  const { data: from, stride } = source;
  const { data } = target;

  for (let row = Math.max(0, y); row < bottom; row++) {
    const start = (row - y) * stride;
    const end = start + stride;
    let next = start + firstColumn + 1;
    let window = firstColumn < 0 ? 0 : from[next - 1];
    let mask = 0xff >> (left & 7);
    for (let at = row * target.stride + first, stop = at + last - first; at <= stop; at++, next++) {
      window = ((window << 8) | (next < end ? from[next] : 0)) & 0xffff;
      if (at === stop) mask &= lastMask;
      const old = data[at];
      const pixels = window >> shift;
      const combined = (old & pixels & both) ^ (old & oldAlone) ^ (pixels & newAlone) ^ constant;
      data[at] = old ^ ((old ^ combined) & mask);
      mask = 0xff;
    }
  }
}

/** A copy of a rectangle, white where it reaches outside. */
export function cutBitmap(source: Bitmap, x: number, y: number, { width, height }: Size): Bitmap {
  const piece = createBitmap(width, height);
  drawBitmap(piece, source, 0 - x, 0 - y, 'or');
  return piece;
}

/** Bitmaps of one height, left to right: a collective bitmap (6.5.9, 6.7.5). */
export function joinBitmaps(pieces: readonly Bitmap[]): Bitmap {
  const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
  const joined = createBitmap(width, pieces[0].height);
  let x = 0;
  for (const piece of pieces) {
    drawBitmap(joined, piece, x, 0, 'or');
    x += piece.width;
  }
  return joined;
}
