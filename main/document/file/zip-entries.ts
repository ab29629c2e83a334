import type { FileHandle } from 'node:fs/promises';

/** Where an entry's bytes lie. Clause numbers are those of PKWARE's APPNOTE. */
export interface ZipEntry {
  readonly name: string;
  readonly deflated: boolean;
  readonly start: number;
  readonly length: number;
  /** These two are absent where the entry's end was not found. */
  readonly crc: number | undefined;
  readonly unpackedLength: number | undefined;
}

const signature = (a: number, b: number): Buffer => Buffer.from([0x50, 0x4b, a, b]);
const LOCAL_HEADER = signature(3, 4);
const DIRECTORY_HEADER = signature(1, 2);
const DIRECTORY_END = signature(5, 6);
const DESCRIPTOR = signature(7, 8);
const HAS_DESCRIPTOR = 8;
const ZIP64 = 0xffffffff;
const WINDOW_BYTES = 2 ** 20;
const MOST_DIRECTORY_BYTES = 2 ** 24;
const MOST_ENTRIES = 50_000;

export async function readAt(file: FileHandle, start: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, start);
  return buffer.subarray(0, bytesRead);
}

/** By the central directory (4.3.12). Gives what it can of a damaged one, and nothing of a ZIP64 one. */
export async function listedEntries(file: FileHandle, size: number): Promise<ZipEntry[]> {
  const tail = await readAt(file, Math.max(0, size - 0x10015), 0x10015);
  const end = tail.lastIndexOf(DIRECTORY_END);
  if (end < 0 || end + 22 > tail.length) return [];
  const length = Math.min(tail.readUInt32LE(end + 12), MOST_DIRECTORY_BYTES);
  const directory = await readAt(file, tail.readUInt32LE(end + 16), length);
  const entries: ZipEntry[] = [];
  for (let at = 0; at + 46 <= directory.length && entries.length < MOST_ENTRIES;) {
    const header = directory.subarray(at);
    if (!header.subarray(0, 4).equals(DIRECTORY_HEADER)) break;
    const nameEnd = 46 + header.readUInt16LE(28);
    at += nameEnd + header.readUInt16LE(30) + header.readUInt16LE(32);
    const offset = header.readUInt32LE(42);
    const local = await readAt(file, offset, 30);
    if (local.length < 30) continue;
    // Where the local header is gone, the name's length is the best guess, and right for Huefax's own files.
    const isThere = local.subarray(0, 4).equals(LOCAL_HEADER);
    entries.push({
      name: header.toString('utf8', 46, nameEnd),
      deflated: header.readUInt16LE(10) === 8,
      start: offset + 30 + (isThere ? local.readUInt16LE(26) + local.readUInt16LE(28) : nameEnd - 46),
      length: header.readUInt32LE(20),
      crc: header.readUInt32LE(16),
      unpackedLength: header.readUInt32LE(24),
    });
  }
  return entries;
}

interface Landmarks {
  readonly headers: number[];
  /** Data descriptors (4.3.9), by the start of the data whose length they state. */
  readonly descriptors: Map<number, Pick<ZipEntry, 'length' | 'crc' | 'unpackedLength'>>;
}

/** One pass, however many false signatures there are. */
async function findLandmarks(file: FileHandle, size: number): Promise<Landmarks> {
  const found: Landmarks = { headers: [], descriptors: new Map() };
  for (let base = 0; base < size; base += WINDOW_BYTES) {
    const window = await readAt(file, base, WINDOW_BYTES + 16);
    const each = (mark: Buffer, isFull: () => boolean, take: (at: number) => void): void => {
      for (let at = window.indexOf(mark); at >= 0 && at < WINDOW_BYTES; at = window.indexOf(mark, at + 4)) {
        if (isFull() || at + 12 > window.length) return;
        take(at);
      }
    };
    each(
      LOCAL_HEADER,
      () => found.headers.length >= MOST_ENTRIES,
      (at) => found.headers.push(base + at),
    );
    each(
      DESCRIPTOR,
      () => found.descriptors.size >= MOST_ENTRIES,
      (at) => {
        const length = window.readUInt32LE(at + 8);
        const unpackedLength = at + 16 <= window.length ? window.readUInt32LE(at + 12) : undefined;
        found.descriptors.set(base + at - length, { length, crc: window.readUInt32LE(at + 4), unpackedLength });
      },
    );
  }
  return found;
}

/** By the local headers (4.3.7) alone, for a file whose directory is lost or wrong. */
export async function scannedEntries(file: FileHandle, size: number): Promise<ZipEntry[]> {
  const { headers, descriptors } = await findLandmarks(file, size);
  const entries: ZipEntry[] = [];
  let passed = 0;
  for (const [number, offset] of headers.entries()) {
    // An original may itself hold a ZIP, as a PDF's attachment.
    if (offset < passed) continue;
    const header = await readAt(file, offset, 1024);
    if (header.length < 30) break;
    const nameEnd = 30 + header.readUInt16LE(26);
    const start = offset + nameEnd + header.readUInt16LE(28);
    const stated = {
      length: header.readUInt32LE(18),
      crc: header.readUInt32LE(14),
      unpackedLength: header.readUInt32LE(22),
    };
    const isStated = !(header.readUInt16LE(6) & HAS_DESCRIPTOR) && stated.length !== ZIP64;
    const whole = isStated && start + stated.length <= size ? stated : descriptors.get(start);
    if (whole) passed = start + whole.length;
    entries.push({
      name: header.toString('utf8', 30, nameEnd),
      deflated: header.readUInt16LE(8) === 8,
      start,
      length: whole?.length ?? Math.max(0, (headers.at(number + 1) ?? size) - start),
      crc: whole?.crc,
      unpackedLength: whole?.unpackedLength,
    });
  }
  return entries;
}
