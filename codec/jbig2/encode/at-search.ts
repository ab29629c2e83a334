/** Places adaptive pixels (6.2.5.4): each in turn is lifted, and put back where samples of the bitmap cost least. */
import type { Bitmap } from '../../raster/bitmap.ts';
import { isEarlier, NOMINAL_AT, NOMINAL_EXTENDED_AT, samePoint } from '../coding/templates.ts';
import type { GenericTemplate, Point } from '../model.ts';
import type { AtReach } from '../t89/profiles.ts';
import type { Jbig2Effort } from './options.ts';
import { drawSamples, pixelAt, type Samples } from './samples.ts';

export interface SearchDepth {
  readonly samples: number;
  readonly passes: number;
  /** Every place this near is tried. */
  readonly near: number;
  /** Places up to `far` away are ranked roughly, and the first `shortlist` are tried. */
  readonly far: number;
  readonly shortlist: number;
  /** The ranking is done in so many heats, and the worse half drops out after each. */
  readonly heats?: number;
  /** Where the first pixel finds no screen, the others try only so many of the places that were next best for it. */
  readonly runnersUp?: number;
}

export const SEARCH_DEPTHS: Readonly<Record<Jbig2Effort, SearchDepth>> = {
  fast: { samples: 4000, passes: 1, near: 3, far: 24, shortlist: 4, heats: 5, runnersUp: 6 },
  standard: { samples: 7000, passes: 1, near: 3, far: 32, shortlist: 4, heats: 5, runnersUp: 8 },
  best: { samples: 80_000, passes: 2, near: 6, far: 64, shortlist: 16 },
};

/** Twelve pixels spread over far more contexts than four do, so it takes more samples to judge them. */
export const EXTENDED_DEPTHS: Readonly<Record<Jbig2Effort, SearchDepth>> = {
  fast: { samples: 60_000, passes: 1, near: 2, far: 48, shortlist: 8 },
  standard: { samples: 200_000, passes: 2, near: 2, far: 64, shortlist: 16 },
  best: { samples: 400_000, passes: 3, near: 2, far: 80, shortlist: 24 },
};

/** Mispredicted pixels on which far places are ranked. */
const SURPRISES = 250;
/** A move must save this share: less is as likely to be the luck of the samples. */
const LEAST_SAVING = 0.001;
const SCREEN_SAVING = 0.03;

function placesWithin(rowsAbove: number, columns: number): Point[] {
  const places: Point[] = [];
  for (let y = 0; y >= -rowsAbove; y--) {
    for (let x = -columns; x <= (y === 0 ? -1 : columns); x++) places.push({ x, y });
  }
  return places;
}

/** Figures 3 to 6: for the current row and the two above, the first and last x of the ordinary pixels. */
// prettier-ignore
const ORDINARY_SPANS = [
  [[-4, -1], [-2, 2], [-1, 1]],
  [[-3, -1], [-2, 2], [-1, 2]],
  [[-2, -1], [-2, 1], [-1, 1]],
  [[-4, -1], [-3, 1]],
];
// prettier-ignore
const EXTENDED_SPANS = [[-1, -1], [-1, 1]];

function ordinaryPixels(spans: readonly number[][]): Point[] {
  return spans.flatMap(([first, last], row) =>
    Array.from({ length: last + 1 - first }, (_, index) => ({ x: first + index, y: 0 - row })),
  );
}

const weighLog = (count: number): number => (count === 0 ? 0 : count * Math.log2(count));
/** Learning a context costs this, and half a bit for each doubling of its count. */
const LEARNING_BITS = 1.8;
const weighTotal = (count: number): number => (count === 0 ? 0 : (count + 0.5) * Math.log2(count) + LEARNING_BITS);
const TABULATED = 1024;
const WEIGHED_LOGS = Float64Array.from({ length: TABULATED }, (_, count) => weighLog(count));
const WEIGHED_TOTALS = Float64Array.from({ length: TABULATED }, (_, count) => weighTotal(count));

/** About what an adaptive coder spends on a context. */
function bitsOf(zeros: number, ones: number): number {
  const total = zeros + ones;
  if (total < TABULATED) return WEIGHED_TOTALS[total] - WEIGHED_LOGS[zeros] - WEIGHED_LOGS[ones];
  return weighTotal(total) - weighLog(zeros) - weighLog(ones);
}

/** The samples under a template whose pixels can be changed one at a time. */
class Trial {
  private readonly samples: Samples;
  /** For each sample: its own pixel in bit 0, and the template's above that. */
  private readonly contexts: Int32Array;
  /** For each sample: where it is counted, with room for one more pixel in bit 1. */
  private readonly cells: Int32Array;
  private readonly cellOf = new Int32Array(1 << 16);
  private counts = new Int32Array(0);

  constructor(samples: Samples, pixels: readonly Point[]) {
    this.samples = samples;
    this.contexts = samples.places.map((place) => pixelAt(samples.sheet, place));
    this.cells = new Int32Array(samples.places.length);
    pixels.forEach((pixel, slot) => this.put(slot, pixel));
  }

  put(slot: number, { x, y }: Point): void {
    const { sheet, pitch, places } = this.samples;
    const { contexts } = this;
    for (let i = 0; i < places.length; i++) contexts[i] |= pixelAt(sheet, places[i] + y * pitch + x) << (slot + 1);
  }

  lift(slot: number): void {
    const { contexts, cells } = this;
    const cellOf = this.cellOf.fill(0);
    let used = 4;
    for (let i = 0; i < contexts.length; i++) {
      const context = (contexts[i] &= ~(2 << slot)) >> 1;
      if (cellOf[context] === 0) cellOf[context] = (used += 4) - 4;
      cells[i] = cellOf[context] | (contexts[i] & 1);
    }
    this.counts = new Int32Array(used);
  }

  /** The cost with the lifted pixel put here. */
  bitsWith({ x, y }: Point): number {
    const { sheet, pitch, places, edgeCount, flatWeight } = this.samples;
    const { cells, counts } = this;
    const offset = y * pitch + x;
    counts.fill(0);
    for (let i = 0; i < edgeCount; i++) counts[cells[i] | (pixelAt(sheet, places[i] + offset) << 1)]++;
    for (let i = edgeCount; i < places.length; i++)
      counts[cells[i] | (pixelAt(sheet, places[i] + offset) << 1)] += flatWeight;
    let bits = 0;
    for (let cell = 0; cell < counts.length; cell += 2) bits += bitsOf(counts[cell], counts[cell + 1]);
    return bits;
  }

  /** Which offsets most often agree with the pixels that the rest of the template gets wrong. After `bitsWith`. */
  shortlist(offsets: Int32Array, { shortlist: length, heats = 1 }: SearchDepth): number[] {
    const { sheet, places, edgeCount } = this.samples;
    const { cells, counts } = this;
    const wrong: number[] = [];
    for (let i = 0; i < edgeCount; i++) {
      const cell = cells[i];
      if (counts[cell] + counts[cell ^ 2] < counts[cell ^ 1] + counts[cell ^ 3]) wrong.push(places[i]);
    }
    const step = Math.ceil(wrong.length / Math.max(SURPRISES, edgeCount >> 7));
    // Each rank is a count of misses, with the offset's index below it.
    let ranks = offsets.map((_, index) => index);
    for (let heat = 0; heat < heats; heat++) {
      const running = ranks.map((rank) => offsets[rank % offsets.length]);
      for (let i = heat * step; i < wrong.length; i += step * heats) {
        const place = wrong[i];
        const pixel = pixelAt(sheet, place);
        for (let k = 0; k < running.length; k++)
          ranks[k] += (pixelAt(sheet, place + running[k]) ^ pixel) * offsets.length;
      }
      ranks = ranks.sort().subarray(0, Math.max(length, ranks.length >> 1));
    }
    return Array.from(ranks.subarray(0, length), (rank) => rank % offsets.length);
  }
}

export interface FoundTemplate {
  readonly coding: GenericTemplate;
  /** The estimated share of the size that the moves save. */
  readonly saving: number;
}

/** Starts from `coding`, whose count of adaptive pixels says whether it is the extended template. */
export function searchAt(
  bitmaps: readonly Bitmap[],
  coding: GenericTemplate,
  reach: AtReach,
  depth: SearchDepth,
): FoundTemplate {
  const at = [...(coding.at ?? NOMINAL_AT[coding.template])];
  const isExtended = at.length === NOMINAL_EXTENDED_AT.length;
  const ordinary = ordinaryPixels(isExtended ? EXTENDED_SPANS : ORDINARY_SPANS[coding.template]);
  const samples = drawSamples(bitmaps, depth.samples);
  const trial = new Trial(samples, [...at, ...ordinary]);
  const [rows, columns] = [Math.min(reach.rowsAbove, 127), Math.min(reach.columns, 127)];
  let near = placesWithin(Math.min(rows, depth.near), depth.near);
  const far = placesWithin(Math.min(rows, depth.far), rows === 0 ? columns : Math.min(columns, depth.far));
  const farOffsets = Int32Array.from(far, ({ x, y }) => y * samples.pitch + x);
  const isAllowed = (pixel: Point): boolean => isEarlier(pixel) && -pixel.y <= rows && Math.abs(pixel.x) <= columns;

  let [first, last, looksFar] = [0, 0, true];
  for (let pass = 0, hasMoved = true; pass < depth.passes && hasMoved; pass++) {
    hasMoved = false;
    for (let slot = at.length - 1; slot >= 0; slot--) {
      trial.lift(slot);
      last = trial.bitsWith(at[slot]);
      first ||= last;
      // A far pixel says most with its neighbours, which show how that dot's edge lay.
      const beside = at
        .filter(({ x, y }) => Math.max(Math.abs(x), -y) > depth.near + 1)
        .flatMap(({ x, y }) =>
          [-1, 1].flatMap((step) => [
            { x: x + step, y },
            { x, y: y + step },
          ]),
        );
      const taken = [...at, ...ordinary];
      const promising = looksFar ? trial.shortlist(farOffsets, depth).map((index) => far[index]) : [];
      const candidates = [...near, ...beside, ...promising].filter(
        (pixel) => isAllowed(pixel) && !taken.some((other) => samePoint(pixel, other)) && taken.push(pixel) > 0,
      );
      const ranked = candidates
        .map((pixel) => ({ pixel, bits: trial.bitsWith(pixel) }))
        .sort((a, b) => a.bits - b.bits);
      const [lifted, best] = [at[slot], ranked.at(0)];
      if (best && best.bits < last * (1 - LEAST_SAVING)) [at[slot], last, hasMoved] = [best.pixel, best.bits, true];
      trial.put(slot, at[slot]);
      // A screen shows itself at once. Print has nothing far away to find.
      looksFar = depth.passes > 1 || last < first * (1 - SCREEN_SAVING);
      if (!looksFar && depth.runnersUp) near = [lifted, ...ranked.slice(0, depth.runnersUp).map(({ pixel }) => pixel)];
    }
  }
  return { coding: { template: coding.template, at }, saving: first > 0 ? 1 - last / first : 0 };
}
