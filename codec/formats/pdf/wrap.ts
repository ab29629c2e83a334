import { zlibSync } from 'fflate';
import { PDFHexString, type PDFRef } from 'pdf-lib';
import { asciiBytes } from '../../bytes/bytes.ts';
import type { FilePiece } from '../../bytes/file-bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { checkPageCount } from '../../limits.ts';
import type { PageList } from '../container.ts';
import { pieceOf, sharedFinder } from '../layers/pieces.ts';
import { mediaSizeOf, writeContent } from './content.ts';
import { ObjectWriter } from './object-writer.ts';
import { FILTERS, type Drawing, type PdfPage } from './page.ts';
import type { Entries } from './terse.ts';

const FILTER_ENTRY_BYTES = '/Filter/FlateDecode'.length;

/** From this many images on, their parameters are shorter as one object that they all refer to. */
const WORTH_AN_OBJECT = 4;

const hexOf = (bytes: Uint8Array): PDFHexString =>
  PDFHexString.of(Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(''));

class PdfBuilder extends ObjectWriter {
  private readonly findShared = sharedFinder();
  private readonly globals = new Map<Uint8Array, Entries | PDFRef>();
  /** How many images draw on each set of JBIG2 dictionaries. */
  private readonly users = new Map<Uint8Array | undefined, number>();

  constructor(pages: Iterable<PdfPage>) {
    super();
    for (const { shared, overlays } of pages) {
      const known = this.findShared(shared);
      const images = Math.max(1, overlays.flatMap(({ drawings }) => drawings).length);
      this.users.set(known, (this.users.get(known) ?? 0) + images);
    }
  }

  addPage(page: PdfPage, parent: PDFRef): PDFRef {
    const { text, names } = writeContent(page);
    const images = Array.from(names, ([name, drawing]) => [name, this.addDrawing(page, drawing)] as const);
    const plain = asciiBytes(text);
    const packed = zlibSync(plain, { level: 9 });
    const isPacked = packed.length + FILTER_ENTRY_BYTES < plain.length;
    const { width, height } = mediaSizeOf(page);
    return this.addDictionary({
      Type: 'Page',
      Parent: parent,
      MediaBox: [0, 0, width, height],
      Resources: { XObject: Object.fromEntries(images) },
      Contents: isPacked ? this.addStream(packed, { Filter: FILTERS.indexed }) : this.addStream(plain, {}),
    });
  }

  private jbig2Parameters(page: PdfPage): Entries | PDFRef | undefined {
    const shared = this.findShared(page.shared);
    if (!shared) return undefined;
    if (!this.globals.has(shared)) {
      const entries = { JBIG2Globals: this.addStream(shared, {}) };
      const isCommon = (this.users.get(shared) ?? 0) >= WORTH_AN_OBJECT;
      this.globals.set(shared, isCommon ? this.addDictionary(entries) : entries);
    }
    return this.globals.get(shared);
  }

  private addDrawing(page: PdfPage, { box, picture, stencil }: Drawing): PDFRef | undefined {
    const mask =
      stencil &&
      this.addStream(pieceOf(page, stencil), {
        Subtype: 'Image',
        Width: box.width,
        Height: box.height,
        ImageMask: true,
        Filter: FILTERS.jbig2,
        DecodeParms: this.jbig2Parameters(page),
      });
    if (!picture) return mask;
    const { width, height, coding, palette } = picture;
    const direct = picture.isGrey ? 'DeviceGray' : 'DeviceRGB';
    const parameters = coding === 'mmr' ? { K: -1, Columns: width, Rows: height } : undefined;
    return this.addStream(pieceOf(page, picture.range), {
      Subtype: 'Image',
      Width: width,
      Height: height,
      BitsPerComponent: picture.bitsPerComponent,
      ColorSpace: palette ? ['Indexed', direct, palette.length / 3 - 1, hexOf(palette)] : direct,
      Filter: FILTERS[coding],
      DecodeParms: coding === 'jbig2' ? this.jbig2Parameters(page) : parameters,
      Interpolate: box.width > width || box.height > height ? true : undefined,
      Mask: mask,
    });
  }
}

/**
 * The file carries no dates, so the same pages always give the same bytes. It has no object streams, since fax gateways
 * run old PDF readers.
 */
export function* pdfInPieces(pages: PageList<PdfPage>): Generator<FilePiece> {
  if (pages.length === 0) throw new HuefaxError('usage', 'a PDF needs at least one page');
  checkPageCount(pages.length);
  const builder = new PdfBuilder(pages);
  const tree = builder.reserve();
  const kids: PDFRef[] = [];
  for (const page of pages) {
    kids.push(builder.addPage(page, tree));
    yield builder.takePiece();
  }
  builder.addDictionary({ Type: 'Pages', Kids: kids, Count: kids.length }, tree);
  yield builder.finish(builder.addDictionary({ Type: 'Catalog', Pages: tree }));
}
