/** Makes the bitmap against which a group of shapes is cheapest to code. It need not be one of them. */
import { REFERENCE_SHIFT, type DirectCosts, type RefinedCosts } from './costs.ts';
import { createCanvas, finishShape, flipRun, MAX_SHIFT, originOf, ownBits, PAD, type Shape } from './shape.ts';

/** A shape that occurs `count` times, with the corner of the present prototype at (dx, dy) in it. */
export interface Voter {
  readonly shape: Shape;
  readonly count: number;
  readonly dx: number;
  readonly dy: number;
}

/** The new prototype, whose corner lies at (x, y) in the present one. */
export interface Prototype {
  readonly shape: Shape;
  readonly x: number;
  readonly y: number;
}

/** Room round the present prototype for the members' pixels and for templates. */
const BORDER = MAX_SHIFT + 4;
/** The pixel and its four earlier neighbours, as in the lowest bits of an entry of `RefinedCosts`. */
const PATTERNS = 1 << REFERENCE_SHIFT;
/** Holds the patterns of one ballot at a time, for any ordinary letter. */
const SCRATCH_CELLS = 80 * 80;
const SCRATCH = new Int32Array(SCRATCH_CELLS * PATTERNS);

/** A grid that is lent out again and again, all zeros: making one takes longer than filling it. */
function lender(): (cells: number) => Int32Array {
  const grid = new Int32Array(SCRATCH_CELLS);
  return (cells) => (cells <= SCRATCH_CELLS ? grid.fill(0, 0, cells) : new Int32Array(cells));
}

const GRIDS = {
  blacks: lender(),
  seen: lender(),
  touches: lender(),
  pixels: lender(),
  directEntries: lender(),
  references: lender(),
};

/** What the members show at each pixel of a grid. */
class Ballot {
  readonly width: number;
  readonly height: number;
  readonly cells: number;
  readonly total: number;
  readonly blacks: Int32Array;
  /** For each pixel, a bit for each pattern that occurs there, if patterns are wanted. */
  readonly seen: Int32Array;
  /** For each pixel, how often each pattern occurs. Those not seen hold rubbish. */
  readonly patterns: Int32Array;
  /** For each pixel, how often the pattern is not all white. */
  readonly touches: Int32Array;

  constructor(present: Shape, voters: readonly Voter[], withPatterns: boolean) {
    this.width = present.width + 2 * BORDER;
    this.height = present.height + 2 * BORDER;
    const cells = (this.cells = this.width * this.height);
    this.total = voters.reduce((sum, { count }) => sum + count, 0);
    this.blacks = GRIDS.blacks(cells);
    this.seen = GRIDS.seen(cells);
    this.touches = GRIDS.touches(cells);
    this.patterns = !withPatterns || cells <= SCRATCH_CELLS ? SCRATCH : new Int32Array(cells * PATTERNS);
    for (const voter of voters) this.add(voter, withPatterns);
  }

  private add({ shape, count, dx, dy }: Voter, withPatterns: boolean): void {
    const { bands, pitch, height, words } = shape;
    const { blacks, patterns, seen, touches } = this;
    for (let band = 0; band < bands; band++) {
      const own = ownBits(band, bands);
      for (let y = 0; y <= height; y++) {
        const row = words[band * pitch + PAD + y];
        const above = words[band * pitch + PAD + y - 1];
        const last = (y - dy + BORDER) * this.width + originOf(band) + 31 - dx + BORDER;
        const touched = withPatterns ? row | (row >>> 1) | above | (above << 1) | (above >>> 1) : row;
        for (let bits = touched & own; bits !== 0; bits &= bits - 1) {
          const place = 31 - Math.clz32(bits & -bits);
          const cell = last - place;
          blacks[cell] += ((row >>> place) & 1) * count;
          if (!withPatterns) continue;
          const pattern = ((row >>> place) & 3) | (((above >>> (place - 1)) & 7) << 2);
          const at = cell * PATTERNS + pattern;
          patterns[at] = (patterns[at] & -((seen[cell] >> pattern) & 1)) + count;
          touches[cell] += count;
          seen[cell] |= 1 << pattern;
        }
      }
    }
  }

  majority(): Int32Array {
    const pixels = GRIDS.pixels(this.cells);
    for (let cell = 0; cell < this.cells; cell++) pixels[cell] = this.blacks[cell] * 2 >= this.total ? 1 : 0;
    return pixels;
  }

  trim(pixels: Int32Array): Prototype | undefined {
    const { width, cells } = this;
    const first = pixels.indexOf(1);
    if (first < 0 || first >= cells) return undefined;
    const top = Math.floor(first / width);
    const bottom = Math.floor(pixels.lastIndexOf(1, cells - 1) / width) + 1;
    let [left, right] = [width, 0];
    for (let y = top; y < bottom; y++) {
      for (let x = 0; x < left; x++) if (pixels[y * width + x] === 1) left = x;
      for (let x = width; x > right; x--) if (pixels[y * width + x - 1] === 1) right = x;
    }
    const canvas = createCanvas(right - left, bottom - top);
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const start = x;
        while (pixels[y * width + x] === 1) x++;
        if (x > start) flipRun(canvas, y - top, start - left, x - left);
      }
    }
    return { shape: finishShape(canvas), x: left - BORDER, y: top - BORDER };
  }
}

/** Black wherever at least half of the members are. */
export function majorityOf(present: Shape, voters: readonly Voter[]): Prototype | undefined {
  const ballot = new Ballot(present, voters, false);
  return ballot.trim(ballot.majority());
}

/** For each bit of an entry, where its pixel lies from the one that is coded. */
// prettier-ignore
const DIRECT_PIXELS = [
  [0, 0], [-1, 0], [-2, 0], [-3, 0], [3, -1], [2, -1], [1, -1], [0, -1], [-1, -1], [-2, -1],
  [2, -2], [1, -2], [0, -2], [-1, -2],
];
// prettier-ignore
const REFERENCE_PIXELS = [[1, 1], [0, 1], [-1, 1], [1, 0], [0, 0], [-1, 0], [1, -1], [0, -1], [-1, -1]];

/** Where no more than this share of the members dissent, the majority stands. */
const DISSENT = 0.15;

/** By the width of a grid: how far each of these pixels lies. */
function stepsTo(pixels: readonly number[][]): (width: number) => Int32Array {
  const known: (Int32Array | undefined)[] = [];
  return (width) => (known[width] ??= Int32Array.from(pixels, ([x, y]) => y * width + x));
}

const directStepsFor = stepsTo(DIRECT_PIXELS);
const referenceStepsFor = stepsTo(REFERENCE_PIXELS);

/**
 * Starts from the majority, and turns over any pixel that lowers the cost of the members and the prototype together.
 * Where members disagree, that leaves a ragged edge which tells the coder how likely black is there.
 */
export function cheapestFor(
  present: Shape,
  voters: readonly Voter[],
  refined: RefinedCosts,
  direct: DirectCosts,
): Prototype | undefined {
  const ballot = new Ballot(present, voters, true);
  const { width, cells, blacks, patterns, seen, touches, total } = ballot;
  const [directSteps, referenceSteps] = [directStepsFor(width), referenceStepsFor(width)];
  const [directBits, refinedBits] = [direct.table, refined.table];
  const pixels = GRIDS.pixels(cells);
  const directEntries = GRIDS.directEntries(cells);
  const references = GRIDS.references(cells);

  const flip = (cell: number): void => {
    pixels[cell] ^= 1;
    for (let bit = 0; bit < directSteps.length; bit++) directEntries[cell - directSteps[bit]] ^= 1 << bit;
    for (let bit = 0; bit < referenceSteps.length; bit++) references[cell - referenceSteps[bit]] ^= 1 << bit;
  };
  const costOfFlip = (cell: number): number => {
    let change = 0;
    for (let bit = 0; bit < directSteps.length; bit++) {
      const entry = directEntries[cell - directSteps[bit]];
      change += directBits[entry ^ (1 << bit)] - directBits[entry];
    }
    for (let bit = 0; bit < referenceSteps.length; bit++) {
      const other = cell - referenceSteps[bit];
      const before = references[other] << REFERENCE_SHIFT;
      const after = before ^ (PATTERNS << bit);
      change += (total - touches[other]) * (refinedBits[after] - refinedBits[before]);
      for (let left = seen[other]; left !== 0; left &= left - 1) {
        const pattern = 31 - Math.clz32(left & -left);
        change += patterns[other * PATTERNS + pattern] * (refinedBits[after | pattern] - refinedBits[before | pattern]);
      }
    }
    return change;
  };

  const disputed: number[] = [];
  for (let cell = 0; cell < cells; cell++) {
    if (blacks[cell] === 0) continue;
    if (blacks[cell] * 2 >= total) flip(cell);
    if (Math.min(blacks[cell], total - blacks[cell]) > total * DISSENT) disputed.push(cell);
  }
  // Once is enough: a second sweep fits the prototype to the estimates' errors.
  for (const cell of disputed) if (costOfFlip(cell) < 0) flip(cell);
  return ballot.trim(pixels);
}
