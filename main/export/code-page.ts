import { CODINGS } from '../../codec/formats/codings.ts';
import type { CodedPage, WrittenPage } from '../../codec/formats/container.ts';
import type { Coding, CodingOptions, ColourMode } from '../../codec/formats/options.ts';
import type { Raster } from '../../codec/raster/raster.ts';
import type { Note, PageReport } from '../engine/engine.ts';
import { lineSeconds } from './line-time.ts';
import { FAX_WIDTHS, lineWidthAt, sameResolution } from './paper.ts';
import { candidateCodings, resolutionsOf, type ExportPlan } from './plan.ts';
import { colourModeOf, isBlackOnWhite, reduceColours } from './reduce.ts';
import type { RenderedPage } from './render.ts';
import { digestOf, verifyLikeness } from './verify.ts';

export interface FinishedPage {
  readonly coded: CodedPage;
  /** Of the pixels that the file must decode to. */
  readonly digest: string;
  readonly report: PageReport;
}

function codingOptions({ settings }: ExportPlan, coding: Coding): CodingOptions {
  const { bits, interleave, quality, subsampling, huffman, restartInterval, uncompressed } = settings;
  return { coding, bits, interleave, quality, subsampling, huffman, restartInterval, uncompressed };
}

function sheetOf({ content, layout, sourceColour }: RenderedPage, plan: ExportPlan): Raster {
  const reduce = (colour: ColourMode | undefined): Raster => reduceColours(content, layout.sheet, colour, plan);
  if (plan.colour !== undefined || plan.coding !== 'auto') return reduce(plan.colour);
  if (sourceColour === 'bw') return reduce('bw');
  const inks = reduce('palette');
  return inks.kind === 'indexed' && isBlackOnWhite(inks) ? reduce('bw') : inks;
}

function nonstandardNotes({ width, dpi, coding, caveat }: CodedPage, plan: ExportPlan): Note[] {
  if (plan.container.colourSpace !== 'cielab') return [];
  const isStandard =
    resolutionsOf(plan.container, coding).some((resolution) => sameResolution(resolution, dpi)) &&
    FAX_WIDTHS.some((lineWidth) => lineWidthAt(lineWidth, dpi.x) === width);
  const text = `A page ${width} pixels wide at ${Math.round(dpi.x)} x ${Math.round(dpi.y)} dpi is not a fax size, so a fax machine or server may refuse it.`;
  if (!isStandard) return [{ kind: 'nonstandard', text }];
  return caveat === undefined ? [] : [{ kind: 'nonstandard', text: caveat }];
}

export async function codePage(page: RenderedPage, plan: ExportPlan): Promise<FinishedPage> {
  const { writer } = await plan.container.load();
  const sheet = sheetOf(page, plan);
  const raster = plan.container.adapt?.(sheet) ?? sheet;
  const colour = colourModeOf(sheet);
  const coded = candidateCodings(plan, colour)
    .map((coding) => writer.code(raster, codingOptions(plan, coding)))
    .reduce((smallest, other) => (other.data.length < smallest.data.length ? other : smallest));
  const { width, height, dpi, coding, data } = coded;
  const notes = [...page.notes, ...nonstandardNotes(coded, plan)];
  const report = { width, height, dpi, coding, colour, bytes: data.length, seconds: lineSeconds(data.length), notes };
  if (!CODINGS[coding].lossy) return { coded, digest: digestOf(raster), report };
  const { raster: decoded } = (await writeAndRead(coded, plan)).decode();
  verifyLikeness(raster, decoded);
  return { coded, digest: digestOf(decoded), report };
}

export async function wrapPages(pages: readonly CodedPage[], plan: ExportPlan): Promise<Uint8Array> {
  const { writer } = await plan.container.load();
  return writer.wrap(pages, codingOptions(plan, pages[0].coding));
}

/** The page as it comes back from a file of its own. */
export async function writeAndRead(page: CodedPage, plan: ExportPlan): Promise<WrittenPage> {
  const codec = await plan.container.load();
  return (await codec.readBack(await wrapPages([page], plan)))[0];
}
