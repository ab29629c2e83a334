import type { Size } from '../raster/raster.ts';
import { kernels, putRows, reserve, take } from '../simd/scratch.ts';
import type { Reach } from './grid.ts';

const BAND_ROWS = 64;

/** Runs a kernel over bands of rows, each with the rows within reach of it. */
function filter(name: 'extreme' | 'blur', plane: Uint8Array, size: Size, reach: Reach, isLeast = false): Uint8Array {
  const { width, height } = size;
  const filtered = new Uint8Array(width * height);
  const band = Math.max(BAND_ROWS, 8 * reach.y);
  const [from, to, line] = reserve((band + 2 * reach.y) * width, band * width, 2 * (width + 2 * reach.x));
  for (let top = 0; top < height && width > 0; top += band) {
    const rows = Math.min(band, height - top);
    putRows(from, plane, width, top - reach.y, top + rows + reach.y);
    kernels()[name](rows, from, to, line, width, reach.x, reach.y, Number(isLeast));
    take(to, filtered, top * width, rows * width);
  }
  return filtered;
}

/** The greatest value within reach of each sample. */
export const dilate = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array =>
  filter('extreme', plane, size, reach);

/** The least value within reach of each sample. */
export const erode = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array =>
  filter('extreme', plane, size, reach, true);

/** Fills every dip that is narrower than the window. */
export const close = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array =>
  erode(dilate(plane, size, reach), size, reach);

/** Levels every peak that is narrower than the window. */
export const open = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array =>
  dilate(erode(plane, size, reach), size, reach);

/** The mean within reach, of up to 128 rows, of each sample. The edge samples stand in for what lies past them. */
export const blur = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array => filter('blur', plane, size, reach);
