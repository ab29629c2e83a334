import { exactColours, isFlatArt } from '../../codec/colour/palette/exact.ts';
import { LAYER_LIMITS } from '../../codec/formats/layers/limits.ts';
import { allowedReductions } from '../../codec/formats/layers/reductions.ts';
import { layersOf } from '../../codec/mrc/layers.ts';
import type { Separation } from '../../codec/mrc/separation.ts';
import { layersOfPalette } from '../../codec/raster/palette-layers.ts';
import { sameSize } from '../../codec/raster/pad.ts';
import type { LayeredRaster } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import { FEW_INKS, separateSheet } from '../colour/symbols.ts';
import type { ColouredPage } from './coloured.ts';
import type { ExportPlan, Way } from './plan.ts';
import { reducePage } from './reduce.ts';
import { wholeSheetOf } from './whole.ts';

/** `auto` tries both kinds of layers on one page, and separating it is the slow part. */
const separations = new WeakMap<ColouredPage, Separation>();

function separationOf(page: ColouredPage, { settings }: ExportPlan): Separation {
  const separation = separations.get(page) ?? page.colouring?.separation() ?? separateSheet(page, settings);
  separations.set(page, separation);
  return separation;
}

function fitsAsItIs({ overlays, background }: LayeredRaster, { coding }: Way, hasPictures: boolean): boolean {
  const pictured = overlays.filter(({ paint }) => paint.pictures.length > 0).length;
  if (!hasPictures) return pictured === 0 && background.pictures.length === 0;
  return coding === 'mrc' ? overlays.length <= 1 : pictured <= 1 && overlays.length <= LAYER_LIMITS.overlays;
}

/** The whole sheet as layers, for the codings `tags` and `mrc`. */
export function makeLayers(page: ColouredPage, plan: ExportPlan, way: Way): LayeredRaster {
  const { content, layout } = page;
  const { container, settings } = plan;
  const pictures = container.flatColoursOnly !== true;
  if (way.colour === 'palette') {
    const indexed = reducePage(page, way, plan);
    if (indexed.kind === 'indexed') return layersOfPalette(indexed);
  }
  const isMarked = page.recipe.colour?.regions !== undefined;
  if (!isMarked && content.kind === 'layered' && sameSize(content, layout.sheet) && fitsAsItIs(content, way, pictures))
    return content;

  const sheet = toRgb(wholeSheetOf(page));
  const exact = way.coding === 'tags' && !isMarked ? exactColours(sheet, FEW_INKS) : undefined;
  if (exact && (content.kind === 'indexed' || content.kind === 'bilevel' || isFlatArt(exact)))
    return layersOfPalette(exact);
  return layersOf(sheet, separationOf(page, plan), {
    quality: settings.quality,
    foreground: way.coding === 'tags' ? 'tags' : 'picture',
    pictures,
    reductions: allowedReductions(container.id, layout.dpi),
  });
}
