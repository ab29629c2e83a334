import type { Size } from '../raster/raster.ts';
import type { Reach } from './grid.ts';

const HIGH_BITS = 0x80808080 | 0;

/** Each byte becomes the greater of itself and the byte `offset` further on, four at a time. `flip` -1 gives the lesser. */
function foldOnto(bytes: DataView, offset: number, flip: number): void {
  for (let at = 0, end = bytes.byteLength - offset - 3; at < end; at += 4) {
    const here = bytes.getInt32(at, true);
    const there = bytes.getInt32(at + offset, true);
    const differing = here ^ there;
    const lowBitsAtLeast = ((here | HIGH_BITS) - (there & ~HIGH_BITS)) | 0;
    const atLeast = ((differing & here) | (~differing & lowBitsAtLeast)) & HIGH_BITS;
    bytes.setInt32(at, there ^ (differing & (Math.imul(atLeast >>> 7, 255) ^ flip)), true);
  }
}

/** The window doubles with each fold, so the cost grows with the logarithm of the reach. */
function extreme(plane: Uint8Array, { width, height }: Size, reach: Reach, flip: number): Uint8Array {
  const stride = width + 2 * reach.x;
  const padded = new Uint8Array(stride * (height + 2 * reach.y) + 4).fill(flip & 255);
  for (let y = 0; y < height; y++) {
    padded.set(plane.subarray(y * width, (y + 1) * width), (y + reach.y) * stride + reach.x);
  }
  const bytes = new DataView(padded.buffer);
  for (const [window, step] of [
    [2 * reach.x + 1, 1],
    [2 * reach.y + 1, stride],
  ]) {
    for (let covered = 1; covered < window; covered *= 2) {
      foldOnto(bytes, Math.min(covered, window - covered) * step, flip);
    }
  }
  for (let y = 1; y < height; y++) padded.copyWithin(y * width, y * stride, y * stride + width);
  return padded.subarray(0, width * height);
}

/** The greatest value within reach of each sample. */
export const dilate = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array => extreme(plane, size, reach, 0);

/** The least value within reach of each sample. */
export const erode = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array => extreme(plane, size, reach, -1);

/** Fills every dip that is narrower than the window. */
export const close = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array =>
  erode(dilate(plane, size, reach), size, reach);

/** Levels every peak that is narrower than the window. */
export const open = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array =>
  dilate(erode(plane, size, reach), size, reach);

/** The mean within reach of each sample. The edge samples stand in for what lies past them. */
export function blur(plane: Uint8Array, { width, height }: Size, reach: Reach): Uint8Array {
  const blurred = new Uint8Array(width * height);
  const columns = new Int32Array(width);
  const share = 1 / ((2 * reach.x + 1) * (2 * reach.y + 1));
  const rowAt = (y: number): number => Math.max(0, Math.min(height - 1, y)) * width;
  for (let y = -reach.y; y <= reach.y; y++) {
    for (let x = 0, row = rowAt(y); x < width; x++) columns[x] += plane[row + x];
  }
  for (let y = 0; y < height; y++) {
    let sum = 0;
    for (let x = -reach.x; x <= reach.x; x++) sum += columns[Math.max(0, Math.min(width - 1, x))];
    for (let x = 0; x < width; x++) {
      blurred[y * width + x] = (sum * share + 0.5) | 0;
      sum += columns[Math.min(width - 1, x + reach.x + 1)] - columns[Math.max(0, x - reach.x)];
    }
    const entering = rowAt(y + reach.y + 1);
    const leaving = rowAt(y - reach.y);
    for (let x = 0; x < width; x++) columns[x] += plane[entering + x] - plane[leaving + x];
  }
  return blurred;
}
