import { GAMUT_ENTRY, ILLUMINANT_ENTRY, type FaxGroup } from '../colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE, valueToSample, type LabSpace } from '../colour/t42.ts';
import { HuefaxError } from '../errors.ts';
import type { Subsampling } from '../formats/options.ts';
import { COLOUR_DPI, type LabRaster, type Resolution, type Size } from '../raster/raster.ts';
import { decodePlanes } from './decode/decode.ts';
import { encodeJpeg, type JpegOptions } from './encode/encode.ts';
import { BASIC_ENTRY, faxEntryOf, readBasicEntry, readGamutEntry, readIlluminantEntry } from './entries.ts';
import { writeEntries } from './entries.ts';
import { isArithmetic, type JpegMode } from './frame.ts';
import { isSameTable, type HuffmanTable } from './huffman.ts';
import { PREFERRED_AC, PREFERRED_DC } from './preferred-tables.ts';
import { readJpegStream, type JpegStream } from './stream.ts';
import { subsamplingOf } from './subsampling.ts';

// CIELAB JPEG: T.4 Annex E for Group 3, T.503 Annex B for Group 4.

export interface FaxJpegOptions extends JpegOptions {
  /** Whether the entries say G3FAX or G4FAX. The default is 3. */
  readonly group?: FaxGroup;
}

/** What a container knows of a stream. Whatever the stream says for itself comes first. */
export interface FaxJpegContext {
  readonly space?: LabSpace;
  readonly dpi?: Resolution;
  /** A stream of tables alone, such as TIFF's JPEGTables. */
  readonly tables?: Uint8Array;
}

export interface FaxJpegHeader extends Size {
  /** Absent where the stream has no basic APP1 entry. */
  readonly group: FaxGroup | undefined;
  /** Absent where neither the stream nor its context states one. */
  readonly dpi: Resolution | undefined;
  readonly colour: 'grey' | 'full';
  /** Bits a sample. */
  readonly depth: number;
  readonly mode: JpegMode;
  /** Absent for grey, and for sampling factors that fax has no name for. */
  readonly subsampling: Subsampling | undefined;
  /** Every Huffman table in use is the preferred one for its component (T.503 B.7). */
  readonly preferredHuffman: boolean;
  /** In MCUs; 0 for none. */
  readonly restartInterval: number;
  readonly space: LabSpace;
  /** Up to and with EOI. */
  readonly bytesRead: number;
}

export interface DecodedFaxJpeg {
  readonly raster: LabRaster;
  readonly header: FaxJpegHeader;
  /** Up to and with EOI. */
  readonly bytesRead: number;
}

export function encodeFaxJpeg(raster: LabRaster, options: FaxJpegOptions = {}): Uint8Array {
  const { width, height, dpi, planes, depths, space } = raster;
  const [precision] = depths;
  if ((precision !== 8 && precision !== 12) || depths.some((depth) => depth !== precision)) {
    throw new HuefaxError('usage', `JPEG holds 8 or 12 bits in every component, not ${depths.join('/')}`);
  }
  const resolution = Math.round(dpi.x);
  if (resolution !== Math.round(dpi.y) || !(resolution >= 1 && resolution <= 0xffff)) {
    throw new HuefaxError('usage', `CIELAB JPEG states one resolution, and cannot hold ${dpi.x} x ${dpi.y} dpi`);
  }
  const applications = writeEntries(options.group ?? 3, resolution, space);
  const exact = [[0, 100], [0], [0]].map((values, i) =>
    values.map((value) => valueToSample(value, space.gamut[i], precision)),
  );
  return encodeJpeg({ width, height, planes, precision, firstId: 0, exact, applications }, options);
}

function usesPreferredTables({ frame, scans }: JpegStream): boolean {
  const fits = (table: HuffmanTable, preferred: HuffmanTable): boolean =>
    table.symbols.length === 0 || isSameTable(table, preferred);
  return (
    !isArithmetic(frame.mode) &&
    scans
      .flatMap((scan) => scan.components)
      .every(({ index, dc, ac }) => {
        const slot = Math.min(index, 1);
        return fits(dc.huffman, PREFERRED_DC[slot]) && fits(ac.huffman, PREFERRED_AC[slot]);
      })
  );
}

function headerOf(stream: JpegStream, context: FaxJpegContext): FaxJpegHeader {
  const { frame, scans, segments, bytesRead } = stream;
  const { width, height, mode, precision, components } = frame;
  if (components.length !== 1 && components.length !== 3) {
    throw new HuefaxError('unsupported', `CIELAB JPEG has 1 or 3 components, and this has ${components.length}`);
  }
  const isGrey = components.length === 1;
  const entries = segments.map(faxEntryOf);
  const [basic, gamut, illuminant] = [BASIC_ENTRY, GAMUT_ENTRY, ILLUMINANT_ENTRY].map((number) =>
    entries.find((entry) => entry?.number === number),
  );
  const resolution = basic && readBasicEntry(basic).resolution;
  const assumed = context.space ?? DEFAULT_LAB_SPACE;
  return {
    width,
    height,
    group: basic?.group,
    dpi: resolution ? { x: resolution, y: resolution } : context.dpi,
    colour: isGrey ? 'grey' : 'full',
    depth: precision,
    mode,
    subsampling: subsamplingOf(frame),
    preferredHuffman: usesPreferredTables(stream),
    restartInterval: scans[0].restartInterval,
    space: {
      gamut: gamut ? readGamutEntry(gamut, isGrey) : assumed.gamut,
      illuminant: (illuminant && readIlluminantEntry(illuminant)) ?? assumed.illuminant,
    },
    bytesRead,
  };
}

/** Reads to the end of the stream, but decodes nothing. */
export function readFaxJpegHeader(data: Uint8Array, context: FaxJpegContext = {}): FaxJpegHeader {
  return headerOf(readJpegStream(data, context.tables), context);
}

/** Takes the components as L*, a* and b*, with or without APP1 entries. `data` may go on after EOI. */
export function decodeFaxJpeg(data: Uint8Array, context: FaxJpegContext = {}): DecodedFaxJpeg {
  const stream = readJpegStream(data, context.tables);
  const header = headerOf(stream, context);
  const { width, height, dpi = COLOUR_DPI, depth, space, bytesRead } = header;
  const planes = decodePlanes(data, stream);
  const depths = planes.map(() => depth);
  return { raster: { kind: 'lab', width, height, dpi, planes, depths, space }, header, bytesRead };
}
