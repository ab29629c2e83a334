import type { Rgb } from '../colour/lab.ts';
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
  for (let cell = 0; cell < grid.count; cell++) {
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
    cells.brightTone[cell] = meanFrom(tones, count, cut);
    cells.deviation[cell] = Math.sqrt(Math.max(0, squares / count - mean * mean));
    for (let channel = 0; channel < 3; channel++) {
      let total = 0;
      let taken = 0;
      for (let i = 0; i < count; i++) {
        if (tones[i] < cut) continue;
        total += data[offsets[i] + channel];
        taken++;
      }
      cells.bright[channel][cell] = total / taken;
    }
  }
  return cells;
}

function meanFrom(tones: Uint8Array, count: number, least: number): number {
  let sum = 0;
  let taken = 0;
  for (let i = 0; i < count; i++) {
    if (tones[i] < least) continue;
    sum += tones[i];
    taken++;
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
    const columns = (to % grid.width) - (from % grid.width);
    const rows = (to - from - columns) / grid.width;
    const before = stepFrom(grid, from, -columns, -rows);
    const after = stepFrom(grid, to, columns, rows);
    return bright.every((plane) => {
      const step = plane[to] - plane[from];
      const sign = Math.sign(step);
      const ramp = Math.max(0, Math.min(sign * (plane[from] - plane[before]), sign * (plane[after] - plane[to])));
      return Math.abs(step) <= SOFT_STEP * plane[from] + 3 * Math.min(ramp, 8);
    });
  });
}

/** A mid-tone that bears more light marks than dark ones is a fill under reversed text, not paper. */
function bearsLightMarks(cells: Cells, area: readonly number[], level: number): boolean {
  const { brightTone, meanTone } = cells;
  const isMarked = (cell: number): boolean => meanTone[cell] < brightTone[cell] * 0.9;
  let light = 0;
  for (let cell = 0; cell < brightTone.length; cell++) {
    if (brightTone[cell] > level * 1.3 && isMarked(cell) && meanTone[cell] > level * 0.95) light++;
  }
  return light > area.filter(isMarked).length;
}

/** Finds the large, light, smooth area that the page is printed on, if it has one. */
export function findPaper(raster: RgbRaster): Paper | undefined {
  const grid = gridOver(raster, reachOf(raster.dpi, CELL));
  const cells = measureCells(raster, grid);
  const { bright, brightTone, meanTone, deviation } = cells;
  const areas = smoothAreas(grid, cells);
  const scores = areas.map((area) => area.reduce((sum, cell) => sum + brightTone[cell] ** 4, 0));
  const sheet = areas.at(scores.reduce((best, score, i) => (score > scores[best] ? i : best), 0));
  if (!sheet) return undefined;
  const level = quantile(sheet, 0.6, (cell) => brightTone[cell]);
  if (level < DARKEST_PAPER || bearsLightMarks(cells, sheet, level)) return undefined;
  const typical = bright.map((plane) => quantile(sheet, 0.6, (cell) => plane[cell]));
  if (level < 128 && Math.min(...typical) < Math.max(...typical) * 0.45) return undefined;

  // Shade dims all channels much alike. A gradient that leads to another hue has left the paper.
  const known = sheet.filter((cell) => {
    const ratios = bright.map((plane, channel) => (plane[cell] + 8) / (typical[channel] + 8));
    return Math.min(...ratios) > Math.max(0.3, 0.78 * Math.max(...ratios));
  });
  if (known.length === 0) return undefined;
  const isTypical = (cell: number): boolean => bright.every((plane, i) => Math.abs(plane[cell] - typical[i]) < 1.5);
  const isEven = known.filter(isTypical).length >= known.length * 0.85;

  // Heavy rules and fills cut pieces of paper off from the rest.
  const expected = bright.map((plane) => (isEven ? undefined : interpolate(grid, plane, known)));
  const isExpected = (cell: number): boolean =>
    bright.every((plane, i) => Math.abs(plane[cell] / (expected[i]?.[cell] ?? typical[i]) - 1) < SOFT_STEP);
  const cutOff = areas.filter((area) => area !== sheet && area.filter(isExpected).length > area.length / 2);
  const all = known.concat(cutOff.flat());
  if (all.length < grid.count * LEAST_SHARE) return undefined;

  // The brightest part of noisy paper is brighter than its mean.
  const bias = quantile(known, 0.7, (cell) => meanTone[cell] / brightTone[cell]);
  const [red, green, blue] = typical.map((value) => value * (isEven ? 1 : Math.max(0.9, bias)));
  const noise = Math.min(12, (quantile(known, 0.25, (cell) => deviation[cell]) * 255) / level);
  if (isEven) return { tint: [red, green, blue], noise };
  const gains = bright.map((plane, i) => interpolate(grid, plane, all).map((value) => typical[i] / Math.max(1, value)));
  return { tint: [red, green, blue], noise, light: { grid, gains } };
}
