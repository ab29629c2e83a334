import { hasBytes, reverseBitOrder } from '../bytes/bytes.ts';
import { ByteReader } from '../bytes/reader.ts';
import { HuefaxError } from '../errors.ts';
import { checkDimensions, checkPageCount } from '../limits.ts';
import { createBitmap } from '../raster/bitmap.ts';
import { bilevelRaster, type Resolution } from '../raster/raster.ts';
import { BitReader } from '../t4/bit-reader.ts';
import { endChanges, paintChanges } from '../t4/changes.ts';
import { RowDecoder } from '../t4/decode-row.ts';
import { checkSomeLineRead } from '../t4/decode.ts';
import { guessResolution } from '../t4/options.ts';
import type { DecodedPage, StoredDocument, StoredPage, StructureNode } from './container.ts';

// The Structured Fax File of ISDN cards (CAPI 2.0, Annex B): a record for each row, in MH, low bit first.
const SUBJECT = 'the SFF file';
const HEADER_BYTES = 20;
const PAGE_FIELD_BYTES = 8;

// The first byte of a record. From 1 to LONGEST_SHORT_ROW it counts a row's bytes; above that, white rows.
const LONG_ROW = 0;
const LONGEST_SHORT_ROW = 216;
const PAGE_HEADER = 254;
const BAD_ROW_OR_NOTE = 255;

const VERTICAL_DPI = [98, 196];
const HORIZONTAL_DPI = 203;

interface SffPage {
  readonly headerOffset: number;
  /** Where its records begin and end. */
  readonly start: number;
  readonly end: number;
  readonly width: number;
  readonly height: number;
  readonly dpi: Resolution | undefined;
}

interface RecordVisitor {
  coded(start: number, length: number): void;
  white(count: number): void;
  /** A row that the card received damaged, and did not keep. */
  bad(): void;
}

export function isSff(data: Uint8Array): boolean {
  return hasBytes(data, 'Sfff\x01');
}

export function readSff(data: Uint8Array): StoredDocument {
  if (!isSff(data)) throw new HuefaxError('corrupt', 'the data is not an SFF file', 0);
  const header = new ByteReader(data, SUBJECT, 10, true);
  const firstPage = header.u16();
  header.skip(4);
  const statedEnd = header.u32();
  if (firstPage < HEADER_BYTES) throw new HuefaxError('corrupt', 'the first SFF page lies inside the header', 10);

  const reader = new ByteReader(data, SUBJECT, firstPage, true);
  const pages: SffPage[] = [];
  // A card that writes while it receives leaves the header's counts at 0, so the closing record is what proves the end.
  while (reader.remaining > 0 || statedEnd !== data.length) {
    const page = readPage(reader);
    if (!page) break;
    if (page.height === 0) continue;
    checkDimensions(page.width, page.height);
    checkPageCount(pages.push(page));
  }
  if (pages.length === 0) throw new HuefaxError('corrupt', 'the SFF file has no pages');
  return {
    pages: pages.map((page) => storedPage(data, page)),
    structure: () => [{ name: 'SFF header', offset: 0, length: firstPage }, ...pages.map(describePage)],
  };
}

/** Returns nothing at the end of the document. */
function readPage(reader: ByteReader): SffPage | undefined {
  const headerOffset = reader.position;
  if (reader.u8() !== PAGE_HEADER) throw new HuefaxError('corrupt', 'an SFF page header is missing', headerOffset);
  const length = reader.u8();
  if (length === 0) return undefined;
  if (length < PAGE_FIELD_BYTES) throw new HuefaxError('corrupt', 'an SFF page header is too short', headerOffset);
  const [vertical, horizontal, coding] = reader.bytes(4);
  const width = reader.u16();
  reader.skip(length - 6);
  // An older way to end the document.
  if (vertical === 255 && reader.remaining === 0) return undefined;
  if (coding !== 0) throw new HuefaxError('unsupported', `SFF coding ${coding} is not MH`, headerOffset + 4);

  const start = reader.position;
  let height = 0;
  visitRecords(reader, { coded: () => height++, white: (count) => (height += count), bad: () => height++ });
  const y = VERTICAL_DPI.at(vertical);
  const dpi = y !== undefined && horizontal === 0 ? { x: HORIZONTAL_DPI, y } : undefined;
  return { headerOffset, start, end: reader.position, width, height, dpi };
}

function visitRecords(reader: ByteReader, visitor: RecordVisitor): void {
  while (reader.remaining > 0 && reader.data[reader.position] !== PAGE_HEADER) {
    const kind = reader.u8();
    if (kind === BAD_ROW_OR_NOTE) {
      const noteLength = reader.u8();
      if (noteLength === 0) visitor.bad();
      reader.skip(noteLength);
    } else if (kind > LONGEST_SHORT_ROW) {
      visitor.white(kind - LONGEST_SHORT_ROW);
    } else {
      const length = kind === LONG_ROW ? reader.u16() : kind;
      visitor.coded(reader.skip(length), length);
    }
  }
}

function storedPage(data: Uint8Array, page: SffPage): StoredPage {
  const { width, height, dpi, start, end } = page;
  return { width, height, dpi, coding: 'mh', colour: 'bw', bytes: end - start, decode: () => decodePage(data, page) };
}

function decodePage(data: Uint8Array, page: SffPage): DecodedPage {
  const { width, height } = page;
  const records = data.subarray(page.start, page.end);
  const bits = new BitReader(reverseBitOrder(records));
  const rows = new RowDecoder(bits, width);
  const bitmap = createBitmap(width, height);
  let y = 0;
  let repairedLines = 0;
  const paint = (): void => paintChanges(rows.row, width, bitmap.data, y++ * bitmap.stride);

  visitRecords(new ByteReader(records, SUBJECT, 0, true), {
    coded(start, length) {
      bits.confine(start, start + length);
      bits.takeEol();
      if (!rows.read1D()) repairedLines++;
      paint();
    },
    white(count) {
      endChanges(rows.row, 0, width);
      y += count;
    },
    bad() {
      repairedLines++;
      paint();
    },
  });
  checkSomeLineRead(repairedLines, height, page.start);
  return { raster: bilevelRaster(bitmap, page.dpi ?? guessResolution(page)), repairedLines };
}

function describePage({ headerOffset, end, width, height, dpi }: SffPage, index: number): StructureNode {
  const value = `${width} x ${height}, MH${dpi ? `, ${dpi.x} x ${dpi.y} dpi` : ''}`;
  return { name: `Page ${index + 1}`, value, offset: headerOffset, length: end - headerOffset };
}
