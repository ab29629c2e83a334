import type { Size } from '../../raster/raster.ts';
import { indicesFrom } from '../../simd/planes.ts';

export interface Draft {
  /** 1 for ink. */
  readonly mask: Uint8Array;
  /** Pixels on an edge that could go either way, and by how many levels each is past its threshold. */
  readonly doubtful: ArrayLike<number>;
  readonly margins: ArrayLike<number>;
}

/** Columns and rows from a pixel to the twelve before it that stand in for a JBIG2 template (T.88 6.2.5.3). */
const TEMPLATE = [
  [-1, 0],
  [-2, 0],
  [-3, 0],
  [2, -1],
  [1, -1],
  [0, -1],
  [-1, -1],
  [-2, -1],
  [2, -2],
  [1, -2],
  [0, -2],
  [-1, -2],
] as const;
const REACH = 3;
const ROUNDS = 3;

/** By its eight neighbours, clockwise from north: whether a pixel can change without joining or parting anything. */
const IS_SIMPLE = Uint8Array.from({ length: 256 }, (_, ring) => {
  const clear = (place: number): number => 1 - ((ring >> (place & 7)) & 1);
  const strokes = [0, 2, 4, 6].reduce(
    (sum, place) => sum + clear(place) * (1 - clear(place + 1) * clear(place + 2)),
    0,
  );
  return Number(strokes === 1);
});

function ringAt(mask: Uint8Array, i: number, width: number): number {
  const above = i - width;
  const below = i + width;
  return (
    mask[above] |
    (mask[above + 1] << 1) |
    (mask[i + 1] << 2) |
    (mask[below + 1] << 3) |
    (mask[below] << 4) |
    (mask[below - 1] << 5) |
    (mask[i - 1] << 6) |
    (mask[above - 1] << 7)
  );
}

/** The state of each pixel of a mask: its context, with its own value in the lowest bit. */
class States {
  /** Offsets to the pixels whose states hold a given pixel: itself first. */
  private readonly users: Int32Array;
  private readonly states: Uint16Array;
  private readonly counts = new Int32Array(2 << TEMPLATE.length);
  /** The bits that each state costs. */
  private readonly costs = new Float32Array(this.counts.length);

  constructor(mask: Uint8Array, width: number) {
    this.users = Int32Array.from([0, ...TEMPLATE.map(([x, y]) => -y * width - x)]);
    this.states = new Uint16Array(mask.length + 3 * width + REACH);
    this.counts[0] = this.states.length;
    const ink = indicesFrom(mask);
    for (let at = 0; at < ink.length; at++) this.toggle(ink[at]);
  }

  toggle(i: number): void {
    const { users, states, counts } = this;
    for (let bit = 0; bit < users.length; bit++) {
      const user = i + users[bit];
      counts[states[user]]--;
      counts[(states[user] ^= 1 << bit)]++;
    }
  }

  learnCosts(): void {
    const { counts, costs } = this;
    for (let state = 0; state < costs.length; state++)
      costs[state] = Math.log2((counts[state] + counts[state ^ 1] + 0.8) / (counts[state] + 0.4));
  }

  bitsSavedByToggling(i: number): number {
    const { users, states, costs } = this;
    let saved = 0;
    for (let bit = 0; bit < users.length; bit++) {
      const state = states[i + users[bit]];
      saved += costs[state] - costs[state ^ (1 << bit)];
    }
    return saved;
  }
}

function smoothOnce({ mask, doubtful, margins }: Draft, width: number, states: States, priceOfABit: number): void {
  for (let index = 0; index < doubtful.length; index++) {
    const i = doubtful[index];
    if (i <= width || i >= mask.length - width - 1 || IS_SIMPLE[ringAt(mask, i, width)] === 0) continue;
    if (states.bitsSavedByToggling(i) * priceOfABit <= (2 * mask[i] - 1) * margins[index]) continue;
    if (i % width < REACH || i % width >= width - REACH) continue;
    mask[i] ^= 1;
    states.toggle(i);
  }
}

/**
 * Gives each pixel that is in doubt the value that codes in fewer bits, where the bits are worth more than the error.
 * No stroke is broken and no gap closed. The costs are the same all over the page, so equal letters stay equal.
 */
export function smoothMask(draft: Draft, { width }: Size, priceOfABit: number): void {
  const states = new States(draft.mask, width);
  for (let round = 0; round < ROUNDS; round++) {
    states.learnCosts();
    smoothOnce(draft, width, states, priceOfABit);
  }
}
