import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument } from 'pdf-lib';
import { JBIGKIT_DATA, run, shared } from '../support/outside.ts';
import { ccittPage, toPbm } from '../support/pictures.ts';
import type { Row } from './report.ts';
import { verdict } from './timing.ts';

export const SCAN = shared('corpus/pages/form-blue-ink-signature-scan.jpg');
export const CCITT_TIFF_NEEDS = ['tiffcp', 'pnmtotiff', 'jbgtopbm', JBIGKIT_DATA];
export const LONG_FILES_NEED = [...CCITT_TIFF_NEEDS, 'convert', SCAN];
export const PAGE_COUNTS = [50, 500];

function joinTiffs(path: string, pages: string[], count: number) {
  run('tiffcp', [...Array.from({ length: count }, (_, index) => pages[index % pages.length]), path]);
  return path;
}

/** The eight CCITT pages over and over, in MMR, as libtiff writes them. */
export function ccittTiff(folder: string, count: number) {
  const pages = [1, 2, 3, 4, 5, 6, 7, 8].slice(0, count).map((number) => {
    const [page, path] = [ccittPage(number), join(folder, `ccitt-${number}.tif`)];
    writeFileSync(path, toPbm(page));
    const layout = ['-g4', '-rowsperstrip', `${page.height}`, '-xresolution', '200', '-yresolution', '200'];
    writeFileSync(path, run('pnmtotiff', [...layout, path]));
    return path;
  });
  return joinTiffs(join(folder, `ccitt-${count}-pages.tif`), pages, count);
}

/** Each page holds its own copy of the picture, as a scanner's PDF does. */
export async function scannedPdf(jpegPath: string, count: number, width = 595) {
  const [pdf, jpeg] = [await PDFDocument.create(), new Uint8Array(readFileSync(jpegPath))];
  for (let number = 1; number <= count; number++) {
    const image = await pdf.embedJpg(jpeg);
    const size = { width, height: (width * image.height) / image.width };
    pdf.addPage([size.width, size.height]).drawImage(image, size);
  }
  return pdf.save();
}

export const longFaxes = (folder: string) => PAGE_COUNTS.map((count) => ccittTiff(folder, count));

/** Half a page at 100 dpi keeps the sections short, and as JPEG takes the bytes of a whole one in layers. */
export async function longScans(folder: string) {
  const jpeg = join(folder, 'scan.jpg');
  run('convert', [SCAN, '-resize', '864x', '-crop', '864x560+0+0', jpeg]);
  const paths = PAGE_COUNTS.map((count) => join(folder, `scan-${count}-pages.pdf`));
  for (const [i, path] of paths.entries())
    writeFileSync(path, await scannedPdf(jpeg, PAGE_COUNTS[i], (864 * 72) / 100));
  return paths;
}

/** Takes milliseconds and megabytes for each of `PAGE_COUNTS`. */
export function growthRows(name: string, [few, many]: { time: number; memory: number }[]): Row[] {
  const seconds = [few, many].map(({ time }) => (time / 1000).toFixed(1)).join(' to ');
  const megabytes = [few, many].map(({ memory }) => memory.toFixed(0)).join(' to ');
  const memory = `${verdict(many.memory / few.memory, 1.5)}${many.memory >= 1000 ? '; OVER 1 GB' : ''}`;
  return [
    { name: `${name}: time`, value: `${seconds} s; ${verdict(many.time / few.time, 11)}` },
    { name: `${name}: memory`, value: `${megabytes} MB; ${memory}` },
  ];
}
