import type { FilePiece } from '../../codec/bytes/file-bytes.ts';
import { CODINGS } from '../../codec/formats/codings.ts';
import type { CodedPage, PageList, WrittenPage } from '../../codec/formats/container.ts';
import type { CodedLayers } from '../../codec/formats/layers/model.ts';
import type { Coding, CodingOptions } from '../../codec/formats/options.ts';
import type { Raster } from '../../codec/raster/raster.ts';
import type { Note, PageReport } from '../engine/engine.ts';
import { lineSeconds } from './line-time.ts';
import { FAX_WIDTHS, lineWidthAt, sameResolution } from './paper.ts';
import { resolutionsOf, type ExportPlan } from './plan.ts';
import type { Sheet } from './sheet.ts';
import { digestOf, verifyLikeness } from './verify.ts';

export interface FinishedPage {
  readonly coded: CodedPage;
  /** Of the pixels that the file must decode to. */
  readonly digest: string;
  readonly report: PageReport;
}

function codingOptions({ settings }: ExportPlan, coding: Coding): CodingOptions {
  // Lossy symbols are in the sheet by now, and the writer must not match again.
  const options = { ...settings, coding, lossySymbols: false };
  return options;
}

/** pdf.js refuses a profiles segment, Poppler misreads Huffman symbols, and no viewer knows the extended template. */
function viewerNotes({ container, settings }: ExportPlan): Note[] {
  if (container.id !== 'pdf' || (settings.profile === undefined && !settings.extendedTemplate)) return [];
  const feature = settings.extendedTemplate ? 'the extended template' : 'a profile';
  return [{ kind: 'nonstandard', text: `Many PDF viewers cannot show JBIG2 with ${feature}.` }];
}

function nonstandardNotes({ width, dpi, coding, caveat }: CodedPage, plan: ExportPlan): Note[] {
  if (plan.container.colourSpace !== 'cielab')
    return caveat === undefined ? [] : [{ kind: 'nonstandard', text: caveat }];
  const isStandard =
    resolutionsOf(plan.container, coding).some((resolution) => sameResolution(resolution, dpi)) &&
    FAX_WIDTHS.some((lineWidth) => lineWidthAt(lineWidth, dpi.x) === width);
  const text = `A page ${width} pixels wide at ${Math.round(dpi.x)} x ${Math.round(dpi.y)} dpi is not a fax size, so a fax machine or server may refuse it.`;
  if (!isStandard) return [{ kind: 'nonstandard', text }];
  return caveat === undefined ? [] : [{ kind: 'nonstandard', text: caveat }];
}

/** What a lossy coding gives back is known only by decoding it; pass `decoded` where that has been done. */
export async function finishPage(
  sheet: Sheet,
  coded: CodedPage,
  bytes: number,
  plan: ExportPlan,
  decoded?: Raster,
): Promise<FinishedPage> {
  const { width, height, dpi, coding } = coded;
  const { colour, choice } = sheet;
  const notes = [...sheet.notes, ...nonstandardNotes(coded, plan), ...viewerNotes(plan)];
  const { layers } = coded as Partial<CodedLayers>;
  const report = { width, height, dpi, coding, colour, bytes, seconds: lineSeconds(bytes), notes, choice, layers };
  if (!CODINGS[coding].lossy) return { coded, digest: digestOf(sheet.raster), report };
  const expected = decoded ?? (await writeAndRead(coded, plan)).decode().raster;
  verifyLikeness(sheet.raster, expected);
  return { coded, digest: digestOf(expected), report };
}

/** What pages share is counted evenly among them. */
const bytesOf = ({ data, shared }: CodedPage, sharers: number): number =>
  data.length + Math.round((shared?.length ?? 0) / sharers);

export async function codeAlone(sheet: Sheet, plan: ExportPlan): Promise<{ coded: CodedPage; bytes: number }> {
  const { writer } = await plan.container.load();
  const coded = writer.code(sheet.raster, codingOptions(plan, sheet.coding));
  return { coded, bytes: bytesOf(coded, 1) };
}

/** All the sheets have one coding. */
export async function codeSheets(sheets: readonly Sheet[], plan: ExportPlan): Promise<FinishedPage[]> {
  const { writer } = await plan.container.load();
  const options = codingOptions(plan, sheets[0].coding);
  const rasters = sheets.map(({ raster }) => raster);
  const together = rasters.length > 1 ? writer.codeTogether?.(rasters, options) : undefined;
  const pages = together ?? rasters.map((raster) => writer.code(raster, options));
  return Promise.all(
    pages.map((coded, i) => finishPage(sheets[i], coded, bytesOf(coded, together?.length ?? 1), plan)),
  );
}

export async function wrapPages(pages: readonly CodedPage[], plan: ExportPlan): Promise<Uint8Array> {
  const { writer } = await plan.container.load();
  return writer.wrap(pages, codingOptions(plan, pages[0].coding));
}

/** The same file as `wrapPages` gives. A container that can, holds only a page at a time. */
export async function wrapInPieces(pages: PageList<CodedPage>, plan: ExportPlan): Promise<Iterable<FilePiece>> {
  const { writer } = await plan.container.load();
  return writer.wrapInPieces?.(pages) ?? [{ at: 0, bytes: await wrapPages([...pages], plan) }];
}

/** The page as it comes back from a file of its own. */
export async function writeAndRead(page: CodedPage, plan: ExportPlan): Promise<WrittenPage> {
  const codec = await plan.container.load();
  return codec.readBack(await wrapPages([page], plan))[0];
}
