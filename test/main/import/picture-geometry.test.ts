import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../support/outside.ts';
import { CARD, difference, expectNear, firstPage, magick, magickPixels, pixelAt, withExif } from './support.ts';

beforeEach((context) => needs(context, 'convert'));

describe('orientation', () => {
  test.for([1, 2, 3, 4, 5, 6, 7, 8])('%i in JPEG and TIFF', async (orientation) => {
    const jpeg = withExif(magick(`${CARD} jpg:-`), orientation, [204, 98]);
    const name = [
      'TopLeft',
      'TopRight',
      'BottomRight',
      'BottomLeft',
      'LeftTop',
      'RightTop',
      'RightBottom',
      'LeftBottom',
    ][orientation - 1];
    const tiff = magick(`${CARD} -type truecolor -orient ${name} -units PixelsPerInch -density 204x98 tif:-`);
    for (const file of [jpeg, tiff]) {
      const { facts, raster } = await firstPage(file);
      expect(difference(raster, magickPixels(file))).toBe(0);
      expect(facts).toMatchObject(
        orientation < 5 ? { width: 61, dpi: { x: 204, y: 98 } } : { width: 40, dpi: { x: 98, y: 204 } },
      );
      expect(raster.dpi).toEqual(facts.dpi);
    }
  });
});

describe('resolution', () => {
  test.for(['png', 'jpg', 'bmp', 'tif'])('%s states it in inches', async (format) => {
    for (const [x, y] of [
      [200, 200],
      [204, 98],
      [300, 600],
    ]) {
      const { facts } = await firstPage(magick(`${CARD} -units PixelsPerInch -density ${x}x${y} ${format}:-`));
      expect(facts.dpi).toEqual({ x, y });
    }
  });

  test('whole dots a centimetre stand for the usual figure', async () => {
    const { facts } = await firstPage(magick(`${CARD} -units PixelsPerCentimeter -density 118x79 jpg:-`));
    expect(facts.dpi).toEqual({ x: 300, y: 200 });
  });

  test('EXIF wins only over a filler', async () => {
    const dpiOf = async (jfif: number, exif: number) =>
      (await firstPage(withExif(magick(`${CARD} -units PixelsPerInch -density ${jfif} jpg:-`), 1, [exif, exif]))).facts
        .dpi?.x;
    expect([await dpiOf(72, 300), await dpiOf(300, 72), await dpiOf(200, 300)]).toEqual([300, 300, 200]);
  });

  test.for(['png', 'jpg', 'gif', 'ppm'])('%s may state none', async (format) => {
    expect((await firstPage(magick(`${CARD} ${format}:-`))).facts.dpi).toBeUndefined();
  });

  test('oblong pixels with no unit are stretched square', async () => {
    const { facts, raster } = await firstPage(magick(`${CARD} -units undefined -density 2x1 png:-`));
    expect([facts.width, facts.height, facts.dpi, raster.height]).toEqual([61, 80, undefined, 80]);
  });
});

describe('size', () => {
  test.for([
    ['png', 333, 77],
    ['png', 1300, 801],
    ['ppm', 100, 500],
    ['jpg', 37, 25],
  ] as const)('%s is stretched to %i x %i', async ([format, width, height]) => {
    const file = magick(`${CARD} -resize 610x400 ${format}:-`);
    const { raster } = await firstPage(file, { width, height });
    expect(difference(raster, magickPixels(file, `-filter lanczos -resize ${width}x${height}!`))).toBeLessThan(1.5);
  });

  test.for([3, 9, 24])('stretching to %i pixels moves nothing', async (width) => {
    const { raster } = await firstPage(Buffer.from('P2 8 1 255 0 0 0 200 200 0 0 0'), { width, height: 2 });
    const row = Array.from({ length: width }, (_, x) => pixelAt(raster, x, 1)[0]);
    expectNear(row, [...row].reverse(), 3);
    expect(Math.max(...row)).toBeGreaterThan(100);
  });

  test('the size is that of the upright page, and the resolution follows it', async () => {
    const file = withExif(magick(`${CARD} jpg:-`), 6, [100, 100]);
    const { raster } = await firstPage(file, { width: 20, height: 122 });
    expect(raster.dpi).toEqual({ x: 50, y: 200 });
    expect(difference(raster, magickPixels(file, '-auto-orient -resize 20x122!'))).toBeLessThan(4);
  });

  test.for(['png', 'pbm'])('black and white %s shrinks to grey', async (format) => {
    const { raster } = await firstPage(magick(`-size 64x64 pattern:gray50 ${format}:-`), { width: 8, height: 8 });
    expect(raster.kind).toBe('grey');
    expect(Math.abs(pixelAt(raster, 4, 4)[0] - 128)).toBeLessThan(3);
  });
});
