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

/** Gives each reader copies with a few bytes changed. Returns how many it read and how many it refused. */
export function mutate(data: Uint8Array, copies: number, ...readers: ((data: Uint8Array) => unknown)[]) {
  const random = seededRandom(data.length);
  const pick = (count: number) => Math.floor(random() * count);
  const outcomes = { read: 0, refused: 0 };
  for (let i = 0; i < copies; i++) {
    const copy = data.slice();
    for (let changes = 1 + pick(3); changes > 0; changes--) {
      copy[pick(copy.length)] = [0, 0xff, pick(8), pick(256)][pick(4)];
    }
    for (const read of readers) {
      try {
        read(copy);
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof HuefaxError)) throw error;
        outcomes.refused++;
      }
    }
  }
  return outcomes;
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
