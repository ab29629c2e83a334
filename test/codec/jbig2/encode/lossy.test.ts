import { describe, expect, test } from 'vitest';
import { cutBitmap, drawBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { encodeJbig2, unifySymbols } from '../../../../codec/jbig2/encode/index.ts';
import { trimPiece } from '../../../../codec/jbig2/encode/pieces.ts';
import { createBitmap, getPixel, setPixel, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import { fingerprint } from '../../../support/pictures.ts';
import { printLetters, textPage, type Print } from './samples.ts';

const LETTERS = '68ecnubh';
const [CELL, COLUMNS, ROWS] = [28, 32, 24];
const CELLS = Array.from({ length: COLUMNS * ROWS }, (_, index) => ({
  text: LETTERS[index % LETTERS.length],
  left: (index % COLUMNS) * CELL,
  top: Math.floor(index / COLUMNS) * CELL,
}));

const chart = (print: Print) =>
  printLetters(
    CELL * COLUMNS,
    CELL * ROWS,
    CELLS.map(({ text, left, top }) => ({ text, x: left + 6, y: top + 21 })),
    print,
  );

const marksOf = (page: Bitmap) =>
  CELLS.map(({ left, top }) => {
    const bitmap = cutBitmap(page, left, top, { width: CELL, height: CELL });
    return fingerprint(trimPiece({ bitmap, x: 0, y: 0 })?.bitmap ?? bitmap);
  });

// At 200 dpi, 14 pixels are 5 points.
const PRINTS = (['serif4', 'sans3'] as const).flatMap((font) =>
  [14, 17, 22].flatMap((size) =>
    [0.25, 0.5].flatMap((noise) => [1, 2, 3].map((seed) => ({ font, size, noise, seed }))),
  ),
);

describe('lossy symbols', () => {
  test.for(PRINTS)('never give two letters one bitmap in $font of $size pixels with noise $noise ($seed)', (print) => {
    const page = chart(print);
    const [before, after] = [marksOf(page), marksOf(unifySymbols([page])[0])];
    const lettersOf = new Map<string, Set<string>>();
    CELLS.forEach(({ text }, index) => {
      for (const mark of [before[index], after[index]])
        lettersOf.set(mark, (lettersOf.get(mark) ?? new Set<string>()).add(text));
    });
    expect([...lettersOf.values()].filter(({ size }) => size > 1)).toEqual([]);
    // Smaller print is all hairlines, which are left alone.
    if (print.size > 17) expect(new Set(after).size).toBeLessThan(new Set(before).size * 0.95);
  });

  test('do not close the one-pixel gap that tells a 6 from an 8', () => {
    const eight = createBitmap(12, 19);
    for (let y = 0; y < 19; y++)
      for (let x = 0; x < 12; x++) if (x < 2 || x > 9 || y < 2 || y > 16 || y === 9) setPixel(eight, x, y);
    const page = createBitmap(400, 30);
    for (let x = 5; x < 380; x += 20) drawBitmap(page, eight, x, 5, 'or');
    drawBitmap(page, createBitmap(2, 1), 55, 10, 'replace');
    expect(fingerprint(unifySymbols([page])[0])).toBe(fingerprint(page));
  });

  test('change edge pixels only, and shrink a file that may not refine', () => {
    const page = textPage(700, 500, { noise: 0.3 });
    const [unified] = unifySymbols([page]);
    const changed = [];
    for (let y = 0; y < page.height; y++) {
      for (let x = 0; x < page.width; x++) {
        const now = getPixel(unified, x, y);
        const around = [
          getPixel(page, x - 1, y),
          getPixel(page, x + 1, y),
          getPixel(page, x, y - 1),
          getPixel(page, x, y + 1),
        ];
        if (now !== getPixel(page, x, y)) changed.push(around.includes(now));
      }
    }
    expect(new Set(changed)).toEqual(new Set([true]));
    const lossless = encodeJbig2([page], { profile: 1 }).length;
    expect(encodeJbig2([page], { profile: 1, lossySymbols: true }).length).toBeLessThan(lossless * 0.7);
  });
});
