import type { ByteReader } from '../bytes/reader.ts';
import { ByteWriter } from '../bytes/writer.ts';
import {
  GAMUT_ENTRY,
  gamutBytes,
  ILLUMINANT_ENTRY,
  illuminantBytes,
  isDefaultGamut,
  readGamut,
  readIlluminant,
  type FaxGroup,
} from '../colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE, type Illuminant, type LabSpace } from '../colour/t42.ts';
import { BrokenRule, underClause } from '../formats/rule.ts';
import { END_ENTRY, entryReader, MAGIC_NUMBER, MAIN_ENTRY, PALETTE_ENTRY, writeEntry, type Entry } from './entries.ts';
import {
  MAX_INDEX_BITS,
  PALETTE_CLAUSE,
  paletteTableBytes,
  readPaletteTable,
  type PaletteTable,
} from './palette-table.ts';

export const MAIN_CLAUSE = 'T.43 7.2.2.2';
export const TABLE_7 = 'T.43 Table 7';
export const GAMUT_CLAUSE = 'T.503 B.8.3.1';
export const ILLUMINANT_CLAUSE = 'T.503 B.8.3.2';

export const T43_VERSION = 1997;
export const MAIN_ENTRY_LENGTH = 10;
export const MAX_COMPONENT_BITS = 12;

const JBIG_CODING = 0;

export type ImageType = 'rgb' | 'cmy' | 'cmyk' | 'palette8' | 'palette12' | 'grey' | 'colour';

interface ImageTypeRule {
  readonly code: number;
  /** How many of the four bit counts it uses, and the range of each. */
  readonly components: number;
  readonly minBits: number;
  readonly maxBits: number;
}

/** T.43 6.2 and 7.2.2.2. */
export const IMAGE_TYPES: Readonly<Record<ImageType, ImageTypeRule>> = {
  rgb: { code: 0, components: 1, minBits: 3, maxBits: 3 },
  cmy: { code: 1, components: 1, minBits: 3, maxBits: 3 },
  cmyk: { code: 2, components: 1, minBits: 4, maxBits: 4 },
  palette8: { code: 16, components: 1, minBits: 1, maxBits: MAX_INDEX_BITS },
  palette12: { code: 17, components: 1, minBits: 1, maxBits: MAX_INDEX_BITS },
  grey: { code: 32, components: 1, minBits: 1, maxBits: MAX_COMPONENT_BITS },
  colour: { code: 48, components: 3, minBits: 1, maxBits: MAX_COMPONENT_BITS },
};

/** The bit-plane colour image header, BCIH (T.43 7.2). The size is in the JBIG header. */
export interface T43Header {
  readonly group: FaxGroup;
  readonly version: number;
  /** Pixels an inch, both ways. */
  readonly resolution: number;
  readonly imageType: ImageType;
  /** Bit planes: one number, or for continuous-tone colour one each for L*, a* and b*. */
  readonly depths: readonly number[];
  readonly space: LabSpace;
  /** Present exactly where the image type has a palette. */
  readonly palette: PaletteTable | undefined;
}

type MainFields = Pick<T43Header, 'version' | 'resolution' | 'imageType' | 'depths'>;

export const planeCountOf = ({ depths }: T43Header): number => depths.reduce((sum, depth) => sum + depth);

function readMainEntry(reader: ByteReader): MainFields {
  const start = reader.position;
  const [version, resolution, coding, code] = [reader.u16(), reader.u16(), reader.u8(), reader.u8()];
  if (coding !== JBIG_CODING) {
    throw new BrokenRule(MAIN_CLAUSE, `coding mode ${coding} is not JBIG, the only one`, start + 4, 'unsupported');
  }
  const imageType = (Object.keys(IMAGE_TYPES) as ImageType[]).find((type) => IMAGE_TYPES[type].code === code);
  if (!imageType) throw new BrokenRule(MAIN_CLAUSE, `image type ${code} is not known`, start + 5, 'unsupported');
  const { components, minBits, maxBits } = IMAGE_TYPES[imageType];
  const depths = [...reader.bytes(4).subarray(0, components)];
  if (depths.some((depth) => depth < minBits || depth > maxBits)) {
    const allowed = minBits === maxBits ? minBits : `${minBits} to ${maxBits}`;
    const message = `image type ${code} takes ${allowed} bit planes, not ${depths.join('/')}`;
    throw new BrokenRule(MAIN_CLAUSE, message, start + 6);
  }
  return { version, resolution, imageType, depths };
}

function readKnownIlluminant(reader: ByteReader): Illuminant {
  const start = reader.position;
  const illuminant = readIlluminant(reader);
  if (illuminant !== undefined) return illuminant;
  throw new BrokenRule(ILLUMINANT_CLAUSE, "the illuminant's code is not known", start, 'unsupported');
}

/** Entries that are reserved, foreign or of no use to the image type are skipped. Of two alike, the first counts. */
export function readT43Header(data: Uint8Array, entries: readonly Entry[]): T43Header {
  const find = (number: number): Entry | undefined => entries.find(({ identifier }) => identifier?.number === number);
  const read = <Value>(number: number, clause: string, parse: (reader: ByteReader) => Value): Value | undefined => {
    const entry = find(number);
    return entry && underClause(clause, () => parse(entryReader(data, entry)));
  };
  const group = find(MAIN_ENTRY)?.identifier?.group;
  const main = read(MAIN_ENTRY, MAIN_CLAUSE, readMainEntry);
  if (!main || !group) throw new BrokenRule('T.43 7.2.1', 'the T.43 header has no G3FAX0 entry', entries[0].offset);
  const isGrey = main.imageType === 'grey';
  const space = {
    gamut: read(GAMUT_ENTRY, GAMUT_CLAUSE, (reader) => readGamut(reader, isGrey)) ?? DEFAULT_LAB_SPACE.gamut,
    illuminant: read(ILLUMINANT_ENTRY, ILLUMINANT_CLAUSE, readKnownIlluminant) ?? DEFAULT_LAB_SPACE.illuminant,
  };
  if (!main.imageType.startsWith('palette')) return { group, ...main, space, palette: undefined };
  const palette = read(PALETTE_ENTRY, PALETTE_CLAUSE, readPaletteTable);
  if (palette) return { group, ...main, space, palette };
  throw new BrokenRule(PALETTE_CLAUSE, 'a palette image has no palette entry', entries[entries.length - 1].offset);
}

/** From the magic number to ECIH. The default gamut and illuminant go unsaid. */
export function writeT43Header(output: ByteWriter, header: T43Header): void {
  const { group, imageType, depths, space, palette } = header;
  const write = (number: number, body: Uint8Array): void => writeEntry(output, { group, number }, body);
  const main = new ByteWriter(MAIN_ENTRY_LENGTH).u16(header.version).u16(header.resolution);
  main.bytes([JBIG_CODING, IMAGE_TYPES[imageType].code]).bytes([...depths, 0, 0, 0].slice(0, 4));
  output.bytes(MAGIC_NUMBER);
  write(MAIN_ENTRY, main.finish());
  if (!isDefaultGamut(space.gamut)) write(GAMUT_ENTRY, gamutBytes(space.gamut));
  if (space.illuminant !== DEFAULT_LAB_SPACE.illuminant) write(ILLUMINANT_ENTRY, illuminantBytes(space.illuminant));
  if (palette) write(PALETTE_ENTRY, paletteTableBytes(palette));
  write(END_ENTRY, new Uint8Array(0));
}
