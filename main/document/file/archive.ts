import { open, writeFile } from 'node:fs/promises';
import CRC32 from 'crc-32';
import { Inflate } from 'fflate';
import { HuefaxError } from '../../../codec/errors.ts';
import { cannotWrite } from '../../files/io-error.ts';
import { readSourceFile } from '../../import/read-file.ts';
import { listedEntries, readAt, scannedEntries, type ZipEntry } from './zip-entries.ts';

export type Condition = 'whole' | 'damaged' | 'missing';

/** The named parts of a stored document. A name is only ever looked up, never used as a path. */
export interface Archive {
  /** In their stored order. */
  names(): Promise<string[]>;
  /** Gives nothing unless the part is whole. */
  read(name: string): Promise<Uint8Array | undefined>;
  /** Writes as much of the part as there is. */
  extract(name: string, path: string): Promise<Condition>;
  close(): Promise<void>;
}

const MOST_JSON_BYTES = 2 ** 27;
const MOST_ORIGINAL_BYTES = 2 ** 31 - 1;
/** How much more than its own size a file may unpack to, beyond one largest original. */
const MOST_GROWTH = 20;
/** Deflate can grow a thousandfold, so it is fed in small pieces. */
const PIECE_BYTES = { stored: 2 ** 20, deflated: 2 ** 14 };

/** Whoever unzips and zips again may put all in a folder, and some tools write backslashes. */
function ownName({ name }: ZipEntry): string {
  const path = name.replaceAll('\\', '/');
  return path.startsWith('__MACOSX/') ? '' : (/(?<=^|\/)(originals\/)?[^/]+$/.exec(path)?.[0] ?? '');
}

export async function openZip(path: string): Promise<Archive> {
  const file = await open(path).catch(async (error: unknown) => {
    // It fails the same way, and names the cause.
    await readSourceFile(path);
    throw error;
  });
  const { size } = await file.stat();
  let room = MOST_ORIGINAL_BYTES + MOST_GROWTH * size;
  let listed: Promise<ZipEntry[]> | undefined;
  let scanned: Promise<ZipEntry[]> | undefined;
  const indexes = [
    (): Promise<ZipEntry[]> => (listed ??= listedEntries(file, size)),
    (): Promise<ZipEntry[]> => (scanned ??= scannedEntries(file, size)),
  ];

  async function* inflated({ start, length, deflated }: ZipEntry): AsyncGenerator<Uint8Array> {
    const step = deflated ? PIECE_BYTES.deflated : PIECE_BYTES.stored;
    const ready: Uint8Array[] = [];
    const inflate = new Inflate((piece) => ready.push(piece));
    const end = Math.min(start + length, size);
    for (let at = start; at < end; at += step) {
      const piece = await readAt(file, at, Math.min(step, end - at));
      try {
        if (deflated) inflate.push(piece, at + step >= end);
        else ready.push(piece);
      } catch {
        // The checksum tells of it.
        return;
      }
      yield* ready.splice(0);
    }
  }

  /** Tries the directory's word for where the part is, then the file's own. */
  async function unpack(
    name: string,
    most: number,
    take: (pieces: AsyncIterable<Uint8Array>) => Promise<void>,
  ): Promise<Condition> {
    let condition: Condition = 'missing';
    for (const index of indexes) {
      const entry = (await index()).find((candidate) => ownName(candidate) === name);
      if (!entry) continue;
      let [crc, bytes] = [0, 0];
      await take(
        (async function* () {
          for await (const piece of inflated(entry)) {
            room -= piece.length;
            if ((bytes += piece.length) > most || room < 0) {
              throw new HuefaxError('limit', 'it unpacks to more than the limit for a document');
            }
            crc = CRC32.buf(piece, crc);
            yield piece;
          }
        })(),
      );
      if (crc >>> 0 === entry.crc) return 'whole';
      condition = 'damaged';
    }
    return condition;
  }

  return {
    async names() {
      const entries = [...(await indexes[0]()), ...(await indexes[1]())].sort((a, b) => a.start - b.start);
      return [...new Set(entries.map(ownName))];
    },
    async read(name) {
      let kept: Uint8Array[] = [];
      const condition = await unpack(name, MOST_JSON_BYTES, async (pieces) => {
        kept = [];
        for await (const piece of pieces) kept.push(piece);
      });
      return condition === 'whole' ? Buffer.concat(kept) : undefined;
    },
    extract: (name, target) =>
      unpack(name, MOST_ORIGINAL_BYTES, (pieces) =>
        writeFile(target, pieces).catch((error: unknown) => {
          throw cannotWrite(target, error);
        }),
      ),
    close: () => file.close(),
  };
}
