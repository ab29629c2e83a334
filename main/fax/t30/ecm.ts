import { fcfOf, nameOf, pageEndOf, type PageEnd } from './frames.ts';

// The information fields of error correction mode (T.30 A.4).

export const FRAMES_IN_BLOCK = 256;
const MAP_BYTES = FRAMES_IN_BLOCK / 8;

/** `NULL` where the page goes on in another block. */
export type BlockEnd = PageEnd | 'NULL';

export interface PartialPage {
  readonly end: BlockEnd;
  /** Both count from 0, modulo 256. */
  readonly page: number;
  readonly block: number;
  /** How many were sent in this burst. */
  readonly frames: number;
}

export const writeBlockEnd = (end: BlockEnd): number => (end === 'NULL' ? 0 : fcfOf(end, 'sender'));

export const readBlockEnd = (fif: Uint8Array): BlockEnd | undefined =>
  fif[0] <= 1 ? 'NULL' : pageEndOf(nameOf(fif[0]));

export const writePps = ({ end, page, block, frames }: PartialPage): Uint8Array =>
  Uint8Array.of(writeBlockEnd(end), page, block, frames - 1);

export function readPps(fif: Uint8Array): PartialPage | undefined {
  const end = readBlockEnd(fif);
  return end && fif.length >= 4 ? { end, page: fif[1], block: fif[2], frames: fif[3] + 1 } : undefined;
}

/** The bits past the block's last frame are set too (A.4.4). */
export function writePpr(missing: readonly number[], frames: number): Uint8Array {
  const map = new Uint8Array(MAP_BYTES);
  for (let number = 0; number < FRAMES_IN_BLOCK; number++) {
    if (number >= frames || missing.includes(number)) map[number >> 3] |= 1 << (number & 7);
  }
  return map;
}

/** The frames asked for. Those that a short map leaves out count as asked for. */
export function readPpr(map: Uint8Array, frames: number): number[] {
  const numbers = Array.from({ length: frames }, (_, number) => number);
  return numbers.filter((number) => ((map.at(number >> 3) ?? 0xff) >> (number & 7)) & 1);
}
