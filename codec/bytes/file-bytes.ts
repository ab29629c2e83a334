/** Files too long to hold in memory, as they are read and as they are written. */

/** A `Uint8Array`, or a long file that stays where it is kept and is read a piece at a time. */
export interface FileBytes {
  readonly length: number;
  /** Shorter where the file ends. */
  subarray(start: number, end: number): Uint8Array;
}

/** Bytes to be written at a place in a file. A later piece may fill in part of an earlier one. */
export interface FilePiece {
  readonly at: number;
  readonly bytes: Uint8Array;
}

export function joinPieces(pieces: Iterable<FilePiece>): Uint8Array {
  const all = [...pieces];
  const file = new Uint8Array(all.reduce((end, { at, bytes }) => Math.max(end, at + bytes.length), 0));
  for (const { at, bytes } of all) file.set(bytes, at);
  return file;
}
