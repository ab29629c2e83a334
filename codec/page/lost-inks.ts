import { HuefaxError } from '../errors.ts';
import { unpackBitmap } from '../raster/bitmap.ts';
import type { BilevelRaster, IndexedRaster } from '../raster/raster.ts';

export function lostInks(colour: IndexedRaster, mono: BilevelRaster): number[] {
  if (colour.width !== mono.width || colour.height !== mono.height) {
    throw new HuefaxError('usage', 'the colour and black-and-white pages differ in size');
  }
  const black = unpackBitmap(mono);
  const pixels = new Uint32Array(colour.palette.length);
  const shown = new Uint32Array(colour.palette.length);
  for (let i = 0; i < black.length; i++) {
    pixels[colour.data[i]]++;
    shown[colour.data[i]] += black[i];
  }
  return [...pixels.keys()].filter((entry) => entry > 0 && shown[entry] < pixels[entry] / 20);
}
