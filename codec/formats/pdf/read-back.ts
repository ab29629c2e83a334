import { ParseSpeeds, PDFArray, PDFDict, PDFDocument, PDFHexString, PDFName, PDFNumber, PDFRawStream } from 'pdf-lib';
import type { PDFPage } from 'pdf-lib';
import { HuefaxError } from '../../errors.ts';
import type { WrittenPage } from '../container.ts';
import type { Coding } from '../options.ts';
import { decodePdfImage, FILTERS, type PdfImage } from './images.ts';
import { IMAGE_NAME, POINTS_AN_INCH } from './write.ts';

function imageOf(page: PDFPage): PdfImage {
  const stream = page.node.Resources()?.lookup(PDFName.XObject, PDFDict).lookup(PDFName.of(IMAGE_NAME));
  if (!(stream instanceof PDFRawStream)) throw new HuefaxError('corrupt', 'a page of the PDF has no picture');
  const number = (key: string): number => stream.dict.lookup(PDFName.of(key), PDFNumber).asNumber();
  const space = stream.dict.lookup(PDFName.of('ColorSpace'));
  const palette = space instanceof PDFArray ? space.lookup(3, PDFHexString).asBytes() : undefined;
  const filter = stream.dict.lookup(PDFName.of('Filter'), PDFName).decodeText();
  const [coding] = Object.entries(FILTERS).find(([, name]) => name === filter) ?? [];
  if (coding === undefined) throw new HuefaxError('corrupt', `a picture in the PDF has the filter ${filter}`);
  const width = number('Width');
  const height = number('Height');
  return {
    width,
    height,
    dpi: { x: (width * POINTS_AN_INCH) / page.getWidth(), y: (height * POINTS_AN_INCH) / page.getHeight() },
    coding: coding as Coding,
    isGrey: space === PDFName.of('DeviceGray'),
    bitsPerComponent: number('BitsPerComponent'),
    palette,
    data: stream.contents,
  };
}

/** Takes apart a PDF that `pdfWriter` made, so that it can be checked. Other PDFs need a renderer. */
export async function readBackPdf(file: Uint8Array): Promise<WrittenPage[]> {
  const document = await PDFDocument.load(file, { updateMetadata: false, parseSpeed: ParseSpeeds.Fastest });
  return document.getPages().map((page) => {
    const image = imageOf(page);
    return { dpi: image.dpi, decode: () => ({ raster: decodePdfImage(image), repairedLines: 0 }) };
  });
}
