import { paletteRaster } from '../../codec/colour/palette/document.ts';
import { colourName } from '../../codec/colour/palette/names.ts';
import { encodePng } from '../../codec/formats/png.ts';
import { lostInks } from '../../codec/page/lost-inks.ts';
import { padIndexed } from '../../codec/raster/pad.ts';
import type { BilevelRaster, Raster } from '../../codec/raster/raster.ts';
import { turnRaster } from '../../codec/raster/turn.ts';
import type { Note, PagePreview, Picture } from '../engine/engine.ts';
import { codeSheets, writeAndRead } from './code-page.ts';
import { withColourEdits } from './coloured.ts';
import { changesBetween } from './lossy-symbols.ts';
import type { ExportPlan } from './plan.ts';
import { isFinished, preparePage } from './prepare.ts';
import { reduceColours } from './reduce.ts';
import type { RenderedPage } from './render.ts';
import { swatchesOf } from './swatches.ts';
import { verifyPage } from './verify.ts';

export function pictureOf(raster: Raster): Picture {
  const { width, height, dpi } = raster;
  return { width, height, dpi, png: encodePng(raster, raster.kind === 'bilevel' || raster.kind === 'indexed' ? 1 : 0) };
}

/** A page that goes on its side is still shown the way up that the person reads it. */
export const shownUpright = (sheet: Raster, { layout }: RenderedPage): Picture =>
  pictureOf(turnRaster({ ...sheet, dpi: layout.dpi }, -layout.turnsToFit));

function lostInkNotes({ content, layout }: RenderedPage, mono: BilevelRaster): Note[] {
  if (content.kind !== 'rgb' && content.kind !== 'indexed') return [];
  const inks = padIndexed(content.kind === 'rgb' ? paletteRaster(content) : content, layout.sheet, 0);
  const names = new Set(lostInks(inks, mono).map((index) => colourName(inks.palette[index])));
  return [...names].map((name) => ({ kind: 'ink-lost', text: `${name} will not show in black and white.` }));
}

export function originalOf(page: RenderedPage, plan: ExportPlan): Picture {
  return shownUpright(
    reduceColours(page.content, page.layout.sheet, { coding: 'none', colour: undefined }, plan),
    page,
  );
}

/** Goes through the whole export, so that what is shown is what the far end gets. */
export async function previewOf(rendered: RenderedPage, plan: ExportPlan): Promise<PagePreview> {
  const page = await withColourEdits(rendered, plan);
  const prepared = await preparePage(page, plan);
  const { coded, digest, report } = isFinished(prepared) ? prepared : (await codeSheets([prepared], plan))[0];
  const exact = isFinished(prepared) ? undefined : prepared.exact;
  const raster = verifyPage(await writeAndRead(coded, plan), { digest, dpi: coded.dpi });
  return {
    ...report,
    notes: [...report.notes, ...(raster.kind === 'bilevel' ? lostInkNotes(page, raster) : [])],
    picture: shownUpright(raster, page),
    changes: exact && raster.kind === 'bilevel' ? shownUpright(changesBetween(exact, raster), page) : undefined,
    palette: swatchesOf(raster),
  };
}
