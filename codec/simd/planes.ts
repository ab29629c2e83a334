/** Work on every pixel of a plane, which has a byte for each, or of RGB, which has three. */
import { eachStrip, kernels, put, reserve, take } from './scratch.ts';

/** In 256ths, which they sum to: for red, green and blue, and for the extreme of the three. */
export type Weights = readonly [red: number, green: number, blue: number, extreme: number];

export function splitChannels(rgb: Uint8Array): Uint8Array[] {
  const channels = [0, 1, 2].map(() => new Uint8Array(rgb.length / 3));
  eachStrip(rgb.length / 3, { inputs: [rgb], outputs: channels }, kernels().split);
  return channels;
}

/** Rounded. The extreme is the least channel. `tables` has 256 values for each channel, to look it up in first. */
export function weighChannels(rgb: Uint8Array, weights: Weights, tables?: Uint8ClampedArray): Uint8Array {
  const plane = new Uint8Array(rgb.length / 3);
  const { mapChannels, weigh } = kernels();
  eachStrip(plane.length, { inputs: [rgb], outputs: [plane], table: tables }, (count, from, to, table) => {
    if (tables) mapChannels(count, from, table);
    weigh(count, from, to, ...weights);
  });
  return plane;
}

/** Between two sets of red, green and blue planes, rounded down. The extreme is the greatest difference. */
export function weighDifferences(
  one: readonly Uint8Array[],
  other: readonly Uint8Array[],
  weights: Weights,
): Uint8Array {
  const plane = new Uint8Array(one[0].length);
  eachStrip(plane.length, { inputs: [...one, ...other], outputs: [plane] }, (count, ...addresses) =>
    kernels().weighDifferences(count, ...addresses.slice(0, 7), ...weights),
  );
  return plane;
}

/** In place, and no lower than 0. */
export function subtractFromRows(rows: Uint8Array, line: Uint8Array): void {
  const [from, to, subtracted] = reserve(rows.length, rows.length, line.length);
  put(from, rows);
  put(subtracted, line);
  for (let at = 0; at < rows.length; at += line.length) kernels().subtract(line.length, from + at, subtracted, to + at);
  take(to, rows);
}

export function squaredError(one: Uint8Array, other: Uint8Array): number {
  let sum = 0;
  eachStrip(one.length, { inputs: [one, other], outputs: [] }, (count, first, second) => {
    sum += kernels().squaredError(count, first, second) >>> 0;
  });
  return sum;
}

const SEARCHED = 1 << 16;

/** Tells `visit` where the indices found in each strip lie in the kernels' memory. Returns how many there are in all. */
function search(
  plane: Uint8Array,
  least: number,
  visit?: (found: number, before: number, count: number) => void,
): number {
  const [strip, found] = reserve(SEARCHED, 4 * SEARCHED);
  let total = 0;
  for (let start = 0; start < plane.length; start += SEARCHED) {
    put(strip, plane, start, SEARCHED);
    const count = kernels().find(Math.min(SEARCHED, plane.length - start), strip, found, least, start);
    visit?.(found, total, count);
    total += count;
  }
  return total;
}

/** How many values are `least` (1 to 255) or more. */
export const countFrom = (plane: Uint8Array, least: number): number => search(plane, least);

/** The indices of those values, in order. Most of a page is bare, and this passes over it. */
export function indicesFrom(plane: Uint8Array, least = 1): Int32Array {
  const indices = new Int32Array(countFrom(plane, least));
  if (indices.length > 0) search(plane, least, (found, before, count) => take(found, indices, 4 * before, 4 * count));
  return indices;
}
