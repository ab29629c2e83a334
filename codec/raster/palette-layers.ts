import { createBitmap, setPixel } from './bitmap.ts';
import type { IndexedRaster, LayeredRaster } from './raster.ts';

/** The same picture as flat inks, one for each entry in use, on a background of the commonest. */
export function layersOfPalette({ width, height, dpi, data, palette }: IndexedRaster): LayeredRaster {
  const counts = new Uint32Array(palette.length);
  for (let i = 0; i < data.length; i++) counts[data[i]]++;
  const paper = counts.reduce((commonest, count, entry) => (count > counts[commonest] ? entry : commonest), 0);
  const masks = palette.map((_, entry) =>
    entry !== paper && counts[entry] > 0 ? createBitmap(width, height) : undefined,
  );
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const mask = masks[data[at++]];
      if (mask) setPixel(mask, x, y);
    }
  }
  const overlays = masks.flatMap((mask, entry) =>
    mask ? [{ mask, paint: { colour: palette[entry], pictures: [] } }] : [],
  );
  return { kind: 'layered', width, height, dpi, background: { colour: palette[paper], pictures: [] }, overlays };
}
