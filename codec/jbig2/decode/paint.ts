/** The colours of a page that uses the colour extension. What no ink covers is transparent, and shown as white. */
import { srgbToLab, type Rgb } from '../../colour/lab.ts';
import { createIndices, MOST_COLOURS } from '../../colour/palette/indexed.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { IndexedRaster, Resolution, RgbRaster } from '../../raster/raster.ts';
import { eightPixels } from '../bitmaps.ts';
import type { Budget } from '../limits.ts';
import type { Point } from '../model.ts';

export interface PlacedBitmap extends Point {
  readonly bitmap: Bitmap;
}

/** Ink on the page wherever both this bitmap and its region's are black. */
export interface Stroke extends PlacedBitmap {
  readonly region: PlacedBitmap;
  /** As 0xRRGGBB. */
  readonly colour: number;
}

const PAPER = 0xffffff;

export const rgbOf = (colour: number): Rgb => [colour >> 16, (colour >> 8) & 0xff, colour & 0xff];

function pixelsOf({ bitmap, x, y }: PlacedBitmap, column: number, row: number): number {
  return eightPixels(bitmap.data, (row - y) * bitmap.stride, bitmap.stride, column * 8 - x);
}

function paint(inks: Uint8Array | Uint16Array | Uint32Array, mask: Bitmap, stroke: Stroke, ink: number): void {
  const { bitmap, x, y, region } = stroke;
  const left = Math.max(0, x, region.x);
  const right = Math.min(mask.width, x + bitmap.width, region.x + region.bitmap.width);
  const bottom = Math.min(mask.height, y + bitmap.height, region.y + region.bitmap.height);
  for (let row = Math.max(0, y, region.y); row < bottom && left < right; row++) {
    for (let column = left >> 3; column * 8 < right; column++) {
      let pixels = mask.data[row * mask.stride + column];
      if (pixels !== 0) pixels &= pixelsOf(stroke, column, row) & pixelsOf(region, column, row);
      for (const start = row * mask.width + column * 8; pixels !== 0; pixels &= pixels - 1) {
        inks[start + Math.clz32(pixels & -pixels) - 24] = ink;
      }
    }
  }
}

/** `mask` is the finished page in black and white. Later strokes cover earlier ones. Entry 0 is the paper. */
export function paintPage(
  mask: Bitmap,
  strokes: readonly Stroke[],
  dpi: Resolution,
  budget: Budget,
): IndexedRaster | RgbRaster {
  const { width, height } = mask;
  const indices = new Map([[PAPER, 0]]);
  for (const { colour, bitmap } of strokes) {
    if (!indices.has(colour)) indices.set(colour, indices.size);
    budget.draw(mask, bitmap, 2);
  }

  if (indices.size <= MOST_COLOURS) {
    const data = createIndices(width * height, indices.size);
    for (const stroke of strokes) paint(data, mask, stroke, indices.get(stroke.colour) ?? 0);
    const palette = Array.from(indices.keys(), (colour) => srgbToLab(rgbOf(colour)));
    return { kind: 'indexed', width, height, dpi, data, palette };
  }

  budget.spend(width * height, width * height * 4);
  const inks = new Uint32Array(width * height).fill(PAPER);
  for (const stroke of strokes) paint(inks, mask, stroke, stroke.colour);
  const data = new Uint8Array(inks.length * 3);
  for (let i = 0; i < inks.length; i++) {
    data[i * 3] = inks[i] >> 16;
    data[i * 3 + 1] = inks[i] >> 8;
    data[i * 3 + 2] = inks[i];
  }
  return { kind: 'rgb', width, height, dpi, data };
}
