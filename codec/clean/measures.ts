import type { Reach } from '../page/grid.ts';
import { toneOf } from '../page/tone.ts';
import type { Resolution, ToneRaster } from '../raster/raster.ts';

export const MM_AN_INCH = 25.4;
export const DEGREE = Math.PI / 180;

/** In pixels, from the top left corner of the picture. */
export type Point = [x: number, y: number];
/** Clockwise from the top left. */
export type Corners = [Point, Point, Point, Point];

/** A length in millimetres as whole pixels, at least one. */
export function reachOfMm({ x, y }: Resolution, mm: number): Reach {
  return { x: Math.max(1, Math.round((mm * x) / MM_AN_INCH)), y: Math.max(1, Math.round((mm * y) / MM_AN_INCH)) };
}

/** Lightness, with pale colours counted dark enough to see. Of a grey picture it is the picture's own data. */
export function tonesOf({ kind, data }: ToneRaster): Uint8Array {
  if (kind === 'grey') return data;
  const tones = new Uint8Array(data.length / 3);
  for (let i = 0, at = 0; i < tones.length; i++, at += 3) tones[i] = toneOf(data[at], data[at + 1], data[at + 2]);
  return tones;
}

/** The value that `share` of a sample of the plane does not exceed. */
export function levelAt(plane: Uint8Array, share: number): number {
  const step = Math.floor(plane.length / 200_000) | 1;
  const histogram = new Uint32Array(256);
  for (let i = 0; i < plane.length; i += step) histogram[plane[i]]++;
  let level = 0;
  for (let seen = histogram[0]; level < 255 && seen < (share * plane.length) / step; seen += histogram[level]) level++;
  return level;
}

export function quantile(values: ArrayLike<number>, share = 0.5): number {
  return values.length === 0 ? 0 : Float64Array.from(values).sort()[Math.floor((values.length - 1) * share)];
}

/** How far a point lies inside the nearest side: negative outside. */
export function insetIn(corners: Corners): (x: number, y: number) => number {
  const sides = Float64Array.from(
    corners.flatMap(([x, y], at) => {
      const [nextX, nextY] = corners[(at + 1) % 4];
      const length = Math.hypot(nextX - x, nextY - y);
      const [across, down] = [(y - nextY) / length, (nextX - x) / length];
      return [across, down, -across * x - down * y];
    }),
  );
  return (x, y) => {
    let least = Infinity;
    for (let at = 0; at < 12; at += 3) least = Math.min(least, sides[at] * x + sides[at + 1] * y + sides[at + 2]);
    return least;
  };
}

export function areaOf([a, b, c, d]: Corners): number {
  return ((c[0] - a[0]) * (d[1] - b[1]) - (d[0] - b[0]) * (c[1] - a[1])) / 2;
}

export const mapCorners = ([a, b, c, d]: Corners, move: (point: Point) => Point): Corners => [
  move(a),
  move(b),
  move(c),
  move(d),
];
