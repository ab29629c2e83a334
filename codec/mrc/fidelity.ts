import { deltaE2000 } from '../colour/difference.ts';
import { srgbToLab, type Rgb } from '../colour/lab.ts';
import { HuefaxError } from '../errors.ts';
import type { Quality } from '../formats/options.ts';
import type { ToneRaster } from '../raster/raster.ts';
import { atBestInBlack, hasVividColour } from './measure/black-on-white.ts';
import { lostInksOf, type LostInk } from './measure/lost-inks.ts';
import { referenceOf, type Reference } from './measure/reference.ts';
import { similarityOf } from './measure/similarity.ts';

export { referenceOf, type LostInk, type Reference };

export interface Fidelity {
  /** CIEDE2000 between the means of 4 x 4 pixels: its mean, and its 99th percentile. */
  readonly meanError: number;
  readonly worstError: number;
  /** The mean CIEDE2000 between the means of 16 x 16 pixels, where grain is gone but a tint or shading is not. */
  readonly shadeError: number;
  /** The structural similarity of luma at half the resolution: 1 for the same page. */
  readonly structure: number;
  /** The same, where the page has print. */
  readonly sharpness: number;
  /** Marks that vanished or changed hue, the largest first. */
  readonly lostInks: readonly LostInk[];
}

export interface Bounds extends Omit<Fidelity, 'lostInks'> {
  /** The largest mark that may be lost, in square millimetres: less than a person's initials. */
  readonly lostArea: number;
}

/** The errors are upper bounds, and the similarities lower.  */
export const QUALITY_BOUNDS: Readonly<Record<Quality, Bounds>> = {
  draft: { meanError: 3.5, worstError: 18, shadeError: 1.9, structure: 0.75, sharpness: 0.92, lostArea: 30 },
  standard: { meanError: 2.6, worstError: 14, shadeError: 1.25, structure: 0.82, sharpness: 0.94, lostArea: 16 },
  high: { meanError: 2.2, worstError: 12, shadeError: 1, structure: 0.85, sharpness: 0.975, lostArea: 12 },
};

const ERRORS = {
  meanError: 'the mean colour error',
  worstError: 'the colour error of the worst 1%',
  shadeError: 'the error in tints and shading',
} as const;
const SIMILARITIES = { structure: 'the likeness of detail', sharpness: 'the likeness of print' } as const;

/** Errors are counted in steps of 1/20, up to this. */
const LARGEST_ERROR = 120;
const STEPS = 20;
/** So many blocks, spread evenly, are enough for a mean and a percentile. */
const MOST_BLOCKS = 30_000;

function colourErrors(original: Uint8Array, decoded: Uint8Array): [mean: number, worst: number] {
  const counts = new Uint32Array(LARGEST_ERROR * STEPS + 1);
  const colourAt = (means: Uint8Array, at: number): Rgb => [means[at], means[at + 1], means[at + 2]];
  const blocks = original.length / 3;
  const taken = Math.min(blocks, MOST_BLOCKS);
  let sum = 0;
  for (let i = 0; i < taken; i++) {
    // Jittered, so as not to fall into step with columns of print.
    const at = 3 * Math.floor(((i + ((i * 0.618034) % 1)) * blocks) / taken);
    const [before, after] = [colourAt(original, at), colourAt(decoded, at)];
    const isSame = before[0] === after[0] && before[1] === after[1] && before[2] === after[2];
    const error = isSame ? 0 : deltaE2000(srgbToLab(before), srgbToLab(after));
    counts[Math.round(Math.min(LARGEST_ERROR, error) * STEPS)]++;
    sum += error;
  }
  let step = 0;
  for (let seen = counts[0]; seen < 0.99 * taken; seen += counts[step]) step++;
  return [sum / taken, step / STEPS];
}

/** Pass `referenceOf(original)` to compare one page with several codings of it. */
export function measureFidelity(original: ToneRaster | Reference, decoded: ToneRaster): Fidelity {
  const before = 'means' in original ? original : referenceOf(original);
  if (before.page.width !== decoded.width || before.page.height !== decoded.height) {
    throw new HuefaxError('usage', 'the decoded page and the original differ in size');
  }
  const after = referenceOf(decoded);
  const [meanError, worstError] = colourErrors(before.means, after.means);
  const [shadeError] = colourErrors(before.shades, after.shades);
  return {
    meanError,
    worstError,
    shadeError,
    ...similarityOf(before, after),
    lostInks: lostInksOf(before, after),
  };
}

/** Undefined if the page is within the bounds. */
export function whyOutOfBounds(fidelity: Fidelity, quality: Quality): string | undefined {
  const bounds = QUALITY_BOUNDS[quality];
  const lost = fidelity.lostInks.find(({ area }) => area > bounds.lostArea);
  if (lost) return `a mark at ${lost.left}, ${lost.top} ${lost.how === 'vanished' ? 'vanishes' : 'changes colour'}`;
  for (const key of ['meanError', 'worstError', 'shadeError'] as const) {
    if (fidelity[key] > bounds[key]) return `${ERRORS[key]} is ${fidelity[key].toFixed(2)}, over ${bounds[key]}`;
  }
  for (const key of ['structure', 'sharpness'] as const) {
    if (fidelity[key] < bounds[key]) return `${SIMILARITIES[key]} is ${fidelity[key].toFixed(3)}, under ${bounds[key]}`;
  }
  return undefined;
}

/** A margin for the squares that black and white would render better than `atBestInBlack` supposes. */
const SURELY_TINTED = 1.5;

/** Spares making a black-and-white page that could not pass. Undefined if only making it can tell. */
export function whyNotBlackOnWhite(original: Reference, quality: Quality): string | undefined {
  if (hasVividColour(original)) return 'the page has colour';
  const { shadeError, lostArea } = QUALITY_BOUNDS[quality];
  const best = atBestInBlack(original);
  if (colourErrors(original.shades, best.shades)[0] > SURELY_TINTED * shadeError) return 'the paper is not white';
  return lostInksOf(original, best).some(({ area }) => area > lostArea) ? 'the page has colour' : undefined;
}
