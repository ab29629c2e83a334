import { srgbToLab, type Rgb } from '../../codec/colour/lab.ts';
import { unifySymbols } from '../../codec/jbig2/encode/lossy.ts';
import { unpackBitmap } from '../../codec/raster/bitmap.ts';
import { bilevelRaster, type BilevelRaster, type IndexedRaster } from '../../codec/raster/raster.ts';
import type { Note } from '../engine/engine.ts';

/** By what a pixel was, then what it is: paper, added, removed, ink. */
const CHANGE_COLOURS: readonly Rgb[] = [
  [255, 255, 255],
  [220, 0, 0],
  [0, 90, 255],
  [190, 190, 190],
];

/** The page in grey, with the pixels that were added in red and those that were removed in blue. */
export function changesBetween(before: BilevelRaster, after: BilevelRaster): IndexedRaster {
  const { width, height, dpi } = before;
  const now = unpackBitmap(after);
  const data = unpackBitmap(before, 0, 2).map((was, i) => was | now[i]);
  return { kind: 'indexed', width, height, dpi, data, palette: CHANGE_COLOURS.map(srgbToLab) };
}

/** Each page is matched with itself alone, so that its preview is exactly what an export of many pages holds. */
export function withLossySymbols(exact: BilevelRaster): { raster: BilevelRaster; note: Note } {
  const raster = bilevelRaster(unifySymbols([exact])[0], exact.dpi);
  let changed = 0;
  for (let i = 0; i < exact.data.length; i++) {
    for (let bits = exact.data[i] ^ raster.data[i]; bits !== 0; bits &= bits - 1) changed++;
  }
  const text = `Lossy symbols changed ${changed} pixels at the edges of letters. Look at the changes before you rely on this page.`;
  return { raster, note: { kind: 'lossy', text } };
}
