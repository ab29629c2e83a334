import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { g3Writer, isG3, readG3 } from '../../../codec/formats/g3.ts';
import { tiffWriter } from '../../../codec/formats/tiff/write.ts';
import { createBitmap } from '../../../codec/raster/bitmap.ts';
import { bilevelRaster, FINE_DPI } from '../../../codec/raster/raster.ts';
import { encodeT4 } from '../../../codec/t4/encode.ts';
import { readMutations } from '../../support/mutate.ts';
import { JBIGKIT_DATA, needs, run, shared } from '../../support/outside.ts';
import { ccittPage, fingerprint, parseNetpbm, randomBitmap, seededRandom, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { errorCode } from '../t4/support.ts';

const pixelsOf = (data: Uint8Array) => {
  const { raster } = readG3(data).pages[0].decode();
  return raster.kind === 'bilevel' && fingerprint(raster);
};

test.for([1, 2, 3, 4, 5, 6, 7, 8])('netpbm and Huefax read each other on CCITT page %i', (number, context) => {
  needs(context, 'jbgtopbm', 'g3topbm', 'pbmtog3', JBIGKIT_DATA);
  const page = ccittPage(number);
  const { data } = g3Writer.code(bilevelRaster(page, FINE_DPI), { coding: 'mh' });
  expect(fingerprint(parseNetpbm(run('g3topbm', ['-stop_error'], data)))).toBe(fingerprint(page));
  const flags = [[], ['-reversebits'], ['-align8'], ['-reversebits', '-align16']][number % 4];
  expect(pixelsOf(run('pbmtog3', flags, toPbm(page)))).toBe(fingerprint(page));
});

test('fax2tiff reads our MR', (context) => {
  needs(context, 'fax2tiff', 'tifftopnm', 'pamcut');
  const page = randomBitmap(1728, 60, 2);
  const folder = scratchFolder();
  const [raw, tiff] = [join(folder, 'page.g3'), join(folder, 'page.tif')];
  writeFileSync(raw, g3Writer.code(bilevelRaster(page, FINE_DPI), { coding: 'mr' }).data);
  run('fax2tiff', ['-2', '-M', '-o', tiff, raw]);
  // It takes the EOLs of the RTC for more rows.
  expect(fingerprint(parseNetpbm(run('pamcut', ['-height=60'], run('tifftopnm', [tiff]))))).toBe(fingerprint(page));
});

test('the coding, the bit order and any width are found', () => {
  const options = fc.record({
    coding: fc.constantFrom('mh', 'mr'),
    bitOrder: fc.constantFrom('msb', 'lsb'),
    alignEols: fc.boolean(),
  });
  const widths = fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.constantFrom(1728, 2048, 2432));
  fc.assert(
    fc.property(options, widths, fc.integer({ min: 1, max: 12 }), fc.nat(), (layout, width, height, seed) => {
      const bitmap = seed % 4 === 0 ? createBitmap(width, height) : randomBitmap(width, height, seed);
      const data = encodeT4(bitmap, layout);
      expect(isG3(data)).toBe(true);
      expect(readG3(data).pages[0]).toMatchObject({ width, height, coding: layout.coding, dpi: undefined });
      expect(pixelsOf(data)).toBe(fingerprint(bitmap));
    }),
    { numRuns: 150 },
  );
});

test.for([
  [1728, 1100, 204, 98],
  [1728, 2300, 204, 196],
  [1728, 4600, 204, 391],
  [2592, 3500, 300, 300],
  [3456, 4600, 408, 391],
])('%i x %i is taken for %i x %i dpi', ([width, height, x, y]) => {
  const data = encodeT4(createBitmap(width, height), { coding: 'mh' });
  expect(readG3(data).pages[0].decode().raster.dpi).toEqual({ x, y });
});

test('a Digifax header gives the resolution', () => {
  const bitmap = randomBitmap(1728, 20, 1);
  const header = Buffer.alloc(64);
  header.write('\0PC Research, Inc');
  header[29] = 1;
  const data = Buffer.concat([header, encodeT4(bitmap, { coding: 'mh' })]);
  expect([readG3(data).pages[0].dpi, pixelsOf(data)]).toEqual([FINE_DPI, fingerprint(bitmap)]);
});

test.for(['msb', 'lsb'] as const)('raw MMR (%s) opens at a fax width, and is otherwise refused by name', (bitOrder) => {
  const bitmap = randomBitmap(2048, 40, 4);
  const data = encodeT4(bitmap, { coding: 'mmr', bitOrder });
  expect([isG3(data), pixelsOf(data)]).toEqual([true, fingerprint(bitmap)]);
  const odd = encodeT4(randomBitmap(2000, 40, 4), { coding: 'mmr', bitOrder });
  expect(isG3(odd)).toBe(true);
  expect(() => readG3(odd)).toThrow('raw MMR of unknown width');
});

test('other data is not taken for raw fax', () => {
  const random = seededRandom(1);
  const noise = (length: number, zeros: number) =>
    Uint8Array.from({ length }, () => (random() < zeros ? 0 : random() * 256));
  const page = bilevelRaster(randomBitmap(1728, 50, 1), FINE_DPI);
  const others = [
    new Uint8Array(0),
    new Uint8Array(100_000),
    new Uint8Array(100_000).fill(0xff),
    Buffer.from('Dear Sir or Madam,\n'.repeat(500)),
    Buffer.from('Dear Sir or Madam,\n'.repeat(500), 'utf16le'),
    Buffer.from('Dear Sir or Madam,\n'.repeat(500), 'utf16le').swap16(),
    toPbm(page),
    ...(['mh', 'mmr'] as const).map((coding) => tiffWriter.wrap([tiffWriter.code(page, { coding })])),
    ...Array.from({ length: 300 }, (_, i) => noise(1 + i * 9, (i % 4) * 0.3)),
  ];
  expect(others.flatMap((data, i) => (isG3(data) ? [i] : []))).toEqual([]);
});

test('no ordinary picture or JBIG2 file is taken for raw fax', (context) => {
  const folders = [shared('corpus/ordinary'), shared('corpus/jbig2')];
  needs(context, ...folders);
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? [join(folder, entry.name)] : [])),
  );
  expect(files.length).toBeGreaterThan(20);
  expect(files.filter((file) => isG3(readFileSync(file)))).toEqual([]);
});

test('a file cut inside a row is truncated, and a mutated one does no harm', () => {
  const data = encodeT4(randomBitmap(1728, 40, 7), { coding: 'mr' });
  const inRow = data.findIndex((_, i) => i > data.length / 2 && data.subarray(i - 4, i + 4).every((near) => near > 15));
  expect(errorCode(() => readG3(data.subarray(0, inRow)))).toBe('truncated');
  readMutations(encodeT4(randomBitmap(90, 6, 7), { coding: 'mr' }), 300, (copy) => readG3(copy).structure());
});

test('the writer takes one black-and-white page', () => {
  const raster = bilevelRaster(createBitmap(1728, 2), FINE_DPI);
  const page = g3Writer.code(raster, { coding: 'mh' });
  expect(g3Writer.wrap([page], { coding: 'mh' })).toBe(page.data);
  expect(errorCode(() => g3Writer.wrap([page, page], { coding: 'mh' }))).toBe('usage');
  expect(errorCode(() => g3Writer.code(raster, { coding: 'mmr' }))).toBe('usage');
});
