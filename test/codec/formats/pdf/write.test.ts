import fc from 'fast-check';
import { expect, test } from 'vitest';
import { labToSrgb, srgbToLab } from '../../../../codec/colour/lab.ts';
import { readBackPdf } from '../../../../codec/formats/pdf/read-back.ts';
import { pdfWriter } from '../../../../codec/formats/pdf/write.ts';
import { filledBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { decodeJfif, encodeJfif } from '../../../../codec/jpeg/jfif.ts';
import { createBitmap, setPixel } from '../../../../codec/raster/bitmap.ts';
import { FINE_DPI, STANDARD_DPI } from '../../../../codec/raster/raster.ts';
import { toGrey, toRgb } from '../../../../codec/raster/to-srgb.ts';
import { openPdf } from '../../../../main/import/pdf/open-pdf.ts';
import { needs, run } from '../../../support/outside.ts';
import { fingerprint } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { anyPage, asLayers, BLUE, CREAM, differenceOf, inksOf, layered, outcomeOf } from '../layers/support.ts';
import { outlineOf, overlay, picture, RED, samplePages, textPage, unlikeness } from '../layers/support.ts';
import { saved, viewsOf } from './support.ts';

const VIEWERS = ['mutool', 'pdftoppm', 'qpdf'];
const SAMPLES = samplePages(401, 301, 3);
const TAGS = { coding: 'tags' } as const;

const readAll = async (file: Uint8Array) => (await readBackPdf(file)).map((page) => page.decode().raster);
const count = (file: Uint8Array, pattern: RegExp) => Buffer.from(file).toString('latin1').match(pattern) ?? [];

test('every viewer shows batches of JBIG2 pages, among others, pixel for pixel', async (context) => {
  needs(context, ...VIEWERS);
  const rasters = [
    textPage(1728, 120, 1, FINE_DPI),
    textPage(1728, 77, 2, STANDARD_DPI),
    textPage(333, 200, 3),
    textPage(500, 201, 4, { x: 300, y: 300 }),
    textPage(500, 200, 5),
  ];
  const [a, b] = pdfWriter.codeTogether(rasters.slice(0, 2), { coding: 'jbig2' });
  const [c, d] = pdfWriter.codeTogether(rasters.slice(3), { coding: 'jbig2', profile: 2 });
  expect(a.shared?.length).toBeGreaterThan(0);
  expect(b.shared).toBe(a.shared);
  // Pages that come from a worker one by one no longer hold the same array.
  const pages = [a, b, pdfWriter.code(rasters[2], { coding: 'mmr' }), c, d].map((page) => structuredClone(page));
  const file = await pdfWriter.wrap(pages);
  expect(new Set(count(file, /JBIG2Globals \d+/g)).size).toBe(2);
  expect((await readAll(file)).map(toGrey).map(fingerprint)).toEqual(rasters.map(toGrey).map(fingerprint));

  const path = saved(scratchFolder(), file);
  run('qpdf', ['--check', path]);
  for (const [index, raster] of rasters.entries()) {
    for (const [viewer, view] of Object.entries(await viewsOf(path, file, index, raster))) {
      expect(differenceOf(view, toRgb(raster).data).worst, `${viewer}, page ${index + 1}`).toBe(0);
    }
  }
});

test('a small page opens again as a scan, at its own resolution', async () => {
  const page = textPage(60, 20, 1, FINE_DPI);
  const source = await openPdf(
    Buffer.from(await pdfWriter.wrap([pdfWriter.code(page, { coding: 'jbig2' })])),
    undefined,
  );
  expect({ ...source.pages[0] }).toMatchObject({ width: 60, height: 20, dpi: FINE_DPI, coding: 'jbig2', colour: 'bw' });
  expect(fingerprint((await source.decode(0)).raster)).toBe(fingerprint(page));
  source.close();
});

test('every viewer shows layers as Huefax does: flat inks exactly, and pictures smoothly', async (context) => {
  needs(context, ...VIEWERS);
  const file = await pdfWriter.wrap(pdfWriter.codeTogether(Object.values(SAMPLES), TAGS));
  const path = saved(scratchFolder(), file);
  run('qpdf', ['--check', path]);
  for (const [index, [name, page]] of Object.entries(SAMPLES).entries()) {
    const isFlat = outlineOf(page).places.flat().length === 0;
    for (const [viewer, view] of Object.entries(await viewsOf(path, file, index, page))) {
      const { mean, worst } = differenceOf(view, toRgb(page).data);
      expect(worst, `${viewer}, ${name}`).toBeLessThanOrEqual(isFlat ? 0 : 14);
      expect(mean, `${viewer}, ${name}`).toBeLessThan(2.5);
    }
  }
});

test('every viewer shows each of the 256 levels of an ink exactly', async (context) => {
  needs(context, ...VIEWERS);
  const overlays = Array.from({ length: 86 }, (_, i) => {
    const mask = createBitmap(100, 4);
    for (let y = 0; y < 4; y++) setPixel(mask, i, y);
    return overlay(mask, srgbToLab([i, 85 + i, 170 + i]));
  });
  const page = layered([100, 4], overlays);
  const file = await pdfWriter.wrap([pdfWriter.code(page, TAGS)]);
  for (const [viewer, view] of Object.entries(await viewsOf(saved(scratchFolder(), file), file, 0, page))) {
    expect(differenceOf(view, toRgb(page).data).worst, viewer).toBe(0);
  }
});

test.each(Object.entries(SAMPLES))('%s reads back as the same layers, and says what each takes', async (_, page) => {
  const coded = pdfWriter.code(page, TAGS);
  const [back] = await readAll(await pdfWriter.wrap([coded]));
  expect(outlineOf(back)).toEqual(outlineOf(page));
  expect(coded.layers?.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(coded.data.length);
});

test('a picture reads back as its JPEG decodes, and a palette picture exactly', async () => {
  const photo = picture(3, 4, 20, 10, 2);
  const data = Uint8Array.from({ length: 12 }, (_, i) => i % 3);
  const chart = { ...picture(50, 0, 4, 3, 5), jpeg: undefined };
  const indexed = {
    ...chart,
    raster: { ...chart.raster, kind: 'indexed', data, palette: [RED, BLUE, CREAM] },
  } as const;
  const coded = pdfWriter.code(layered([80, 30], [], CREAM, photo, indexed), { coding: 'mrc' });
  const [first, second] = asLayers((await readAll(await pdfWriter.wrap([coded])))[0]).background.pictures;
  expect(unlikeness(first.raster, decodeJfif(encodeJfif(photo.raster, photo.jpeg))).worst).toBe(0);
  expect(unlikeness(second.raster, indexed.raster).worst).toBe(0);
  expect(coded.layers?.map(({ name, coding }) => `${name} ${coding}`)).toEqual([
    'background jpeg',
    'background indexed',
  ]);
});

test('any page reads back with its masks bit for bit', async () => {
  await fc.assert(
    fc.asyncProperty(anyPage(true, [1, 2, 3, 7]), async (page) => {
      const [back] = await readAll(await pdfWriter.wrap([pdfWriter.code(page, TAGS)]));
      expect(inksOf(back)).toEqual(inksOf(page));
      expect(labToSrgb(asLayers(back).background.colour)).toEqual(labToSrgb(page.background.colour));
      expect(unlikeness(back, page).worst).toBeLessThan(30);
    }),
    { numRuns: 30 },
  );
});

test('the file adds little to its layers, and white paper nothing', async () => {
  const overhead = async (page: typeof SAMPLES.inks) => {
    const coded = pdfWriter.code(page, TAGS);
    return (await pdfWriter.wrap([coded])).length - coded.data.length - (coded.shared?.length ?? 0);
  };
  expect(await overhead(SAMPLES.mrc)).toBeLessThan(1100);
  expect(await overhead(SAMPLES.inks)).toBeLessThan(1200);
  const file = await pdfWriter.wrap([pdfWriter.code(layered([400, 300], []), TAGS)]);
  expect(count(file, /stream\n.*\nendstream/g)).toEqual(['stream\n.36 0 0 .36 0 0 cm\nendstream']);
});

test('what cannot be written is refused, and what viewers cannot show is said', () => {
  const full = filledBitmap({ width: 8, height: 8 }, 1);
  const attempts = [
    () => pdfWriter.code(textPage(40, 40, 1), TAGS),
    () => pdfWriter.code(SAMPLES.inks, { coding: 'jbig2' }),
    () => pdfWriter.code(layered([9, 8], [overlay(full)]), TAGS),
    () => pdfWriter.code(layered([8, 8], [], CREAM, picture(8, 0, 4, 4, 1)), TAGS),
    () => pdfWriter.code(layered([8, 8], new Array(257).fill(overlay(full))), TAGS),
  ];
  expect(attempts.map(outcomeOf)).toEqual(attempts.map(() => 'usage'));
  expect(pdfWriter.code(textPage(40, 40, 1), { coding: 'jbig2', extendedTemplate: true }).caveat).toMatch('viewers');
});
