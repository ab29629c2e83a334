import type { Bitmap } from '../raster/bitmap.ts';

/**
 * A row as its changing elements (T.6 2.2.2): the rising positions at which the colour changes, so that even entries
 * start black runs. Three entries equal to the width end the list, which lets b1 and b2 be read without a bounds test.
 */
export type Changes = Int32Array;

/** A white row, with room for `most` changes and for as many runs of 0 again. */
export function createChanges(width: number, most = width): Changes {
  const changes = new Int32Array(2 * most + 16);
  endChanges(changes, 0, width);
  return changes;
}

export function endChanges(changes: Changes, count: number, width: number): void {
  changes[count] = changes[count + 1] = changes[count + 2] = width;
}

/**
 * Appends a change and returns the new count. A run of 0 inside a row is outside T.4, but encoders that write one
 * (ImageGear) code the next row against both of its ends, as libtiff does. So both are kept while there is room.
 */
export function addChange(changes: Changes, count: number, x: number): number {
  if (count >= (changes.length >> 1) - 4 && changes[count - 1] === x) return count - 1;
  changes[count] = x;
  return count + 1;
}

/** Lists the changes of row `y`, 32 pixels at a time. `view` covers the bitmap's data. */
export function findChanges({ width, stride, data }: Bitmap, view: DataView, y: number, changes: Changes): void {
  let offset = y * stride;
  let count = 0;
  let previous = 0;
  for (let x = 0; x < width; x += 32, offset += 4) {
    const word = offset + 4 <= data.length ? view.getInt32(offset) : lastWord(data, offset, data.length);
    let edges = word ^ ((word >>> 1) | (previous << 31));
    previous = word;
    if (edges === 0) continue;
    if (width - x < 32) edges &= ~(-1 >>> (width - x));
    while (edges !== 0) {
      const bit = Math.clz32(edges);
      changes[count++] = x + bit;
      edges &= 0x7fffffff >> bit;
    }
  }
  endChanges(changes, count, width);
}

/** The fewer than four bytes from `offset` to `end`, followed by zeros. */
export function lastWord(data: Uint8Array, offset: number, end: number): number {
  let word = 0;
  for (let shift = 24; offset < end; shift -= 8) word |= data[offset++] << shift;
  return word;
}

/** Draws a row onto white bytes that start at `offset`. */
export function paintChanges(changes: Changes, width: number, data: Uint8Array, offset: number): void {
  for (let i = 0; changes[i] < width; i += 2) {
    const start = changes[i];
    const last = changes[i + 1] - 1;
    if (last < start) continue;
    let byte = offset + (start >> 3);
    const lastByte = offset + (last >> 3);
    const head = 0xff >> (start & 7);
    const tail = 0xff80 >> (last & 7);
    if (byte === lastByte) {
      data[byte] |= head & tail;
    } else {
      data[byte++] |= head;
      while (byte < lastByte) data[byte++] = 0xff;
      data[byte] = tail;
    }
  }
}
