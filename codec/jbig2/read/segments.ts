/** Finds the segments of a file or an embedded stream (7.2, Annex D), without looking into their data. */
import { hasBytes } from '../../bytes/bytes.ts';
import { ByteReader } from '../../bytes/reader.ts';
import { BrokenRule, underClause } from '../../formats/rule.ts';
import { NOMINAL_AT, NOMINAL_EXTENDED_AT } from '../coding/templates.ts';
import { checkCount, JBIG2_LIMITS } from '../limits.ts';
import {
  FILE_FLAG,
  FILE_SIGNATURE,
  regionKindOf,
  SEGMENT,
  UNKNOWN,
  type Organisation,
  type Segment,
} from '../model.ts';

export interface StoredSegment extends Segment {
  /** The file or stream that the offsets count from. */
  readonly source: Uint8Array;
  readonly headerOffset: number;
  readonly headerLength: number;
  /** Of the data. */
  readonly offset: number;
  /** Whether a retain bit is set for a segment that it does not refer to. */
  readonly hasStrayRetainBit: boolean;
}

export interface Jbig2Stream {
  readonly organisation: Organisation;
  /** D.4.2; 0 in an embedded stream. */
  readonly flags: number;
  readonly statedPageCount: number | undefined;
  readonly segments: readonly StoredSegment[];
  /** How many bytes follow the last segment. */
  readonly trailingBytes: number;
}

type Header = Omit<StoredSegment, 'data' | 'offset'> & { readonly length: number };

const REGION_INFORMATION_BYTES = 17;
const SHORTEST_HEADER_BYTES = 11;

function hasFileHeader(data: Uint8Array): boolean {
  return hasBytes(data, FILE_SIGNATURE);
}

/** 7.2.4: the count, and the bytes that hold the retain bits. */
function readRetention(reader: ByteReader): { count: number; bits: ArrayLike<number> } {
  const first = reader.u8();
  if (first >> 5 <= 4) return { count: first >> 5, bits: [first & 31] };
  reader.position--;
  if (first >> 5 !== 7) {
    throw new BrokenRule('T.88 7.2.4', 'a JBIG2 segment header has an impossible count of references', reader.position);
  }
  const count = reader.u32() & 0x1fffffff;
  const bits = reader.bytes((count + 8) >> 3);
  checkCount(count, 'segments');
  return { count, bits };
}

function readHeader(reader: ByteReader): Header {
  const headerOffset = reader.position;
  const number = reader.u32();
  const flags = reader.u8();
  const { count, bits } = readRetention(reader);
  const width = number <= 256 ? 'u8' : number <= 65536 ? 'u16' : 'u32';
  const refersTo: number[] = [];
  const retained = [(bits[0] & 1) === 1];
  for (let i = 1; i <= count; i++) {
    refersTo.push(reader[width]());
    retained.push(((bits[i >> 3] >> (i & 7)) & 1) === 1);
  }
  const page = (flags & 0x40) === 0 ? reader.u8() : reader.u32();
  const length = reader.u32();
  return {
    number,
    type: flags & 0x3f,
    page,
    refersTo,
    retained,
    deferredNonRetain: flags >= 0x80,
    unknownLength: length === UNKNOWN,
    hasStrayRetainBit: bits[count >> 3] >> ((count & 7) + 1) !== 0,
    source: reader.data,
    headerOffset,
    headerLength: reader.position - headerOffset,
    length,
  };
}

/** 7.2.7. The search starts after the adaptive pixels, which may look like the marker. */
function findLength({ number, type, source }: Header, offset: number): number {
  if (regionKindOf(type) !== 'generic' || type === SEGMENT.intermediateGeneric) {
    throw new BrokenRule('T.88 7.2.7', `JBIG2 segment ${number} states no length, though its type must`, offset);
  }
  const flags = source[offset + REGION_INFORMATION_BYTES];
  const isMmr = (flags & 1) === 1;
  const at = (flags & 0x16) === 0x10 ? NOMINAL_EXTENDED_AT : NOMINAL_AT[(flags >> 1) & 3];
  const [first, second] = isMmr ? [0, 0] : [0xff, 0xac];
  for (let i = offset + REGION_INFORMATION_BYTES + 1 + (isMmr ? 0 : at.length * 2); i < source.length; i++) {
    if (source[i] === first && source[i + 1] === second) return i + 6 - offset;
  }
  return Infinity;
}

function readData(reader: ByteReader, header: Header): StoredSegment {
  const { length: stated, ...segment } = header;
  const offset = reader.position;
  const length = segment.unknownLength ? findLength(header, offset) : stated;
  if (length > reader.remaining) {
    throw new BrokenRule('T.88 7.2.7', `JBIG2 segment ${segment.number} is cut short`, reader.data.length, 'truncated');
  }
  return { ...segment, offset, data: reader.bytes(length) };
}

/** Too little for a segment: the line end or padding that a container leaves, or the marker of D.3. */
function isPadding({ data, position, remaining }: ByteReader): boolean {
  if (remaining === 2 && hasBytes(data, [0xff, 0xab], position)) return true;
  return remaining < 4 && data.subarray(position).every((byte) => [0, 10, 13, 32].includes(byte));
}

/** A segment takes 70 times its header's bytes in memory, so a long stream is counted before any is kept. */
function checkSegmentCount({ data, position, remaining }: ByteReader, isRandomAccess: boolean): void {
  if (remaining <= SHORTEST_HEADER_BYTES * JBIG2_LIMITS.segments) return;
  const reader = new ByteReader(data, 'a JBIG2 segment header', position);
  for (let count = 1; reader.remaining >= SHORTEST_HEADER_BYTES; count++) {
    checkCount(count, 'segments');
    const header = underClause(isRandomAccess ? 'T.88 D.2' : 'T.88 7.2', () => readHeader(reader));
    if (header.type === SEGMENT.endOfFile) return;
    if (!isRandomAccess) reader.position += header.unknownLength ? findLength(header, reader.position) : header.length;
  }
}

function readAll(reader: ByteReader, organisation: Organisation): StoredSegment[] {
  const headers: Header[] = [];
  const segments: StoredSegment[] = [];
  const isRandomAccess = organisation === 'random-access';
  checkSegmentCount(reader, isRandomAccess);
  for (let ended = false; !ended && (isRandomAccess || !isPadding(reader));) {
    const header = underClause(isRandomAccess ? 'T.88 D.2' : 'T.88 7.2', () => readHeader(reader));
    if (isRandomAccess) headers.push(header);
    else segments.push(readData(reader, header));
    ended = header.type === SEGMENT.endOfFile;
  }
  return isRandomAccess ? headers.map((header) => readData(reader, header)) : segments;
}

/** A file in the sequential or the random-access organisation. */
export function readFileSegments(data: Uint8Array): Jbig2Stream {
  if (!hasFileHeader(data)) throw new BrokenRule('T.88 D.4.1', 'this is not a JBIG2 file', 0);
  const head = new ByteReader(data, 'the JBIG2 file header', FILE_SIGNATURE.length);
  const { flags, statedPageCount } = underClause('T.88 D.4', () => {
    const flags = head.u8();
    return { flags, statedPageCount: flags & FILE_FLAG.unknownPageCount ? undefined : head.u32() };
  });
  const organisation = flags & FILE_FLAG.sequential ? 'sequential' : 'random-access';
  const reader = new ByteReader(data, 'a JBIG2 segment header', head.position);
  const segments = readAll(reader, organisation);
  return { organisation, flags, statedPageCount, segments, trailingBytes: reader.remaining };
}

/** Segments without a file header. They may be stored in any order (D.3), and are returned in that of their numbers. */
export function readEmbeddedSegments(data: Uint8Array): Jbig2Stream {
  if (hasFileHeader(data)) throw new BrokenRule('T.88 D.3', 'an embedded JBIG2 stream has a file header', 0);
  const reader = new ByteReader(data, 'a JBIG2 segment header', hasBytes(data, [0xff, 0xaa]) ? 2 : 0);
  const segments = readAll(reader, 'embedded').sort((a, b) => a.number - b.number);
  return { organisation: 'embedded', flags: 0, statedPageCount: undefined, segments, trailingBytes: 0 };
}
