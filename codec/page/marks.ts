import { dilate } from './filters.ts';
import { boxOf, cellOfPixel, gridOver, reachOf } from './grid.ts';
import { FAINT_RULE, GROUND, MARK } from './roles.ts';
import type { Sheet } from './sheet.ts';

/** A pixel belongs to a stroke from this share of the stroke's depth. Under a half keeps thin strokes whole. */
const EDGE_SHARE = 0.46;
/** Outside fills, a backdrop darker than this is ink itself, in a blot or a heavy stroke. */
const DARKEST_BACKDROP = 205;
const RULE_LENGTH = 70;

/** What is known of a pixel so far. */
const NONE = 0;
const FAINT = 1;
const LIKELY = 2;
const SURE = 3;

interface Levels {
  readonly faint: number;
  readonly likely: number;
  /** Deep enough if its edge is sharp, as show-through never is. */
  readonly crisp: number;
  readonly sure: number;
}

/** Show-through is a fraction of the depth of the page's ink, so on a page of pale writing less depth is needed. */
function levelsFor({ tone, backdrop, noise }: Sheet): Levels {
  const histogram = new Uint32Array(256);
  for (let i = 0; i < tone.length; i += 5) histogram[backdrop[i] - tone[i]]++;
  let ink = 255;
  for (let seen = histogram[ink]; ink > 0 && seen < tone.length / 5 / 2000; seen += histogram[ink]) ink--;
  const floor = 14 + 3.5 * noise;
  const sure = Math.max(floor + 10, Math.min(64, ink * 0.55));
  return { faint: 12 + 2.5 * noise, likely: Math.max(floor, sure * 0.62), crisp: floor + 4, sure };
}

function gradeRun(sheet: Sheet, levels: Levels, grades: Uint8Array, start: number, end: number, darkest: number): void {
  const { width, tone, backdrop, core, dpi } = sheet;
  const { faint, likely, crisp, sure } = levels;
  const last = tone.length - 1;
  for (let i = start; i < end; i++) {
    const own = tone[i];
    const ground = Math.max(backdrop[i], darkest);
    const depth = ground - own;
    if (depth < faint) continue;
    const across = dpi.x > 450 ? 2 : 1;
    const down = dpi.y > 450 ? 2 * width : width;
    const left = tone[Math.max(0, i - across)] - own;
    const right = tone[Math.min(last, i + across)] - own;
    const above = tone[i < down ? i : i - down] - own;
    const below = tone[i + down > last ? i : i + down] - own;
    // A ridge is a hairline beside a heavy stem; a valley is the gap between two strokes that nearly touch.
    const ridge = Math.max(Math.min(left, right), Math.min(above, below), 0);
    const valley = Math.min(Math.max(left, right), Math.max(above, below), 0);
    if (depth + ridge + valley < EDGE_SHARE * (ground - core[i])) continue;
    const isCrisp = depth >= crisp && Math.max(left, right, above, below) >= Math.min(depth, 255 - own) * 0.7;
    grades[i] = depth >= sure || isCrisp ? SURE : depth >= likely ? LIKELY : FAINT;
  }
}

/** Ruling and grids are as faint as show-through, but long and straight. */
function keepRules(grades: Uint8Array, roles: Uint8Array, { width, height, dpi }: Sheet): void {
  const least = reachOf(dpi, RULE_LENGTH);
  const keep = (end: number, length: number, step: number): void => {
    for (let i = end - length * step; i < end; i += step) if (roles[i] === GROUND) roles[i] = FAINT_RULE;
  };
  const columns = new Int32Array(width);
  for (let y = 0; y <= height; y++) {
    for (let x = 0, i = y * width, run = 0; x < width; x++, i++) {
      if (y < height && grades[i] !== NONE) {
        columns[x]++;
        if (++run >= least.x && x === width - 1) keep(i + 1, run, 1);
        continue;
      }
      if (run >= least.x) keep(i, run, 1);
      if (columns[x] >= least.y) keep(i, columns[x], width);
      run = columns[x] = 0;
    }
  }
}

/** Calls `visit` with the pixels of each 8-connected shape of `grades` at least LIKELY. The list is reused. */
function eachShape(grades: Uint8Array, width: number, visit: (pixels: number[]) => void): void {
  const seen = new Uint8Array(grades.length);
  const pixels: number[] = [];
  for (let start = 0; start < grades.length; start++) {
    if (grades[start] < LIKELY || seen[start] === 1) continue;
    seen[start] = 1;
    pixels.length = 0;
    pixels.push(start);
    for (let next = 0; next < pixels.length; next++) {
      const pixel = pixels[next];
      const x = pixel % width;
      const before = x > 0 ? 1 : 0;
      const after = x < width - 1 ? 1 : 0;
      const lastRow = Math.min(grades.length - 1, pixel + width);
      for (let row = pixel < width ? pixel : pixel - width; row <= lastRow; row += width) {
        for (let i = row - before; i <= row + after; i++) {
          if (grades[i] < LIKELY || seen[i] === 1) continue;
          seen[i] = 1;
          pixels.push(i);
        }
      }
    }
    visit(pixels);
  }
}

/** Keeps the shapes that are surely ink somewhere, but not dust, nor the crowded dots of a printed tint. */
function keepShapes(grades: Uint8Array, roles: Uint8Array, sheet: Sheet): void {
  const { width, tone, backdrop, dpi, noise } = sheet;
  const pixel = reachOf(dpi, 10);
  const dotArea = (pixel.x * pixel.y) / 10;
  const grid = gridOver(sheet, reachOf(dpi, 24));
  const crowd = new Uint8Array(grid.count);
  const dots: number[][] = [];
  const keep = (pixels: readonly number[]): void => {
    for (const i of pixels) roles[i] = MARK;
  };
  eachShape(grades, width, (pixels) => {
    let sure = 0;
    let deepest = 0;
    for (const i of pixels) {
      if (grades[i] === SURE) sure++;
      deepest = Math.max(deepest, backdrop[i] - tone[i]);
    }
    if (pixels.length > dotArea || deepest > 170) {
      if (sure * 8 >= pixels.length) keep(pixels);
      return;
    }
    const cell = cellOfPixel(grid, pixels[0]);
    crowd[cell] = Math.min(255, crowd[cell] + 1);
    const isDust = noise > 0.5 && (deepest * pixels.length * 10) / dotArea < 200;
    if (sure > 0 && !isDust) dots.push(pixels.slice());
  });
  const crowded = dilate(crowd, grid, { x: 1, y: 1 });
  for (const dot of dots) if (crowded[cellOfPixel(grid, dot[0])] < 12) keep(dot);
}

/** The role of each pixel, as far as strokes darker than their backdrop decide it. Pictures are left out. */
export function findMarks(sheet: Sheet, fillOwner: Uint16Array, pictures: Uint8Array): Uint8Array {
  const { width, blocks } = sheet;
  const levels = levelsFor(sheet);
  const grades = new Uint8Array(sheet.tone.length);
  for (let block = 0; block < blocks.count; block++) {
    if (pictures[block] === 1 || 255 - blocks.darkest[block] < levels.faint) continue;
    const { left, top, right, bottom } = boxOf(blocks, block);
    const darkest = fillOwner[block] === 0 ? DARKEST_BACKDROP : 0;
    for (let y = top; y < bottom; y++) gradeRun(sheet, levels, grades, y * width + left, y * width + right, darkest);
  }
  const roles = new Uint8Array(grades.length);
  keepShapes(grades, roles, sheet);
  keepRules(grades, roles, sheet);
  return roles;
}
