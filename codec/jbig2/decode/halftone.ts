/** The pattern dictionary (6.7), grey-scale image (Annex C) and halftone region (6.6) decoding procedures. */
import { invertInPlace, type Bitmap } from '../../raster/bitmap.ts';
import { drawBitmap } from '../bitmaps.ts';
import { GenericDecoder } from '../coding/generic-decoder.ts';
import { forEachCell, skippedCells } from '../coding/halftone-grid.ts';
import { bitsFor } from '../coding/integers.ts';
import { checkCount } from '../limits.ts';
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

export function decodeHalftone(header: HalftoneHeader, patterns: readonly Bitmap[], decoding: Decoding): Bitmap {
  const { grid, patternOperator, defaultPixel } = header;
  const { budget } = decoding;
  const region = budget.bitmap(header.region);
  budget.reserve({ width: grid.columns, height: grid.rows }, 1 + bitsFor(patterns.length) / 2);
  budget.draw(region, patterns[0], grid.columns * grid.rows);
  if (defaultPixel === 1) invertInPlace(region);

  const planes = decodePlanes(header, patterns, decoding);
  forEachCell(grid, (column, row, x, y) => {
    let value = 0;
    for (const { data, stride } of planes) {
      value = (value << 1) | (((data[row * stride + (column >> 3)] >> (~column & 7)) ^ value) & 1);
    }
    if (value >= patterns.length) throw corrupt(`it uses pattern ${value}, but has only ${patterns.length}`);
    drawBitmap(region, patterns[value], x, y, patternOperator);
  });
  return region;
}
