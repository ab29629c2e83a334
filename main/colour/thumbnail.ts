import type { Raster } from '../../codec/raster/raster.ts';
import { resampleByArea } from '../../codec/raster/resample.ts';
import { toTone } from '../../codec/raster/to-srgb.ts';
import { turnRaster } from '../../codec/raster/turn.ts';
import type { PageRecipe } from '../engine/engine.ts';
import { thumbnailSize } from '../export/layout.ts';
import { planExport } from '../export/plan.ts';
import { renderPage } from '../export/render.ts';
import type { OpenSource } from '../import/source.ts';
import { recolour } from './recolour.ts';

/** The coarsest at which strokes still have their ink's colour, by which the edits know them. */
const DPI = { x: 100, y: 100 };

/** The page with its colour edits but no paper, `longSide` long. */
export async function colouredThumbnail(source: OpenSource, recipe: PageRecipe, longSide: number): Promise<Raster> {
  const plan = planExport({ container: 'png', paper: 'keep', dpi: DPI });
  const compose = recipe.compose && { ...recipe.compose, paper: undefined, margin: undefined, threshold: undefined };
  const page = await renderPage(source, { ...recipe, compose, documentCompose: undefined }, plan);
  const upright = turnRaster(recolour(page, plan).content, -page.layout.turnsToFit);
  const { width, height, dpi } = upright;
  const size = thumbnailSize({ ...source.pages[recipe.index], width, height, dpi }, longSide);
  return { ...resampleByArea(toTone(upright), size), dpi: { x: 1, y: 1 } };
}
