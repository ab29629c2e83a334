import { SPARE, type Assignment } from './assignment.ts';
import { PATCH_SIZE, type Survey } from './survey.ts';

const MAX_PATCHES = 12_000;
/** Bounds the search, in patches looked at. */
const MAX_WORK = 6_000_000;
const PATTERNS = 2 ** PATCH_SIZE;
/** In nats. Less is rounding. */
const MIN_GAIN = 1e-3;

const timesLog = (count: number): number => (count > 0 ? count * Math.log(count) : 0);

/** The cost of each patch's own pixel, bit 0 of its pattern, once the others are known. */
function entropyOf(counts: Int32Array): number {
  let entropy = 0;
  for (let pattern = 0; pattern < PATTERNS; pattern += 2) {
    const zeros = counts[pattern];
    const ones = counts[pattern + 1];
    if (zeros > 0 && ones > 0) entropy += timesLog(zeros + ones) - timesLog(zeros) - timesLog(ones);
  }
  return entropy;
}

/** The patches that each colour is in, and where in them. */
interface Occurrences {
  readonly patchCount: number;
  /** For each colour: a patch's number, above `PATCH_SIZE` bits that mark the colour's places in it. */
  readonly lists: readonly Int32Array[];
  /** For each colour, its plain patches, thinned as the mixed ones were. */
  readonly plain: Int32Array;
}

function listOccurrences({ mixed, plain }: Survey): Occurrences {
  const patchCount = Math.min(mixed.length / PATCH_SIZE, MAX_PATCHES);
  const thinning = Math.max(1, mixed.length / PATCH_SIZE / MAX_PATCHES);
  const lists = Array.from(plain, (): number[] => []);
  for (let patch = 0; patch < patchCount; patch++) {
    const start = Math.floor(patch * thinning) * PATCH_SIZE;
    for (let place = 0; place < PATCH_SIZE; place++) {
      const list = lists[mixed[start + place]];
      if (list.length === 0 || list[list.length - 1] >> PATCH_SIZE !== patch) list.push(patch << PATCH_SIZE);
      list[list.length - 1] |= 1 << place;
    }
  }
  return {
    patchCount,
    lists: lists.map((list) => Int32Array.from(list)),
    plain: Int32Array.from(plain, (count) => Math.round(count / thinning)),
  };
}

function flipPlaces(list: Int32Array, patterns: Uint8Array, counts: Int32Array): void {
  for (let i = 0; i < list.length; i++) {
    const patch = list[i] >> PATCH_SIZE;
    const before = patterns[patch];
    const after = before ^ (list[i] & (PATTERNS - 1));
    patterns[patch] = after;
    counts[before]--;
    counts[after]++;
  }
}

/** How the sampled patches look in one bit plane. It starts with every colour at 0. */
class PlaneSample {
  entropy = 0;
  readonly counts = new Int32Array(PATTERNS);
  private readonly patterns: Uint8Array;
  private readonly bitOf: Uint8Array;
  private readonly occurrences: Occurrences;

  constructor(occurrences: Occurrences) {
    this.occurrences = occurrences;
    this.patterns = new Uint8Array(occurrences.patchCount);
    this.bitOf = new Uint8Array(occurrences.lists.length);
    this.counts[0] = occurrences.plain.reduce((sum, count) => sum + count, occurrences.patchCount);
  }

  /** Returns the work done. */
  flip(colour: number): number {
    if (colour === SPARE) return 0;
    const { counts } = this;
    const list = this.occurrences.lists[colour];
    flipPlaces(list, this.patterns, counts);
    this.bitOf[colour] ^= 1;
    const risen = this.occurrences.plain[colour] * (this.bitOf[colour] * 2 - 1);
    counts[0] -= risen;
    counts[PATTERNS - 1] += risen;
    return list.length + PATTERNS;
  }
}

/**
 * Swaps codes while that lowers the planes' entropy under a small JBIG template. Unlike a count of edges, this knows
 * that a clean outline is cheap and speckle is dear. Codes that differ in few planes are tried first.
 * Returns the entropy reached.
 */
export function reduceEntropy(assignment: Assignment, survey: Survey): number {
  const { bits, codeCount, codeOf, colourAt } = assignment;
  const occurrences = listOccurrences(survey);
  const planes = Array.from({ length: bits }, (_, bit) => {
    const plane = new PlaneSample(occurrences);
    codeOf.forEach((code, colour) => (code >> bit) & 1 && plane.flip(colour));
    plane.entropy = entropyOf(plane.counts);
    return plane;
  });
  let work = 0;

  const trySwap = (first: number, second: number, changed: readonly PlaneSample[]): boolean => {
    const flipBoth = (plane: PlaneSample): PlaneSample => {
      work += plane.flip(colourAt[first]) + plane.flip(colourAt[second]);
      return plane;
    };
    const entropies = changed.map((plane) => entropyOf(flipBoth(plane).counts));
    const gain = changed.reduce((sum, plane, i) => sum + plane.entropy - entropies[i], 0);
    if (gain < MIN_GAIN) {
      changed.forEach(flipBoth);
      return false;
    }
    changed.forEach((plane, i) => (plane.entropy = entropies[i]));
    assignment.swap(first, second);
    return true;
  };

  const planesOf = (difference: number): PlaneSample[] => planes.filter((_, bit) => (difference >> bit) & 1);
  const differences = Array.from({ length: 2 ** bits - 1 }, (_, i) => i + 1);
  const sweep = (distance: number): boolean => {
    let hasGained = false;
    for (const difference of differences) {
      const changed = planesOf(difference);
      for (let code = 0; changed.length === distance && code < codeCount && work < MAX_WORK; code++) {
        if ((code ^ difference) < code && trySwap(code, code ^ difference, changed)) hasGained = true;
      }
    }
    return hasGained;
  };
  for (let distance = 1; distance <= bits && work < MAX_WORK;) distance = sweep(distance) ? 1 : distance + 1;
  return planes.reduce((sum, plane) => sum + plane.entropy, 0);
}
