/** Decoders that others wrote. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument, PDFName } from 'pdf-lib';
import type { Jbig2Batch } from '../../../../codec/jbig2/encode/index.ts';
import { packBitmap, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import type { Size } from '../../../../codec/raster/raster.ts';
import { loadPdfium } from '../../../../main/import/pdf/pdfium.ts';
import { run } from '../../../support/outside.ts';
import { parseNetpbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';

/** A point to a pixel. */
export async function pdfOf({ globals, pages }: Jbig2Batch, sizes: readonly Size[]) {
  const pdf = await PDFDocument.create();
  const { context } = pdf;
  const DecodeParms = globals.length > 0 ? { JBIG2Globals: context.register(context.stream(globals)) } : {};
  pages.forEach((data, index) => {
    const { width: Width, height: Height } = sizes[index];
    const form = { Subtype: 'Image', Width, Height, ColorSpace: 'DeviceGray', BitsPerComponent: 1 };
    const { node } = pdf.addPage([Width, Height]);
    node.setXObject(
      PDFName.of('Page'),
      context.register(context.stream(data, { ...form, Filter: 'JBIG2Decode', DecodeParms })),
    );
    node.addContentStream(context.register(context.stream(`${Width} 0 0 ${Height} 0 0 cm /Page Do`)));
  });
  return pdf.save();
}

/** The pages of the PBM files that a program leaves in a folder, in the order of their names. */
function pagesFrom(input: Uint8Array, program: string, args: (input: string, stem: string) => string[]) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'input'), input);
  run(program, args(join(folder, 'input'), join(folder, 'page')));
  const pages: Bitmap[] = [];
  for (const name of readdirSync(folder)
    .filter((file) => file.endsWith('.pbm'))
    .sort()) {
    for (let rest = readFileSync(join(folder, name)); rest.length > 0;) {
      const page = parseNetpbm(rest);
      pages.push(page);
      rest = rest.subarray(`P4\n${page.width} ${page.height}\n`.length + page.data.length);
    }
  }
  return pages;
}

export const byJbig2dec = (file: Uint8Array) =>
  pagesFrom(file, 'jbig2dec', (input, stem) => ['-t', 'pbm', '-o', `${stem}.pbm`, input]);
export const byPoppler = (pdf: Uint8Array) => pagesFrom(pdf, 'pdfimages', (input, stem) => [input, stem]);
export const byMupdf = (pdf: Uint8Array) =>
  pagesFrom(pdf, 'mutool', (input, stem) => ['draw', '-q', '-r', '72', '-o', `${stem}%03d.pbm`, input]);

export async function byPdfium(pdf: Uint8Array) {
  const { api } = await loadPdfium();
  const address = api.pdfium.wasmExports.malloc(pdf.length);
  api.pdfium.HEAPU8.set(pdf, address);
  const document = api.FPDF_LoadMemDocument(address, pdf.length, '');
  const pages = Array.from({ length: api.FPDF_GetPageCount(document) }, (_, index) => {
    const page = api.FPDF_LoadPage(document, index);
    const [width, height] = [api.FPDF_GetPageWidthF(page), api.FPDF_GetPageHeightF(page)];
    const surface = api.FPDFBitmap_Create(width, height, 0);
    // Grey shows through where an image fails, and counts as black.
    api.FPDFBitmap_FillRect(surface, 0, 0, width, height, 0xff808080);
    api.FPDF_RenderPageBitmap(surface, page, 0, 0, width, height, 0, 0);
    const shown = api.pdfium.HEAPU8.subarray(api.FPDFBitmap_GetBuffer(surface));
    const bitmap = packBitmap(
      new Uint8Array(width * height).map((_, at) => 255 - shown[at * 4]),
      width,
      height,
    );
    api.FPDFBitmap_Destroy(surface);
    api.FPDF_ClosePage(page);
    return bitmap;
  });
  api.FPDF_CloseDocument(document);
  api.pdfium.wasmExports.free(address);
  return pages;
}
