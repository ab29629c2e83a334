import { concatBytes } from '../bytes/bytes.ts';
import { ByteReader } from '../bytes/reader.ts';
import { ByteWriter } from '../bytes/writer.ts';
import {
  FAX_IDENTIFIER_LENGTH,
  faxIdentifierAt,
  faxIdentifierBytes,
  GAMUT_ENTRY,
  GAMUT_LENGTH,
  gamutBytes,
  ILLUMINANT_ENTRY,
  ILLUMINANT_LENGTH,
  illuminantBytes,
  isDefaultGamut,
  readGamut,
  readIlluminant,
  type FaxGroup,
  type FaxIdentifier,
} from '../colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE, type Gamut, type Illuminant, type LabSpace } from '../colour/t42.ts';
import { HuefaxError } from '../errors.ts';
import type { ApplicationSegment } from './encode/write-stream.ts';
import { JpegFault } from './fault.ts';
import { MARKER } from './markers.ts';
import type { Segment } from './segments.ts';

/** The APP1 segments that make a JPEG a fax (T.503 B.8.3). */
export interface FaxEntry extends FaxIdentifier {
  readonly offset: number;
  /** What follows the identifier. */
  readonly content: Uint8Array;
}

export const BASIC_ENTRY = 0;
export const FAX_VERSION = 1994;

/** By entry number. */
export const ENTRY_RULES: readonly { readonly clause: string; readonly length: number }[] = [
  { clause: 'T.503 B.8.3', length: 4 },
  { clause: 'T.503 B.8.3.1', length: GAMUT_LENGTH },
  { clause: 'T.503 B.8.3.2', length: ILLUMINANT_LENGTH },
];

export const entryName = ({ group, number }: FaxIdentifier): string => `G${group}FAX${number}`;

export function faxEntryOf({ marker, offset, body }: Segment): FaxEntry | undefined {
  const identifier = marker === MARKER.APP1 ? faxIdentifierAt(body, 0) : undefined;
  return identifier && { ...identifier, offset, content: body.subarray(FAX_IDENTIFIER_LENGTH) };
}

function readerOf(entry: FaxEntry): ByteReader {
  const { clause, length } = ENTRY_RULES[entry.number];
  if (entry.content.length < length) throw new JpegFault(clause, `${entryName(entry)} is too short`, entry.offset);
  return new ByteReader(entry.content, entryName(entry));
}

export function readBasicEntry(entry: FaxEntry): { version: number; resolution: number } {
  const reader = readerOf(entry);
  return { version: reader.u16(), resolution: reader.u16() };
}

export function readGamutEntry(entry: FaxEntry, isGrey: boolean): Gamut {
  const reader = readerOf(entry);
  try {
    return readGamut(reader, isGrey);
  } catch (error) {
    if (!(error instanceof HuefaxError)) throw error;
    throw new JpegFault(ENTRY_RULES[GAMUT_ENTRY].clause, `${entryName(entry)} has a range below 1`, entry.offset);
  }
}

/** Undefined for a code that the standard does not list. */
export function readIlluminantEntry(entry: FaxEntry): Illuminant | undefined {
  return readIlluminant(readerOf(entry));
}

/** The basic entry, and the optional ones for whatever in the space is not the default. */
export function writeEntries(group: FaxGroup, resolution: number, space: LabSpace): ApplicationSegment[] {
  const entry = (number: number, content: Uint8Array): ApplicationSegment => ({
    marker: MARKER.APP1,
    body: concatBytes([faxIdentifierBytes({ group, number }), content]),
  });
  const { gamut, illuminant } = space;
  const entries = [entry(BASIC_ENTRY, new ByteWriter().u16(FAX_VERSION).u16(resolution).finish())];
  if (!isDefaultGamut(gamut)) entries.push(entry(GAMUT_ENTRY, gamutBytes(gamut)));
  if (illuminant !== DEFAULT_LAB_SPACE.illuminant) entries.push(entry(ILLUMINANT_ENTRY, illuminantBytes(illuminant)));
  return entries;
}
