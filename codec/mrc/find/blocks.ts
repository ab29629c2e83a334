import type { Rgb } from '../../colour/lab.ts';

/** Red, green and blue, or anything else with a byte a pixel. */
export type Planes = readonly Uint8Array[];

/** The value below which `share` of the values lie. */
export function quantile(values: Uint8Array, share: number): number {
  const counts = new Uint32Array(256);
  for (let i = 0; i < values.length; i++) counts[values[i]]++;
  let value = 0;
  for (let seen = counts[0]; value < 255 && seen < share * values.length; seen += counts[value]) value++;
  return value;
}

export function fillAt(plane: Uint8Array, places: readonly number[], value: number): void {
  for (let at = 0; at < places.length; at++) plane[places[at]] = value;
}

export function sumAt(plane: Uint8Array, places: readonly number[]): number {
  let sum = 0;
  for (let at = 0; at < places.length; at++) sum += plane[places[at]];
  return sum;
}

export const meanAt = (plane: Uint8Array, places: readonly number[]): number => sumAt(plane, places) / places.length;

/** The greatest difference in any one channel. */
export const gapBetween = (one: Rgb, other: Rgb): number =>
  Math.max(Math.abs(one[0] - other[0]), Math.abs(one[1] - other[1]), Math.abs(one[2] - other[2]));

export const square = (reach: number): { x: number; y: number } => ({ x: reach, y: reach });

type Span = [left: number, top: number, right: number, bottom: number];

/** The cells that a list spans, as columns and rows. */
export function spanOf(cells: ArrayLike<number>, width: number): Span {
  const span: Span = [width, (cells[0] / width) | 0, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    const y = (cells[i] / width) | 0;
    const x = (cells[i] - y * width) | 0;
    span[0] = Math.min(span[0], x);
    span[1] = Math.min(span[1], y);
    span[2] = Math.max(span[2], x + 1);
    span[3] = Math.max(span[3], y + 1);
  }
  return span;
}
