import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Rgb } from '../../../codec/colour/lab.ts';
import { toBlackAndWhite } from '../../../codec/page/black-and-white.ts';
import { unpackBitmap } from '../../../codec/raster/bitmap.ts';
import { FINE_DPI, STANDARD_DPI, type ToneRaster } from '../../../codec/raster/raster.ts';
import { fingerprint, randomBitmap } from '../../support/pictures.ts';
import {
  BLACK,
  CREAM,
  DrawnPage,
  HIGHLIGHTER,
  PENCIL,
  randomPicture,
  RED,
  shareOf,
  solid,
  WHITE,
  without,
} from './drawn-page.ts';

/** Gives the share of any pixels that print black. */
function print(raster: ToneRaster) {
  const black = unpackBitmap(toBlackAndWhite(raster));
  return (pixels: readonly number[]) => shareOf(pixels, (i) => black[i] === 1);
}

describe('toBlackAndWhite', () => {
  it.each([FINE_DPI, STANDARD_DPI, { x: 400, y: 400 }])('whitens tinted, unevenly lit paper at %o dpi', (dpi) => {
    const page = new DrawnPage(CREAM, dpi);
    const text = [40, 200, 420].flatMap((top) => page.write(30, top, 34, BLACK));
    const blackIn = print(page.scan({ shade: 0.5 }));
    expect(blackIn(text)).toBeGreaterThan(0.99);
    expect(blackIn(without(page.pixels([0, 0, 640, 480]), text))).toBeLessThan(0.001);
  });

  it.each<[string, Rgb]>([
    ['pencil', PENCIL],
    ['faint pencil', [205, 205, 205]],
    ['yellow pen', [240, 205, 60]],
    ['light blue pen', [150, 200, 240]],
  ])('keeps %s beside black text', (_, ink) => {
    const page = new DrawnPage([248, 248, 245]);
    page.write(30, 40, 34, BLACK);
    const writing = page.write(30, 200, 34, ink);
    expect(print(page.scan())(writing)).toBeGreaterThan(0.93);
  });

  it('keeps a pale hairline of a chart', () => {
    const page = new DrawnPage();
    page.write(30, 40, 34, BLACK);
    const line = page.fill([30, 200, 500, 1], [170, 215, 245]);
    expect(print(page.render())(line)).toBe(1);
  });

  it.each<[string, Rgb]>([
    ['a yellow highlight', HIGHLIGHTER],
    ['a pink highlight', [255, 150, 205]],
    ['a light shade', [220, 220, 220]],
    ['a heavy shade', [150, 150, 150]],
    ['a red banner', RED],
  ])('prints text on %s black on white', (_, colour) => {
    const page = new DrawnPage();
    const text = page.write(60, 100, 24, BLACK);
    page.overprint([50, 88, 430, 42], colour);
    const blackIn = print(page.scan());
    expect(blackIn(text)).toBeGreaterThan(0.97);
    expect(blackIn(without(page.pixels([56, 94, 418, 30]), text))).toBeLessThan(0.02);
  });

  it('drops the dots of a printed tint', () => {
    const page = new DrawnPage();
    for (let y = 80; y < 140; y += 4) for (let x = 50; x < 480; x += 4) page.fill([x, y, 2, 2], [170, 170, 170]);
    const text = page.write(60, 100, 24, BLACK);
    const blackIn = print(page.scan());
    expect(blackIn(text)).toBeGreaterThan(0.97);
    expect(blackIn(without(page.pixels([50, 80, 430, 60]), text))).toBeLessThan(0.02);
  });

  it('keeps the shapes of letters under a stamp', () => {
    const page = new DrawnPage();
    const text = page.write(60, 100, 24, BLACK);
    const stamp = page.overprint([50, 104, 430, 9], RED);
    const isText = new Set(text);
    const besideLetters = without(stamp, text).filter((i) => isText.has(i - 1) || isText.has(i + 1));
    const blackIn = print(page.scan());
    expect(blackIn(text)).toBeGreaterThan(0.95);
    expect(blackIn(besideLetters)).toBeLessThan(0.25);
  });

  it.each<[Rgb, Rgb]>([
    [WHITE, BLACK],
    [WHITE, [50, 95, 150]],
    [[255, 215, 0], BLACK],
  ])('keeps %o text on %o reversed, and the fill solid', (ink, colour) => {
    const page = new DrawnPage();
    page.fill([40, 60, 500, 200], colour);
    const text = page.write(60, 100, 24, ink);
    const blackIn = print(page.scan());
    expect(blackIn(text)).toBeLessThan(0.03);
    expect(blackIn(without(page.pixels([42, 62, 496, 196]), text))).toBeGreaterThan(0.995);
  });

  it('reads through a hard shadow', () => {
    const page = new DrawnPage(CREAM);
    const text = [40, 200, 420].flatMap((top) => page.write(30, top, 34, BLACK));
    page.overprint([0, 150, 300, 330], [140, 140, 150]);
    const blackIn = print(page.scan());
    expect(blackIn(text)).toBeGreaterThan(0.97);
    expect(blackIn(without(page.pixels([0, 160, 290, 320]), text))).toBeLessThan(0.005);
  });

  it('keeps a screened dark band solid', () => {
    const page = new DrawnPage();
    page.fill([40, 90, 500, 40], [15, 15, 25]);
    for (let y = 90; y < 130; y += 3)
      for (let x = 40 + (y % 2); x < 538; x += 3) page.fill([x, y, 1, 1], [60, 150, 70]);
    const text = page.write(60, 100, 24, WHITE);
    const blackIn = print(page.scan());
    expect(blackIn(text)).toBeLessThan(0.03);
    expect(blackIn(without(page.pixels([42, 92, 496, 36]), text))).toBeGreaterThan(0.98);
  });

  it('keeps a dark slide dark', () => {
    const page = new DrawnPage([30, 40, 90]);
    const text = page.write(60, 100, 24, WHITE);
    const blackIn = print(page.scan({ shade: 0.1 }));
    expect(blackIn(text)).toBeLessThan(0.03);
    expect(blackIn(page.pixels([0, 200, 640, 280]))).toBe(1);
  });

  it('outlines a pale shape', () => {
    const page = new DrawnPage();
    page.fill([100, 100, 120, 200], [250, 215, 70]);
    const blackIn = print(page.render());
    expect(blackIn(page.pixels([100, 100, 2, 200]))).toBe(1);
    expect(blackIn(page.pixels([104, 104, 112, 192]))).toBe(0);
  });

  it('drops show-through', () => {
    const page = new DrawnPage([245, 245, 245]);
    const back = page.write(30, 200, 34, [175, 175, 175]);
    page.soften(2);
    page.write(30, 40, 34, BLACK);
    expect(print(page.scan())(back)).toBeLessThan(0.02);
  });

  it.each([
    ['on a page', [160, 120, 320, 320]],
    ['with no paper', [0, 0, 640, 480]],
  ] as const)('dithers a photograph %s to its own tones', (_, area) => {
    const page = new DrawnPage();
    page.write(30, 40, 34, BLACK);
    page.photograph(area);
    const raster = page.render();
    const blackIn = print(raster);
    for (let step = 0; step < 280; step += 10) {
      const patch = page.pixels([170 + step, 130 + step, 12, 12]);
      const darkness = 1 - patch.reduce((sum, i) => sum + raster.data[i * 3 + 1], 0) / patch.length / 255;
      // Contrast is stretched for print.
      expect(Math.abs(blackIn(patch) - darkness)).toBeLessThan(0.25);
    }
  });

  it('tells a sky from a sheet on a table', () => {
    const page = new DrawnPage([170, 185, 215]);
    page.photograph([0, 200, 640, 280]);
    const above = page.pixels([0, 100, 640, 60]);
    expect(print(page.scan())(above)).toBeGreaterThan(0.05);
    page.write(30, 40, 34, BLACK);
    expect(print(page.scan())(above)).toBe(0);
  });

  it('leaves a black-and-white page as it is', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 60 }), fc.nat(), (width, height, seed) => {
        const bitmap = randomBitmap(width, height, seed);
        const data = unpackBitmap(bitmap, 255, 0);
        expect(fingerprint(toBlackAndWhite({ kind: 'grey', width, height, dpi: FINE_DPI, data }))).toBe(
          fingerprint(bitmap),
        );
      }),
    );
  });

  it.each([1, 3, 7, 100])('prints one colour, %i pixels square, by its lightness', (side) => {
    expect(new Set(unpackBitmap(toBlackAndWhite(solid(side, side, CREAM))))).toEqual(new Set([0]));
    expect(new Set(unpackBitmap(toBlackAndWhite(solid(side, side, BLACK))))).toEqual(new Set([1]));
  });

  it('takes any picture, and leaves it unchanged', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 120 }),
        fc.integer({ min: 1, max: 120 }),
        fc.nat(),
        (width, height, seed) => {
          const picture = randomPicture(width, height, seed);
          expect(toBlackAndWhite(picture)).toMatchObject({ width, height, dpi: picture.dpi });
          expect(fingerprint(picture)).toBe(fingerprint(randomPicture(width, height, seed)));
        },
      ),
    );
  });
});
