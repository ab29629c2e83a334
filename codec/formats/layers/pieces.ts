import { concatBytes, hasBytes } from '../../bytes/bytes.ts';
import type { CodedPage } from '../container.ts';

/** Where a coded layer lies in its page's `data`. */
export type Range = readonly [start: number, end: number];

export const lengthOf = ([start, end]: Range): number => end - start;
export const pieceOf = ({ data }: CodedPage, range: Range): Uint8Array => data.subarray(...range);

/** Gathers a page's coded layers into the one array whose length is the page's size. */
export class Pieces {
  private readonly parts: Uint8Array[] = [];
  private length = 0;

  add(bytes: Uint8Array): Range {
    this.parts.push(bytes);
    return [this.length, (this.length += bytes.length)];
  }

  finish(): Uint8Array {
    return this.parts.length === 1 ? this.parts[0] : concatBytes(this.parts);
  }
}

/** Returns one array for all that hold the same bytes: copying pages between threads may part those of a batch. */
export function sharedFinder(): (shared: Uint8Array | undefined) => Uint8Array | undefined {
  const byLength = new Map<number, Uint8Array[]>();
  return (shared) => {
    if (!shared || shared.length === 0) return undefined;
    const known = byLength.get(shared.length) ?? [];
    const same = known.find((other) => hasBytes(other, shared));
    if (same) return same;
    // A copy, since a view would keep its whole page in memory.
    const own = new Uint8Array(shared);
    byLength.set(shared.length, [...known, own]);
    return own;
  };
}
