import { HuefaxError } from '../../../codec/errors.ts';
import { checkDimensions, checkPageCount } from '../../../codec/limits.ts';
import { once } from '../../../codec/once.ts';
import type { Raster, Resolution, Size, ToneRaster } from '../../../codec/raster/raster.ts';
import { stretchRaster, threshold } from '../pictures/picture.ts';
import { isSameSize, snapDpi, stretchedDpi } from '../resolution.ts';
import { checkPageIndex, describePage } from '../source-of.ts';
import type { OpenSource, SourcePage } from '../source.ts';
import { bytesInMemory, pieceOf, type Piecewise } from '../piecewise.ts';
import { PdfDocument, type LoadedPage } from './document.ts';
import { drawPage } from './draw.ts';
import { loadPdfium, type Pdfium } from './pdfium.ts';
import { describeScan, drawScan, extentOf, findScan } from './scan.ts';
import { skim } from './skim.ts';
import { checkUnpackedSizes } from './unpacked-size.ts';
import { readUserUnits } from './user-unit.ts';

const POINTS_PER_INCH = 72;
const DRAWN_DPI = 200;
/** Up to here PDFium's own reduction is good enough, and spares drawing the whole scan first. */
const THUMBNAIL_SIDE = 512;

interface PdfPage extends SourcePage {
  readonly dpi: Resolution;
}

/** Sizes are often rounded to whole points, which leaves 300 dpi as 300.1. */
function dpiOf(pixels: number, points: number): number {
  const dpi = (pixels * POINTS_PER_INCH) / points;
  return snapDpi(dpi, Math.min(0.5, (dpi * 0.5) / points));
}

interface FileFacts {
  readonly bytesAPage: number;
  /** A layered page may be one coarse picture seen through a sharp mask, of which PDFium tells nothing. */
  readonly hasMasks: boolean;
}

function readFacts(pdfium: Pdfium, loaded: LoadedPage, unit: number, file: FileFacts): PdfPage {
  const scan = findScan(pdfium, loaded);
  if (scan) {
    const { width, height } = scan;
    checkDimensions(width, height);
    const extent = extentOf(pdfium, loaded, scan);
    const dpi = { x: dpiOf(width, extent.width * unit), y: dpiOf(height, extent.height * unit) };
    if (Math.max(dpi.x, dpi.y) >= DRAWN_DPI || !file.hasMasks) {
      return { width, height, dpi, ...describeScan(pdfium, loaded, scan), scalable: false };
    }
  }
  const pixels = (length: number): number => Math.max(1, Math.round((length * unit * DRAWN_DPI) / POINTS_PER_INCH));
  return {
    width: pixels(pdfium.api.FPDF_GetPageWidthF(loaded.page)),
    height: pixels(pdfium.api.FPDF_GetPageHeightF(loaded.page)),
    dpi: { x: DRAWN_DPI, y: DRAWN_DPI },
    coding: 'vector',
    colour: 'full',
    bytes: file.bytesAPage,
    scalable: true,
  };
}

/** Each fact loads the page when it is first read, so that a long PDF opens at once. */
function lazyPage(read: () => PdfPage): PdfPage {
  const facts = once(read);
  const keys: (keyof PdfPage)[] = ['width', 'height', 'dpi', 'coding', 'colour', 'bytes', 'scalable'];
  const getters = keys.map((key) => [key, { enumerable: true, get: () => facts()[key] }] as const);
  return Object.defineProperties({}, Object.fromEntries(getters)) as PdfPage;
}

async function decodePage(document: PdfDocument, index: number, facts: PdfPage, size: Size): Promise<Raster> {
  const { pdfium } = document;
  checkDimensions(size.width, size.height);
  const kind = facts.colour === 'bw' || facts.colour === 'grey' ? 'grey' : 'rgb';
  const isOwnSize = isSameSize(size, facts);
  const drawn = document.withPage(index, (loaded): ToneRaster => {
    const scan = facts.scalable ? undefined : findScan(pdfium, loaded);
    // Annotations are sharp only when drawn at the size they are wanted.
    const isThumbnail = Math.max(size.width, size.height) <= THUMBNAIL_SIDE;
    if (scan && (isOwnSize || !(scan.isAnnotated || isThumbnail))) {
      return {
        kind,
        width: scan.width,
        height: scan.height,
        dpi: facts.dpi,
        data: drawScan(pdfium, loaded, scan, kind),
      };
    }
    const dpi = stretchedDpi(facts.dpi, facts, size);
    return { kind, width: size.width, height: size.height, dpi, data: drawPage(pdfium, loaded, size, kind) };
  });
  return facts.colour === 'bw' && isOwnSize ? threshold(drawn) : stretchRaster(drawn, size);
}

async function openBytes(bytes: Piecewise, password: string | undefined): Promise<OpenSource> {
  const { isWhole, hasMasks, hasUserUnits, packedStreams } = skim(bytes);
  if (!isWhole) throw new HuefaxError('truncated', 'the PDF is cut short', bytes.length);
  await checkUnpackedSizes(bytes, packedStreams);
  const userUnits = hasUserUnits ? await readUserUnits(pieceOf(bytes, 0, bytes.length)) : [];
  const document = new PdfDocument(await loadPdfium(), bytes, password);
  const { pdfium, pageCount } = document;
  try {
    if (pageCount === 0) throw new HuefaxError('corrupt', 'the PDF holds no pages');
    checkPageCount(pageCount);
  } catch (error) {
    document.close();
    throw error;
  }
  const file = { bytesAPage: Math.round(bytes.length / pageCount), hasMasks };
  const pages = Array.from({ length: pageCount }, (_, index) =>
    lazyPage(() => document.withPage(index, (loaded) => readFacts(pdfium, loaded, userUnits.at(index) ?? 1, file))),
  );
  return {
    container: 'pdf',
    pages,
    async decode(index, size) {
      checkPageIndex(index, pageCount);
      return { raster: await decodePage(document, index, pages[index], size ?? pages[index]), repairedLines: 0 };
    },
    structure: () => [
      { name: 'Version', value: document.version },
      { name: 'Encrypted', value: document.isEncrypted ? 'yes' : 'no' },
      { name: 'Form', value: document.hasForm ? 'yes' : 'no' },
      ...pages.map(describePage),
    ],
    close: () => document.close(),
  };
}

/** Closing the source closes `data`, and so does failing to open it. */
export async function openPdf(data: Uint8Array | Piecewise, password: string | undefined): Promise<OpenSource> {
  const bytes = data instanceof Uint8Array ? bytesInMemory(data) : data;
  try {
    return await openBytes(bytes, password);
  } catch (error) {
    bytes.close();
    throw error;
  }
}
