import type { Size } from '../../codec/raster/raster.ts';
import type { Box, Point, Quad } from './edits.ts';

/** A perspective map of the plane, by rows. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const scaling = (x: number, y: number): Matrix => [x, 0, 0, 0, y, 0, 0, 0, 1];

/** The map that does each in turn, from the first. */
export function chain(...steps: Matrix[]): Matrix {
  return steps.reduce((done, next) =>
    done.map((_, at) => {
      const [row, column] = [at - (at % 3), at % 3];
      return next[row] * done[column] + next[row + 1] * done[column + 3] + next[row + 2] * done[column + 6];
    }),
  );
}

export function inverse([a, b, c, d, e, f, g, h, i]: Matrix): Matrix {
  const rows = [
    [e * i - f * h, c * h - b * i, b * f - c * e],
    [f * g - d * i, a * i - c * g, c * d - a * f],
    [d * h - e * g, b * g - a * h, a * e - b * d],
  ];
  const determinant = a * rows[0][0] + b * rows[1][0] + c * rows[2][0];
  return rows.flat().map((value) => value / determinant);
}

export function project(m: Matrix, [x, y]: Point): Point {
  const depth = m[6] * x + m[7] * y + m[8];
  return [(m[0] * x + m[1] * y + m[2]) / depth, (m[3] * x + m[4] * y + m[5]) / depth];
}

export const mapQuad = ([a, b, c, d]: Quad, move: (point: Point) => Point): Quad => [
  move(a),
  move(b),
  move(c),
  move(d),
];

export const projectQuad = (m: Matrix, quad: Quad): Quad => mapQuad(quad, (point) => project(m, point));

/** False where part of the quad lies beyond the map's horizon, and so has no image. */
export function hasImage(m: Matrix, quad: Quad): boolean {
  return quad.every(([x, y]) => m[6] * x + m[7] * y + m[8] > 0);
}

export const quadOf = ({ x, y, width, height }: Box): Quad => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export const WHOLE: Box = { x: 0, y: 0, width: 1, height: 1 };

export function boundsOf(points: readonly Point[]): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

export const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** From the unit square (Heckbert, Fundamentals of Texture Mapping, 2.2.3). */
export function ontoQuad([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]: Quad): Matrix {
  const [sumX, sumY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const determinant = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const g = determinant === 0 ? 0 : (sumX * (y3 - y2) - (x3 - x2) * sumY) / determinant;
  const h = determinant === 0 ? 0 : ((x1 - x2) * sumY - sumX * (y1 - y2)) / determinant;
  return [x1 - x0 + g * x1, x3 - x0 + h * x3, x0, y1 - y0 + g * y1, y3 - y0 + h * y3, y0, g, h, 1];
}

/** From the unit square onto the parallelogram nearest the quad, for what cannot be drawn in perspective. */
export function ontoParallelogram([a, b, c, d]: Quad): Matrix {
  const row = (axis: number): number[] => {
    const across = (b[axis] - a[axis] + c[axis] - d[axis]) / 2;
    const down = (d[axis] - a[axis] + c[axis] - b[axis]) / 2;
    return [across, down, (a[axis] + b[axis] + c[axis] + d[axis]) / 4 - (across + down) / 2];
  };
  return [...row(0), ...row(1), 0, 0, 1];
}

/** Quarter turns clockwise of the unit square. */
export function turning(turns: number): Matrix {
  return chain(IDENTITY, ...Array.from({ length: turns & 3 }, (): Matrix => [0, -1, 1, 1, 0, 0, 0, 0, 1]));
}

/** About the middle of a page of these proportions, in fractions of it. */
export function rotating(degrees: number, { width, height }: Size): Matrix {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const centred: Matrix = [width, 0, -width / 2, 0, height, -height / 2, 0, 0, 1];
  return chain(centred, [cos, -sin, 0, sin, cos, 0, 0, 0, 1], inverse(centred));
}

const LEAST_CORNER_AREA = 0.001;

/** Whether the corners go clockwise round a page with no dent in it. */
export function isPageShaped(quad: Quad): boolean {
  return quad.every(([x, y], at) => {
    const [next, last] = [quad[(at + 1) % 4], quad[(at + 3) % 4]];
    const isInside = x >= 0 && x <= 1 && y >= 0 && y <= 1;
    return isInside && (next[0] - x) * (last[1] - y) - (next[1] - y) * (last[0] - x) > LEAST_CORNER_AREA;
  });
}
