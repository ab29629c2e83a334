import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { FileBytes } from '../../codec/bytes/file-bytes.ts';
import { HuefaxError } from '../../codec/errors.ts';
import { cannotRead } from './read-file.ts';

/** A file that is read a piece at a time, wherever it is kept. */
export interface Piecewise {
  readonly length: number;
  /** Fills `target`, which must not reach past the end. */
  copyTo(target: Uint8Array, position: number): void;
  close(): void;
}

export const bytesInMemory = (data: Uint8Array): Piecewise => ({
  length: data.length,
  copyTo: (target, position) => target.set(data.subarray(position, position + target.length)),
  close: () => undefined,
});

function reading<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw cannotRead(error);
  }
}

/** The file from `start` on. It stays open until this is closed, or its thread ends. */
export function bytesOnDisk(path: string, start: number): Piecewise {
  const descriptor = reading(() => openSync(path, 'r'));
  let isOpen = true;
  return {
    length: fstatSync(descriptor).size - start,
    copyTo(target, position) {
      for (let done = 0; done < target.length;) {
        const count = reading(() => readSync(descriptor, target, done, target.length - done, start + position + done));
        if (count === 0) throw new HuefaxError('io', 'the file was changed while it was being read');
        done += count;
      }
    },
    close() {
      if (isOpen) closeSync(descriptor);
      isOpen = false;
    },
  };
}

/** Shorter where the file ends. */
export function pieceOf(bytes: Piecewise, position: number, length: number): Buffer {
  const piece = Buffer.allocUnsafe(Math.max(0, Math.min(length, bytes.length - position)));
  bytes.copyTo(piece, position);
  return piece;
}

/** It opens the file only for each read, for a caller who is not told when to close it. */
export function bytesAt(path: string): FileBytes {
  return {
    length: reading(() => statSync(path).size),
    subarray(start, end) {
      const file = bytesOnDisk(path, 0);
      try {
        return pieceOf(file, start, end - start);
      } finally {
        file.close();
      }
    },
  };
}
