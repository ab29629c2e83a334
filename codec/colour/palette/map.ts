import { colourKey, toLabPlanes } from '../../page/planes.ts';
import type { IndexedRaster, ToneRaster } from '../../raster/raster.ts';
import type { Lab } from '../lab.ts';
import { checkColourCount, createIndices } from './indexed.ts';
import { NearestEntry } from './nearest.ts';

export function mapToPalette(raster: ToneRaster, palette: readonly Lab[]): IndexedRaster {
  checkColourCount(palette.length, 1);
  const { width, height, dpi } = raster;
  const planes = toLabPlanes(raster);
  const nearest = new NearestEntry(palette);
  const data = createIndices(width * height, palette.length);
  for (let i = 0; i < data.length; i++) data[i] = nearest.toKey(colourKey(planes, i));
  return { kind: 'indexed', width, height, dpi, data, palette };
}
