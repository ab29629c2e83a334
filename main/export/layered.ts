import { exactColours, isFlatArt } from '../../codec/colour/palette/exact.ts';
import { LAYER_LIMITS } from '../../codec/formats/layers/limits.ts';
import { allowedReductions } from '../../codec/formats/layers/reductions.ts';
import { layersOf } from '../../codec/mrc/layers.ts';
import { separatePage } from '../../codec/mrc/separate.ts';
import type { Separation } from '../../codec/mrc/separation.ts';
import { layersOfPalette } from '../../codec/raster/palette-layers.ts';
import { padTone, sameSize } from '../../codec/raster/pad.ts';
import type { LayeredRaster, RgbRaster } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import type { ExportPlan, Way } from './plan.ts';
import { reduceColours } from './reduce.ts';
import type { RenderedPage } from './render.ts';

/** A page drawn in no more flat colours than this is its own separation, and is kept pixel for pixel. */
const FEW_INKS = 32;

/** `auto` tries both kinds of layers on one page, and separating it is the slow part. */
const separations = new WeakMap<RenderedPage, Separation>();

function separationOf(page: RenderedPage, sheet: RgbRaster, { settings: { quality } }: ExportPlan): Separation {
  const separation = separations.get(page) ?? separatePage(sheet, { quality });
  separations.set(page, separation);
  return separation;
}

function fitsAsItIs({ overlays, background }: LayeredRaster, { coding }: Way, hasPictures: boolean): boolean {
  const pictured = overlays.filter(({ paint }) => paint.pictures.length > 0).length;
  if (!hasPictures) return pictured === 0 && background.pictures.length === 0;
  return coding === 'mrc' ? overlays.length <= 1 : pictured <= 1 && overlays.length <= LAYER_LIMITS.overlays;
}

/** The whole sheet as layers, for the codings `tags` and `mrc`. */
export function makeLayers(page: RenderedPage, plan: ExportPlan, way: Way): LayeredRaster {
  const { content, layout } = page;
  const { container, settings } = plan;
  const pictures = container.flatColoursOnly !== true;
  if (way.colour === 'palette') {
    const indexed = reduceColours(content, layout.sheet, way, plan);
    if (indexed.kind === 'indexed') return layersOfPalette(indexed);
  }
  if (content.kind === 'layered' && sameSize(content, layout.sheet) && fitsAsItIs(content, way, pictures))
    return content;

  const sheet = toRgb(padTone(toRgb(content), layout.sheet));
  const exact = way.coding === 'tags' ? exactColours(sheet, FEW_INKS) : undefined;
  if (exact && (content.kind === 'indexed' || content.kind === 'bilevel' || isFlatArt(exact)))
    return layersOfPalette(exact);
  return layersOf(sheet, separationOf(page, sheet, plan), {
    quality: settings.quality,
    foreground: way.coding === 'tags' ? 'tags' : 'picture',
    pictures,
    reductions: allowedReductions(container.id, layout.dpi),
  });
}
