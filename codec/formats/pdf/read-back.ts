import { decodePDFRawStream, ParseSpeeds, PDFArray, PDFDict, PDFDocument, PDFHexString, PDFName } from 'pdf-lib';
import { PDFNumber, PDFRawStream, type PDFObject, type PDFPage } from 'pdf-lib';
import { srgbToLab } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import { drawBitmap } from '../../jbig2/bitmaps.ts';
import { openJbig2Globals, type Jbig2Globals } from '../../jbig2/decode.ts';
import { checkDimensions } from '../../limits.ts';
import { createBitmap, type Bitmap } from '../../raster/bitmap.ts';
import type { FlatRaster, LayerPicture, Overlay, Paint, Raster, Resolution } from '../../raster/raster.ts';
import type { WrittenPage } from '../container.ts';
import { WHITE } from '../layers/model.ts';
import { readContent, WHOLE_PAGE, type Content } from './content.ts';
import { decodePdfImage } from './images.ts';
import { FILTERS, type PdfImage } from './page.ts';

type Decoder = (stream: PDFRawStream, dpi: Resolution) => FlatRaster;

const entryOf = ({ dict }: PDFRawStream, key: string): PDFObject | undefined => dict.lookup(PDFName.of(key));

/** pdf-lib and fflate meet damage with errors of their own, of any class. */
function asDamage(error: unknown): never {
  throw error instanceof HuefaxError ? error : new HuefaxError('corrupt', 'the PDF is not as Huefax wrote it');
}

function guarded<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return asDamage(error);
  }
}

function asStream(object: PDFObject | undefined, what: string): PDFRawStream {
  if (object instanceof PDFRawStream) return object;
  throw new HuefaxError('corrupt', `a page of the PDF has no ${what}`);
}

function imageOf(stream: PDFRawStream): PdfImage {
  const number = (key: string): number => stream.dict.lookupMaybe(PDFName.of(key), PDFNumber)?.asNumber() ?? 1;
  const space = entryOf(stream, 'ColorSpace');
  const filter = entryOf(stream, 'Filter');
  const codings = Object.keys(FILTERS) as (keyof typeof FILTERS)[];
  const coding = codings.find((name) => filter === PDFName.of(FILTERS[name]));
  if (coding === undefined)
    throw new HuefaxError('corrupt', 'a picture in the PDF has a filter that Huefax does not write');
  return {
    width: number('Width'),
    height: number('Height'),
    coding,
    isGrey: space === PDFName.of('DeviceGray'),
    bitsPerComponent: number('BitsPerComponent'),
    palette: space instanceof PDFArray ? space.lookup(3, PDFHexString).asBytes() : undefined,
    data: stream.contents,
  };
}

/** It keeps the dictionaries of one batch of pages at a time. */
function createDecoder(): Decoder {
  let kept: { stream: PDFRawStream; globals: Jbig2Globals } | undefined;
  return (image, dpi) => {
    const parameters = entryOf(image, 'DecodeParms');
    const stream = parameters instanceof PDFDict ? parameters.lookup(PDFName.of('JBIG2Globals')) : undefined;
    if (!(stream instanceof PDFRawStream)) return decodePdfImage(imageOf(image), dpi);
    if (kept?.stream !== stream) kept = { stream, globals: openJbig2Globals([stream.contents]) };
    return decodePdfImage(imageOf(image), dpi, kept.globals);
  };
}

function decodePage(content: Content, imageNamed: (name: string) => PDFRawStream, decode: Decoder): Raster {
  const { width, height, dpi, runs } = content;
  checkDimensions(width, height);
  if (runs[0].images.at(0)?.name === WHOLE_PAGE) return decode(imageNamed(WHOLE_PAGE), dpi);
  let background: Paint = { colour: WHITE, pictures: [] };
  const overlays: Overlay[] = [];
  for (const { colour, images } of runs) {
    const pictures: LayerPicture[] = [];
    let mask: Bitmap | undefined;
    for (const { name, box } of images) {
      const image = imageNamed(name);
      const stencil = entryOf(image, 'ImageMask') ? image : entryOf(image, 'Mask');
      if (stencil !== image) {
        const form = imageOf(image);
        const own = { x: (dpi.x * form.width) / box.width, y: (dpi.y * form.height) / box.height };
        pictures.push({ ...box, raster: decode(image, own) });
      }
      const bitmap = stencil && decode(asStream(stencil, 'mask'), dpi);
      if (bitmap?.kind === 'bilevel')
        drawBitmap((mask ??= createBitmap(width, height)), bitmap, box.left, box.top, 'or');
    }
    const paint = { colour: srgbToLab(colour), pictures };
    if (mask) overlays.push({ mask, paint });
    else background = paint;
  }
  return { kind: 'layered', width, height, dpi, background, overlays };
}

function readPage(page: PDFPage, decode: Decoder): WrittenPage {
  const bytes = decodePDFRawStream(asStream(page.node.lookup(PDFName.Contents), 'content')).decode();
  const content = readContent(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''), page.getSize());
  const images = page.node.Resources()?.lookup(PDFName.XObject, PDFDict);
  const imageNamed = (name: string): PDFRawStream => asStream(images?.lookup(PDFName.of(name)), 'picture');
  return {
    dpi: content.dpi,
    decode: () => ({ raster: guarded(() => decodePage(content, imageNamed, decode)), repairedLines: 0 }),
  };
}

/** Takes apart a PDF that `pdfWriter` made, so that it can be checked. Other PDFs need a renderer. */
export async function readBackPdf(file: Uint8Array): Promise<WrittenPage[]> {
  // Unless told to throw, pdf-lib prints a warning for each object that it cannot parse.
  const options = { updateMetadata: false, throwOnInvalidObject: true, parseSpeed: ParseSpeeds.Fastest };
  const document = await PDFDocument.load(file, options).catch(asDamage);
  const decode = createDecoder();
  return guarded(() => document.getPages().map((page) => readPage(page, decode)));
}
