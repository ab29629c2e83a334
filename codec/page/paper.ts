import { srgbToLab, type Rgb } from '../colour/lab.ts';
import type { RgbRaster } from '../raster/raster.ts';
import { boxOf, gridOver, maskOf, reachOf, regionsOf, stepFrom, type Grid } from './grid.ts';
import { interpolate, type Light } from './light.ts';
import { toneOf } from './tone.ts';

export interface Paper {
  /** The paper's colour under the page's average light. */
  readonly tint: Rgb;
  /** The standard deviation of the tone of blank paper. */
  readonly noise: number;
  /** Absent where the paper is one colour already, as on a rendered PDF. */
  readonly light?: Light;
}

interface Cells {
  /** Red, green and blue of the brightest part of each cell, which is paper if any part is. */
  readonly bright: readonly Float32Array[];
  readonly brightTone: Float32Array;
  readonly meanTone: Float32Array;
  readonly deviation: Float32Array;
}

const CELL = 16;
/** Light changes by less than this share from one cell to the next, except on a ramp; the edge of a fill by more. */
const SOFT_STEP = 0.028;
const DARKEST_PAPER = 70;
const LEAST_SHARE = 0.08;

function measureCells({ width, data, dpi }: RgbRaster, grid: Grid): Cells {
  const plane = (): Float32Array => new Float32Array(grid.count);
  const cells = { bright: [plane(), plane(), plane()], brightTone: plane(), meanTone: plane(), deviation: plane() };
  const step = reachOf(dpi, 2);
  const tones = new Uint8Array(grid.cell.x * grid.cell.y);
  const offsets = new Int32Array(tones.length);
  const measure = (cell: number): void => {
    const { left, top, right, bottom } = boxOf(grid, cell);
    let count = 0;
    let sum = 0;
    let squares = 0;
    for (let y = top; y < bottom; y += step.y) {
      for (let x = left; x < right; x += step.x, count++) {
        const at = (offsets[count] = (y * width + x) * 3);
        const tone = (tones[count] = toneOf(data[at], data[at + 1], data[at + 2]));
        sum += tone;
        squares += tone * tone;
      }
    }
    const mean = sum / count;
    const cut = meanFrom(tones, count, meanFrom(tones, count, mean)) * 0.975;
    cells.meanTone[cell] = mean;
    cells.deviation[cell] = Math.sqrt(Math.max(0, squares / count - mean * mean));
    let [red, green, blue, tone, taken] = [0, 0, 0, 0, 0];
    for (let i = 0; i < count; i++) {
      if (tones[i] < cut) continue;
      red += data[offsets[i]];
      green += data[offsets[i] + 1];
      blue += data[offsets[i] + 2];
      tone += tones[i];
      taken++;
    }
    cells.bright[0][cell] = red / taken;
    cells.bright[1][cell] = green / taken;
    cells.bright[2][cell] = blue / taken;
    cells.brightTone[cell] = tone / taken;
  };
  for (let cell = 0; cell < grid.count; cell++) measure(cell);
  return cells;
}

function meanFrom(tones: Uint8Array, count: number, least: number): number {
  let sum = 0;
  let taken = 0;
  // No branch: on grainy paper it would be mispredicted at every other pixel.
  for (let i = 0, below = Math.ceil(least) - 1; i < count; i++) {
    const isTaken = (below - tones[i]) >>> 31;
    sum += isTaken * tones[i];
    taken += isTaken;
  }
  return sum / taken;
}

function quantile(cells: readonly number[], share: number, valueOf: (cell: number) => number): number {
  return Float32Array.from(cells, valueOf).sort()[Math.floor((cells.length - 1) * share)];
}

/** Areas over which the brightest colour changes only as light does. */
function smoothAreas(grid: Grid, { bright, brightTone }: Cells): number[][] {
  const lit = maskOf(grid.count, (cell) => brightTone[cell] > DARKEST_PAPER / 2);
  return regionsOf(grid, lit, (to, from) => {
    const isLevel = bright.every((plane) => Math.abs(plane[to] - plane[from]) < (SOFT_STEP / 2) * plane[from]);
    if (isLevel) return true;
    const columns = (to % grid.width) - (from % grid.width);
    const rows = (to - from - columns) / grid.width;
    const line = [-2, -1, 0, 1, 2, 3].map((count) => stepFrom(grid, from, count * columns, count * rows));
    return bright.every((plane) => isSoftStep(plane, line));
  });
}

/** Whether the step in the middle of a line of six cells is part of a slope of light. */
function isSoftStep(plane: Float32Array, line: readonly number[]): boolean {
  const sign = plane[line[3]] < plane[line[2]] ? -1 : 1;
  const stepAt = (position: number): number => sign * (plane[line[position + 3]] - plane[line[position + 2]]);
  const soft = SOFT_STEP * plane[line[2]];
  const step = stepAt(0);
  if (step < soft / 2) return true;
  // A cell that a sharp edge runs through splits that edge into two steps, but no more.
  const isSplitEdge = (side: number): boolean => {
    const both = step + stepAt(side);
    return both > 1.6 * soft && Math.max(stepAt(-side), stepAt(2 * side)) < both / 5;
  };
  const slope = Math.max(0, Math.min(stepAt(-1), stepAt(1), 8));
  return step <= soft + 3 * slope && !isSplitEdge(-1) && !isSplitEdge(1);
}

/** A mid-tone that bears more light marks than dark ones is a fill under reversed text, not paper. */
function bearsLightMarks(grid: Grid, cells: Cells, area: readonly number[], level: number): boolean {
  const { brightTone, meanTone } = cells;
  const isMarked = (cell: number): boolean => meanTone[cell] < brightTone[cell] * 0.9;
  // A scanner's white lid may show round the edge.
  const isInland = (cell: number): boolean =>
    stepFrom(grid, stepFrom(grid, stepFrom(grid, cell, 2, 2), -4, -4), 2, 2) === cell;
  let light = 0;
  for (let cell = 0; cell < brightTone.length; cell++) {
    if (brightTone[cell] > level * 1.3 && isMarked(cell) && meanTone[cell] > level * 0.95 && isInland(cell)) light++;
  }
  return light > 2 * area.filter(isMarked).length;
}

/** The paper's colour on a page that was never lit: nearly all of the sheet is in a few exact colours. */
function exactTint({ bright, brightTone }: Cells, sheet: readonly number[]): Rgb | undefined {
  const groups = new Map<number, number[]>();
  for (const cell of sheet) {
    const key = bright.reduce((packed, plane) => packed * 256 + Math.round(plane[cell]), 0);
    if (!groups.get(key)?.push(cell)) groups.set(key, [cell]);
  }
  const common = [...groups.values()].filter((group) => group.length >= sheet.length * 0.08);
  if (common.flat().length < sheet.length * 0.7 || !common.some((group) => group.length >= sheet.length / 3))
    return undefined;
  const [cell] = lightestAndLargest(common, brightTone);
  return [Math.round(bright[0][cell]), Math.round(bright[1][cell]), Math.round(bright[2][cell])];
}

function lightestAndLargest(areas: readonly number[][], tones: Float32Array): number[] {
  const scores = areas.map((area) => area.reduce((sum, cell) => sum + tones[cell] ** 4, 0));
  return areas.at(scores.reduce((best, score, i) => (score > scores[best] ? i : best), 0)) ?? [];
}

/** Shade dims all channels much alike, and deepens a tint. A gradient that leads to another hue has left the paper. */
function cellsOfSameHue({ bright }: Cells, sheet: readonly number[], typical: readonly number[]): number[] {
  const drift = 0.8 * Math.max(0.7, Math.min(...typical) / Math.max(...typical));
  return sheet.filter((cell) => {
    const ratios = bright.map((plane, channel) => (plane[cell] + 8) / (typical[channel] + 8));
    return Math.min(...ratios) > Math.max(0.3, drift * Math.max(...ratios));
  });
}

/** Heavy rules and fills cut pieces of paper off from the rest. They have the colour that the rest leads one to expect. */
function cutOffCells(grid: Grid, { bright }: Cells, known: readonly number[], others: readonly number[][]): number[] {
  const expected = bright.map((plane) => interpolate(grid, plane, known));
  const isExpected = (cell: number): boolean =>
    bright.every((plane, i) => Math.abs(plane[cell] - expected[i][cell]) <= SOFT_STEP * expected[i][cell]);
  return others.filter((area) => area.filter(isExpected).length > area.length / 2).flat();
}

/** Finds the large, light, smooth area that the page is printed on, if it has one. */
export function findPaper(raster: RgbRaster): Paper | undefined {
  const grid = gridOver(raster, reachOf(raster.dpi, CELL));
  const cells = measureCells(raster, grid);
  const { bright, brightTone, meanTone, deviation } = cells;
  const areas = smoothAreas(grid, cells);
  const sheet = lightestAndLargest(areas, brightTone);
  if (sheet.length === 0) return undefined;
  const level = quantile(sheet, 0.6, (cell) => brightTone[cell]);
  const typical = bright.map((plane) => quantile(sheet, 0.5, (cell) => plane[cell]));
  const noise = (quantile(sheet, 0.2, (cell) => deviation[cell]) * 255) / level;
  // Dim paper is still smooth and nearly grey; a deep colour is a fill, and a rough one is a thing in a photograph.
  const [lightness] = srgbToLab([typical[0], typical[1], typical[2]]);
  const isDeep = lightness < 58 && Math.min(...typical) < Math.max(...typical) * 0.45;
  const isRough = lightness < 70 && noise > 12;
  if (level < DARKEST_PAPER || isDeep || isRough || bearsLightMarks(grid, cells, sheet, level)) return undefined;

  const known = cellsOfSameHue(cells, sheet, typical);
  if (known.length === 0) return undefined;
  const all = known.concat(
    cutOffCells(
      grid,
      cells,
      known,
      areas.filter((area) => area !== sheet),
    ),
  );
  if (all.length < grid.count * LEAST_SHARE) return undefined;
  const exact = exactTint(cells, sheet);
  if (exact) return { tint: exact, noise: Math.min(noise, 2) };

  // The brightest part of noisy paper is brighter than its mean.
  const bias = Math.max(
    0.9,
    quantile(known, 0.7, (cell) => meanTone[cell] / brightTone[cell]),
  );
  const [red, green, blue] = typical.map((value) => value * bias);
  const gains = bright.map((plane, i) => interpolate(grid, plane, all).map((value) => (typical[i] + 1) / (value + 1)));
  return { tint: [red, green, blue], noise: Math.min(noise, 12), light: { grid, gains } };
}
