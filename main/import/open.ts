import { hasBytes } from '../../codec/bytes/bytes.ts';
import { HuefaxError } from '../../codec/errors.ts';
import { findReader } from '../../codec/formats/readers.ts';
import { isTiff } from '../../codec/formats/tiff/read.ts';
import { bytesOnDisk } from './piecewise.ts';
import { openPdf } from './pdf/open-pdf.ts';
import { findPictureFormat } from './pictures/formats.ts';
import { picturePage } from './pictures/picture.ts';
import { pnmPage } from './pictures/pnm.ts';
import { openLargeTiff, openTiff } from './pictures/tiff.ts';
import { readHeadOfLarge, readSourceFile } from './read-file.ts';
import { sourceOf, type SampledPage } from './source-of.ts';
import type { OpenSource, SourceFile } from './source.ts';

/** Mail gateways and web servers leave headers before a PDF. Viewers look through 1 kB of them; some are longer. */
const PDF_JUNK_BYTES = 16_384;
/** A PDF or TIFF larger than this is read as its pages need it, so that memory does not grow with the file. */
const LARGE_FILE_BYTES = 2 ** 22;

/** Junk before a PDF can pass for a fax format that has no signature. */
function findPdfStart(data: Buffer): number | undefined {
  const start = data.toString('latin1', 0, PDF_JUNK_BYTES).search(/%PDF-\d/);
  if (start < 0 || hasBytes(data, 'PK\x03\x04')) return undefined;
  return findReader(data)?.container === 'tiff' || findPictureFormat(data) ? undefined : start;
}

function whatItIsInstead(data: Buffer): string {
  if (hasBytes(data, 'PK\x03\x04') || hasBytes(data, [0xd0, 0xcf, 0x11, 0xe0]) || hasBytes(data, '{\\rtf')) {
    return 'this is an office document or an archive, not a picture or a PDF; save it as a PDF first';
  }
  if (/^\W*<(!doctype html|html)/i.test(data.toString('latin1', 0, 100))) {
    return 'this is a web page, not a picture or a PDF';
  }
  return 'this is not a picture, a PDF or a fax file that Huefax reads';
}

/** Nothing unless the file is a large PDF or TIFF, which stays on the disk. */
export async function openIfLarge({ path, password }: SourceFile): Promise<OpenSource | undefined> {
  const head = await readHeadOfLarge(path, LARGE_FILE_BYTES, PDF_JUNK_BYTES);
  if (head && isTiff(head)) return openLargeTiff(path);
  const start = head && findPdfStart(head);
  return start === undefined ? undefined : openPdf(bytesOnDisk(path, start), password);
}

/** Opens a file of any kind that Huefax reads, recognised by its content. */
export async function openSource(file: SourceFile): Promise<OpenSource> {
  return (await openIfLarge(file)) ?? openData(await readSourceFile(file.path), file.password);
}

export async function openData(data: Buffer, password?: string): Promise<OpenSource> {
  const reader = findReader(data);
  if (reader?.container === 'tiff') return openTiff(data);

  const format = reader ? undefined : findPictureFormat(data);
  if (format) return sourceOf(format.container, [picturePage(await format.read(data))]);

  const pdfStart = findPdfStart(data);
  if (pdfStart !== undefined) return openPdf(data.subarray(pdfStart), password);

  if (!reader) throw new HuefaxError('unsupported', whatItIsInstead(data));
  const document = await reader.read(data);
  const pages: readonly SampledPage[] = reader.container === 'pnm' ? document.pages.map(pnmPage) : document.pages;
  return sourceOf(reader.container, pages, () => document.structure());
}
