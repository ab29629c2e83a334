import type { Size } from '../raster/raster.ts';
import { kernels, putRows, reserve, take } from '../simd/scratch.ts';
import type { Reach } from './grid.ts';

const BAND_ROWS = 64;

/** Runs a kernel over bands of rows, each with the rows within reach of it. `result` may be `plane`. */
function filter(
  kind: 'greatest' | 'least' | 'mean',
  plane: Uint8Array,
  { width, height }: Size,
  reach: Reach,
  result: Uint8Array = new Uint8Array(width * height),
): Uint8Array {
  if (result.length === 0) return result;
  const kernel = kind === 'mean' ? kernels().blur : kernels().extreme;
  const band = Math.max(BAND_ROWS, 8 * reach.y);
  const [from, to, line] = reserve((band + 2 * reach.y) * width, band * width, 2 * (width + 2 * reach.x));
  const putBand = (top: number): void =>
    putRows(from, plane, width, top - reach.y, Math.min(height, top + band) + reach.y);
  putBand(0);
  for (let top = 0; top < height; top += band) {
    kernel(Math.min(band, height - top), from, to, line, width, reach.x, reach.y, Number(kind === 'least'));
    // The next band needs the last rows of this one as they were.
    if (top + band < height) putBand(top + band);
    take(to, result, top * width, band * width);
  }
  return result;
}

/** The greatest value within reach of each sample. */
export const dilate = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array =>
  filter('greatest', plane, size, reach);

/** The least value within reach of each sample. */
export const erode = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array => filter('least', plane, size, reach);

/** Fills every dip that is narrower than the window. */
export function close(plane: Uint8Array, size: Size, reach: Reach): Uint8Array {
  const dilated = dilate(plane, size, reach);
  return filter('least', dilated, size, reach, dilated);
}

/** Levels every peak that is narrower than the window. */
export function open(plane: Uint8Array, size: Size, reach: Reach): Uint8Array {
  const eroded = erode(plane, size, reach);
  return filter('greatest', eroded, size, reach, eroded);
}

/** The mean within reach, of up to 128 rows, of each sample. The edge samples stand in for what lies past them. */
export const blur = (plane: Uint8Array, size: Size, reach: Reach): Uint8Array => filter('mean', plane, size, reach);
