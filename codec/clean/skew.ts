import { lengthOf } from './blots.ts';
import type { Ink } from './ink.ts';
import { DEGREE, quantile } from './measures.ts';

export interface Skew {
  /** Clockwise. */
  readonly degrees: number;
  /** There is so much print that it outweighs the edges of the sheet. */
  readonly ample: boolean;
}

/** In millimetres from the middle of the page. */
interface Samples {
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly weight: Float32Array;
  readonly radius: number;
}

const WIDEST = 16;
const COARSE = { step: 0.25, bin: 0.5, samples: 25_000 };
const FINE = { step: 0.05, bin: 0.2, samples: 120_000, reach: 0.9 };
/** How many times sharper than at most other angles the lines must be. Maps and drawings reach about 3. */
const LEAST_CONTRAST = 4;
const LETTER_MM = 12;
const LETTERS = { least: 12, ample: 150 };
/** One word, stamp or signature may slant on purpose. */
const LEAST_SPREAD_MM = 9;

/** Each is put at random within its pixel, or the rows of pixels themselves would make 0 degrees the sharpest. */
function samplesOf({ width, height, pixelsAMm, depth, blots }: Ink, most: number): Samples {
  const total = blots.reduce((sum, { pixels }) => sum + pixels.length, 0);
  const [x, y, weight] = [0, 1, 2].map(() => new Float32Array(Math.min(total, most)));
  let seed = 1;
  const random = (): number => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  let [count, left] = [0, total];
  for (const { pixels } of blots) {
    for (const pixel of pixels) {
      if (random() * left-- >= x.length - count) continue;
      x[count] = ((pixel % width) + random() - width / 2) / pixelsAMm;
      y[count] = (Math.floor(pixel / width) + random() - height / 2) / pixelsAMm;
      weight[count++] = Math.min(depth[pixel], 120) + 10;
    }
  }
  return { x, y, weight, radius: Math.hypot(width, height) / 2 / pixelsAMm };
}

/** Seen along its lines, a page's ink falls into bands with steep sides. This is the sum of their squared slopes. */
function sharpnessAt({ x, y, weight, radius }: Samples, degrees: number, bin: number): number {
  const [sin, cos] = [Math.sin(degrees * DEGREE) / bin, Math.cos(degrees * DEGREE) / bin];
  const middle = Math.ceil(radius / bin) + 4;
  const bands = new Float64Array(2 * middle);
  for (let i = 0; i < x.length; i++) {
    const place = y[i] * cos - x[i] * sin + middle;
    const band = place | 0;
    const share = weight[i] * (place - band);
    bands[band] += weight[i] - share;
    bands[band + 1] += share;
  }
  let sum = 0;
  for (let at = 3; at < bands.length; at++) sum += (bands[at] + bands[at - 1] - bands[at - 2] - bands[at - 3]) ** 2;
  return sum;
}

const anglesAround = (middle: number, reach: number, step: number): number[] =>
  Array.from({ length: 2 * Math.round(reach / step) + 1 }, (_, at) => middle + (at - Math.round(reach / step)) * step);

/** The middle of the summit, which on a curved or handwritten page is steadier than its highest point. */
function summitOf(angles: readonly number[], scores: readonly number[], share: number): number {
  const floor = Math.min(...scores) + share * (Math.max(...scores) - Math.min(...scores));
  const weights = scores.map((score) => Math.max(Number.MIN_VALUE, score - floor));
  return weights.reduce((sum, w, at) => sum + w * angles[at], 0) / weights.reduce((sum, w) => sum + w);
}

function spreadOf(values: Float32Array): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}

/** The slant of the lines of print, whether they run across or down. Nothing, where there are none to be sure of. */
export function measureSkew(ink: Ink): Skew | undefined {
  const few = samplesOf(ink, COARSE.samples);
  if (few.x.length === 0 || Math.max(spreadOf(few.x), spreadOf(few.y)) < LEAST_SPREAD_MM) return undefined;
  const angles = anglesAround(0, WIDEST, COARSE.step);
  const [across, down] = [0, 90].map((axis) => {
    const scores = angles.map((angle) => sharpnessAt(few, axis + angle, COARSE.bin));
    const [peak, usual] = [Math.max(...scores), quantile(scores)];
    return {
      axis,
      scores,
      angle: angles[scores.indexOf(peak)],
      rise: peak - usual,
      isClear: peak > LEAST_CONTRAST * usual,
    };
  });
  const best = down.isClear && down.rise > (across.isClear ? 3 : 1) * across.rise ? down : across;
  const letters = ink.blots.filter((blot) => lengthOf(blot) < LETTER_MM * ink.pixelsAMm).length;
  const isGrid = across.isClear && down.isClear && Math.abs(across.angle - down.angle) <= 2 * COARSE.step;
  if (!best.isClear || Math.abs(best.angle) >= WIDEST || (letters < LETTERS.least && !isGrid)) return undefined;

  const many = samplesOf(ink, FINE.samples);
  const near = anglesAround(summitOf(angles, best.scores, 0.75), FINE.reach, FINE.step);
  const scores = near.map((angle) => sharpnessAt(many, best.axis + angle, FINE.bin));
  return { degrees: summitOf(near, scores, 0.5), ample: letters >= LETTERS.ample };
}
