import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { visibleParts } from '../../../../../codec/formats/layers/masks.ts';
import { MASK_CODINGS } from '../../../../../codec/formats/layers/model.ts';
import { TiffFile, type Directory } from '../../../../../codec/formats/tiff/file.ts';
import { readTiff } from '../../../../../codec/formats/tiff/read.ts';
import { TAG } from '../../../../../codec/formats/tiff/tags.ts';
import { tiffWriter } from '../../../../../codec/formats/tiff/write.ts';
import { FINE_DPI } from '../../../../../codec/raster/raster.ts';
import { needs, run } from '../../../../support/outside.ts';
import { fingerprint, parseNetpbm } from '../../../../support/pictures.ts';
import { scratchFolder } from '../../../../support/scratch.ts';
import { anyPage, asLayers, BLUE, CREAM, differenceOf, inksOf, layered, outlineOf } from '../../layers/support.ts';
import { overlay, picture, RED, samplePages, text, textPage, unlikeness } from '../../layers/support.ts';
import { directoriesOf, read, report, stripOf, write } from './support.ts';

const SAMPLES = samplePages();
const PAGES = [1, 2, 3, 4].map((seed) => textPage(1728, 40, seed, FINE_DPI));
const GLOBAL_TAGS = [TAG.FaxProfile, TAG.CodingMethods, TAG.TiffFxExtensions, TAG.MultiProfiles];
const globalsOf = (file: Uint8Array) =>
  GLOBAL_TAGS.map((tag) => new TiffFile(file).globalDirectory()?.values(tag).at(0));

function saved(data: Uint8Array) {
  const path = join(scratchFolder(), 'data');
  writeFileSync(path, data);
  return path;
}

/** Follows the draft's tables by hand, and gives the strip's JBIG2 to jbig2dec. */
function decodedOutside(directory: Directory) {
  const [file, strip] = [Buffer.from(directory.file.data), stripOf(directory)];
  const count = strip.readUInt16LE(1);
  const globals = Array.from({ length: count }, (_, i) => {
    const entry = directory.file.globalDirectory().values(TAG.SharedData)[0] + 2 + 16 * strip.readUInt32LE(3 + 4 * i);
    const at = file.readUInt32LE(entry + 4);
    expect([file.readUInt16LE(entry + 8), file[at], file.readUInt32LE(at + 1) + 5]).toEqual([
      1,
      0,
      file.readUInt32LE(entry),
    ]);
    return file.subarray(at + 5, at + file.readUInt32LE(entry));
  });
  const block = strip.subarray(7 + 4 * count);
  expect([strip[0], strip.readUInt32LE(3 + 4 * count)]).toEqual([0, block.length]);
  return fingerprint(
    parseNetpbm(run('jbig2dec', ['-q', '-e', '-t', 'pbm', '-o', '-', saved(Buffer.concat([...globals, block]))])),
  );
}

describe('profile T', () => {
  test.for([undefined, 1, 2, 3, 4, 5] as const)(
    'batches under JBIG2 profile %s read back, also through jbig2dec',
    (profile, context) => {
      needs(context, 'jbig2dec');
      const batches = [PAGES.slice(0, 2), PAGES.slice(2)].map((batch) =>
        tiffWriter.codeTogether(batch, { coding: 'jbig2', profile }),
      );
      const file = tiffWriter.wrap(batches.flat());
      const { pages } = readTiff(file);
      expect(pages[3]).toMatchObject({ coding: 'jbig2', colour: 'bw', dpi: FINE_DPI, isFax: true });
      expect(pages.map((page) => fingerprint(page.decode().raster))).toEqual(PAGES.map(fingerprint));
      expect(new TiffFile(file).directories.map(decodedOutside)).toEqual(PAGES.map(fingerprint));
      expect([report(file, 'T'), report(file, profile)]).toEqual(['', '']);
      expect(globalsOf(file)).toEqual([7, 1, 0b1100, undefined]);
    },
  );

  test('tiffdump sees the fields that the draft asks for', (context) => {
    needs(context, 'tiffdump');
    const dump = Buffer.from(run('tiffdump', [saved(write({ coding: 'jbig2', profile: 3 }, PAGES[0]))])).toString();
    for (const field of ['(254) LONG (4) 1<18>', '(259) SHORT (3) 1<34715>', 'LONG (4) 2<2 1>', 'LONG (4) 2<7 259>']) {
      expect(dump).toContain(field);
    }
    expect(dump).toMatch(/559\b.* LONG \(4\) 1<40>/);
    expect(dump).not.toContain('RowsPerStrip');
  });

  test('the extended template reads back, and a page of no fax width has a caveat', () => {
    const file = write({ coding: 'jbig2', profile: 8 }, PAGES[0]);
    expect([fingerprint(read(file)), report(file, 8)]).toEqual([fingerprint(PAGES[0]), '']);
    expect(tiffWriter.code(textPage(100, 20, 1), { coding: 'jbig2' }).caveat).toMatch('outside TIFF-FX profile T');
  });
});

describe.each(['mrc', 'tags'] as const)('profile M as %s', (coding) => {
  const names = coding === 'mrc' ? ['mrc', 'inks', 'pictureOnly', 'blank'] : ['inksOnPhoto', 'inksAndPicture', 'blank'];
  test.each(Object.entries(SAMPLES).filter(([name]) => names.includes(name)))(
    '%s reads back as the same layers, and breaks no rule',
    (_, page) => {
      const coded = tiffWriter.code(page, { coding });
      const file = tiffWriter.wrap([structuredClone(coded)]);
      const [stored] = readTiff(file).pages;
      expect(stored).toMatchObject({ coding, colour: 'full', isFax: true });
      expect(outlineOf(stored.decode().raster)).toEqual(outlineOf(page));
      expect(unlikeness(stored.decode().raster, page).mean).toBeLessThan(1.5);
      expect([report(file), report(file, 'M'), coded.caveat]).toEqual(['', '', undefined]);
      expect(coded.layers?.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(coded.data.length);
    },
  );

  test('any page keeps its masks bit for bit, and looks the same', () => {
    fc.assert(
      fc.property(anyPage(coding === 'mrc'), fc.constantFrom(...MASK_CODINGS), (page, maskCoding) => {
        const file = write({ coding, maskCoding }, page);
        expect(inksOf(read(file)).sort()).toEqual(inksOf(page).sort());
        expect(unlikeness(read(file), page).mean).toBeLessThan(3);
        expect(report(file)).toMatch(/^RFC 3949 8.2.1: ImageWidth.*$/);
      }),
      { numRuns: 20 },
    );
  });
});

test('a file declares the profiles and extensions that it uses, and no others', () => {
  expect(globalsOf(write({ coding: 'mrc' }, SAMPLES.mrc))).toEqual([6, 0b101000, undefined, undefined]);
  expect(globalsOf(write({ coding: 'mrc' }, SAMPLES.inks))).toEqual([255, 0b1000, 0b10, 0b1_0010_0000]);
  const mixed = tiffWriter.wrap([
    tiffWriter.code(PAGES[0], { coding: 'mmr' }),
    ...tiffWriter.codeTogether(PAGES.slice(1, 3), { coding: 'jbig2' }),
    tiffWriter.code(SAMPLES.inks, { coding: 'tags' }),
  ]);
  expect(globalsOf(mixed)).toEqual([255, 0b1001, 0b11100, 0b110_0110_0010]);
  expect(readTiff(mixed).pages.map(({ coding }) => coding)).toEqual(['mmr', 'jbig2', 'jbig2', 'tags']);
  expect(report(mixed)).toBe('');
});

test.for([undefined, 2, 4, 5] as const)(
  'tags under profile %s follow a mask that jbig2dec reads',
  (profile, context) => {
    needs(context, 'jbig2dec');
    const file = write({ coding: 'tags', profile }, SAMPLES.inks);
    const [mask, foreground] = directoriesOf(file);
    const all = SAMPLES.inks.overlays
      .map(({ mask }) => mask)
      .reduce((a, b) => ({ ...a, data: a.data.map((byte, i) => byte | b.data[i]) }));
    expect(decodedOutside(mask)).toBe(fingerprint(all));
    expect(foreground.values(TAG.StripOffsets)).toEqual(mask.values(TAG.StripOffsets));
    const extension = stripOf(foreground).subarray(stripOf(mask).length);
    expect([extension.readUInt16LE(0), extension.readUInt32LE(2), extension[6], extension[7]]).toEqual([
      1,
      extension.length - 6,
      3,
      1,
    ]);
    expect([mask, foreground].map((each) => each.values(TAG.T88Options)[0] & 0x60)).toEqual([0x20, 0x40]);
    expect(inksOf(read(file)).sort()).toEqual(inksOf(SAMPLES.inks).sort());
    expect(report(file, profile)).toBe('');
  },
);

test.each([1, 3, 8] as const)('tags refuse profile %i', (profile) => {
  expect(() => write({ coding: 'tags', profile }, SAMPLES.inks)).toThrow(expect.objectContaining({ code: 'usage' }));
});

test('where tagged inks overlap, the later keeps the pixel', () => {
  const masks = [text(200, 60, 1), text(200, 60, 2, [3, 3, 200, 60])];
  const pageOf = ([red, blue]: typeof masks) => layered([200, 60], [overlay(red, RED), overlay(blue, BLUE)]);
  const back = read(write({ coding: 'tags' }, pageOf(masks)));
  expect(unlikeness(back, pageOf(masks)).worst).toBe(0);
  expect(inksOf(back).sort()).toEqual(inksOf(pageOf(visibleParts(masks))).sort());
});

test('a palette picture goes as T.43, and one too coarse for fax is enlarged', () => {
  const place = picture(10, 2, 40, 10, 2);
  const data = Uint8Array.from({ length: 400 }, (_, i) => (i >> 4) % 2);
  const chart = {
    ...place,
    jpeg: undefined,
    raster: { ...place.raster, kind: 'indexed', data, palette: [RED, BLUE] },
  } as const;
  const page = layered([1728, 40], [], CREAM, chart, picture(200, 0, 10, 5, 8));
  const file = write({ coding: 'mrc' }, page);
  const described = directoriesOf(file).map((each) =>
    [TAG.Compression, TAG.XResolution].map((tag) => each.values(tag)[0]),
  );
  expect(described).toEqual([
    [4, 200],
    [1, 200],
    [10, 100],
    [7, 100],
  ]);
  expect(unlikeness(read(file), page).worst).toBeLessThan(12);
  expect(report(file)).toBe('');
});

test('libtiff shows the mask and finds the layers, and jbgtopbm and djpeg read them', (context) => {
  needs(context, 'tifftopnm', 'tiffinfo', 'jbgtopbm', 'djpeg');
  const mask = fingerprint(SAMPLES.mrc.overlays[0].mask);
  for (const maskCoding of ['mh', 'mr', 'mmr'] as const) {
    const path = saved(write({ coding: 'mrc', maskCoding }, SAMPLES.mrc));
    expect(fingerprint(parseNetpbm(run('tifftopnm', [path])))).toBe(mask);
    expect(Buffer.from(run('tiffinfo', [path])).toString()).toMatch(/SubIFD Offsets: +\d+ +\d+/);
  }
  const file = write({ coding: 'mrc', maskCoding: 'jbig' }, SAMPLES.mrc);
  const [primary, background] = directoriesOf(file);
  expect(fingerprint(parseNetpbm(run('jbgtopbm', [], stripOf(primary))))).toBe(mask);
  const [{ raster }] = asLayers(read(file)).background.pictures;
  expect(
    differenceOf(parseNetpbm(run('djpeg', ['-grayscale'], stripOf(background))).data, raster.planes[0]).worst,
  ).toBeLessThanOrEqual(1);
});
