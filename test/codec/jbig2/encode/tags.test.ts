import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { labToSrgb, srgbToLab, type Rgb } from '../../../../codec/colour/lab.ts';
import { drawBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { openEmbeddedJbig2, openJbig2, openJbig2Globals } from '../../../../codec/jbig2/decode.ts';
import {
  assembleJbig2File,
  encodeColourPage,
  encodeJbig2,
  encodeTaggedMask,
  MOST_JBIG2_INKS,
  withEndOfPage,
  type Jbig2Options,
} from '../../../../codec/jbig2/encode/index.ts';
import { FILE_FLAG, SEGMENT } from '../../../../codec/jbig2/model.ts';
import { readEmbeddedSegments } from '../../../../codec/jbig2/read/segments.ts';
import { checkEmbeddedJbig2, checkJbig2 } from '../../../../codec/jbig2/t89/check.ts';
import { createBitmap, packBitmap, unpackBitmap, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import { COLOUR_DPI, type IndexedRaster } from '../../../../codec/raster/raster.ts';
import { needs } from '../../../support/outside.ts';
import { fingerprint, randomBitmap, seededRandom, sha256 } from '../../../support/pictures.ts';
import { byJbig2dec } from './outside.ts';
import { fingerprints, regionKindsOf, segmentsOf, textPage } from './samples.ts';

/** The page's black shared out in slanting bands, which cut through letters. The last ink is left blank. */
function inksOf(page: Bitmap, count: number) {
  const { width, height } = page;
  const pixels = unpackBitmap(page);
  const inkAt = (at: number) => Math.floor(((at % width) + at / width) / 90) % Math.max(1, count - 1);
  return Array.from({ length: count }, (_, ink) =>
    packBitmap(
      pixels.map((pixel, at) => (inkAt(at) === ink ? pixel : 0)),
      width,
      height,
    ),
  );
}

function expectTagged(inks: Bitmap[], options: Jbig2Options) {
  const mask = encodeTaggedMask(inks, options);
  const { globals, page, tags, decoded = inks } = mask;
  expect(checkEmbeddedJbig2(withEndOfPage(page), [globals], options.profile)).toEqual([]);
  expect(regionKindsOf(readEmbeddedSegments(page).segments).filter((kind) => kind !== 'text')).toEqual([]);
  const { instances } = openEmbeddedJbig2(page, openJbig2Globals([globals])).decode();
  expect(instances.length).toBe(tags.length);
  const drawn = inks.map(({ width, height }) => createBitmap(width, height));
  instances.forEach(({ bitmap, x, y }, index) => drawBitmap(drawn[tags[index]], bitmap, x, y, 'or'));
  expect(fingerprints(drawn)).toEqual(fingerprints(decoded));
  expect(
    decoded[0].data.some(
      (_, at) =>
        decoded.reduce((sum, { data }) => sum + data[at], 0) !== decoded.reduce((all, { data }) => all | data[at], 0),
    ),
  ).toBe(false);
  return mask;
}

describe('a tagged mask', () => {
  test.for([undefined, 2, 4, 5] as const)(
    'under profile %s has few runs of tags, and jbig2dec shows it',
    (profile, context) => {
      needs(context, 'jbig2dec');
      const whole = textPage(500, 1100, { noise: profile === 2 ? 0 : 0.3 });
      const { globals, page, tags } = expectTagged(inksOf(whole, 4), { profile });
      expect(tags.filter((tag, index) => tag !== tags[index - 1]).length).toBeLessThanOrEqual(profile ? 6 : 3);
      expect(fingerprints(byJbig2dec(assembleJbig2File([{ globals, pages: [page] }])))).toEqual([fingerprint(whole)]);
    },
  );

  test('gives back any inks', () => {
    const size = fc.integer({ min: 2, max: 200 });
    const options = fc.record(
      { profile: fc.constantFrom(1, 2, 3, 4, 5), lossySymbols: fc.boolean() },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(size, size, fc.nat(999), options, (width, height, seed, chosen) => {
        const page =
          seed % 2 ? randomBitmap(width, height, seed) : textPage(width, height, { seed, size: 16, noise: 0.3 });
        expectTagged(inksOf(page, 1 + (seed % 5)), chosen);
      }),
      { numRuns: 30 },
    );
  });

  test('holds a drawing larger than the dictionary memory', () => {
    const page = createBitmap(9600, 1100);
    page.data.fill(0x80).fill(0xff, 0, page.stride);
    expectTagged([page], { profile: 2 });
  });

  test('is refused without inks of one size, or without text regions', () => {
    expect(() => encodeTaggedMask([])).toThrow(/one size/);
    expect(() => encodeTaggedMask([createBitmap(4, 4), createBitmap(4, 5)])).toThrow(/one size/);
    expect(() => encodeTaggedMask([createBitmap(4, 4)], { profile: 8 })).toThrow(/profile 8/);
  });
});

const rasterOf = (
  width: number,
  height: number,
  colours: Rgb[],
  entryAt: (x: number, y: number) => number,
): IndexedRaster => ({
  kind: 'indexed',
  width,
  height,
  dpi: COLOUR_DPI,
  palette: colours.map(srgbToLab),
  data: new Uint8Array(width * height).map((_, at) => entryAt(at % width, Math.floor(at / width))),
});

function srgbOf({ palette, data }: IndexedRaster) {
  const packed = palette.map((lab) => labToSrgb(lab).reduce((sum, level) => sum * 256 + level));
  return sha256(Int32Array.from(data, (entry) => packed[entry]));
}

function expectColours(raster: IndexedRaster) {
  const file = assembleJbig2File([encodeColourPage(raster)]);
  expect(checkJbig2(file)).toEqual([]);
  const { colours = rasterOf(raster.width, raster.height, [[255, 255, 255]], () => 0) } =
    openJbig2(file).pages[0].decode();
  expect(srgbOf(colours as IndexedRaster)).toBe(srgbOf(raster));
  return file;
}

describe('a coloured page', () => {
  test('has text over fills on tinted paper for little more than the text alone', () => {
    const text = textPage(600, 500);
    const black = unpackBitmap(text);
    const colours: Rgb[] = [
      [250, 240, 210],
      [20, 30, 120],
      [200, 30, 40],
      [255, 255, 0],
      [255, 255, 255],
    ];
    const fillAt = (x: number, y: number) => (x > 50 && x < 500 && y > 80 && y < 300 ? (y > 200 ? 4 : 3) : 0);
    const file = expectColours(
      rasterOf(600, 500, colours, (x, y) => (black[y * 600 + x] ? (y > 250 ? 2 : 1) : fillAt(x, y))),
    );
    expect(file[8] & FILE_FLAG.coloured).toBe(FILE_FLAG.coloured);
    expect(segmentsOf(file).map(({ type }) => type)).toContain(SEGMENT.palette);
    expect(regionKindsOf(segmentsOf(file))).toEqual(['text']);
    expect(file.length).toBeLessThan(encodeJbig2([text]).length * 1.4);
  });

  test('is exact for any touching inks', () => {
    const level = fc.oneof(fc.constantFrom(0, 255), fc.nat(255));
    const size = fc.integer({ min: 1, max: 60 });
    fc.assert(
      fc.property(
        size,
        size,
        fc.array(fc.tuple(level, level, level), { minLength: 1, maxLength: 9 }),
        fc.nat(),
        (width, height, colours, seed) => {
          const random = seededRandom(seed);
          let entry = 0;
          expectColours(
            rasterOf(
              width,
              height,
              colours,
              () => (entry = random() < 0.2 ? Math.floor(random() * colours.length) : entry),
            ),
          );
        },
      ),
    );
  });

  test('holds as many inks as there are colour ids, and no profile', () => {
    const ramp = (count: number) =>
      rasterOf(
        count,
        3,
        Array.from({ length: count }, (_, index): Rgb => [index, 7, 99]),
        (x) => x,
      );
    expectColours(ramp(MOST_JBIG2_INKS));
    expect(() => encodeColourPage(ramp(MOST_JBIG2_INKS + 1))).toThrow(expect.objectContaining({ code: 'limit' }));
    expect(() => encodeColourPage(ramp(2), { profile: 5 })).toThrow(expect.objectContaining({ code: 'usage' }));
  });
});
