import { expect } from 'vitest';
import { HuefaxError } from '../../../codec/errors.ts';
import { createBitmap, setPixel } from '../../../codec/raster/bitmap.ts';
import { seededRandom } from '../../support/pictures.ts';

export const hex = (text: string) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));

export const joined = (...parts: ArrayLike<number>[]) =>
  new Uint8Array(Buffer.concat(parts.map((part) => Uint8Array.from(part))));

/** A copy with `removed` bytes at `offset` replaced. */
export const spliced = (data: Uint8Array, offset: number, bytes: ArrayLike<number>, removed = bytes.length) =>
  joined(data.subarray(0, offset), bytes, data.subarray(offset + removed));

export const u32 = (value: number) => hex(value.toString(16).padStart(8, '0'));

export function errorOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof HuefaxError) return error;
    throw error;
  }
  return expect.unreachable('nothing was thrown');
}

/** Smooth shading through a screen of thresholds that repeats every `period` pixels. */
export function screenedBitmap(width: number, height: number, period: number) {
  const random = seededRandom(period);
  const screen = Array.from({ length: period * period }, random);
  const bitmap = createBitmap(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const shade = 0.5 + 0.3 * Math.sin(x / 300 + y / 170);
      if (shade > screen[(y % period) * period + (x % period)]) setPixel(bitmap, x, y);
    }
  }
  return bitmap;
}
