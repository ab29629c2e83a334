/** Takes bitmaps apart into 8-connected shapes, keeping one copy of each that recurs. */
import type { Bitmap } from '../../../raster/bitmap.ts';
import { createChanges, findChanges } from '../../../t4/changes.ts';
import type { Point } from '../../model.ts';
import { areaOf } from '../pieces.ts';
import { createCanvas, finishShape, flipRun, wordsFor, type Canvas, type Shape } from './shape.ts';

/** One place where a shape occurs. */
export interface Mark extends Point {
  readonly shape: Shape;
}

/** Larger things are rules and drawings, which seldom recur. */
const LONGEST_SIDE = 600;
/** A few specks are full stops. More than this share are dirt or dither, and cost less on the page than as instances. */
const SPECK_SHARE = 0.1;
const SPECK_SIDE = 2;
/** The side of a speck where there are more components than `MOST_MARKS`. */
const NOISE_SIDE = 5;
/** These keep time and memory bounded on noise. PDFium also reads no dictionary of more than 65,535 symbols. */
const MOST_RUNS = 8_000_000;
const MOST_MARKS = 60_000;
const MOST_SHAPES = 60_000;
/** Boxes may overlap, as those of rings do, but together cover the bitmap no more often than this. */
const MOST_COVER = 3;

/** The fields of a run. */
const [START, END, ROW, ROOT, NEXT, FIELDS] = [0, 1, 2, 3, 4, 5];

function rootOf(runs: Int32Array, run: number): number {
  let at = run;
  while (runs[at + ROOT] !== at) at = runs[at + ROOT] = runs[runs[at + ROOT] + ROOT];
  return at;
}

/** The black runs in reading order. ROOT leads towards the first run of each one's component. */
function findRuns(bitmap: Bitmap): Int32Array {
  const { width, height, data } = bitmap;
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const changes = createChanges(width);
  let runs = new Int32Array(1024 * FIELDS);
  let [length, above] = [0, 0];
  for (let y = 0; y < height; y++) {
    if (length > MOST_RUNS * FIELDS) return new Int32Array(0);
    if (length + width * FIELDS > runs.length) {
      const grown = new Int32Array(2 * (length + width * FIELDS));
      grown.set(runs);
      runs = grown;
    }
    findChanges(bitmap, view, y, changes);
    const rowStart = length;
    for (let i = 0; changes[i] < width; i += 2, length += FIELDS) {
      const start = (runs[length + START] = changes[i]);
      const end = (runs[length + END] = changes[i + 1]);
      runs[length + ROW] = y;
      let root = length;
      runs[length + ROOT] = root;
      while (above < rowStart && runs[above + END] < start) above += FIELDS;
      for (let other = above; other < rowStart && runs[other + START] <= end; other += FIELDS) {
        const otherRoot = rootOf(runs, other);
        runs[Math.max(root, otherRoot) + ROOT] = Math.min(root, otherRoot);
        root = Math.min(root, otherRoot);
      }
    }
    above = rowStart;
  }
  return runs.subarray(0, length);
}

interface Component {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The first run of each of its parts. */
  readonly parts: readonly number[];
}

/** Chains each component's runs through NEXT, and lists those that are worth comparing. */
function findComponents(runs: Int32Array): Component[] {
  const roots: number[] = [];
  for (let run = 0; run < runs.length; run += FIELDS) {
    const root = rootOf(runs, run);
    if (root === run) roots.push(run);
    runs[run + NEXT] = root === run ? -1 : runs[root + NEXT];
    if (root !== run) runs[root + NEXT] = run;
  }
  const leastSide = roots.length > MOST_MARKS ? NOISE_SIDE + 1 : 1;
  const components: Component[] = [];
  for (const root of roots) {
    let [left, right, bottom] = [runs[root + START], 0, 0];
    for (let run = root; run >= 0; run = runs[run + NEXT]) {
      left = Math.min(left, runs[run + START]);
      right = Math.max(right, runs[run + END]);
      bottom = Math.max(bottom, runs[run + ROW] + 1);
    }
    const top = runs[root + ROW];
    const side = Math.max(right - left, bottom - top);
    if (side < leastSide || side > LONGEST_SIDE) continue;
    if (components.push({ left, top, width: right - left, height: bottom - top, parts: [root] }) === MOST_MARKS) break;
  }
  const larger = components.filter(({ width, height }) => Math.max(width, height) > SPECK_SIDE);
  return components.length - larger.length > components.length * SPECK_SHARE ? larger : components;
}

/** The first run of the component that has the pixel, if it is black. */
function componentAt(runs: Int32Array, x: number, y: number): number | undefined {
  let [low, high] = [0, runs.length / FIELDS];
  while (low < high) {
    const middle = (low + high) >> 1;
    const row = runs[middle * FIELDS + ROW];
    if (row < y || (row === y && runs[middle * FIELDS + END] <= x)) low = middle + 1;
    else high = middle;
  }
  const run = low * FIELDS;
  return run < runs.length && runs[run + ROW] === y && runs[run + START] <= x ? rootOf(runs, run) : undefined;
}

/** In heights of a dot or accent: its own width at most, the gap below it at most, and its letter's size. */
const DOT_WIDTH = 1.7;
const DOT_GAP = 2;
const LEAST_LETTER = 2.5;
const MOST_LETTER = 9;

/** Joins each dot or accent to the letter below it, which saves an instance and a strip. */
function joinDots(runs: Int32Array, components: readonly Component[]): Iterable<Component> {
  const byRoot = new Map(components.map((component) => [component.parts[0], component]));
  for (const dot of components) {
    const bottom = dot.top + dot.height;
    if (dot.height < 2 || dot.height > 12 || dot.width > dot.height * DOT_WIDTH) continue;
    let root: number | undefined;
    for (let y = bottom + 1; y <= bottom + dot.height * DOT_GAP && root === undefined; y++) {
      root = componentAt(runs, dot.left + (dot.width >> 1), y);
    }
    const letter = root === undefined ? undefined : byRoot.get(root);
    if (!letter || byRoot.get(dot.parts[0]) !== dot || letter.top < bottom) continue;
    if (letter.height < dot.height * LEAST_LETTER || Math.max(letter.width, letter.height) > dot.height * MOST_LETTER)
      continue;
    if (dot.width > letter.width + 2) continue;
    const left = Math.min(dot.left, letter.left);
    const width = Math.max(dot.left + dot.width, letter.left + letter.width) - left;
    const height = letter.top + letter.height - dot.top;
    byRoot.set(letter.parts[0], { left, top: dot.top, width, height, parts: [...letter.parts, ...dot.parts] });
    byRoot.delete(dot.parts[0]);
  }
  return byRoot.values();
}

/** Gives equal shapes, on any of the bitmaps that it is shown, the same object. */
export class ShapeFinder {
  private readonly known = new Map<number, Shape[]>();
  private readonly scratch = new Int32Array(wordsFor(LONGEST_SIDE, LONGEST_SIDE));
  private count = 0;

  /** Whatever is too large or too plentiful to be a symbol is left out. */
  marksOf(bitmap: Bitmap): Mark[] {
    const runs = findRuns(bitmap);
    const marks: Mark[] = [];
    let room = areaOf(bitmap) * MOST_COVER;
    for (const component of joinDots(runs, findComponents(runs))) {
      const { left, top, width, height, parts } = component;
      if (areaOf(component) > room) continue;
      room -= areaOf(component);
      const canvas = createCanvas(width, height, this.scratch.fill(0, 0, wordsFor(width, height)));
      for (const first of parts) {
        for (let run = first; run >= 0; run = runs[run + NEXT]) {
          flipRun(canvas, runs[run + ROW] - top, runs[run + START] - left, runs[run + END] - left);
        }
      }
      const shape = this.shapeOf(canvas);
      if (shape) marks.push({ shape, x: left, y: top });
    }
    return marks;
  }

  private shapeOf(canvas: Canvas): Shape | undefined {
    const { width, height, words } = canvas;
    const length = wordsFor(width, height);
    let hash = width;
    for (let i = 0; i < length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x9e3779b1);
    const alike = this.known.get(hash >> 2) ?? [];
    const same = alike.find(
      (shape) => shape.width === width && shape.height === height && shape.words.every((word, i) => word === words[i]),
    );
    if (same || this.count === MOST_SHAPES) return same;
    const shape = finishShape({ ...canvas, words: words.slice(0, length) });
    this.known.set(hash >> 2, [...alike, shape]);
    this.count++;
    return shape;
  }
}

export function countShapes(marks: readonly (readonly Mark[])[]): Map<Shape, number> {
  const counts = new Map<Shape, number>();
  for (const { shape } of marks.flat()) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  return counts;
}
