import { sameSize } from '../../codec/raster/pad.ts';
import type { Raster, Size } from '../../codec/raster/raster.ts';
import { resampleByArea } from '../../codec/raster/resample.ts';
import { toTone } from '../../codec/raster/to-srgb.ts';
import { turnRaster, turnSize } from '../../codec/raster/turn.ts';
import type { DecodedPage } from '../../codec/formats/container.ts';
import type { ColourMode } from '../../codec/formats/options.ts';
import { checkDimensions } from '../../codec/limits.ts';
import type { Note, PageRecipe } from '../engine/engine.ts';
import type { OpenSource } from '../import/source.ts';
import { layOut, type Layout } from './layout.ts';
import { layoutRules, type ExportPlan } from './plan.ts';

/** A page at its final size and way up, before margins and colour reduction. */
export interface RenderedPage {
  readonly content: Raster;
  /** Resampling turns black and white to greys; this says what it was. */
  readonly sourceColour: ColourMode;
  readonly layout: Layout;
  readonly notes: readonly Note[];
}

export async function decodeAtSize(source: OpenSource, index: number, size: Size): Promise<DecodedPage> {
  const { raster, repairedLines } = await source.decode(index, size);
  return { raster: sameSize(raster, size) ? raster : resampleByArea(toTone(raster), size), repairedLines };
}

export async function renderPage(source: OpenSource, recipe: PageRecipe, plan: ExportPlan): Promise<RenderedPage> {
  const page = source.pages[recipe.index];
  const layout = layOut(page, recipe.turns, layoutRules(plan, page.colour));
  checkDimensions(layout.sheet.width, layout.sheet.height);
  const turns = recipe.turns + layout.turnsToFit;
  const { raster, repairedLines } = await decodeAtSize(source, recipe.index, turnSize(layout.content, turns));
  const notes = [...layout.notes];
  if (repairedLines > 0) {
    const lines = repairedLines === 1 ? '1 damaged line was' : `${repairedLines} damaged lines were`;
    const text = `${lines} repaired, or left blank where nothing could be saved.`;
    notes.push({ kind: 'repaired', text });
  }
  return { content: { ...turnRaster(raster, turns), dpi: layout.dpi }, sourceColour: page.colour, layout, notes };
}
