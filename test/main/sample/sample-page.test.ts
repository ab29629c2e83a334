import { beforeAll, expect, test } from 'vitest';
import { drawSamplePage } from '../../../main/sample/sample-page.ts';
import { needs, run } from '../../support/outside.ts';
import { sha256 } from '../../support/pictures.ts';
import { countPixels, firstPage, isBlue, isDark, isRed, isYellow, magick, type ColourTest } from '../import/support.ts';

let png: Uint8Array;
beforeAll(async () => {
  png = await drawSamplePage();
});

const inPoints = (...box: number[]) => box.map((points) => Math.round((points * 300) / 72));

test('it is A4 at 300 dpi, with each ink in its place', async () => {
  const { container, facts, raster } = await firstPage(png);
  expect([container, facts.width, facts.height, facts.dpi]).toEqual(['png', 2480, 3508, { x: 300, y: 300 }]);
  const isPencil: ColourTest = (r, g, b) => Math.abs(r - 133) < 4 && Math.abs(b - g - 5) < 3;
  expect(countPixels(raster, isYellow, inPoints(55, 200, 540, 255))).toBeGreaterThan(20_000);
  expect(countPixels(raster, isBlue, inPoints(60, 670, 230, 745))).toBeGreaterThan(8_000);
  expect(countPixels(raster, isPencil, inPoints(380, 700, 540, 755))).toBeGreaterThan(5_000);

  const underStamp = inPoints(380, 622, 440, 634);
  expect(countPixels(raster, isRed, underStamp)).toBeGreaterThan(500);
  expect(countPixels(raster, (r, g, b) => r < 60 && isDark(r, g, b), underStamp)).toBeGreaterThan(500);

  const shades = new Set<number>();
  countPixels(raster, (r, g, b) => !shades.add((r << 16) | (g << 8) | b), inPoints(340, 280, 525, 405));
  expect(shades.size).toBeGreaterThan(20_000);
});

test('it is the same each time', async () => {
  expect(sha256(await drawSamplePage())).toBe(sha256(png));
});

test('its heading can be read', (context) => {
  needs(context, 'convert', 'tesseract');
  const heading = magick('- -crop 2480x200+0+520 -resize 40% -colorspace gray pgm:-', png);
  expect(Buffer.from(run('tesseract', ['-', '-', '--psm', '7'], heading)).toString()).toContain(
    'A fax that keeps its colours',
  );
});
