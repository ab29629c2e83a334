import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { init } from '@embedpdf/pdfium';
import { PDFDocument, PDFName } from 'pdf-lib';
import { readFileSegments } from '../../../codec/jbig2/read/segments.ts';
import { writeSegments } from '../../../codec/jbig2/write/file.ts';
import { bitmapOf } from './streams.ts';

async function asPdf(file: Uint8Array, width: number, height: number) {
  const pdf = await PDFDocument.create();
  const { node } = pdf.addPage([width, height]);
  const embedded = writeSegments(readFileSegments(file).segments.slice(0, -2), 'embedded');
  const image = pdf.context.stream(embedded, {
    ...{ Subtype: 'Image', Width: width, Height: height },
    ...{ ColorSpace: 'DeviceGray', BitsPerComponent: 1, Filter: 'JBIG2Decode' },
  });
  node.setXObject(PDFName.of('Page'), pdf.context.register(image));
  node.addContentStream(pdf.context.register(pdf.context.stream(`${width} 0 0 ${height} 0 0 cm /Page Do`)));
  return pdf.save();
}

/** Gives a function that shows a one-page JBIG2 file as PDFium decodes it. */
export async function openPdfium() {
  const wasm = readFileSync(createRequire(import.meta.url).resolve('@embedpdf/pdfium/pdfium.wasm'));
  const api = await init({ wasmBinary: wasm });
  api.PDFiumExt_Init();
  return async (file: Uint8Array, { width, height }: { width: number; height: number }) => {
    const pdf = await asPdf(file, width, height);
    const address = api.pdfium.wasmExports.malloc(pdf.length);
    api.pdfium.HEAPU8.set(pdf, address);
    const document = api.FPDF_LoadMemDocument(address, pdf.length, '');
    const page = api.FPDF_LoadPage(document, 0);
    const surface = api.FPDFBitmap_Create(width, height, 0);
    api.FPDFBitmap_FillRect(surface, 0, 0, width, height, 0xffffffff);
    api.FPDF_RenderPageBitmap(surface, page, 0, 0, width, height, 0, 0);
    const pixels = api.FPDFBitmap_GetBuffer(surface);
    const bitmap = bitmapOf(width, height, (x, y) => api.pdfium.HEAPU8[pixels + (y * width + x) * 4] < 128);
    api.FPDFBitmap_Destroy(surface);
    api.FPDF_ClosePage(page);
    api.FPDF_CloseDocument(document);
    api.pdfium.wasmExports.free(address);
    return bitmap;
  };
}
