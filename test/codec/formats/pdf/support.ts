import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Raster } from '../../../../codec/raster/raster.ts';
import { bytesInMemory } from '../../../../main/import/piecewise.ts';
import { PdfDocument } from '../../../../main/import/pdf/document.ts';
import { drawPage } from '../../../../main/import/pdf/draw.ts';
import { loadPdfium } from '../../../../main/import/pdf/pdfium.ts';
import { run } from '../../../support/outside.ts';
import { parseNetpbm } from '../../../support/pictures.ts';

export function saved(folder: string, file: Uint8Array) {
  const path = join(folder, 'pages.pdf');
  writeFileSync(path, file);
  return path;
}

/** The RGB bytes that each viewer shows for a page, with a pixel for each of `like`'s. */
export async function viewsOf(path: string, file: Uint8Array, index: number, like: Raster) {
  const { width, height, dpi } = like;
  const number = String(index + 1);
  const size = ['-f', '-w', String(width), '-h', String(height)];
  const resolution = ['-rx', String(dpi.x), '-ry', String(dpi.y)];
  const corner = ['-W', String(width), '-H', String(height)];
  const document = new PdfDocument(await loadPdfium(), bytesInMemory(file), undefined);
  const pdfium = document.withPage(index, (loaded) => drawPage(document.pdfium, loaded, like, 'rgb'));
  document.close();
  return {
    mupdf: parseNetpbm(run('mutool', ['draw', '-q', ...size, '-F', 'ppm', '-o', '-', path, number])).data,
    poppler: parseNetpbm(run('pdftoppm', [...resolution, ...corner, '-f', number, '-l', number, path])).data,
    pdfium,
  };
}
