import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTiff } from '../../../../codec/formats/tiff/read.ts';
import { shortField } from '../../../../codec/formats/tiff/assemble.ts';
import { TAG } from '../../../../codec/formats/tiff/tags.ts';
import { bilevelRaster, FINE_DPI } from '../../../../codec/raster/raster.ts';
import { readT43Layout } from '../../../../codec/t43/layout.ts';
import { JBIGKIT_DATA, needs, run, shared } from '../../../support/outside.ts';
import { ccittPage, fingerprint, parseNetpbm, randomBitmap, toPbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { errorCode } from '../../t4/support.ts';
import { colourPages, edit, faxPage, plansOf, readPixels, write } from './support.ts';

const TOOLS = ['tiffcp', 'tifftopnm', 'pnmtotiff', 'jbgtopbm'];

function libtiff() {
  const folder = scratchFolder();
  const [input, output] = [join(folder, 'in.tif'), join(folder, 'out.tif')];
  return {
    copy(file: Uint8Array, flags: string) {
      writeFileSync(input, file);
      run('tiffcp', [...flags.split(' '), input, output]);
      return readFileSync(output);
    },
    decode(file: Uint8Array, ...flags: string[]) {
      writeFileSync(input, file);
      return fingerprint(parseNetpbm(run('tifftopnm', [...flags, input])));
    },
    plain(bitmap: Parameters<typeof toPbm>[0], photometric = '-miniswhite') {
      rmSync(output, { force: true });
      run('pnmtotiff', [photometric, `-rowsperstrip=${bitmap.height}`, `-output=${output}`], toPbm(bitmap));
      return readFileSync(output);
    },
  };
}

function expectAgreement(bitmap: Parameters<typeof toPbm>[0]) {
  const tools = libtiff();
  const raster = bilevelRaster(bitmap, FINE_DPI);
  const expected = fingerprint(bitmap);
  const plain = tools.plain(bitmap);
  for (const [coding, compression] of [
    ['mh', 'g3:1d'],
    ['mr', 'g3:2d'],
    ['mmr', 'g4'],
  ] as const) {
    const [ours, theirs] = [write(coding, raster), tools.copy(plain, `-c ${compression} -r 100000`)];
    expect([tools.decode(ours), ...readPixels(theirs)], coding).toEqual([expected, expected]);
    if (coding === 'mmr') expect(readTiff(ours).pages[0].bytes).toBeLessThanOrEqual(readTiff(theirs).pages[0].bytes);
  }
  const [jbig] = plansOf(write('jbig', raster))[0].strips;
  expect(fingerprint(parseNetpbm(run('jbgtopbm', [], jbig)))).toBe(expected);
}

test.for([1, 2, 3, 4, 5, 6, 7, 8])('libtiff and JBIG-KIT agree on CCITT page %i', (number, context) => {
  needs(context, ...TOOLS, JBIGKIT_DATA);
  expectAgreement(ccittPage(number));
});

test.for([1, 7, 8, 31, 32, 33, 65, 1001, 1728, 2625, 5301])(
  'they agree on random rows of %i pixels',
  (width, context) => {
    needs(context, ...TOOLS);
    expectAgreement(randomBitmap(width, 41, width));
  },
);

test.for([
  '-c g3:1d:fill -f lsb2msb -r 7',
  '-c g3:2d:fill -B -r 5',
  '-c g3:2d -f lsb2msb -r 1',
  '-c g4 -f lsb2msb -B -r 16',
  '-c g4 -t -w 64 -l 16',
  '-c g3:2d -t -w 256 -l 64',
  '-c g4 -8',
  '-c g4 -8 -B -r 9',
  '-c jbig -f msb2lsb -r 45',
  '-c jbig -f lsb2msb -r 45',
])('tiffcp %s is read, in either photometric', (flags, context) => {
  needs(context, ...TOOLS);
  const tools = libtiff();
  const bitmap = randomBitmap(203, 45, 9);
  for (const photometric of ['-miniswhite', '-minisblack']) {
    expect(readPixels(tools.copy(tools.plain(bitmap, photometric), flags))).toEqual([fingerprint(bitmap)]);
  }
});

test.for([1, 2, 3, 4, 5, 6, 7, 8])('orientation %i comes out as netpbm shows it', (orientation, context) => {
  needs(context, ...TOOLS);
  const file = edit(write('mmr', faxPage(37, 21)), shortField(TAG.Orientation, orientation));
  expect(readPixels(file)).toEqual([libtiff().decode(file, '-byrow')]);
  const [page] = readTiff(file).pages;
  const facts =
    orientation > 4 ? { width: 21, height: 37, dpi: { x: 196, y: 204 } } : { width: 37, height: 21, dpi: FINE_DPI };
  expect(page).toMatchObject(facts);
  expect(page.decode().raster).toMatchObject(facts);
});

test('libtiff finds every page of ours', (context) => {
  needs(context, ...TOOLS);
  const pages = [faxPage(1728, 5), faxPage(2048, 9), faxPage(1728, 14)];
  expect(readPixels(libtiff().copy(write('mmr', ...pages), '-c g3'))).toEqual(pages.map(fingerprint));
});

test.for(['palette', 'cmyk', 'grey'] as const)(
  'JBIG-KIT reads the planes of a %s page in profile L',
  (name, context) => {
    needs(context, 'jbgtopbm');
    const raster = colourPages()[name];
    const [strip] = plansOf(write('t43', raster))[0].strips;
    const { start, end } = readT43Layout(strip).jbig;
    // Only continuous tone is Gray-coded.
    const theirs = parseNetpbm(run('jbgtopbm', raster.kind === 'lab' ? [] : ['-b'], strip.subarray(start, end)));
    expect(fingerprint(theirs)).toBe(
      fingerprint({ ...raster, data: raster.kind === 'lab' ? raster.planes[0] : raster.data }),
    );
  },
);

test('ordinary TIFFs are listed, and left for another decoder', (context) => {
  const folder = shared('corpus/ordinary');
  needs(context, folder, ...TOOLS);
  const pagesOf = (name: string) => readTiff(readFileSync(join(folder, name))).pages;
  const letter = { width: 2550, height: 3300, dpi: { x: 300, y: 300 }, coding: 'lzw', colour: 'full', isFax: false };
  expect(pagesOf('tiff-lzw-3pages.tif')).toMatchObject([letter, { width: 2481, height: 3508, directory: 1 }, letter]);
  expect(pagesOf('tiff-old-style-jpeg.tif')).toMatchObject([{ width: 1571, height: 2339, coding: 'old-jpeg' }]);
  expect(errorCode(() => pagesOf('tiff-lab.tif')[0].decode())).toBe('unsupported');
  const plain = readTiff(libtiff().plain(faxPage(16, 3))).pages;
  expect(plain).toMatchObject([{ coding: 'none', colour: 'bw', bytes: 6, isFax: false }]);
});
