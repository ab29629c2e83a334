import { labToSrgb } from '../../codec/colour/lab.ts';
import { paletteRaster } from '../../codec/colour/palette/document.ts';
import { colourName } from '../../codec/colour/palette/names.ts';
import { encodePng } from '../../codec/formats/png.ts';
import { lostInks } from '../../codec/page/lost-inks.ts';
import { padIndexed } from '../../codec/raster/pad.ts';
import type { BilevelRaster, IndexedRaster, Raster } from '../../codec/raster/raster.ts';
import { turnRaster } from '../../codec/raster/turn.ts';
import type { Note, PagePreview, Picture, Swatch } from '../engine/engine.ts';
import { codePage, writeAndRead } from './code-page.ts';
import type { ExportPlan } from './plan.ts';
import { reduceColours } from './reduce.ts';
import type { RenderedPage } from './render.ts';
import { verifyPage } from './verify.ts';

/** Paper is what covers most of a page, if that is light. */
const LEAST_PAPER_SHARE = 0.4;
const DARKEST_PAPER = 55;

export function pictureOf(raster: Raster): Picture {
  const { width, height, dpi } = raster;
  return { width, height, dpi, png: encodePng(raster, raster.kind === 'rgb' ? 0 : 1) };
}

/** A page that goes on its side is still shown the way up that the person reads it. */
const shownUpright = (sheet: Raster, { layout }: RenderedPage): Picture =>
  pictureOf(turnRaster({ ...sheet, dpi: layout.dpi }, -layout.turnsToFit));

function swatchesOf({ data, palette }: IndexedRaster): Swatch[] {
  const counts = new Uint32Array(palette.length);
  for (let i = 0; i < data.length; i++) counts[data[i]]++;
  // The same colour may hold several indices where that codes smaller.
  const swatches = new Map<string, Swatch>();
  palette.forEach((lab, index) => {
    const share = (swatches.get(lab.join())?.share ?? 0) + counts[index] / data.length;
    if (share > 0) swatches.set(lab.join(), { lab, rgb: labToSrgb(lab), name: colourName(lab), share });
  });
  const [first, ...others] = [...swatches.values()].sort((a, b) => b.share - a.share);
  const isPaper = first.share >= LEAST_PAPER_SHARE && first.lab[0] >= DARKEST_PAPER;
  return [isPaper ? { ...first, name: 'Paper' } : first, ...others];
}

function lostInkNotes({ content, layout }: RenderedPage, mono: BilevelRaster): Note[] {
  if (content.kind !== 'rgb' && content.kind !== 'indexed') return [];
  const inks = padIndexed(content.kind === 'rgb' ? paletteRaster(content) : content, layout.sheet, 0);
  const names = new Set(lostInks(inks, mono).map((index) => colourName(inks.palette[index])));
  return [...names].map((name) => ({ kind: 'ink-lost', text: `${name} will not show in black and white.` }));
}

export function originalOf(page: RenderedPage, plan: ExportPlan): Picture {
  return shownUpright(reduceColours(page.content, page.layout.sheet, undefined, plan), page);
}

/** Goes through the whole export, so that what is shown is what the far end gets. */
export async function previewOf(page: RenderedPage, plan: ExportPlan): Promise<PagePreview> {
  const { coded, digest, report } = await codePage(page, plan);
  const raster = verifyPage(await writeAndRead(coded, plan), { digest, dpi: coded.dpi });
  return {
    ...report,
    notes: [...report.notes, ...(raster.kind === 'bilevel' ? lostInkNotes(page, raster) : [])],
    picture: shownUpright(raster, page),
    palette: raster.kind === 'indexed' ? swatchesOf(raster) : [],
  };
}
