import { cutBitmap, drawBitmap } from '../../jbig2/bitmaps.ts';
import { createBitmap, getPixel, invertInPlace, setPixel, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { indicesFrom } from '../../simd/planes.ts';
import type { Box, PlacedMask } from './model.ts';

/** The least box around all that is 1; undefined for a blank mask. */
export function boundsOf({ stride, data }: Bitmap): Box | undefined {
  const inked = indicesFrom(data);
  if (inked.length === 0) return undefined;
  const [top, bottom] = [Math.floor(inked[0] / stride), Math.floor(inked[inked.length - 1] / stride) + 1];
  const columns = new Uint8Array(stride);
  inked.forEach((at) => (columns[at % stride] |= data[at]));
  const first = columns.findIndex((byte) => byte !== 0);
  let last = stride - 1;
  while (columns[last] === 0) last--;
  const left = first * 8 + Math.clz32(columns[first]) - 24;
  const right = last * 8 + Math.clz32(columns[last] & -columns[last]) - 23;
  return { left, top, width: right - left, height: bottom - top };
}

export function cutMask(mask: Bitmap, box: Box): PlacedMask {
  return { left: box.left, top: box.top, bitmap: cutBitmap(mask, box.left, box.top, box) };
}

/** Clears in `target` whatever is 1 in the mask. */
export function eraseMask(target: Bitmap, { left, top, bitmap }: PlacedMask): void {
  const kept = { ...bitmap, data: new Uint8Array(bitmap.data) };
  invertInPlace(kept);
  drawBitmap(target, kept, left, top, 'and');
}

/** Each pixel becomes a square, as far as `size` reaches. */
export function enlargeMask(mask: Bitmap, by: number, { width, height }: Size): Bitmap {
  if (by === 1) return mask;
  const large = createBitmap(width, height);
  const { data, stride } = large;
  for (let y = 0; y < height; y++) {
    if (y % by !== 0) data.copyWithin(y * stride, (y - 1) * stride, y * stride);
    else for (let x = 0; x < width; x++) if (getPixel(mask, Math.floor(x / by), y / by)) setPixel(large, x, y);
  }
  return large;
}

/** Masks of one size, each less what the later ones cover. */
export function visibleParts(masks: readonly Bitmap[]): Bitmap[] {
  const covered = new Uint8Array(masks[0].data.length);
  const backwards = [...masks].reverse().map((mask) => {
    const data = new Uint8Array(mask.data);
    for (let i = 0; i < data.length; i++) covered[i] |= data[i] &= ~covered[i];
    return { ...mask, data };
  });
  return backwards.reverse();
}
