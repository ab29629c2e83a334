import { packBitmap } from '../raster/bitmap.ts';
import { bilevelRaster, type BilevelRaster, type ToneRaster } from '../raster/raster.ts';
import { toLabPlanes } from './planes.ts';

export function toBlackAndWhite(raster: ToneRaster): BilevelRaster {
  const black = toLabPlanes(raster).l.map((lightness) => (lightness < 140 ? 1 : 0));
  return bilevelRaster(packBitmap(black, raster.width, raster.height), raster.dpi);
}
