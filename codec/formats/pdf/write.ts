import { PDFDocument, PDFHexString, PDFName, type PDFContext, type PDFRef } from 'pdf-lib';
import type { ContainerWriter } from '../container.ts';
import { codePdfImage, FILTERS, type PdfImage } from './images.ts';

export const POINTS_AN_INCH = 72;
export const IMAGE_NAME = 'Im0';

const hexOf = (bytes: Uint8Array): PDFHexString =>
  PDFHexString.of(Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(''));

function embedImage(context: PDFContext, image: PdfImage): PDFRef {
  const { width, height, coding, data, palette } = image;
  const direct = image.isGrey ? 'DeviceGray' : 'DeviceRGB';
  return context.register(
    context.stream(data, {
      Type: 'XObject',
      Subtype: 'Image',
      Width: width,
      Height: height,
      BitsPerComponent: image.bitsPerComponent,
      ColorSpace: palette ? ['Indexed', direct, palette.length / 3 - 1, hexOf(palette)] : direct,
      Filter: FILTERS[coding],
      DecodeParms: coding === 'mmr' ? { K: -1, Columns: width, Rows: height } : undefined,
    }),
  );
}

/** Rounded down: a size a hair too large makes viewers add a row, and resample the whole page to fill it. */
const pointsOf = (pixels: number, dpi: number): number =>
  Math.floor(((pixels * POINTS_AN_INCH) / dpi) * 1e4 + 1e-6) / 1e4;

/** The file carries no dates, so the same pages always give the same bytes. */
async function wrap(images: readonly PdfImage[]): Promise<Uint8Array> {
  const document = await PDFDocument.create({ updateMetadata: false });
  const { context } = document;
  for (const image of images) {
    const width = pointsOf(image.width, image.dpi.x);
    const height = pointsOf(image.height, image.dpi.y);
    const { node } = document.addPage([width, height]);
    node.set(PDFName.Resources, context.obj({ XObject: { [IMAGE_NAME]: embedImage(context, image) } }));
    node.set(PDFName.Contents, context.register(context.stream(`${width} 0 0 ${height} 0 0 cm /${IMAGE_NAME} Do`)));
  }
  // Fax gateways run old PDF readers, some of which know no object streams.
  return document.save({ useObjectStreams: false, objectsPerTick: Infinity });
}

export const pdfWriter: ContainerWriter<PdfImage> = { code: codePdfImage, wrap };
