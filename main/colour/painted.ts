/** A page's pixels once each entry of its ink map has its outcome. */
import type { Lab } from '../../codec/colour/lab.ts';
import { diffuseToPalette } from '../../codec/colour/palette/diffuse.ts';
import { createIndices, tidyRaster } from '../../codec/colour/palette/indexed.ts';
import { addTones } from '../../codec/colour/palette/tones.ts';
import { toLabPlanes } from '../../codec/page/planes.ts';
import { createBitmap, setPixel, type Bitmap } from '../../codec/raster/bitmap.ts';
import type { IndexedRaster, LayeredRaster, Overlay, Raster } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import type { PaletteEdits } from './edits.ts';
import type { InkMap } from './ink-map.ts';
import type { Entry, Outcome } from './inks.ts';
import { repaint } from './repaint.ts';

export interface Painted {
  readonly map: InkMap;
  /** One for each of the map's entries. */
  readonly outcomes: readonly Outcome[];
}

/** A tagged file keeps its masks: a retagged symbol only moves to the overlay of its new ink. */
function paintLayers(source: LayeredRaster, { map, outcomes }: Painted): LayeredRaster {
  const { width, height, background, overlays } = source;
  const own = overlays.map(({ mask }): Bitmap => ({ ...mask, data: Uint8Array.from(mask.data) }));
  const masks = [...own, ...outcomes.slice(own.length + 1).map(() => createBitmap(width, height))];
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      if (map.indices[i] <= own.length) continue;
      setPixel(masks[map.indices[i] - 1], x, y);
      for (const { data, stride } of own) data[y * stride + (x >> 3)] &= ~(0x80 >> (x & 7));
    }
  }
  const painted = masks.flatMap((mask, layer): Overlay[] => {
    const { colour, dropped } = outcomes[layer + 1];
    const isShown = !dropped && mask.data.some((byte) => byte !== 0);
    return isShown ? [{ mask, paint: { colour, pictures: overlays.at(layer)?.paint.pictures ?? [] } }] : [];
  });
  return { ...source, background: { ...background, colour: outcomes[0].colour }, overlays: painted };
}

/** A file's own palette keeps its order, and its pixels their indices. */
export function paintContent(content: Raster, painted: Painted): Raster {
  const { map, outcomes } = painted;
  if (!outcomes.some(({ changed }) => changed)) return content;
  if (map.origin === 'found') return repaint(toRgb(content), map, outcomes);
  if (map.origin === 'layers' && content.kind === 'layered') return paintLayers(content, painted);
  const { width, height, dpi } = content;
  const data = createIndices(map.indices.length, outcomes.length);
  data.set(map.indices);
  return { kind: 'indexed', width, height, dpi, data, palette: outcomes.map(({ colour }) => colour) };
}

function pixelsOfKind({ indices, entries }: InkMap, wanted: Entry['kind']): Uint8Array {
  const isWanted = Uint8Array.from(entries, ({ kind }) => Number(kind === wanted));
  const chosen = new Uint8Array(indices.length);
  for (let i = 0; i < chosen.length; i++) chosen[i] = isWanted[indices[i]];
  return chosen;
}

/** `content` is painted already. Entries that `colours` leaves to spare go to the edges of strokes. */
export function paintPalette(
  content: Raster,
  { map, outcomes }: Painted,
  { dither, table }: PaletteEdits,
  { original, colours = 0 }: { original: Raster; colours: number | undefined },
): IndexedRaster {
  const listed = new Map([...outcomes.map(({ colour }) => colour), ...(table ?? [])].map((lab) => [lab.join(), lab]));
  const names = [...listed.keys()];
  const renumbered = Uint16Array.from(outcomes, ({ colour }) => names.indexOf(colour.join()));
  const indices = map.indices.map((entry) => renumbered[entry]);
  const rgb = toRgb(content);
  let palette: readonly Lab[] = [...listed.values()];
  if (!table && colours > palette.length) {
    const goal = { most: colours - palette.length, error: 1, stickiness: 0 };
    palette = addTones(toLabPlanes(rgb), pixelsOfKind(map, 'ink'), indices, palette, goal);
  }
  if (dither) {
    // A loaded palette has flattened the pictures' tones; the dots must mix the true ones.
    const planes = toLabPlanes(table ? toRgb(original) : rgb);
    diffuseToPalette(planes, pixelsOfKind(map, 'picture'), palette, indices);
  }
  const paper = map.entries.findIndex(({ kind }) => kind === 'paper');
  return tidyRaster(rgb, indices, palette, paper < 0 ? -1 : renumbered[paper]);
}
