import type { Quality } from '../../formats/options.ts';
import { asRgb, colourKey, toLabPlanes } from '../../page/planes.ts';
import type { IndexedRaster, ToneRaster } from '../../raster/raster.ts';
import { exactColours } from './exact.ts';
import { checkColourCount, tidyRaster } from './indexed.ts';
import { mapToPalette } from './map.ts';
import { quantise } from './quantise.ts';

export interface PaletteOptions {
  readonly colours?: number;
  readonly quality?: Quality;
}

export function paletteRaster(raster: ToneRaster, { colours = 8 }: PaletteOptions = {}): IndexedRaster {
  checkColourCount(colours, 2);
  const exact = exactColours(asRgb(raster), colours);
  if (exact) return exact;
  const planes = toLabPlanes(raster);
  const keys = Uint32Array.from({ length: Math.ceil(planes.l.length / 7) }, (_, i) => colourKey(planes, i * 7));
  const palette = quantise(keys, { fixed: [], most: colours, error: 0 });
  return tidyRaster(raster, mapToPalette(raster, palette).data, palette);
}
