import type { Lab } from '../../colour/lab.ts';
import { createBitmap, setPixel } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { UNTAGGED, type Instance } from '../separation.ts';
import { spanOf } from './blocks.ts';

/** Tags are stored from this on, so that 0 is no ink. */
const FIRST = 1 - UNTAGGED;

function shapeOf(pixels: readonly number[], width: number): Pick<Instance, 'shape' | 'left' | 'top'> {
  const [left, top, right, bottom] = spanOf(pixels, width);
  const shape = createBitmap(right - left, bottom - top);
  for (const i of pixels) setPixel(shape, (i % width) - left, ((i / width) | 0) - top);
  return { shape, left, top };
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
    for (const i of pixels) if (!isAllowed || isAllowed(i)) map[i] = tags[index] + FIRST;
  });
  const instances: Instance[] = [];
  for (let start = 0; start < map.length; start++) {
    const value = map[start];
    if (value === 0) continue;
    map[start] = 0;
    const pixels = [start];
    for (let next = 0; next < pixels.length; next++) {
      const row = (pixels[next] / width) | 0;
      const column = pixels[next] - row * width;
      for (let y = Math.max(0, row - 1); y <= row + 1 && y < height; y++) {
        for (let x = Math.max(0, column - 1); x <= column + 1 && x < width; x++) {
          if (map[y * width + x] !== value) continue;
          map[y * width + x] = 0;
          pixels.push(y * width + x);
        }
      }
    }
    const tag = value - FIRST;
    instances.push({ ...shapeOf(pixels, width), tag, found: tag === UNTAGGED ? undefined : inks[tag], kind });
  }
  return instances;
}
