import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { RgbRaster } from '../../../codec/raster/raster.ts';
import { needs, run } from '../../support/outside.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import {
  countPixels,
  difference,
  firstPage,
  isBlue,
  isDark,
  isYellow,
  magick,
  magickPixels,
  open,
  ordinary,
  pixelAt,
  profile,
  refusal,
  saved,
  type Pixels,
} from './support.ts';

const IN_SRGB = `-intent relative -black-point-compensation -profile ${profile('srgb')}`;

// File, container, width, height, dpi, colour, what ImageMagick must do to it, and the mean difference allowed.
const PICTURES = [
  ['jpeg-exif-orientation-3.jpg', 'jpeg', 1800, 1200, 72, 'full', '-auto-orient', 0.1],
  ['jpeg-exif-orientation-5.jpg', 'jpeg', 1800, 1200, 72, 'full', '-auto-orient', 0.1],
  ['jpeg-exif-orientation-6.jpg', 'jpeg', 1800, 1200, 72, 'full', '-auto-orient', 0.1],
  ['jpeg-exif-orientation-8.jpg', 'jpeg', 1800, 1200, 72, 'full', '-auto-orient', 0.1],
  ['jpeg-cmyk.jpg', 'jpeg', 640, 682, 200, 'full', '-colorspace sRGB', 4],
  ['jpeg-progressive.jpg', 'jpeg', 600, 800, undefined, 'full', '-auto-orient', 0.1],
  ['jpeg-grey.jpg', 'jpeg', 320, 240, undefined, 'grey', '-auto-orient', 0.1],
  ['jpeg-adobe-rgb.jpg', 'jpeg', 2000, 1072, 300, 'full', IN_SRGB, 0.5],
  ['png-16bit.png', 'png', 128, 128, 72, 'full', '-auto-orient', 0.6],
  ['png-alpha.png', 'png', 200, 150, 72, 'full', '-auto-orient', 0.3],
  ['png-palette.png', 'png', 640, 682, undefined, 'palette', '-auto-orient', 0],
  ['bmp-24bit.bmp', 'bmp', 150, 103, 72, 'full', '-auto-orient', 0],
  ['gif-still.gif', 'gif', 128, 128, undefined, 'palette', '-auto-orient', 0],
  ['webp-lossless.webp', 'webp', 600, 400, undefined, 'full', '-auto-orient', 0],
  ['webp-lossy-alpha.webp', 'webp', 400, 301, undefined, 'full', '-auto-orient', 0.3],
] as const;

// File, then each page's size in points.
const PDFS = [
  ['pdf-rotated-page.pdf', [612, 792], [792, 612]],
  ['pdf-filled-form.pdf', [612, 792]],
  ['pdf-annotations.pdf', [595, 842]],
  ['pdf-stamp-annotation.pdf', [595, 842]],
  ['pdf-cjk-embedded-vertical.pdf', [249, 321], [249, 321], [249, 321]],
  ['pdf-cjk-font-not-embedded.pdf', [595, 842]],
  ['pdf-mixed-page-sizes.pdf', [612, 792], [649, 323], [792, 612]],
  ['pdf-password.pdf', [595, 842]],
  ['pdf-owner-password-only.pdf', [612, 792], [612, 792], [612, 792], [612, 792], [612, 792]],
] as const;

const TESTED_APART = ['heic-iphone-portrait.heic', 'tiff-lab.tif', 'tiff-lzw-3pages.tif', 'tiff-old-style-jpeg.tif'];

/** Two renderers never agree pixel for pixel, so this is the share of ink that lies in different squares. */
function misplacedInk(ours: Pixels, theirs: Pixels) {
  const side = 24;
  const squares = new Float64Array(100 * 100);
  let total = 0;
  for (const [{ width, data }, sign] of [
    [ours, 1],
    [theirs, -1],
  ] as const) {
    // A hairline along the top or bottom edge falls on or off the page as the renderer rounds.
    for (let i = 2 * width; i < data.length / 3 - 2 * width; i++) {
      const ink = 765 - data[3 * i] - data[3 * i + 1] - data[3 * i + 2];
      squares[Math.floor(i / width / side) * 100 + Math.floor((i % width) / side)] += sign * ink;
      total += ink;
    }
  }
  return squares.reduce((sum, ink) => sum + Math.abs(ink), 0) / Math.max(1, total);
}

test('every file of the manifest has a test here', (context) => {
  needs(context, ordinary());
  const listed = readFileSync(ordinary('MANIFEST.tsv'), 'utf8').trim().split('\n').slice(1);
  const tested = [...[...PICTURES, ...PDFS].map(([name]) => name), ...TESTED_APART];
  expect(tested.sort()).toEqual(listed.map((line) => line.split('\t')[0]).sort());
});

describe('pictures', () => {
  test.for(PICTURES)(
    '%s matches ImageMagick',
    async ([name, container, width, height, dpi, colour, steps, allowed], context) => {
      needs(context, ordinary(), 'convert', profile('srgb'));
      const page = await firstPage(ordinary(name));
      expect(page).toMatchObject({ container, facts: { width, height, colour, scalable: false } });
      expect(page.facts.dpi).toEqual(dpi && { x: dpi, y: dpi });
      expect(page.raster.kind).toBe(colour === 'grey' ? 'grey' : 'rgb');
      expect(difference(page.raster, magickPixels(readFileSync(ordinary(name)), steps))).toBeLessThanOrEqual(allowed);
    },
  );

  test('the Adobe RGB photo differs from its unconverted samples', async (context) => {
    needs(context, ordinary(), 'djpeg');
    const { raster } = await firstPage(ordinary('jpeg-adobe-rgb.jpg'));
    expect(difference(raster, parseNetpbm(run('djpeg', [ordinary('jpeg-adobe-rgb.jpg')])))).toBeGreaterThan(0.6);
  });

  test('the HEIC is turned once', async (context) => {
    needs(context, ordinary(), 'convert');
    const path = ordinary('heic-iphone-portrait.heic');
    const { container, facts, raster } = await firstPage(path, { width: 189, height: 252 });
    expect([container, facts.width, facts.height]).toEqual(['heic', 3024, 4032]);
    expect(difference(raster, magickPixels(readFileSync(path), `-scale 189x252! ${IN_SRGB}`, 'heic:'))).toBeLessThan(2);
  });

  test('the CIELAB chart has the published sRGB colours of a ColorChecker', async (context) => {
    needs(context, ordinary());
    const { facts, raster } = await firstPage(ordinary('tiff-lab.tif'));
    expect([facts.width, facts.height]).toEqual([798, 546]);
    for (const [column, row, published] of [
      [0, 0, [115, 81, 66]],
      [0, 2, [42, 62, 150]],
      [3, 2, [238, 199, 25]],
      [0, 3, [243, 243, 238]],
      [5, 3, [50, 50, 51]],
    ] as const) {
      const pixel = pixelAt(raster, 84 + 126 * column, 84 + 126 * row);
      published.forEach((value, i) => expect(Math.abs(pixel[i] - value)).toBeLessThanOrEqual(6));
    }
  });

  test('the old-style JPEG TIFF matches libtiff', async (context) => {
    needs(context, ordinary(), 'tiff2rgba', 'convert');
    const [path, theirs] = [ordinary('tiff-old-style-jpeg.tif'), saved('')];
    run('tiff2rgba', ['-n', '-c', 'none', path, theirs]);
    const { facts, raster } = await firstPage(path);
    expect(facts).toMatchObject({ width: 1571, height: 2339, dpi: { x: 200, y: 200 } });
    expect(difference(raster, parseNetpbm(magick(`${theirs} ppm:-`)))).toBeLessThan(0.3);
  });

  test('each page of the LZW TIFF matches libtiff', async (context) => {
    needs(context, ordinary(), 'convert');
    const path = ordinary('tiff-lzw-3pages.tif');
    const source = await open(path);
    expect(source.pages.map(({ width, height, dpi, coding }) => [width, height, dpi?.x, coding])).toEqual([
      [2550, 3300, 300, 'lzw'],
      [2481, 3508, 300, 'lzw'],
      [2550, 3300, 300, 'lzw'],
    ]);
    for (const i of [0, 1, 2]) {
      expect(difference((await source.decode(i)).raster, parseNetpbm(magick(`${path}[${i}] ppm:-`)))).toBe(0);
    }
  });
});

describe('PDFs', () => {
  test.for(PDFS)('%s has its ink where MuPDF puts it', async ([name, ...sizes], context) => {
    needs(context, ordinary(), 'mutool');
    const password = name === 'pdf-password.pdf' ? 'openpassword' : undefined;
    const source = await open(ordinary(name), password);
    const points = (pixels: number) => Math.round((pixels * 72) / 200);
    expect(source.pages.map(({ width, height }) => [points(width), points(height)])).toEqual(sizes);
    for (let i = 0; i < sizes.length; i++) {
      expect(source.pages[i]).toMatchObject({ dpi: { x: 200, y: 200 }, scalable: true });
      const args = ['draw', '-p', password ?? '', '-r', '100', '-F', 'ppm', '-o', '-', ordinary(name), `${i + 1}`];
      const theirs = parseNetpbm(run('mutool', args));
      const { raster } = await source.decode(i, { width: theirs.width, height: theirs.height });
      expect(misplacedInk(raster as RgbRaster, theirs)).toBeLessThan(0.2);
    }
  });

  test('the highlight, the ink diamond and the stamp show in their colours', async (context) => {
    needs(context, ordinary());
    const { raster } = await firstPage(ordinary('pdf-annotations.pdf'));
    expect(countPixels(raster, isYellow, [70, 330, 590, 470])).toBeGreaterThan(20_000);
    expect(countPixels(raster, isYellow, [70, 850, 250, 1040])).toBeGreaterThan(800);
    const stamped = await firstPage(ordinary('pdf-stamp-annotation.pdf'));
    expect(countPixels(stamped.raster, isBlue, [0, 0, 800, 600])).toBeGreaterThan(10_000);
  });

  test('five different kana show though their font is not embedded', async (context) => {
    needs(context, ordinary());
    const { raster } = await firstPage(ordinary('pdf-cjk-font-not-embedded.pdf'));
    const inks = [0, 1, 2, 3, 4].map((i) => countPixels(raster, isDark, [200 + 67 * i, 130, 266 + 67 * i, 220]));
    expect(Math.min(...inks)).toBeGreaterThan(400);
    expect(new Set(inks).size).toBe(5);
  });

  test('a missing password and a wrong one are told apart', async (context) => {
    needs(context, ordinary());
    const path = ordinary('pdf-password.pdf');
    expect(await refusal(path)).toMatchObject({ code: 'password', message: 'the PDF needs a password' });
    expect(await refusal(path, 'guess')).toMatchObject({ code: 'password', message: 'the password is wrong' });
    expect((await open(path, 'permissionpassword')).pages).toHaveLength(1);
    expect((await open(ordinary('pdf-owner-password-only.pdf'), 'meant for another file')).pages).toHaveLength(5);
  });
});
