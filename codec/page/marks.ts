import { indicesFrom } from '../simd/planes.ts';
import { dilate } from './filters.ts';
import { cellOfPixel, gridOver, reachOf } from './grid.ts';
import { FAINT_RULE, GROUND, MARK } from './roles.ts';
import { eachShape } from './shapes.ts';
import type { Sheet } from './sheet.ts';
import { FAINT, LIKELY, NONE, SURE } from './strokes.ts';

const RULE_LENGTH = 110;

/** Ruling and grids are as faint as show-through, but long and straight. */
function keepRules(grades: Uint8Array, roles: Uint8Array, sheet: Sheet): void {
  const { width, dpi } = sheet;
  // Bridges the holes that noise leaves in a rule.
  const bridged = dilate(grades, sheet, reachOf(dpi, 1));
  const least = reachOf(dpi, RULE_LENGTH);
  const keep = (end: number, length: number, step: number): void => {
    for (let i = end - length * step; i < end; i += step)
      if (roles[i] === GROUND && grades[i] !== NONE) roles[i] = FAINT_RULE;
  };
  const inRule = indicesFrom(bridged);
  const columns = new Int32Array(width);
  for (let at = 0, run = 0; at < inRule.length; at++) {
    const i = inRule[at];
    const x = i % width;
    run++;
    columns[x]++;
    if (x === width - 1 || bridged[i + 1] === NONE) {
      if (run >= least.x) keep(i + 1, run, 1);
      run = 0;
    }
    if (i + width >= bridged.length || bridged[i + width] === NONE) {
      if (columns[x] >= least.y) keep(i + width, columns[x], width);
      columns[x] = 0;
    }
  }
}

/** Keeps the shapes that are surely ink somewhere, but not dust, nor the crowded dots of a printed tint. */
function keepShapes(likely: Uint8Array, grades: Uint8Array, roles: Uint8Array, sheet: Sheet): void {
  const { tone, backdrop, core, dpi, noise } = sheet;
  const pixel = reachOf(dpi, 10);
  const dotArea = (pixel.x * pixel.y) / 10;
  const grid = gridOver(sheet, reachOf(dpi, 24));
  const crowd = new Uint8Array(grid.count);
  const dots: Int32Array[] = [];
  const keep = (pixels: Int32Array): void => {
    for (let at = 0; at < pixels.length; at++) roles[pixels[at]] = MARK;
  };
  eachShape(likely, sheet, (pixels) => {
    let sure = 0;
    let blurred = 0;
    let deepest = 0;
    for (let at = 0; at < pixels.length; at++) {
      const i = pixels[at];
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
  const graded = indicesFrom(grades, LIKELY);
  const likely = new Uint8Array(grades.length);
  for (let at = 0; at < graded.length; at++) {
    const i = graded[at];
    if (nearby[i] === SURE) likely[i] = 1;
    else grades[i] = FAINT;
  }
  keepShapes(likely, grades, roles, sheet);
  keepRules(grades, roles, sheet);
}
