import { HuefaxError } from '../../codec/errors.ts';
import type { GreyRaster, ToneRaster } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import { GRID } from './edit-facts.ts';
import type { Drawing, Point } from './edits.ts';
import { distance } from './geometry.ts';
import { againstPaper } from './tone.ts';

/** A drawing with the proportions that it should keep. */
export interface Signature {
  readonly drawing: Drawing;
  /** Width over height. */
  readonly aspect: number;
}

/** Of 255, beside the paper. */
const FAINTEST_INK = 200;
/** In pixels. */
const TOLERANCE = 0.3;
const SPECK_OUTLINE = 8;
const MOST_POINTS = 20_000;

/** The lines along which the picture has this grey, by marching squares. Beyond its edges is paper. */
function contours({ width, height, data }: GreyRaster, level: number): Point[][] {
  const greyAt = ([x, y]: Point): number => (x < 0 || y < 0 || x >= width || y >= height ? 255 : data[y * width + x]);
  const steps = new Map<number, { point: Point; next: number }>();
  for (let y = -1; y < height; y++) {
    for (let x = -1; x < width; x++) {
      const corners: Point[] = [
        [x, y],
        [x + 1, y],
        [x + 1, y + 1],
        [x, y + 1],
      ];
      const greys = corners.map(greyAt);
      const isInk = (at: number): boolean => greys[at & 3] < level;
      const sideOf = (at: number): number => {
        const [from, to] = [corners[at & 3], corners[(at + 1) & 3]];
        return (from[1] + to[1] + 2) * (2 * width + 4) + from[0] + to[0] + 2;
      };
      for (let side = 0; side < 4; side++) {
        if (isInk(side) || !isInk(side + 1)) continue;
        let exit = side + 1;
        while (isInk(exit + 1)) exit++;
        const [from, to] = [corners[side], corners[(side + 1) & 3]];
        const part = (greys[side] - level) / (greys[side] - greys[(side + 1) & 3]);
        const point: Point = [from[0] + (to[0] - from[0]) * part, from[1] + (to[1] - from[1]) * part];
        steps.set(sideOf(side), { point, next: sideOf(exit) });
      }
    }
  }
  const loops: Point[][] = [];
  for (let [side] of steps) {
    const loop: Point[] = [];
    for (let step = steps.get(side); step; step = steps.get(side)) {
      steps.delete(side);
      loop.push(step.point);
      side = step.next;
    }
    loops.push(loop);
  }
  return loops;
}

/** Drops the points that a straight line between their neighbours passes close enough to. */
function simplified(loop: readonly Point[]): Point[] {
  const strays = (from: Point, to: Point, [x, y]: Point): boolean =>
    Math.abs((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])) > TOLERANCE * distance(from, to) ||
    distance(from, [x, y]) > distance(from, to);
  const kept = [loop[0]];
  for (let start = 0, end = 2; end < loop.length; end++) {
    if (end - start > 60 || loop.slice(start + 1, end).some((point) => strays(loop[start], loop[end], point))) {
      start = end - 1;
      kept.push(loop[start]);
    }
  }
  return [...kept, loop[loop.length - 1]];
}

/** Grey and black inks become black, so that they add no colour to a page. */
function inkColour(scan: ToneRaster, greys: Uint8Array, below: number): string {
  const { data } = toRgb(scan);
  const sums = [0, 0, 0];
  let count = 0;
  for (let at = 0; at < greys.length; at++) {
    if (greys[at] > below) continue;
    count++;
    for (let channel = 0; channel < 3; channel++) sums[channel] += data[at * 3 + channel];
  }
  const mean = sums.map((sum) => Math.round(sum / count));
  if (Math.max(...mean) - Math.min(...mean) < 28) return '#000000';
  return `#${mean.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
}

/** Traces the ink in a piece of a scan, leaving the paper and its specks behind. */
export function liftSignature(scan: ToneRaster): Signature {
  const grey = againstPaper(scan, 4);
  const marked = grey.data.filter((value) => value < FAINTEST_INK).sort();
  const ink = marked.at(marked.length >> 2) ?? 0;
  const loops = contours(grey, ink + (255 - ink) * 0.55 + 0.01)
    .filter((loop) => loop.length > SPECK_OUTLINE)
    .map(simplified);
  const points = loops.flat();
  if (marked.length === 0 || points.length === 0) throw new HuefaxError('usage', 'there is no ink in that box');
  if (points.length > MOST_POINTS)
    throw new HuefaxError('usage', 'that box holds more than a signature; draw it closer round the signature');

  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const places = points.map((point) => point[axis]);
    return [Math.min(...places), Math.max(...places) - Math.min(...places)];
  });
  const paths = loops.map((loop) =>
    loop.flatMap(([x, y]) => [Math.round(((x - left) / width) * GRID), Math.round(((y - top) / height) * GRID)]),
  );
  return { drawing: { kind: 'outline', paths, colour: inkColour(scan, grey.data, ink) }, aspect: width / height };
}
