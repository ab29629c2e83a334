import { hasBytes } from '../../bytes/bytes.ts';
import { ByteReader } from '../../bytes/reader.ts';
import { BrokenRule, underClause } from '../rule.ts';
import { FIELD_BITS, HIGHEST_LAYER, ID, MARKER, SIGNATURE } from './model.ts';

export interface Span {
  readonly offset: number;
  readonly end: number;
}

export interface Segment extends Span {
  /** Undefined for an application segment that is not T.44's. */
  readonly id: number | undefined;
  /** Of its parameters. */
  readonly start: number;
}

const CLAUSE = 'T.44 9.2';
const LEAST_LENGTH = 6;

/** Ordinary JPEGs begin with this marker too, but theirs is Photoshop's segment. */
export function isT44(data: Uint8Array): boolean {
  return hasBytes(data, [0xff, 0xd8, 0xff, 0xed]) && hasBytes(data, SIGNATURE, 6) && data[9] === ID.page;
}

/** The application segment at `offset`. */
export function readSegment(data: Uint8Array, offset: number): Segment {
  return underClause(CLAUSE, () => {
    const reader = new ByteReader(data, 'the T.44 stream', offset);
    const marker = reader.u16();
    if (marker >> 4 !== MARKER.segment >> 4) throw new BrokenRule(CLAUSE, 'a T.44 segment is missing', offset);
    let length = reader.u16();
    const isOwn = marker === MARKER.segment && hasBytes(data, SIGNATURE, reader.position);
    const id = isOwn ? reader.bytes(SIGNATURE.length + 1)[SIGNATURE.length] : undefined;
    if (isOwn && length === 0) length = reader.u32();
    const start = reader.position;
    if (offset + 2 + length < start) {
      const fault = isOwn && length < LEAST_LENGTH ? 'reserved' : 'impossible';
      throw new BrokenRule(CLAUSE, `a T.44 segment has the ${fault} length ${length}`, offset + 2);
    }
    reader.skip(offset + 2 + length - start);
    return { id, offset, start, end: reader.position };
  });
}

/** Parameters that go on beyond those that are read are left alone. */
export function readParameters<Result>(
  data: Uint8Array,
  { start, end }: Segment,
  [name, clause]: readonly [name: string, clause: string],
  read: (reader: ByteReader) => Result,
): Result {
  return underClause(clause, () => read(new ByteReader(data.subarray(0, end), name, start)));
}

/** The numbers of the bits that are set. */
export function readBitField(reader: ByteReader): number[] {
  const numbers: number[] = [];
  for (let first = 0, byte = 0x80; byte >= 0x80; first += FIELD_BITS) {
    if (first > HIGHEST_LAYER) throw new BrokenRule('T.44 Table 3', 'a T.44 bit field has no end', reader.position);
    byte = reader.u8();
    for (let bit = 0; bit < FIELD_BITS; bit++) if ((byte >> bit) & 1) numbers.push(first + bit);
  }
  return numbers;
}
