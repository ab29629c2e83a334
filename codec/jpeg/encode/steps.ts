import { HuefaxError } from '../../errors.ts';
import type { Quality } from '../../formats/options.ts';
import { ZIGZAG } from '../dct.ts';

/** Chosen by eye on small print at 200 dpi: legible, clean at full size, and clean when magnified. */
const QUALITY_FIGURES: Readonly<Record<Quality, number>> = { draft: 50, standard: 75, high: 88 };

/** The lowest AC step of 8-bit lightness at quality 50. */
const MIDDLE_STEP = 40;

/**
 * Steps grow by this share with each rise in frequency, across or down. Even steps give the least error for the size;
 * the steep tables of T.81 K.1 were made for photographs seen from afar, and smear print.
 */
const SLOPE = { lightness: 0.025, colour: 0.05 };

/** An error in a block's mean shows as a tile, so it is quantised more finely. */
const DC_SHARE = 0.6;

/** For colour at full size. An error in a sample that covers several pixels counts for each. */
const COLOUR_SHARE = 0.85;

export interface StepRequest {
  /** A figure runs from 1 to 100. */
  readonly quality: Quality | number;
  readonly precision: number;
  readonly role: keyof typeof SLOPE;
  readonly pixelsASample: number;
  readonly smallestStep: number;
  /** Samples that a flat block must give back exactly. */
  readonly exact: readonly number[];
}

export const largestStep = (precision: number): number => (precision === 8 ? 0xff : 0xffff);

function survives(sample: number, step: number, precision: number): boolean {
  const middle = 1 << (precision - 1);
  const dc = 8 * (sample - middle);
  const decoded = middle + (Math.sign(dc) * Math.round(Math.abs(dc) / step) * step) / 8;
  return Math.abs(Math.max(0, Math.min(2 * middle - 1, decoded)) - sample) < 0.5;
}

/** A quantisation table, in zigzag order. The figures are spaced as libjpeg's are. */
export function stepsFor({ quality, precision, role, pixelsASample, smallestStep, exact }: StepRequest): Uint16Array {
  const figure = typeof quality === 'number' ? quality : QUALITY_FIGURES[quality];
  if (!(figure >= 1 && figure <= 100)) throw new HuefaxError('usage', `JPEG quality is 1 to 100, not ${quality}`);
  const scale = figure < 50 ? 50 / figure : (100 - figure) / 50;
  const share = role === 'colour' ? COLOUR_SHARE / Math.sqrt(pixelsASample) : 1;
  const depth = 1 << (precision - 8);
  const steps = Uint16Array.from(ZIGZAG, (position) => {
    const shape = position === 0 ? DC_SHARE : 1 + SLOPE[role] * ((position >> 3) + (position & 7) - 1);
    return Math.max(smallestStep, Math.round(depth * Math.min(0xff, MIDDLE_STEP * scale * share * shape)));
  });
  while (steps[0] > smallestStep && !exact.every((sample) => survives(sample, steps[0], precision))) steps[0]--;
  return steps;
}
