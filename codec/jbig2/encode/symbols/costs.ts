/** Estimates, in bits, of coding a shape directly or against another, from counts taken on the document itself. */
import { once } from '../../../once.ts';
import { ownBits, PAD, type Shape } from './shape.ts';

/** A table has an entry for each context of 13 pixels and each value of the pixel coded, which is the lowest bit. */
const ENTRIES = 1 << 14;
/** What the arithmetic coder spends on a pixel however sure it is, relative to its entropy. */
const CODER_LOSS = 1.04;

/**
 * Adds `weight` to the table's entry for each pixel near an edge, and returns the sum of those entries. The template
 * is that of GBTEMPLATE 1.
 */
function walkDirect({ bands, pitch, height, words }: Shape, table: Float32Array, weight: number): number {
  let sum = 0;
  for (let band = 0; band < bands; band++) {
    const own = ownBits(band, bands) & 0x1ffffff8;
    for (let at = band * pitch + PAD, end = at + height + 1; at < end; at++) {
      const row = words[at];
      const above = words[at - 1];
      const higher = words[at - 2];
      const edges = (row ^ (row >>> 1)) | (row ^ above) | (row ^ (above << 1)) | (row ^ (above >>> 1));
      for (let busy = edges & own; busy !== 0; busy &= busy - 1) {
        const place = 31 - Math.clz32(busy & -busy);
        const entry =
          ((row >>> place) & 0xf) | (((above >>> (place - 3)) & 0x3f) << 4) | (((higher >>> (place - 2)) & 0xf) << 10);
        sum += table[entry];
        if (weight !== 0) table[entry] += weight;
      }
    }
  }
  return sum;
}

/** The entry's bits: 0 is the pixel, 1 the one to its left, 2 to 4 those above, and 5 to 13 the reference's. */
export const REFERENCE_SHIFT = 5;

/** Likewise with GRTEMPLATE 0, where the reference's corner lies at (dx, dy) in the shape. */
function walkRefined(
  shape: Shape,
  reference: Shape,
  dx: number,
  dy: number,
  table: Float32Array,
  weight: number,
): number {
  const bands = Math.max(shape.bands, reference.bands);
  const right = Math.max(0, dx);
  const left = right - dx;
  const mine = shape.words;
  const theirs = reference.words;
  let sum = 0;
  for (let band = 0; band < bands; band++) {
    const own = ownBits(band, bands) & 0x7ffffffe;
    let from = band * reference.pitch + PAD - dy;
    let middle = (theirs[from - 2] >>> right) << left;
    let lower = (theirs[from - 1] >>> right) << left;
    for (let at = band * shape.pitch + PAD - 1, end = at + shape.height + 2; at < end; at++, from++) {
      const upper = middle;
      middle = lower;
      lower = (theirs[from] >>> right) << left;
      const row = mine[at];
      const above = mine[at - 1];
      const some = upper | middle | lower | above;
      const all = upper & middle & lower & above;
      const anyBlack = some | (some << 1) | ((some | row) >>> 1) | row;
      const allBlack = all & (all << 1) & ((all & row) >>> 1) & row;
      for (let busy = anyBlack & ~allBlack & own; busy !== 0; busy &= busy - 1) {
        const place = 30 - Math.clz32(busy & -busy);
        const entry =
          ((row >>> (place + 1)) & 3) |
          (((above >>> place) & 7) << 2) |
          (((lower >>> place) & 7) << 5) |
          (((middle >>> place) & 7) << 8) |
          (((upper >>> place) & 7) << 11);
        sum += table[entry];
        if (weight !== 0) table[entry] += weight;
      }
    }
  }
  return sum;
}

/** Before anything is counted: each pixel of the context votes for its own colour, the nearest most strongly. */
function priorFrom(votes: readonly number[]): Float32Array {
  return Float32Array.from({ length: ENTRIES / 2 }, (_, context) => {
    const lead = votes.reduce((sum, vote, bit) => sum + ((context >> bit) & 1 ? vote : -vote), 0);
    return 1 / (1 + Math.exp(-lead));
  });
}

const directPrior = once(() => priorFrom([1.5, 0, 0, 0, 0.2, 0.8, 1.5, 0, 0, 0, 0, 0, 0]));
const refinedPrior = once(() => priorFrom([1, 0.4, 1, 0, 0.1, 0.8, 0.1, 0.8, 1.5, 0, 0, 0, 0]));

/** How many pixels the prior is worth. */
const PRIOR_WEIGHT = 5;

function costsFrom(counts: Float32Array, prior: Float32Array): Float32Array {
  const costs = new Float32Array(ENTRIES);
  for (let entry = 0; entry < ENTRIES; entry += 2) {
    const share = 0.02 + 0.96 * prior[entry >> 1];
    const black = (counts[entry + 1] + PRIOR_WEIGHT * share) / (counts[entry] + counts[entry + 1] + PRIOR_WEIGHT);
    costs[entry] = -Math.log2(1 - black) * CODER_LOSS;
    costs[entry + 1] = -Math.log2(black) * CODER_LOSS;
  }
  return costs;
}

/** A pixel that breaks out of a flat part. The walks skip flat parts, so they cannot count how rare that is. */
export const SURPRISE_BITS = 9;

/** More shapes than this add little to the counts. */
const ENOUGH = 800;

function someOf<Item>(items: Iterable<Item>): Item[] {
  const all = [...items];
  const step = Math.ceil(all.length / ENOUGH);
  return all.filter((_, index) => index % step === 0);
}

export class DirectCosts {
  readonly table: Float32Array;

  constructor(shapes: Iterable<Shape>) {
    const counts = new Float32Array(ENTRIES);
    for (const shape of someOf(shapes)) walkDirect(shape, counts, 1);
    for (let entry = 0; entry < ENTRIES; entry += 2) {
      // The pixel to the left and the three above.
      const nearest = entry & 0x1c2;
      if (nearest === 0) counts[entry] = counts[entry + 1] * (entry === 0 ? 2 ** SURPRISE_BITS : 40) + 1;
      if (nearest === 0x1c2) counts[entry + 1] = counts[entry] * 30 + 1;
    }
    this.table = costsFrom(counts, directPrior());
  }

  of(shape: Shape): number {
    return walkDirect(shape, this.table, 0);
  }
}

/** A shape, and where the corner of its reference lies in it. */
export interface Pairing {
  readonly shape: Shape;
  readonly reference: Shape;
  readonly dx: number;
  readonly dy: number;
}

export class RefinedCosts {
  readonly table: Float32Array;

  constructor(pairings: Iterable<Pairing>) {
    const counts = new Float32Array(ENTRIES);
    for (const { shape, reference, dx, dy } of someOf(pairings)) walkRefined(shape, reference, dx, dy, counts, 1);
    counts[0] = (counts[1] + 1) * 2 ** SURPRISE_BITS;
    counts[ENTRIES - 1] = (counts[ENTRIES - 2] + 1) * 2 ** SURPRISE_BITS;
    this.table = costsFrom(counts, refinedPrior());
  }

  of(shape: Shape, reference: Shape, dx: number, dy: number): number {
    return walkRefined(shape, reference, dx, dy, this.table, 0);
  }
}
