import { describe, expect, test } from 'vitest';
import { reverseBitOrder } from '../../../../codec/bytes/bytes.ts';
import { assembleTiff, longField, rationalField, shortField } from '../../../../codec/formats/tiff/assemble.ts';
import { checkTiffFx } from '../../../../codec/formats/tiff/check.ts';
import { readTiff } from '../../../../codec/formats/tiff/read.ts';
import { TAG } from '../../../../codec/formats/tiff/tags.ts';
import { toRgb } from '../../../../codec/raster/to-srgb.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { readMutations } from '../../../support/mutate.ts';
import { fingerprint } from '../../../support/pictures.ts';
import { errorCode } from '../../t4/support.ts';
import {
  changed,
  colourPages,
  decodeAll,
  edit,
  faxPage,
  patch,
  pixelsOf,
  plansOf,
  readPixels,
  write,
} from './support.ts';

const PAGE = faxPage(100, 20);
const PIXELS = fingerprint(PAGE);
const [MH, MMR, JBIG] = (['mh', 'mmr', 'jbig'] as const).map((coding) => write(coding, PAGE));
const stripOf = (file: Uint8Array) => plansOf(file)[0].strips[0];
const rowsOf = (top: number, height: number) => ({
  ...PAGE,
  height,
  data: PAGE.data.subarray(top * PAGE.stride, (top + height) * PAGE.stride),
});
const lastLink = ({ directories }) => directories.at(-1).end - 4;
const padded = encodeT4(
  { ...PAGE, height: 12, data: Buffer.concat([rowsOf(12, 8).data, Buffer.alloc(52)]) },
  { coding: 'mmr' },
);

test.for(
  Object.entries({
    'compression 32771': edit(MMR, shortField(TAG.Compression, 32771), {
      strips: [encodeT4(PAGE, { coding: 'mh', rowAlignment: 16, endOfBlock: false })],
    }),
    'an RTC': edit(MH, { strips: [encodeT4(PAGE, { coding: 'mh', bitOrder: 'lsb' })] }),
    'no EOFB': edit(MMR, { strips: [encodeT4(PAGE, { coding: 'mmr', endOfBlock: false })] }),
    'a padded last strip': edit(MMR, longField(TAG.RowsPerStrip, 12), {
      strips: [encodeT4(rowsOf(0, 12), { coding: 'mmr' }), padded],
    }),
    'the wrong FillOrder': edit(MH, shortField(TAG.FillOrder, 1)),
    'the wrong T4Options': edit(MH, longField(TAG.T4Options, 1)),
    'RowsPerStrip of 0': edit(MMR, longField(TAG.RowsPerStrip, 0)),
    'no optional field': edit(MMR, TAG.RowsPerStrip, TAG.BitsPerSample, TAG.PhotometricInterpretation, TAG.XResolution),
    'a palette that starts with white': edit(
      MMR,
      shortField(TAG.PhotometricInterpretation, 3),
      shortField(TAG.ColorMap, 65535, 0, 65535, 0, 65535, 0),
    ),
    'IFDs in a loop': patch(MMR, lastLink, 8),
    'a stray link after the last counted page': patch(MMR, lastLink, 1e9),
    'JBIG low bit first': edit(JBIG, shortField(TAG.FillOrder, 2), { strips: [reverseBitOrder(stripOf(JBIG))] }),
    'JBIG in strips': edit(JBIG, longField(TAG.RowsPerStrip, 12), {
      strips: [rowsOf(0, 12), rowsOf(12, 8)].map((rows) => stripOf(write('jbig', rows))),
    }),
  }),
)('a file with %s gives the same page', ([, file]) => {
  expect(decodeAll(file).map(({ raster, repairedLines }) => [pixelsOf(raster), repairedLines])).toEqual([[PIXELS, 0]]);
});

test.for([
  [3, 80, 38.5, { x: 204, y: 98 }],
  [3, 118.11, 118.11, { x: 300, y: 300 }],
  [2, 72.5, 72.5, { x: 72.5, y: 72.5 }],
  [1, 204, 98, { x: 204, y: 98 }],
  [1, 1, 1, undefined],
  [2, 0, 0, undefined],
] as const)('unit %i with %d x %d', ([unit, x, y, dpi]) => {
  const file = edit(
    MMR,
    shortField(TAG.ResolutionUnit, unit),
    rationalField(TAG.XResolution, x),
    rationalField(TAG.YResolution, y),
  );
  expect(readTiff(file).pages[0].dpi).toEqual(dpi);
});

test('thumbnails are skipped, and keep their place in the chain', () => {
  const [page] = plansOf(MMR);
  const thumbnail = changed(page, longField(TAG.NewSubfileType, 1));
  const directories = (...plans) => readTiff(assembleTiff(plans)).pages.map(({ directory }) => directory);
  expect(directories(thumbnail, page, thumbnail, page)).toEqual([1, 3]);
  expect(directories(thumbnail)).toEqual([0]);
});

test.for(['palette', 'cmy', 'colour'] as const)('%s strips of T.43 are joined', (name) => {
  const parts = [colourPages(16, 3)[name], colourPages(16, 2)[name]];
  const strips = parts.map((part) => stripOf(write('t43', part)));
  const [{ raster }] = decodeAll(edit(write('t43', parts[0]), longField(TAG.ImageLength, 5), { strips }));
  expect([...toRgb(raster).data]).toEqual(parts.flatMap((part) => [...toRgb(part).data]));
});

test('a mirrored colour page is flipped back', () => {
  const { rgb } = colourPages(16, 1);
  const [{ raster }] = decodeAll(edit(write('t43', rgb), shortField(TAG.Orientation, 2)));
  expect([...raster.data]).toEqual([...rgb.data].reverse());
});

test('the structure names IFDs, fields and values, and passes on no control character', () => {
  const text = { tag: TAG.Software, type: 2, values: [...Buffer.from('Scan\x1b[2J\0')] };
  expect(readTiff(edit(MMR, text)).structure()[1].children).toContainEqual({ name: 'Software', value: 'Scan [2J' });
  const [, { name, children }] = readTiff(write('mmr', faxPage())).structure();
  expect(name).toBe('IFD 0');
  expect(children).toContainEqual({ name: 'Compression', value: '4 (T.6)' });
  expect(children?.at(-1)?.children?.[0].children).toContainEqual({ name: 'FaxProfile', value: '2 (F)' });
});

describe('bad files', () => {
  test('a few rows fewer than ImageLength are counted, and many are a cut', () => {
    const withHeight = (height: number) => edit(MH, longField(TAG.ImageLength, height));
    expect(decodeAll(withHeight(23))[0].repairedLines).toBe(3);
    expect(errorCode(() => decodeAll(withHeight(60)))).toBe('truncated');
  });

  test('absurd sizes are refused before anything is decoded', () => {
    expect(errorCode(() => readTiff(edit(MMR, longField(TAG.ImageWidth, 2 ** 31))))).toBe('limit');
    expect(errorCode(() => readTiff(edit(MMR, longField(TAG.ImageLength, 0))))).toBe('corrupt');
  });

  const files = {
    mh: write('mh', PAGE, PAGE),
    mr: write('mr', PAGE, PAGE),
    mmr: write('mmr', PAGE, PAGE),
    jbig: write('jbig', PAGE),
    t43: write('t43', colourPages(16, 4).palette),
  };

  test.for(Object.entries(files))('%s cut anywhere is truncated', ([, file]) => {
    // The last byte may be padding.
    const lengths = Array.from({ length: file.length - 5 }, (_, i) => i + 4);
    expect(lengths.filter((length) => errorCode(() => readTiff(file.subarray(0, length))) !== 'truncated')).toEqual([]);
  });

  test.for(Object.entries(files))('%s mutated gives a result or a HuefaxError', ([, file]) => {
    readMutations(file, 300, (copy) => {
      errorCode(() => checkTiffFx(copy));
      readTiff(copy).structure();
      readPixels(copy);
    });
  });
});

test('a file that is read a piece at a time gives the same pages, and only the wanted page is fetched', () => {
  const file = write('mmr', faxPage(1728, 400), faxPage(1728, 500), faxPage(1728, 600));
  let fetched = 0;
  const subarray = (start, end) => {
    const piece = file.slice(start, end);
    fetched += piece.length;
    return piece;
  };
  const [whole, inPieces] = [readTiff(file), readTiff({ length: file.length, subarray })];
  const afterOpening = fetched;
  expect(afterOpening).toBeLessThan(whole.pages[0].bytes);
  expect(fingerprint(inPieces.pages[1].decode().raster)).toBe(fingerprint(whole.pages[1].decode().raster));
  expect(fetched - afterOpening).toBeLessThan(whole.pages[1].bytes + whole.pages[0].bytes);
  expect(inPieces.structure()).toEqual(whole.structure());
});
