import { describe, expect, test } from 'vitest';
import { cutBitmap, drawBitmap, filledBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { writeBatch } from '../../../../codec/jbig2/encode/drafts.ts';
import {
  assembleJbig2File,
  encodeJbig2,
  encodeJbig2Pages,
  type Jbig2Options,
} from '../../../../codec/jbig2/encode/index.ts';
import { rulesOf } from '../../../../codec/jbig2/encode/options.ts';
import { pageDrafts } from '../../../../codec/jbig2/encode/stripes.ts';
import { writeSymbolStripes } from '../../../../codec/jbig2/encode/symbols/scopes.ts';
import { checkJbig2 } from '../../../../codec/jbig2/t89/check.ts';
import { createBitmap, getPixel, setPixel, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import { clusteredDots, orderedDither, photographTones } from '../../../support/halftones.ts';
import { JBIGKIT_DATA, needs } from '../../../support/outside.ts';
import { ccittPage, randomBitmap } from '../../../support/pictures.ts';
import { byJbig2dec, byMupdf, byPdfium, byPoppler, pdfOf } from './outside.ts';
import { fingerprints, mixedPage, regionKindsOf, segmentsOf, textPage } from './samples.ts';

const doubled = ({ width, height, stride, data }: Bitmap) => {
  const rows = createBitmap(width, height * 2);
  for (let y = 0; y < rows.height; y++)
    rows.data.set(data.subarray((y >> 1) * stride, ((y >> 1) + 1) * stride), y * stride);
  return rows;
};
const turned = (page: Bitmap) => {
  const sideways = createBitmap(page.height, page.width);
  for (let y = 0; y < page.height; y++) {
    for (let x = 0; x < page.width; x++) if (getPixel(page, x, y)) setPixel(sideways, y, page.width - 1 - x);
  }
  return sideways;
};
const scan = (seed: number) => textPage(701, 600, { noise: 0.3, seed });

const DOCUMENTS: [name: string, pages: () => Bitmap[], options?: Jbig2Options][] = [
  ['scans that share a dictionary', () => [scan(1), createBitmap(701, 600), scan(2), scan(3)]],
  ['small print in thousands of refinements', () => [textPage(1000, 900, { noise: 0.3, size: 20 })]],
  ['a scan at the best effort', () => [textPage(400, 260, { noise: 0.3 })], { effort: 'best' }],
  ['drawn text', () => [textPage(640, 480), textPage(333, 200, { seed: 2 })]],
  ['print that lies sideways', () => [turned(scan(5))]],
  [
    'a dither whose cells the page cuts',
    () => [cutBitmap(orderedDither(400, 300, photographTones(6), 8), 3, 2, { width: 390, height: 290 })],
  ],
  ['print with pictures', () => [mixedPage()]],
  ['a screen', () => [clusteredDots(500, 400, photographTones(3), { dpi: 1200, degrees: 15 })]],
  ['doubled rows', () => [doubled(randomBitmap(300, 150, 2))]],
  ['one pixel', () => [filledBitmap({ width: 1, height: 1 }, 1)]],
  ['blank and black', () => [createBitmap(1, 1), filledBitmap({ width: 77, height: 31 }, 1)]],
];

describe('default output', () => {
  test.for(DOCUMENTS)(
    '%s decodes exactly in jbig2dec, MuPDF, Poppler and PDFium',
    async ([, make, options], context) => {
      needs(context, 'jbig2dec', 'mutool', 'pdfimages');
      const pages = make();
      const batch = encodeJbig2Pages(pages, options);
      const pdf = await pdfOf(batch, pages);
      const expected = fingerprints(pages);
      expect({
        jbig2dec: fingerprints(byJbig2dec(assembleJbig2File([batch]))),
        mupdf: fingerprints(byMupdf(pdf)),
        poppler: fingerprints(byPoppler(pdf)),
        pdfium: fingerprints(await byPdfium(pdf)),
      }).toEqual({ jbig2dec: expected, mupdf: expected, poppler: expected, pdfium: expected });
    },
  );

  test('a burr on a dash one row high is refined in a way that PDFium follows', async () => {
    const page = createBitmap(40, 12);
    const entry = { bitmap: filledBitmap({ width: 30, height: 1 }, 1) };
    const burred = { bitmap: cutBitmap(entry.bitmap, 0, -1, { width: 30, height: 2 }), x: 4, y: 7 };
    setPixel(burred.bitmap, 9, 0);
    const glyphs = [2, 5, 8].map((y) => ({ entry, x: 4, y, ink: 0, exact: y === 8 ? burred : undefined }));
    for (const { exact, x, y } of glyphs) drawBitmap(page, (exact ?? entry).bitmap, x, exact?.y ?? y, 'or');
    const box = { x: 0, y: 0, width: 40, height: 12 };
    const { shared, stripes } = writeSymbolStripes([{ box, glyphs }], rulesOf({}));
    const batch = writeBatch(shared, [pageDrafts(page, [{ box, drafts: stripes[0].drafts }], {})]);
    expect(fingerprints(await byPdfium(await pdfOf(batch, [page])))).toEqual(fingerprints([page]));
  });

  test('the eight CCITT pages are exact in jbig2dec, and smaller than the 170,844 bytes of cjb2', (context) => {
    needs(context, 'jbig2dec', 'jbgtopbm', JBIGKIT_DATA);
    let total = 0;
    for (let number = 1; number <= 8; number++) {
      const pages = [ccittPage(number)];
      const file = encodeJbig2(pages);
      expect(fingerprints(byJbig2dec(file))).toEqual(fingerprints(pages));
      total += file.length;
    }
    expect(total).toBeLessThan(170_844);
  });
});

test.for([1, 2, 3, 4, 5] as const)(
  'profile %i passes the check and decodes exactly in jbig2dec',
  (profile, context) => {
    needs(context, 'jbig2dec');
    const pages = [textPage(600, 1300), mixedPage(), createBitmap(9, 2), textPage(500, 300, { seed: 5 })];
    const file = encodeJbig2(pages, { profile });
    expect(checkJbig2(file, profile)).toEqual([]);
    expect(fingerprints(byJbig2dec(file))).toEqual(fingerprints(pages));
    const kinds = regionKindsOf(segmentsOf(file));
    expect(kinds).toContain('text');
    expect(kinds.includes('halftone')).toBe(profile === 2 || profile === 5);
  },
);
