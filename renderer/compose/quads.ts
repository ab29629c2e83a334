import type { Box, Drawing, Point, Quad } from '../../main/ipc/contract.ts';
import type { Shape } from '../state/page-shape.ts';

// Places are fractions of the page as it is seen, unless a function takes the page's size.

export const GRID = 10_000;
export const WHOLE: Box = { x: 0, y: 0, width: 1, height: 1 };

export const within = (value: number, low = 0, high = 1): number => Math.max(low, Math.min(value, high));

export const mapQuad = ([a, b, c, d]: Quad, move: (point: Point) => Point): Quad => [
  move(a),
  move(b),
  move(c),
  move(d),
];

export const quadOf = ({ x, y, width, height }: Box): Quad => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export function boundsOf(points: readonly Point[]): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** A box of this many inches, as near to being centred on the point as the page allows. */
export function boxAround([x, y]: Point, inches: Shape, page: Shape): Box {
  const fit = Math.min(1, page.width / inches.width, page.height / inches.height);
  const [width, height] = [(inches.width * fit) / page.width, (inches.height * fit) / page.height];
  return { x: within(x - width / 2, 0, 1 - width), y: within(y - height / 2, 0, 1 - height), width, height };
}

/** The lengths of its top and its left side. */
export function sidesOf([a, b, , d]: Quad, page: Shape): Shape {
  const length = (to: Point): number => Math.hypot((to[0] - a[0]) * page.width, (to[1] - a[1]) * page.height);
  return { width: length(b), height: length(d) };
}

/** The CSS or SVG transform that lays a box of `size` on the quad. */
export function transformOnto(quad: Quad, page: Shape, size: Shape): string {
  const [a, b, c, d] = mapQuad(quad, ([x, y]) => [x * page.width, y * page.height]);
  const across = [0, 1].map((axis) => (b[axis] - a[axis] + c[axis] - d[axis]) / 2);
  const down = [0, 1].map((axis) => (d[axis] - a[axis] + c[axis] - b[axis]) / 2);
  const origin = [0, 1].map((axis) => (a[axis] + b[axis] + c[axis] + d[axis]) / 4 - (across[axis] + down[axis]) / 2);
  const scaled = (side: number[], length: number): number[] => side.map((part) => part / (length || 1));
  return `matrix(${[...scaled(across, size.width), ...scaled(down, size.height), ...origin].join()})`;
}

/** `whole` keeps all of it on the page; otherwise only its middle must stay there. */
export function moved(quad: Quad, [dx, dy]: Point, whole: boolean): Quad {
  const { x, y, width, height } = boundsOf(quad);
  const step = (by: number, start: number, length: number): number => {
    const slack = whole ? 0 : length / 2;
    return within(by, Math.min(0, -start - slack), Math.max(0, 1 - start - length + slack));
  };
  const [across, down] = [step(dx, x, width), step(dy, y, height)];
  return mapQuad(quad, ([left, top]) => [left + across, top + down]);
}

/** How far along the quad's top, and down its side, a step goes. */
export function alongSides([a, b, , d]: Quad, [dx, dy]: Point): Point {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], d[0] - a[0], d[1] - a[1]];
  const area = ux * vy - uy * vx || 1;
  return [(dx * vy - dy * vx) / area, (ux * dy - uy * dx) / area];
}

/** Stretched along its own sides, about one of its corners. */
export function stretched(quad: Quad, [across, down]: Point, fixed = 0): Quad {
  const [a, b, , d] = quad;
  const [x0, y0] = quad[fixed];
  return mapQuad(quad, ([x, y]) => {
    const [u, v] = alongSides(quad, [x - x0, y - y0]);
    const place = (axis: number): number => u * across * (b[axis] - a[axis]) + v * down * (d[axis] - a[axis]);
    return [x0 + place(0), y0 + place(1)];
  });
}

export const pointsText = (points: readonly Point[], { width, height }: Shape): string =>
  points.map(([x, y]) => `${x * width},${y * height}`).join(' ');

/** Strokes, in any unit that is the same across as down, as a drawing and the box that it fills. */
export function drawingOf(strokes: readonly Point[][], pen: number, colour: string): { drawing: Drawing; box: Box } {
  const tight = boundsOf(strokes.flatMap((stroke) => quadOf(boundsOf(stroke))));
  const box = { x: tight.x - pen / 2, y: tight.y - pen / 2, width: tight.width + pen, height: tight.height + pen };
  const onGrid = ([x, y]: Point): number[] => [(x - box.x) / box.width, (y - box.y) / box.height];
  const paths = strokes.map((stroke) => stroke.flatMap(onGrid).map((place) => Math.round(place * GRID)));
  return { drawing: { kind: 'strokes', paths, weight: pen / Math.hypot(box.width, box.height), colour }, box };
}

/** Takes the corners off a hand-drawn line (Chaikin), keeping its ends. */
export function smoothed(stroke: readonly Point[]): Point[] {
  const between = ([x0, y0]: Point, [x1, y1]: Point, part: number): Point => [
    x0 + (x1 - x0) * part,
    y0 + (y1 - y0) * part,
  ];
  const cut = stroke.slice(1).flatMap((to, at) => [between(stroke[at], to, 0.25), between(stroke[at], to, 0.75)]);
  return [stroke[0], ...cut, stroke[stroke.length - 1]];
}
