import type { Bitmap } from '../../raster/bitmap.ts';

/** The pixels whose neighbours on both sides fit in one word. */
export const BAND = 30;

/** The 32 pixels from (x, y), with white beyond the bitmap. */
export function pixelsFrom({ data, stride, height }: Bitmap, x: number, y: number): number {
  if (y < 0 || y >= height) return 0;
  let word = 0;
  for (let column = Math.max(0, x >> 3), end = Math.min(stride, (x + 39) >> 3); column < end; column++) {
    const byte = data[y * stride + column];
    const shift = x + 24 - column * 8;
    word |= shift >= 0 ? byte << shift : byte >> -shift;
  }
  return word;
}
