import { open, writeFile } from 'node:fs/promises';
import CRC32 from 'crc-32';
import { Inflate } from 'fflate';
import { HuefaxError } from '../../../codec/errors.ts';
import { once } from '../../../codec/once.ts';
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

interface Limit {
  readonly bytes: number;
  readonly name: string;
}

const JSON_LIMIT: Limit = { bytes: 2 ** 27, name: '128 MB for its list of pages' };
const ORIGINAL_LIMIT: Limit = { bytes: 2 ** 31 - 1, name: '2 GB for an original' };
/** How much more than its own size a file may unpack to, beyond one largest original. */
const MOST_GROWTH = 20;
/** Deflate can grow a thousandfold, so it is fed in small pieces. */
const PIECE_BYTES = { stored: 2 ** 20, deflated: 2 ** 14 };
const DEFLATE_GROWTH = 1032;
/** How far a part may run past its stated size, which may be what is damaged. */
const SLACK_BYTES = 2 ** 24;

/** A claim that the packed bytes could not meet is damage, and counts for nothing. */
function claimedBytes({ deflated, length, unpackedLength = 0 }: ZipEntry): number {
  return deflated && unpackedLength <= DEFLATE_GROWTH * length ? unpackedLength : 0;
}

function checkUnpacked(bytes: number, limit: Limit): void {
  if (bytes > limit.bytes) throw new HuefaxError('limit', `it unpacks to more than the limit of ${limit.name}`);
}

/** Whoever unzips and zips again may put all in a folder, and some tools write backslashes. */
function ownName({ name }: ZipEntry): string {
  const path = name.replaceAll('\\', '/');
  return path.startsWith('__MACOSX/') ? '' : (/(?<=^|\/)(originals\/)?[^/]+$/.exec(path)?.[0] ?? '');
}

/** The first entry of each name. */
const byName = (entries: readonly ZipEntry[]): Map<string, ZipEntry> =>
  new Map(entries.map((entry) => [ownName(entry), entry] as const).reverse());

export async function openZip(path: string): Promise<Archive> {
  const file = await open(path).catch(async (error: unknown) => {
    // It fails the same way, and names the cause.
    await readSourceFile(path);
    throw error;
  });
  const { size } = await file.stat();
  const wholeLimit = {
    bytes: ORIGINAL_LIMIT.bytes + MOST_GROWTH * size,
    name: `2 GB plus ${MOST_GROWTH} times its own size`,
  };
  let bytesInAll = 0;
  const indexes = [listedEntries, scannedEntries].map((find) =>
    once(async () => {
      const entries = byName(await find(file, size));
      checkUnpacked(
        [...entries.values()].reduce((sum, entry) => sum + claimedBytes(entry), 0),
        wholeLimit,
      );
      return entries;
    }),
  );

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
    limit: Limit,
    take: (pieces: AsyncIterable<Uint8Array>) => Promise<void>,
  ): Promise<Condition> {
    let condition: Condition = 'missing';
    for (const index of indexes) {
      const entry = (await index()).get(name);
      if (!entry) continue;
      checkUnpacked(claimedBytes(entry), limit);
      const believable = Math.max(claimedBytes(entry), MOST_GROWTH * entry.length) + SLACK_BYTES;
      let [crc, bytes] = [0, 0];
      await take(
        (async function* () {
          for await (const piece of inflated(entry)) {
            checkUnpacked((bytes += piece.length), limit);
            checkUnpacked((bytesInAll += piece.length), wholeLimit);
            if (bytes > believable) return;
            crc = CRC32.buf(piece, crc);
            yield piece;
          }
        })(),
      );
      if (bytes <= believable && crc >>> 0 === entry.crc) return 'whole';
      condition = 'damaged';
    }
    return condition;
  }

  return {
    async names() {
      const entries = [...(await indexes[0]()).values(), ...(await indexes[1]()).values()].sort(
        (a, b) => a.start - b.start,
      );
      return [...new Set(entries.map(ownName))];
    },
    async read(name) {
      let kept: Uint8Array[] = [];
      const condition = await unpack(name, JSON_LIMIT, async (pieces) => {
        kept = [];
        for await (const piece of pieces) kept.push(piece);
      });
      return condition === 'whole' ? Buffer.concat(kept) : undefined;
    },
    extract: (name, target) =>
      unpack(name, ORIGINAL_LIMIT, (pieces) =>
        writeFile(target, pieces).catch((error: unknown) => {
          throw cannotWrite(target, error);
        }),
      ),
    close: () => file.close(),
  };
}
