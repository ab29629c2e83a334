import { hasBytes, REVERSED_BITS, reverseBitOrder } from '../bytes/bytes.ts';
import { ByteReader } from '../bytes/reader.ts';
import type { ByteWriter } from '../bytes/writer.ts';
import {
  FAX_IDENTIFIER_LENGTH,
  faxIdentifierAt,
  faxIdentifierBytes,
  type FaxIdentifier,
} from '../colour/fax-entries.ts';
import { HuefaxError } from '../errors.ts';
import { BrokenRule, underClause } from '../formats/rule.ts';

export const MAGIC_NUMBER = [0xff, 0xa8];
export const END_MARKER = [0xff, 0xa9];

/** The n of G3FAXn, beside the gamut and illuminant entries that JPEG also has (T.43 7.2.2). */
export const MAIN_ENTRY = 0;
export const PALETTE_ENTRY = 3;
export const END_ENTRY = 255;

/** These begin an entry whose length takes two bytes and four. */
export const SHORT_ENTRY_MARKER = 0xffe1;
export const LONG_ENTRY_MARKER = 0xffe3;

const MAX_ENTRIES = 10_000;

/** Files hold each byte's high bit first. The line carries the low bit first (7.3.2.3). */
export type BitOrder = 'file' | 'line';

export interface Entry {
  readonly marker: number;
  /** Absent in an entry that is not a fax's own. */
  readonly identifier: FaxIdentifier | undefined;
  readonly offset: number;
  /** Where the data after the identifier begins. */
  readonly dataOffset: number;
  readonly end: number;
}

/** Undefined where the data does not begin with the magic number in either order. */
export function bitOrderOf(data: Uint8Array): BitOrder | undefined {
  if (hasBytes(data, MAGIC_NUMBER)) return 'file';
  return MAGIC_NUMBER.every((byte, i) => data[i] === REVERSED_BITS[byte]) ? 'line' : undefined;
}

export function inFileOrder(data: Uint8Array): Uint8Array {
  return bitOrderOf(data) === 'line' ? reverseBitOrder(data) : data;
}

export function entryName({ identifier }: Entry): string {
  if (!identifier) return 'foreign entry';
  return identifier.number === END_ENTRY ? 'ECIH' : `G${identifier.group}FAX${identifier.number}`;
}

/** Reads an entry's data and no further. */
export function entryReader(data: Uint8Array, entry: Entry): ByteReader {
  return new ByteReader(data.subarray(0, entry.end), `the ${entryName(entry)} entry`, entry.dataOffset);
}

function readEntry(reader: ByteReader): Entry {
  const offset = reader.position;
  const marker = reader.u16();
  if (marker !== SHORT_ENTRY_MARKER && marker !== LONG_ENTRY_MARKER) {
    throw new BrokenRule('T.43 7.2.1', 'the T.43 header has neither another entry nor the ECIH that ends it', offset);
  }
  const body = reader.bytes(marker === SHORT_ENTRY_MARKER ? reader.u16() - 2 : reader.u32() - 4);
  const identifier = faxIdentifierAt(body, 0);
  const end = reader.position;
  return { marker, identifier, offset, dataOffset: end - body.length + (identifier ? FAX_IDENTIFIER_LENGTH : 0), end };
}

/** The entries of the header, up to and with ECIH. The data is in file order. */
export function readEntries(data: Uint8Array): Entry[] {
  const reader = new ByteReader(data, 'the T.43 header');
  if (
    !hasBytes(
      underClause('T.43 7.2.1', () => reader.bytes(MAGIC_NUMBER.length)),
      MAGIC_NUMBER,
    )
  ) {
    throw new BrokenRule('T.43 7.2.1', 'the data does not begin with FF A8, as T.43 does', 0);
  }
  const entries: Entry[] = [];
  while (entries.at(-1)?.identifier?.number !== END_ENTRY) {
    if (entries.length === MAX_ENTRIES) {
      throw new HuefaxError('limit', `the T.43 header has more than ${MAX_ENTRIES} entries`, reader.position);
    }
    entries.push(underClause('T.43 7.2.2.1', () => readEntry(reader)));
  }
  return entries;
}

export function writeEntry(output: ByteWriter, identifier: FaxIdentifier, body: Uint8Array): void {
  const length = FAX_IDENTIFIER_LENGTH + body.length;
  if (identifier.number === PALETTE_ENTRY) output.u16(LONG_ENTRY_MARKER).u32(length + 4);
  else output.u16(SHORT_ENTRY_MARKER).u16(length + 2);
  output.bytes(faxIdentifierBytes(identifier)).bytes(body);
}
