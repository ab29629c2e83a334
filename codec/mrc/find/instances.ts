import type { Lab } from '../../colour/lab.ts';
import { eachShape } from '../../page/shapes.ts';
import { createBitmap, setPixel, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { UNTAGGED, type Instance } from '../separation.ts';
import { fillAt, spanOf } from './blocks.ts';

/** Tags are stored from this on, so that 0 is no ink. */
const FIRST = 1 - UNTAGGED;

function shapeOf(pixels: Int32Array, width: number, [left, top, right, bottom]: readonly number[]): Bitmap {
  const shape = createBitmap(right - left, bottom - top);
  for (let i = 0; i < pixels.length; i++) {
    const y = (pixels[i] / width) | 0;
    setPixel(shape, pixels[i] - y * width - left, y - top);
  }
  return shape;
}

/** The connected shapes that the parts make, tag by tag, from the top of the page down. */
export function joinInstances(
  parts: readonly { readonly pixels: readonly number[] }[],
  tags: readonly number[],
  inks: readonly Lab[],
  kind: Instance['kind'],
  { width, height }: Size,
  isAllowed?: (pixel: number) => boolean,
): Instance[] {
  if (parts.length === 0) return [];
  const map = new Uint8Array(width * height);
  parts.forEach(({ pixels }, index) => {
    fillAt(map, isAllowed ? pixels.filter(isAllowed) : pixels, tags[index] + FIRST);
  });
  const instances: Instance[] = [];
  eachShape(map, { width, height }, (pixels, value) => {
    const tag = value - FIRST;
    const span = spanOf(pixels, width);
    const found = tag === UNTAGGED ? undefined : inks[tag];
    instances.push({ shape: shapeOf(pixels, width, span), left: span[0], top: span[1], tag, found, kind });
  });
  return instances;
}
