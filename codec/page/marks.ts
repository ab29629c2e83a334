import { dilate } from './filters.ts';
import { cellOfPixel, gridOver, reachOf } from './grid.ts';
import { FAINT_RULE, GROUND, MARK } from './roles.ts';
import type { Sheet } from './sheet.ts';
import { FAINT, LIKELY, NONE, SURE } from './strokes.ts';

const RULE_LENGTH = 110;

/** Ruling and grids are as faint as show-through, but long and straight. */
function keepRules(grades: Uint8Array, roles: Uint8Array, sheet: Sheet): void {
  const { width, height, dpi } = sheet;
  // Bridges the holes that noise leaves in a rule.
  const bridged = dilate(grades, sheet, reachOf(dpi, 1));
  const least = reachOf(dpi, RULE_LENGTH);
  const keep = (end: number, length: number, step: number): void => {
    for (let i = end - length * step; i < end; i += step)
      if (roles[i] === GROUND && grades[i] !== NONE) roles[i] = FAINT_RULE;
  };
  const columns = new Int32Array(width);
  for (let y = 0; y <= height; y++) {
    for (let x = 0, i = y * width, run = 0; x < width; x++, i++) {
      if (y < height && bridged[i] !== NONE) {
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
  const { width, tone, backdrop, core, dpi, noise } = sheet;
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
    let blurred = 0;
    let deepest = 0;
    for (const i of pixels) {
      if (grades[i] === SURE) sure++;
      // The floor of a stroke is level whether its sides are sharp or not.
      else if (backdrop[i] - tone[i] < 0.8 * (backdrop[i] - core[i])) blurred++;
      deepest = Math.max(deepest, backdrop[i] - tone[i]);
    }
    if (pixels.length > dotArea || deepest > 170) {
      if (sure > blurred * 0.7) keep(pixels);
      return;
    }
    const cell = cellOfPixel(grid, pixels[0]);
    crowd[cell] = Math.min(255, crowd[cell] + 1);
    const isDust = noise > 0.5 && (deepest * pixels.length * 10) / dotArea < 200;
    if (sure * 2 >= pixels.length && !isDust) dots.push(pixels.slice());
  });
  const crowded = dilate(crowd, grid, { x: 1, y: 1 });
  for (const dot of dots) if (crowded[cellOfPixel(grid, dot[0])] < 12) keep(dot);
}

/** Turns graded pixels into marks and faint rules in `roles`. Changes `grades`. */
export function findMarks(sheet: Sheet, grades: Uint8Array, roles: Uint8Array): void {
  // Show-through that touches the writing must not be kept along with it.
  const nearby = dilate(grades, sheet, reachOf(sheet.dpi, 3));
  for (let i = 0; i < grades.length; i++) if (grades[i] === LIKELY && nearby[i] !== SURE) grades[i] = FAINT;
  keepShapes(grades, roles, sheet);
  keepRules(grades, roles, sheet);
}
