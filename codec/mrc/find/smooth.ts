import type { Size } from '../../raster/raster.ts';

export interface Draft {
  /** 1 for ink. */
  readonly mask: Uint8Array;
  /** Pixels on an edge that could go either way, and by how many levels each is past its threshold. */
  readonly doubtful: readonly number[];
  readonly margins: readonly number[];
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
  const [above, below] = [i - width, i + width];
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

/** The bits that each state costs: a context, with the pixel's own value in the lowest bit. */
function learnCosts(states: Uint16Array): Float32Array {
  const counts = new Float32Array(2 << TEMPLATE.length);
  for (let i = 0; i < states.length; i++) if (states[i] !== 0) counts[states[i]]++;
  counts[0] = states.length - counts.reduce((sum, count) => sum + count, 0);
  return counts.map((count, state) => Math.log2((count + counts[state ^ 1] + 0.8) / (count + 0.4)));
}

/**
 * Gives each pixel that is in doubt the value that codes in fewer bits, where the bits are worth more than the error.
 * No stroke is broken and no gap closed. The costs are the same all over the page, so equal letters stay equal.
 */
export function smoothMask({ mask, doubtful, margins }: Draft, { width, height }: Size, priceOfABit: number): void {
  // Offsets to the pixels whose states hold a given pixel: itself first.
  const users = Int32Array.from([0, ...TEMPLATE.map(([x, y]) => -y * width - x)]);
  const states = new Uint16Array(mask.length + 3 * width + REACH);
  const toggle = (i: number): void => {
    for (let bit = 0; bit < users.length; bit++) states[i + users[bit]] ^= 1 << bit;
  };
  for (let i = 0; i < mask.length; i++) if (mask[i] === 1) toggle(i);
  for (let round = 0; round < ROUNDS; round++) {
    const costs = learnCosts(states);
    for (let index = 0; index < doubtful.length; index++) {
      const i = doubtful[index];
      const x = i % width;
      if (x < REACH || x >= width - REACH || i < width || i >= (height - 1) * width) continue;
      if (IS_SIMPLE[ringAt(mask, i, width)] === 0) continue;
      let saved = 0;
      for (let bit = 0; bit < users.length; bit++) {
        const state = states[i + users[bit]];
        saved += costs[state] - costs[state ^ (1 << bit)];
      }
      if (saved * priceOfABit <= (mask[i] === 1 ? margins[index] : -margins[index])) continue;
      mask[i] ^= 1;
      toggle(i);
    }
  }
}
