import { Readable, type Transform } from 'node:stream';
import { createInflate } from 'node:zlib';
import { HuefaxError } from '../../../codec/errors.ts';
import { pieceOf, type Piecewise } from '../piecewise.ts';

/** A compressed stream that is no picture. PDFium and pdf-lib unpack such a one whole, whatever its size. */
export interface PackedStream {
  readonly start: number;
  readonly length: number;
  /** How many times it was deflated. */
  readonly layers: number;
}

const MOST_UNPACKED_BYTES = 2 ** 28;
const DEFLATE_GROWTH = 1032;
const MOST_LAYERS = 4;
/** Of packed bytes, in all, so that a long PDF still opens at once. */
const MOST_BYTES_TRIED = 2 ** 23;

async function isTooLarge(packed: Buffer, layers: number): Promise<boolean> {
  const source = Readable.from([packed]);
  const steps = Array.from({ length: Math.min(layers, MOST_LAYERS) }, () => createInflate({ chunkSize: 2 ** 18 }));
  try {
    return await new Promise<boolean>((resolve) => {
      let bytes = 0;
      // What is encrypted or damaged is PDFium's to judge.
      const pipe = (from: Readable, to: Transform): Readable => from.pipe(to).on('error', () => resolve(false));
      steps
        .reduce(pipe, source)
        .on('data', ({ length }: Buffer) => (bytes += length) > MOST_UNPACKED_BYTES && resolve(true))
        .on('end', () => resolve(false));
    });
  } finally {
    for (const step of steps) step.destroy();
  }
}

/** Counts what the streams unpack to, and keeps none of it. */
export async function checkUnpackedSizes(bytes: Piecewise, streams: readonly PackedStream[]): Promise<void> {
  let room = MOST_BYTES_TRIED;
  for (const { start, length, layers } of streams) {
    if (room <= 0) return;
    if (length * DEFLATE_GROWTH ** layers <= MOST_UNPACKED_BYTES) continue;
    if (await isTooLarge(pieceOf(bytes, start, Math.min(length, room)), layers)) {
      const limit = `${MOST_UNPACKED_BYTES / 2 ** 20} MB`;
      throw new HuefaxError('limit', `a stream in the PDF unpacks to more than the limit of ${limit}`, start);
    }
    room -= length;
  }
}
