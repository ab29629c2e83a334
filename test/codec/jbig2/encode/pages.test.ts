import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cutBitmap, drawBitmap, filledBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { openEmbeddedJbig2, openJbig2, openJbig2Globals } from '../../../../codec/jbig2/decode.ts';
import {
  assembleJbig2File,
  encodeJbig2,
  encodeJbig2Pages,
  JBIG2_EFFORTS,
  withEndOfPage,
} from '../../../../codec/jbig2/encode/index.ts';
import { FILE_FLAG, SEGMENT } from '../../../../codec/jbig2/model.ts';
import { readEmbeddedSegments } from '../../../../codec/jbig2/read/segments.ts';
import { checkEmbeddedJbig2, checkJbig2 } from '../../../../codec/jbig2/t89/check.ts';
import { PROFILE_NUMBERS } from '../../../../codec/jbig2/t89/profiles.ts';
import { writeGenericRegion } from '../../../../codec/jbig2/write/generic.ts';
import { createBitmap, setPixel, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import { clusteredDots, orderedDither, photographTones } from '../../../support/halftones.ts';
import { fingerprint, randomBitmap, seededRandom } from '../../../support/pictures.ts';
import { decodeAll, fingerprints, mixedPage, noisePage, regionKindsOf, segmentsOf, textPage } from './samples.ts';

const plainSize = (bitmap: Bitmap) => writeGenericRegion({ bitmap, coding: { template: 0 } }).length;
const usage = expect.objectContaining({ code: 'usage' });

const MAKERS: ((width: number, height: number, seed: number) => Bitmap)[] = [
  (width, height) => createBitmap(width, height),
  (width, height) => filledBitmap({ width, height }, 1),
  randomBitmap,
  (width, height, seed) => noisePage(width, height, 0.2, seed),
  (width, height, seed) => textPage(width, height, { seed, size: 14 }),
  (width, height, seed) => textPage(width, height, { seed, size: 12 + (seed % 50), noise: 0.4 }),
];
const anyPage = fc
  .tuple(fc.nat(MAKERS.length - 1), fc.integer({ min: 1, max: 260 }), fc.integer({ min: 2, max: 160 }), fc.nat(9999))
  .map(([kind, width, height, seed]) => MAKERS[kind](width, height, seed));
const anyOptions = fc.record(
  {
    profile: fc.constantFrom(...PROFILE_NUMBERS),
    effort: fc.constantFrom(...JBIG2_EFFORTS),
    lossySymbols: fc.boolean(),
  },
  { requiredKeys: [] },
);

test('any pages under any options make a file that passes the check and decodes to what was promised', () => {
  fc.assert(
    fc.property(fc.array(anyPage, { minLength: 1, maxLength: 3 }), anyOptions, (pages, options) => {
      const before = fingerprints(pages);
      const batch = encodeJbig2Pages(pages, options);
      const file = assembleJbig2File([batch]);
      expect(checkJbig2(file, options.profile)).toEqual([]);
      expect(batch.decoded !== undefined).toBe(options.lossySymbols === true);
      expect(fingerprints(decodeAll(file))).toEqual(fingerprints(batch.decoded ?? pages));
      expect(fingerprints(pages)).toEqual(before);
    }),
    { numRuns: 30 },
  );
});

describe('choices', () => {
  test('noisy print is refined from prototypes, for far less than a generic region', () => {
    const page = textPage(1000, 800, { noise: 0.2 });
    expect(encodeJbig2([page]).length).toBeLessThan(plainSize(page) * 0.8);
  });

  test('pages share their symbols', () => {
    const pages = [1, 2, 3, 4].map((seed) => textPage(400, 200, { seed }));
    const apart = pages.reduce((sum, page) => sum + encodeJbig2([page]).length, 0);
    expect(encodeJbig2(pages).length).toBeLessThan(apart * 0.7);
  });

  test('an ink with one word costs under 100 bytes, and a blank one 30', () => {
    const full = textPage(800, 600);
    const word = createBitmap(800, 600);
    drawBitmap(word, cutBitmap(full, 200, 88, { width: 80, height: 32 }), 500, 400, 'or');
    const { pages } = encodeJbig2Pages([full, word, createBitmap(800, 600)]);
    expect(pages[1].length).toBeLessThan(100);
    expect(pages[2].length).toBe(30);
  });

  test('print, a dither on a grid and a diffused picture each get their own kind of region', () => {
    expect(regionKindsOf(segmentsOf(encodeJbig2([mixedPage()])))).toEqual(['generic', 'halftone', 'text']);
  });

  test('adaptive pixels find the period of a dither', () => {
    const page = orderedDither(500, 400, photographTones(4));
    expect(encodeJbig2([page]).length).toBeLessThan(plainSize(page) * 0.8);
  });

  test('hundreds of thousands of specks cost about the same as a generic region', () => {
    const page = noisePage(1728, 1200, 0.12);
    const file = encodeJbig2([page]);
    expect(file.length).toBeLessThan(plainSize(page) * 1.01);
    expect(fingerprints(decodeAll(file))).toEqual([fingerprint(page)]);
  });

  test('a page taller than any region that PDFium reads is striped', () => {
    const page = noisePage(9, 70_000, 0.01);
    const file = encodeJbig2([page]);
    expect(segmentsOf(file).some(({ type }) => type === SEGMENT.endOfStripe)).toBe(true);
    expect(fingerprints(decodeAll(file))).toEqual([fingerprint(page)]);
  });
});

describe('the extended template', () => {
  const screen = clusteredDots(900, 700, photographTones(5), { dpi: 1200, degrees: 15 });

  test('is flagged, and beats four adaptive pixels on a screen', () => {
    const file = encodeJbig2([screen], { extendedTemplate: true, effort: 'fast' });
    const ordinary = encodeJbig2([screen]);
    expect([file[8], ordinary[8]].map((flags) => flags & FILE_FLAG.extendedTemplate)).toEqual([4, 0]);
    expect(file.length).toBeLessThan(ordinary.length * 0.95);
    expect(fingerprints(decodeAll(file))).toEqual([fingerprint(screen)]);
  });

  test('keeps within the 32 rows of profile 8', () => {
    const file = encodeJbig2([screen], { profile: 8, effort: 'fast' });
    expect(checkJbig2(file, 8)).toEqual([]);
    expect(fingerprints(decodeAll(file))).toEqual([fingerprint(screen)]);
  });
});

describe('dictionary memory', () => {
  /** Tall thin marks, each drawn twice: 1.3 MB of symbols in T.89's reckoning. */
  function manySymbols(seed: number) {
    const random = seededRandom(seed);
    const page = createBitmap(4800, 1500);
    for (let y = 0; y < 1500; y++) {
      for (let x = 0; x < 2400 && y % 150 < 140; x += 10) {
        const columns = random() < 0.5 ? [x, x + 1] : [x];
        for (const column of columns) for (const copy of [0, 2400]) setPixel(page, column + copy, y);
      }
    }
    return page;
  }
  const page = manySymbols(1);

  test.for([1, 3] as const)('profile %i drops dictionaries to keep to level 1, through several batches', (profile) => {
    const batch = encodeJbig2Pages([page], { profile, effort: 'fast' });
    const file = assembleJbig2File([batch, batch]);
    expect(regionKindsOf(segmentsOf(file))).toContain('text');
    expect(checkJbig2(file, profile)).toEqual([]);
    expect(fingerprint(openJbig2(file).pages[1].decode().bitmap)).toBe(fingerprint(page));
  });

  test('level 2 is used when it is granted', () => {
    const file = encodeJbig2([page], { profile: 1, memoryLevel: 2 });
    expect(checkJbig2(file, 1, { memoryLevel: 2 })).toEqual([]);
    expect(checkJbig2(file, 1)).not.toEqual([]);
  });
});

describe('batches', () => {
  const pages = [textPage(300, 200), textPage(300, 200, { seed: 2 })];

  test('a page and the globals make blocks that TIFF-FX allows', () => {
    const { globals, pages: coded } = encodeJbig2Pages(pages, { profile: 2 });
    const allowed: number[] = [SEGMENT.profiles, SEGMENT.symbolDictionary, SEGMENT.codeTable];
    expect(
      readEmbeddedSegments(globals).segments.filter(({ type, page }) => page !== 0 || !allowed.includes(type)),
    ).toEqual([]);
    const closed = withEndOfPage(coded[1]);
    expect(readEmbeddedSegments(closed).segments.at(-1)?.type).toBe(SEGMENT.endOfPage);
    expect(checkEmbeddedJbig2(closed, [globals], 2)).toEqual([]);
    expect(fingerprint(openEmbeddedJbig2(closed, openJbig2Globals([globals])).decode().bitmap)).toBe(
      fingerprint(pages[1]),
    );
  });

  test('more than 255 pages keep their order and resolution', () => {
    const many = Array.from({ length: 270 }, (_, seed) => ({ ...randomBitmap(20, 6, seed), dpi: { x: 204, y: 98 } }));
    const file = encodeJbig2(many);
    expect(checkJbig2(file)).toEqual([]);
    expect(fingerprints(decodeAll(file))).toEqual(fingerprints(many));
    expect(openJbig2(file).pages[269].dpi).toEqual({ x: 204, y: 98 });
  });

  test('what cannot be done is refused', () => {
    expect(() => encodeJbig2([])).toThrow(usage);
    expect(() => encodeJbig2([createBitmap(8, 1)], { profile: 1 })).toThrow(/two stripes/);
    expect(() => encodeJbig2(pages, { profile: 4, extendedTemplate: true })).toThrow(usage);
    expect(() => encodeJbig2(pages, { profile: 6 as never })).toThrow(/1, 2, 3, 4, 5, 8/);
    expect(() => assembleJbig2File([encodeJbig2Pages(pages, { profile: 1 }), encodeJbig2Pages(pages)])).toThrow(usage);
  });
});
