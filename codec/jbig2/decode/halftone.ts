/** The pattern dictionary (6.7), grey-scale image (Annex C) and halftone region (6.6) decoding procedures. */
import { invertInPlace, strideOf, type Bitmap } from '../../raster/bitmap.ts';
import { drawBitmap } from '../bitmaps.ts';
import { GenericDecoder } from '../coding/generic-decoder.ts';
import { forEachCell, skippedCells } from '../coding/halftone-grid.ts';
import { bitsFor } from '../coding/integers.ts';
import { checkCount } from '../limits.ts';
import type { Operator } from '../model.ts';
import type { HalftoneHeader, PatternsHeader } from '../read/headers.ts';
import { corrupt } from '../read/names.ts';
import { decodeGeneric, decodeMmr, openCoder, type Decoding } from './direct.ts';
import { splitBitmap } from './symbols.ts';

export function decodePatterns(header: PatternsHeader, decoding: Decoding): Bitmap[] {
  const { size, count } = header;
  checkCount(count, 'symbols');
  const collective = decodeGeneric({ width: size.width * count, height: size.height }, header, decoding);
  return splitBitmap(collective, new Array<number>(count).fill(size.width), decoding.budget);
}

/** C.5: the highest plane first, each still Gray-coded. */
function decodePlanes(header: HalftoneHeader, patterns: readonly Bitmap[], decoding: Decoding): Bitmap[] {
  const { coding, grid, region } = header;
  const size = { width: grid.columns, height: grid.rows };
  const length = bitsFor(patterns.length);
  let { coded } = header;
  if (coding === 'mmr') {
    return Array.from({ length }, () => {
      const { bitmap, bytesRead } = decodeMmr(size, coded, decoding, true);
      coded = { ...coded, start: coded.start + bytesRead };
      return bitmap;
    });
  }
  const skip = header.skip ? skippedCells(grid, patterns[0], region) : undefined;
  const coder = openCoder(coded);
  const decoder = new GenericDecoder(coding);
  return Array.from({ length }, () => decoder.decode(coder, decoding.budget.bitmap(size, 1), false, skip));
}

/** Undoes the Gray code for one row of cells. */
function readValues(planes: readonly Bitmap[], row: number, values: Int32Array): void {
  values.fill(0);
  for (let column = 0; column * 8 < values.length; column++) {
    for (let plane = 0, bits = 0; plane < planes.length; plane++) {
      bits ^= planes[plane].data[row * planes[plane].stride + column];
      const weight = 1 << (planes.length - 1 - plane);
      for (let left = bits; left !== 0; left &= left - 1) values[column * 8 + Math.clz32(left & -left) - 24] |= weight;
    }
  }
}

/** The usual pattern, a byte wide and drawn with OR inside the region, needs no clipping and no masks. */
function patternDrawer(
  region: Bitmap,
  patterns: readonly Bitmap[],
  operator: Operator,
): (value: number, x: number, y: number) => void {
  const [{ width, height }] = patterns;
  const { data, stride } = region;
  const lastX = operator === 'or' && width <= 8 ? region.width - 16 : -1;
  const lastY = region.height - height;
  return (value, x, y) => {
    if (x < 0 || x > lastX || y < 0 || y > lastY) {
      drawBitmap(region, patterns[value], x, y, operator);
      return;
    }
    const rows = patterns[value].data;
    for (let row = 0, at = y * stride + (x >> 3); row < height; row++, at += stride) {
      data[at] |= rows[row] >> (x & 7);
      data[at + 1] |= rows[row] << (8 - (x & 7));
    }
  };
}

export function decodeHalftone(header: HalftoneHeader, patterns: readonly Bitmap[], decoding: Decoding): Bitmap {
  const { grid, patternOperator, defaultPixel } = header;
  const { budget } = decoding;
  const region = budget.bitmap(header.region);
  budget.reserve({ width: grid.columns, height: grid.rows }, 1 + bitsFor(patterns.length) / 2);
  budget.draw(region, patterns[0], grid.columns * grid.rows);
  if (defaultPixel === 1) invertInPlace(region);

  const planes = decodePlanes(header, patterns, decoding);
  const draw = patternDrawer(region, patterns, patternOperator);
  const values = new Int32Array(grid.rows === 0 ? 0 : strideOf(grid.columns) * 8);
  forEachCell(grid, (column, row, x, y) => {
    if (column === 0) readValues(planes, row, values);
    const value = values[column];
    if (value >= patterns.length) throw corrupt(`it uses pattern ${value}, but has only ${patterns.length}`);
    draw(value, x, y);
  });
  return region;
}
