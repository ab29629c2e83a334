import { hasBytes } from '../bytes/bytes.ts';

/** As DHT carries it (T.81 B.2.4.2). */
export interface HuffmanTable {
  /** How many codes there are of each length from 1 to 16. */
  readonly counts: Uint8Array;
  /** In the order of their codes. */
  readonly symbols: Uint8Array;
}

export const LONGEST_CODE = 16;

/** The AC symbols that carry no value: end of block, and a run of sixteen zeros (F.1.2.2.1). */
export const EOB = 0x00;
export const ZRL = 0xf0;

/** The bits that a value's magnitude takes (Tables F.1 and F.2). */
export const categoryOf = (value: number): number => 32 - Math.clz32(Math.abs(value));

export function isSameTable(a: HuffmanTable, b: HuffmanTable): boolean {
  return hasBytes(a.counts, b.counts) && hasBytes(a.symbols, b.symbols);
}

/** The 16-bit patterns that begin with no code. Below 0 the codes cannot exist; at 0 one of them is all ones. */
export function spareCodeSpace({ counts }: HuffmanTable): number {
  return counts.reduce((spare, count, i) => spare - (count << (LONGEST_CODE - 1 - i)), 1 << LONGEST_CODE);
}

/** Annex C: codes count upwards, and gain a zero as they grow longer. */
export function forEachCode(table: HuffmanTable, visit: (symbol: number, code: number, length: number) => void): void {
  for (let length = 1, code = 0, next = 0; length <= LONGEST_CODE; length++, code <<= 1) {
    for (let i = 0; i < table.counts[length - 1]; i++) visit(table.symbols[next++], code++, length);
  }
}

/** Package-merge (Larmore and Hirschberg). Unlike the procedure of K.2, it is optimal under the limit on length. */
function codeLengths(ascendingWeights: readonly number[]): Uint8Array {
  const leaves = ascendingWeights.map((weight) => ({ weight, isLeaf: true }));
  const levels = [leaves];
  while (levels.length < LONGEST_CODE) {
    const [below] = levels;
    const packages = Array.from({ length: below.length >> 1 }, (_, i) => ({
      weight: below[2 * i].weight + below[2 * i + 1].weight,
      isLeaf: false,
    }));
    levels.unshift([...leaves, ...packages].sort((a, b) => a.weight - b.weight));
  }
  const lengths = new Uint8Array(leaves.length);
  let taken = 2 * leaves.length - 2;
  for (const level of levels) {
    let leavesTaken = 0;
    for (let i = 0; i < taken; i++) if (level[i].isLeaf) lengths[leavesTaken++]++;
    taken = 2 * (taken - leavesTaken);
  }
  return lengths;
}

/** The table that codes symbols of these frequencies in the fewest bits. */
export function optimalTable(frequencies: Uint32Array): HuffmanTable {
  const used = [...frequencies.keys()].filter((symbol) => frequencies[symbol] > 0);
  used.sort((a, b) => frequencies[a] - frequencies[b]);
  // A symbol that never occurs takes the all-ones code, which Annex C reserves.
  const lengths = codeLengths([0, ...used.map((symbol) => frequencies[symbol])]).subarray(1);
  const counts = new Uint8Array(LONGEST_CODE);
  for (const length of lengths) counts[length - 1]++;
  return { counts, symbols: Uint8Array.from(used).reverse() };
}
