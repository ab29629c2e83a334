import type { Lab } from '../../codec/colour/lab.ts';
import { ownColours, pageInks } from '../../codec/colour/palette/document.ts';
import { countEntries } from '../../codec/colour/palette/indexed.ts';
import { apart } from '../../codec/page/planes.ts';
import { unpackBitmap } from '../../codec/raster/bitmap.ts';
import type { LayeredRaster, Raster, Samples, Size } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import type { RenderedPage } from '../export/render.ts';
import type { ExportSettings } from '../export/settings.ts';
import { withShades } from './shades.ts';
import { applyCuts } from './cuts.ts';
import { paletteEditsOf } from './edit-facts.ts';
import { keptInks, WHITE, type Entry } from './inks.ts';
import { regionsOn } from './places.ts';

/** Which colour each pixel of a page's content is drawn in, before any is changed. */
export interface InkMap extends Size {
  readonly indices: Uint16Array;
  readonly entries: readonly Entry[];
  /** `file` and `layers` are the source's own; `exact` is flat art; `found` is an estimate of a scan's inks. */
  readonly origin: 'file' | 'layers' | 'exact' | 'found';
}

/** Paper is what covers most of a page, if that is light. */
export const isPaper = ([lightness]: Lab, share: number): boolean => share >= 0.4 && lightness >= 55;

function flatMap({ width, height }: Size, data: Samples, palette: readonly Lab[], origin: InkMap['origin']): InkMap {
  const counts = countEntries(data, palette.length);
  const commonest = counts.reduce((best, count, entry) => (count > counts[best] ? entry : best), 0);
  const hasPaper = isPaper(palette[commonest], counts[commonest] / data.length);
  const entries = palette.map((colour, entry): Entry => {
    return { colour, kind: hasPaper && entry === commonest ? 'paper' : 'ink', pixels: counts[entry] };
  });
  return { width, height, indices: Uint16Array.from(data), entries, origin };
}

/** For each pixel: 0 where the background shows, and n for the nth overlay. */
export function topmostOverlays({ width, height, overlays }: LayeredRaster): Uint16Array {
  const indices = new Uint16Array(width * height);
  overlays.forEach(({ mask }, layer) => {
    const shown = unpackBitmap(mask);
    for (let i = 0; i < shown.length; i++) if (shown[i] === 1) indices[i] = layer + 1;
  });
  return indices;
}

function layerMap(layers: LayeredRaster): InkMap {
  const { width, height, background, overlays } = layers;
  const indices = topmostOverlays(layers);
  const counts = countEntries(indices, overlays.length + 1);
  const entries = [background, ...overlays.map(({ paint }) => paint)].map(({ colour, pictures }, entry): Entry => {
    return { colour, kind: pictures.length > 0 ? 'coded' : entry === 0 ? 'paper' : 'ink', pixels: counts[entry] };
  });
  return { width, height, indices, entries, origin: 'layers' };
}

function ownMap(content: Raster, colours: number | undefined): InkMap | undefined {
  if (content.kind === 'bilevel') return flatMap(content, unpackBitmap(content), [WHITE, [0, 0, 0]], 'exact');
  if (content.kind === 'indexed' && content.palette.length <= (colours ?? Infinity))
    return flatMap(content, content.data, content.palette, 'file');
  const hasTags = content.kind === 'layered' && content.overlays.some(({ paint }) => paint.pictures.length === 0);
  return hasTags && colours === undefined ? layerMap(content) : undefined;
}

function uncutMap(page: RenderedPage, settings: ExportSettings): InkMap {
  const { content, recipe } = page;
  const { colours, quality } = settings;
  const regions = regionsOn(page);
  const own = content.kind === 'layered' && regions.length > 0 ? undefined : ownMap(content, colours);
  if (own) return own;
  const rgb = toRgb(content);
  const exact = ownColours(rgb, colours);
  if (exact) return flatMap(exact, exact.data, exact.palette, 'exact');

  const kept = keptInks(recipe, colours);
  const isKept = (colour: Lab): boolean => kept.some((key) => apart(key.colour, colour) <= key.reach);
  const { indices, entries } = pageInks(rgb, { colours, quality, regions, isKept });
  const counts = countEntries(indices, entries.length);
  const used = [...entries.keys()].filter((entry) => counts[entry] > 0);
  const renumbered = Uint16Array.from(entries, (_, entry) => used.indexOf(entry));
  for (let i = 0; i < indices.length; i++) indices[i] = renumbered[indices[i]];
  const { width, height } = content;
  const counted = used.map((entry) => ({ ...entries[entry], pixels: counts[entry] }));
  return { width, height, indices, entries: withShades(counted, indices, content), origin: 'found' };
}

export function inkMapOf(page: RenderedPage, settings: ExportSettings): InkMap {
  const { cuts = [] } = paletteEditsOf(page.recipe);
  const map = uncutMap(page, settings);
  return cuts.length > 0 ? applyCuts(map, toRgb(page.content), cuts) : map;
}
