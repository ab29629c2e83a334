import { createBitmap } from './bitmap.ts';
import {
  bilevelRaster,
  createSamples,
  type BilevelRaster,
  type IndexedRaster,
  type Samples,
  type Size,
  type ToneRaster,
} from './raster.ts';

// Content goes to the top of the sheet, centred from side to side.
const leftMargin = (content: Size, sheet: Size): number => (sheet.width - content.width) >> 1;

export const sameSize = (a: Size, b: Size): boolean => a.width === b.width && a.height === b.height;

function copyRows(source: Samples, content: Size, target: Samples, sheet: Size, channels: number): void {
  const row = content.width * channels;
  const left = leftMargin(content, sheet);
  for (let y = 0; y < content.height; y++) {
    target.set(source.subarray(y * row, (y + 1) * row), (y * sheet.width + left) * channels);
  }
}

export function padBilevel(raster: BilevelRaster, sheet: Size): BilevelRaster {
  if (sameSize(raster, sheet)) return raster;
  const padded = createBitmap(sheet.width, sheet.height);
  const left = leftMargin(raster, sheet);
  const shift = left & 7;
  for (let y = 0; y < raster.height; y++) {
    for (let column = 0, to = y * padded.stride + (left >> 3); column < raster.stride; column++, to++) {
      const byte = raster.data[y * raster.stride + column];
      const spill = (byte << (8 - shift)) & 0xff;
      padded.data[to] |= byte >> shift;
      if (spill !== 0) padded.data[to + 1] = spill;
    }
  }
  return bilevelRaster(padded, raster.dpi);
}

export function padTone(raster: ToneRaster, sheet: Size): ToneRaster {
  if (sameSize(raster, sheet)) return raster;
  const channels = raster.kind === 'rgb' ? 3 : 1;
  const data = new Uint8Array(sheet.width * sheet.height * channels).fill(255);
  copyRows(raster.data, raster, data, sheet, channels);
  return { ...raster, width: sheet.width, height: sheet.height, data };
}

export function padIndexed(raster: IndexedRaster, sheet: Size, marginIndex: number): IndexedRaster {
  if (sameSize(raster, sheet)) return raster;
  const data = createSamples(sheet.width * sheet.height, Math.log2(raster.palette.length)).fill(marginIndex);
  copyRows(raster.data, raster, data, sheet, 1);
  return { ...raster, width: sheet.width, height: sheet.height, data };
}
