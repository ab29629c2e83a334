import { decodePDFRawStream, PDFArray, PDFHexString, PDFName, PDFNumber, PDFRawStream, type PDFObject } from 'pdf-lib';
import type { FileBytes } from '../../bytes/file-bytes.ts';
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
import { notAsWritten, ObjectReader, textOf } from './object-reader.ts';
import { FILTERS, type PdfImage } from './page.ts';

/** What a page draws on. */
interface Resources {
  streamOf(object: PDFObject | undefined, what: string): PDFRawStream;
  decode(image: PDFRawStream, dpi: Resolution): FlatRaster;
}

const entryOf = ({ dict }: PDFRawStream, key: string): PDFObject | undefined => dict.get(PDFName.of(key));

/** pdf-lib and fflate meet damage with errors of their own, of any class. */
function guarded<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof HuefaxError ? error : notAsWritten();
  }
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
function resourcesOf(objects: ObjectReader): Resources {
  let kept: { ref: PDFObject; globals: Jbig2Globals } | undefined;
  function streamOf(object: PDFObject | undefined, what: string): PDFRawStream {
    const stream = objects.resolve(object);
    if (stream instanceof PDFRawStream) return stream;
    throw new HuefaxError('corrupt', `a page of the PDF has no ${what}`);
  }
  return {
    streamOf,
    decode(image, dpi) {
      const parameters = entryOf(image, 'DecodeParms');
      const ref = parameters && objects.entryOf(parameters, 'JBIG2Globals');
      if (!ref) return decodePdfImage(imageOf(image), dpi);
      if (kept?.ref !== ref) kept = { ref, globals: openJbig2Globals([streamOf(ref, 'dictionary').contents]) };
      return decodePdfImage(imageOf(image), dpi, kept.globals);
    },
  };
}

function decodePage(content: Content, imageNamed: (name: string) => PDFRawStream, resources: Resources): Raster {
  const { width, height, dpi, runs } = content;
  checkDimensions(width, height);
  if (runs[0].images.at(0)?.name === WHOLE_PAGE) return resources.decode(imageNamed(WHOLE_PAGE), dpi);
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
        pictures.push({ ...box, raster: resources.decode(image, own) });
      }
      const bitmap = stencil && resources.decode(resources.streamOf(stencil, 'mask'), dpi);
      if (bitmap?.kind === 'bilevel')
        drawBitmap((mask ??= createBitmap(width, height)), bitmap, box.left, box.top, 'or');
    }
    const paint = { colour: srgbToLab(colour), pictures };
    if (mask) overlays.push({ mask, paint });
    else background = paint;
  }
  return { kind: 'layered', width, height, dpi, background, overlays };
}

function itemsOf(object: PDFObject | undefined): PDFObject[] {
  if (object instanceof PDFArray) return object.asArray();
  throw notAsWritten();
}

function readPage(objects: ObjectReader, page: PDFObject | undefined, resources: Resources): WrittenPage {
  const stream = resources.streamOf(objects.entryOf(page, 'Contents'), 'content');
  const [, , width, height] = itemsOf(objects.entryOf(page, 'MediaBox')).map((side) => Number(side.toString()));
  const content = readContent(textOf(decodePDFRawStream(stream).decode()), { width, height });
  const images = objects.entryOf(objects.entryOf(page, 'Resources'), 'XObject');
  const imageNamed = (name: string): PDFRawStream => resources.streamOf(objects.entryOf(images, name), 'picture');
  return {
    dpi: content.dpi,
    decode: () => ({ raster: guarded(() => decodePage(content, imageNamed, resources)), repairedLines: 0 }),
  };
}

/** Takes apart a PDF that `pdfWriter` made, so that it can be checked. Other PDFs need a renderer. */
export function readBackPdf(file: FileBytes): WrittenPage[] {
  return guarded(() => {
    const objects = new ObjectReader(file);
    const resources = resourcesOf(objects);
    const kids = itemsOf(objects.entryOf(objects.entryOf(objects.root, 'Pages'), 'Kids'));
    return kids.map((kid) => readPage(objects, objects.resolve(kid), resources));
  });
}
