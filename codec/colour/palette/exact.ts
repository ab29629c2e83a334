import type { IndexedRaster, RgbRaster } from '../../raster/raster.ts';
import { srgbToLab } from '../lab.ts';
import { createIndices, tidyRaster } from './indexed.ts';

/** The picture in its own colours, or nothing if it has more than `most`. */
export function exactColours(raster: RgbRaster, most: number): IndexedRaster | undefined {
  const { width, height, data } = raster;
  const entries = new Map<number, number>();
  const indices = createIndices(width * height, most);
  for (let i = 0, at = 0, previous = -1, entry = 0; i < indices.length; i++, at += 3) {
    const colour = (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
    if (colour !== previous) {
      entry = entries.get(colour) ?? entries.size;
      if (entry === most) return undefined;
      if (entry === entries.size) entries.set(colour, entry);
      previous = colour;
    }
    indices[i] = entry;
  }
  const palette = [...entries.keys()].map((colour) => srgbToLab([colour >> 16, (colour >> 8) & 255, colour & 255]));
  return tidyRaster(raster, indices, palette);
}

/** Tells flat art from grey scans and smoothed type, which also have few colours, but as single pixels between others. */
export function isFlatArt({ data }: IndexedRaster): boolean {
  let runs = 1;
  let lonePixels = 0;
  for (let i = 1; i < data.length - 1; i++) {
    if (data[i] === data[i - 1]) continue;
    runs++;
    if (data[i] !== 0 && data[i] !== data[i + 1] && data[i - 1] !== data[i + 1]) lonePixels++;
  }
  return lonePixels < runs / 4 && runs < data.length / 8;
}
