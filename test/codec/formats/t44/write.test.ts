import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MASK_CODINGS } from '../../../../codec/formats/layers/model.ts';
import { checkT44 } from '../../../../codec/formats/t44/check.ts';
import { readT44Layout } from '../../../../codec/formats/t44/layout.ts';
import { t44Writer } from '../../../../codec/formats/t44/write.ts';
import { cutBitmap, filledBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { needs, run } from '../../../support/outside.ts';
import { fingerprint, parseNetpbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { anyPage, BLUE, CREAM, differenceOf, inksOf, layered, outlineOf, overlay, PAPER } from '../layers/support.ts';
import { picture, RED, samplePages, text, unlikeness } from '../layers/support.ts';
import { basicStripe, bytes, END, layer, read, segment, solid, start, write } from './support.ts';

const SAMPLES = samplePages();
const typesOf = (file: Uint8Array) =>
  readT44Layout(file).stripes.map(({ height, type }) => `${height}: ${type.join(' ')}`);

test('the start of page is the published example, and the segments have the published lengths', () => {
  const file = write(SAMPLES.mrc, { maskCoding: 'mmr' });
  const example = 'FF D8 FF ED 00 10 4D 52 43 00 02 01 04 01 00 C8 00 00 06 C0 FF D9';
  expect(bytes(file.subarray(0, 31))).toEqual(bytes(example, 'FF ED 00 25 4D 52 43 01 07'));
  const annexA = write(SAMPLES.mrc, { t44Mode: 2 });
  expect(bytes(annexA.subarray(22, 39))).toEqual(bytes('FF ED 00 07 4D 52 43 01 07 FF ED 00 1E 4D 52 43 02'));
  expect(bytes(annexA.subarray(63, 71))).toEqual(bytes('FF ED 00 0A 4D 52 43 FF'));
});

test('a page is byte for byte what is built by hand', () => {
  const page = layered([1728, 8], [overlay(filledBitmap({ width: 1728, height: 8 }, 1))]);
  const mask = solid(1728, 8);
  expect(bytes(write(page, { maskCoding: 'mmr' }))).toEqual(bytes(start(), basicStripe(2, 8, mask), END));
  expect(bytes(write(page, { maskCoding: 'mmr', t44Mode: 2 }))).toEqual(
    bytes(
      start({ mode: 2 }),
      segment(1, [2]),
      layer(2, [1728, 8], mask, { colour: '000000' }),
      layer(3, [1728, 8]),
      END,
    ),
  );
});

test.each([
  ['mrc', 1, ['256: 1 2 3', '45: 1 2 3']],
  ['oneInk', 1, ['256: 2', '45: 2']],
  ['inks', 3, ['256: 2 4 6', '45: 2']],
  ['inksOnPhoto', 3, ['256: 1 2 5 6 8 10', '45: 2']],
  ['inksAndPicture', 3, ['256: 1 2 4 6 8 9', '45: 1 2 4']],
  ['pictureOnly', 1, ['256: 1', '45: 1']],
  ['blank', 1, ['256: 2', '45: 2']],
] as const)('%s takes mode %i, with only the layers needed, and reads back the same', (name, mode, types) => {
  const page = SAMPLES[name];
  const coded = t44Writer.code(page, { coding: 'mrc' });
  expect([readT44Layout(coded.data).mode, typesOf(coded.data)]).toEqual([mode, types]);
  const back = read(coded.data);
  expect(outlineOf(back)).toEqual(outlineOf(page));
  expect(unlikeness(back, page).mean).toBeLessThan(1.5);
  expect(checkT44(coded.data)).toEqual([]);
  const inLayers = readT44Layout(coded.data).stripes.flatMap(({ layers }) => layers.map(({ data }) => data.length));
  expect(coded.layers.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(inLayers.reduce((a, b) => a + b));
});

test('an ink and a foreground of the same base colour stay apart wherever the picture is', () => {
  const inkMask = text(1728, 301, 1, [0, 0, 200, 301]);
  const pageOf = (rows: number) =>
    layered(
      [1728, 301],
      [overlay(inkMask, RED), overlay(text(1728, 301, 2, [204, 0, 300, 301]), RED, picture(200, 0, 50, rows, 2))],
    );
  expect(outlineOf(read(write(pageOf(151))))).toEqual(outlineOf(pageOf(151)));
  // In a stripe that the picture does not reach, nothing tells the two apart, and nothing needs to.
  expect(unlikeness(read(write(pageOf(100))), pageOf(100)).worst).toBeLessThan(14);
});

test('a mode can be forced: side-by-side pictures then become one, and several inks are refused', () => {
  const page = { ...SAMPLES.inksOnPhoto, overlays: SAMPLES.oneInk.overlays };
  for (const t44Mode of [1, 2, 3] as const) {
    const file = write(page, { t44Mode });
    expect([readT44Layout(file).mode, read(file).background.pictures.length]).toEqual([t44Mode, t44Mode < 3 ? 1 : 2]);
    expect(unlikeness(read(file), page).mean).toBeLessThan(1);
    expect(checkT44(file)).toEqual([]);
  }
  expect(() => write(SAMPLES.inks, { t44Mode: 2 })).toThrow('need mode 3');
  expect(() => write(SAMPLES.inks, { t44Mode: 4 as 3 })).toThrow('mode 4 is not written');
  expect(() => write(SAMPLES.inks, { coding: 'tags' })).toThrow('cannot hold');
  expect(() => write({ ...SAMPLES.inks, dpi: { x: 204, y: 196 } })).toThrow('square pixels');
});

test('stripes end between the rows of a picture, and between two pictures, and may be as long as asked', () => {
  const page = layered([1728, 600], [], PAPER, picture(0, 1, 20, 150, 2), picture(9, 400, 20, 20, 1));
  expect(typesOf(write(page))).toEqual(['255: 1', '145: 1', '200: 1']);
  expect(typesOf(write(SAMPLES.mrc, { stripeLines: Infinity }))).toEqual(['301: 1 2 3']);
});

test('a picture too coarse for fax is enlarged, and a palette picture goes as T.43', () => {
  const coarse = samplePages(1728, 301, 8).pictureOnly;
  const back = read(write(coarse));
  expect(back.background.pictures.map(({ raster }) => raster.width)).toEqual([864]);
  expect(unlikeness(back, coarse).mean).toBeLessThan(1.5);

  const data = Uint8Array.from({ length: 40 * 150 }, (_, i) => (i >> 4) % 3);
  const place = picture(10, 0, 40, 150, 2);
  const chart = {
    ...place,
    jpeg: undefined,
    raster: { ...place.raster, kind: 'indexed', data, palette: [RED, BLUE, CREAM] },
  } as const;
  const page = layered([1728, 300], [overlay(text(1728, 300, 1), RED, chart)]);
  const coded = t44Writer.code(page, { coding: 'mrc' });
  expect(coded.layers.map(({ name, coding }) => `${name} ${coding}`)).toEqual(['mask jbig', 'foreground t43']);
  expect(unlikeness(read(coded.data), page).worst).toBe(0);
  expect(checkT44(coded.data)).toEqual([]);
});

test('any page, in any stripes and mask coding, keeps its masks bit for bit and looks the same', () => {
  const options = fc.record({
    maskCoding: fc.constantFrom(...MASK_CODINGS),
    stripeLines: fc.integer({ min: 5, max: 80 }),
  });
  fc.assert(
    fc.property(anyPage(true), options, (page, chosen) => {
      const file = write(page, chosen);
      expect(inksOf(read(file)).sort()).toEqual(inksOf(page).sort());
      expect(unlikeness(read(file), page).mean).toBeLessThan(3);
      expect(checkT44(file).filter(({ clause }) => clause !== 'T.4 2')).toEqual([]);
    }),
  );
});

test.for(MASK_CODINGS)('other programs read a mask in %s cut out of the stream', (maskCoding, context) => {
  needs(context, 'jbgtopbm', 'fax2tiff', 'tifftopnm');
  const [, stripe] = readT44Layout(write(SAMPLES.mrc, { maskCoding })).stripes;
  const raw = join(scratchFolder(), 'mask');
  const tiff = `${raw}.tif`;
  writeFileSync(raw, stripe.layers[0].data);
  if (maskCoding !== 'jbig') run('fax2tiff', [{ mh: '-1', mr: '-2', mmr: '-4' }[maskCoding], '-M', '-o', tiff, raw]);
  const found = parseNetpbm(maskCoding === 'jbig' ? run('jbgtopbm', [raw]) : run('tifftopnm', [tiff]));
  const size = { width: 1728, height: 45 };
  expect(fingerprint(cutBitmap(found, 0, 0, size))).toBe(
    fingerprint(cutBitmap(SAMPLES.mrc.overlays[0].mask, 0, 256, size)),
  );
});

test('djpeg finds the same lightness in a picture cut out of the stream', (context) => {
  needs(context, 'djpeg');
  const file = write(SAMPLES.mrc, { stripeLines: 301 });
  const found = parseNetpbm(run('djpeg', ['-grayscale'], readT44Layout(file).stripes[0].layers[1].data));
  const [{ raster }] = read(file).background.pictures;
  expect(differenceOf(found.data, raster.planes[0]).worst).toBeLessThanOrEqual(1);
});
