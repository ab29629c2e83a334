import type { Size } from '../raster/raster.ts';
import { indicesFrom } from '../simd/planes.ts';

/** Moves the shape that holds `start` from the plane into `pixels`, and returns its size. */
function takeShape(plane: Uint8Array, { width, height }: Size, start: number, pixels: Int32Array): number {
  const value = plane[start];
  let end = 1;
  pixels[0] = start;
  plane[start] = 0;
  for (let next = 0; next < end; next++) {
    const pixel = pixels[next];
    const y = (pixel / width) | 0;
    const x = pixel - y * width;
    const before = x > 0 ? 1 : 0;
    const after = x < width - 1 ? 1 : 0;
    const lastRow = y < height - 1 ? pixel + width : pixel;
    for (let row = y > 0 ? pixel - width : pixel; row <= lastRow; row += width) {
      for (let i = row - before; i <= row + after; i++) {
        if (plane[i] !== value) continue;
        plane[i] = 0;
        pixels[end++] = i;
      }
    }
  }
  return end;
}

/**
 * Calls `visit` with each 8-connected shape of one value other than 0, from the top of the page down.
 * It clears the plane, and reuses the list of pixels.
 */
export function eachShape(plane: Uint8Array, size: Size, visit: (pixels: Int32Array, value: number) => void): void {
  const starts = indicesFrom(plane);
  const pixels = new Int32Array(starts.length);
  for (let i = 0; i < starts.length; i++) {
    const value = plane[starts[i]];
    if (value !== 0) visit(pixels.subarray(0, takeShape(plane, size, starts[i], pixels)), value);
  }
}
