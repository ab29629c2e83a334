import { expect, test } from 'vitest';
import { checkTiffFx } from '../../../../codec/formats/tiff/check.ts';
import { TiffFile } from '../../../../codec/formats/tiff/file.ts';
import { readTiff } from '../../../../codec/formats/tiff/read.ts';
import { TAG } from '../../../../codec/formats/tiff/tags.ts';
import { tiffWriter } from '../../../../codec/formats/tiff/write.ts';
import { errorCode } from '../../t4/support.ts';
import { colourPages, faxPage, pixelsOf, readPixels, write } from './support.ts';

function claims(data: Uint8Array) {
  const file = new TiffFile(data);
  const [offset] = file.directories[0].values(TAG.GlobalParametersIFD);
  if (!offset) return undefined;
  const global = file.directoryAt(offset);
  return { profile: global.values(TAG.FaxProfile)[0], methods: global.values(TAG.CodingMethods)[0] };
}

test('MH at a basic size is profile S, with nothing that S does not name', () => {
  const file = write('mh', faxPage(), faxPage(1728, 7, { x: 204, y: 98 }));
  expect(checkTiffFx(file, 'S')).toEqual([]);
  expect(checkTiffFx(file, 'F')).toEqual([]);
  expect([...file.subarray(0, 8)]).toEqual([0x49, 0x49, 42, 0, 8, 0, 0, 0]);
  const tags = [254, 256, 257, 258, 259, 262, 266, 273, 277, 278, 279, 282, 283, 292, 296, 297];
  expect(new TiffFile(file).directories.map(({ entries }) => entries.map(({ tag }) => tag))).toEqual([tags, tags]);
});

test.for([
  ['mh', 2048, 204, 196, 'F', 2, 0b10],
  ['mh', 1728, 204, 391, 'F', 2, 0b10],
  ['mr', 1728, 204, 98, 'F', 2, 0b100],
  ['mmr', 2592, 300, 300, 'F', 2, 0b1000],
  ['jbig', 3456, 408, 391, 'J', 3, 0b10000],
] as const)('%s, %i wide at %i x %i, is profile %s', ([coding, width, x, y, name, profile, methods]) => {
  const pages = [faxPage(), faxPage(width, 9, { x, y })];
  const file = write(coding, ...pages);
  expect([claims(file), checkTiffFx(file), checkTiffFx(file, name)]).toEqual([{ profile, methods }, [], []]);
  expect(readPixels(file)).toEqual(pages.map(pixelsOf));
  expect(readTiff(file).pages[1]).toMatchObject({ coding, colour: 'bw', dpi: { x, y }, isFax: true });
});

// The last four columns are the table in RFC 3949 7.1.1.
test.for([
  ['rgb', 'rgb1', 2, 3, [1, 1, 1], 0],
  ['cmy', 'cmy1', 5, 3, [1, 1, 1], 0],
  ['cmyk', 'cmyk1', 5, 4, [1, 1, 1, 1], 0],
  ['palette', 'palette', 10, 1, [3], 1],
  ['widePalette', 'palette', 10, 1, [9], 1],
  ['grey', 'grey', 10, 1, [8], 0],
  ['deepGrey', 'grey', 10, 1, [12], 0],
  ['colour', 'full', 10, 3, [8, 8, 8], 0],
  ['shallowColour', 'full', 10, 3, [5, 3, 3], 0],
] as const)('a %s page is profile L', ([name, colour, photometric, samples, bits, indexed]) => {
  const raster = colourPages()[name];
  const file = write('t43', raster);
  expect([claims(file), checkTiffFx(file, 'L')]).toEqual([{ profile: 5, methods: 0b1000000 }, []]);
  const [fields] = new TiffFile(file).directories;
  const tags = [TAG.PhotometricInterpretation, TAG.SamplesPerPixel, TAG.BitsPerSample, TAG.Indexed];
  expect(tags.map((tag) => fields.values(tag))).toEqual([[photometric], [samples], bits, [indexed]]);
  expect([readTiff(file).pages[0].colour, ...readPixels(file)]).toEqual([colour, pixelsOf(raster)]);
});

test('Decode has the values of RFC 3949 6.2.3', () => {
  const [fields] = new TiffFile(write('t43', colourPages().colour)).directories;
  expect(fields.values(TAG.Decode)).toEqual([0, 100, -21760 / 255, 21590 / 255, -19200 / 255, 31800 / 255]);
});

test('profile L has 100 dpi too', () => {
  const file = write('t43', colourPages(864, 4, { x: 100, y: 100 }).palette);
  expect([claims(file)?.profile, checkTiffFx(file)]).toEqual([5, []]);
});

test.for([
  ['an odd width', 'mh', faxPage(1000)],
  ['a width of another resolution', 'mmr', faxPage(1728, 5, { x: 300, y: 300 })],
  ['an odd resolution', 'jbig', faxPage(1728, 5, { x: 150.5, y: 96 })],
  ['a palette of 13 bits', 't43', colourPages().hugePalette],
] as const)('%s is written, and claims no profile', ([, coding, raster]) => {
  const file = write(coding, raster);
  expect(claims(file)?.profile).toBe(0);
  expect(checkTiffFx(file)).not.toEqual([]);
  expect([readTiff(file).pages[0].dpi, ...readPixels(file)]).toEqual([raster.dpi, pixelsOf(raster)]);
});

test('codings share a file, which then names them all and no one profile', () => {
  const pages = [
    ['mh', faxPage()],
    ['t43', colourPages().palette],
    ['mmr', faxPage()],
  ] as const;
  const file = tiffWriter.wrap(pages.map(([coding, raster]) => structuredClone(tiffWriter.code(raster, { coding }))));
  expect([claims(file), checkTiffFx(file)]).toEqual([{ profile: undefined, methods: 0b1001010 }, []]);
  expect(readPixels(file)).toEqual(pages.map(([, raster]) => pixelsOf(raster)));
});

test('what cannot be stored is a usage error', () => {
  const attempts = [
    () => write('mmr', colourPages().grey),
    () => write('t43', faxPage()),
    () => write('indexed', faxPage()),
    () => write('mh'),
  ];
  expect(attempts.map(errorCode)).toEqual(['usage', 'usage', 'usage', 'usage']);
});
