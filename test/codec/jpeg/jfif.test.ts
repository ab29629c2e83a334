import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { QUALITIES, SUBSAMPLINGS } from '../../../codec/formats/options.ts';
import { decodeJfif, encodeJfif } from '../../../codec/jpeg/jfif.ts';
import { MARKER } from '../../../codec/jpeg/markers.ts';
import { needs, run, shared } from '../../support/outside.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import { busyPicture, bytesOfSegment, cjpeg, DPI, errorBetween, hex, refusalOf, toPnm } from './support.ts';

const djpeg = (data: Uint8Array) => parseNetpbm(run('djpeg', ['-strict', '-dct', 'float'], data)).data;
const largestGap = (a: Uint8Array, b: Uint8Array) => errorBetween([a], [b]).largest;

/** Stripes 32 pixels wide. */
function stripes(colours: number[][]) {
  const width = 32 * colours.length;
  const data = new Uint8Array(width * 16 * 3).map((_, i) => colours[(Math.floor(i / 3) % width) >> 5][i % 3]);
  return { kind: 'rgb', width, height: 16, dpi: DPI, data } as const;
}

test('the header is JFIF, with both resolutions', () => {
  const dpi = { x: 204, y: 98 };
  const data = encodeJfif({ kind: 'grey', width: 1, height: 1, dpi, data: Uint8Array.of(77) }, { quality: 100 });
  expect(data.slice(0, 20)).toEqual(hex('FFD8 FFE0 0010 4A46494600 0102 01 00CC 0062 00 00'));
  expect(decodeJfif(data)).toEqual({ kind: 'grey', width: 1, height: 1, dpi, data: Uint8Array.of(77) });
  expect(bytesOfSegment(encodeJfif(stripes([[1, 2, 3]])), MARKER.SOF0).slice(9)).toEqual(
    hex('03 012200 021101 031101'),
  );
});

test('pure white and black stay pure in another decoder', (context) => {
  needs(context, 'djpeg');
  const page = stripes([
    [255, 255, 255],
    [0, 0, 0],
  ]);
  for (const quality of [...QUALITIES, 1, 13, 37, 61, 99]) {
    const data = encodeJfif(page, { quality });
    expect(largestGap(parseNetpbm(run('djpeg', [], data)).data, page.data)).toBe(0);
  }
});

test('the primaries keep their colours in another decoder', (context) => {
  needs(context, 'djpeg');
  const page = stripes([1, 2, 3, 4, 5, 6].map((bits) => [4, 2, 1].map((bit) => (bits & bit ? 255 : 0))));
  expect(largestGap(djpeg(encodeJfif(page, { quality: 100, subsampling: '1:1:1' })), page.data)).toBeLessThanOrEqual(2);
});

test.for(SUBSAMPLINGS)('djpeg shows our %s as we do', (subsampling, context) => {
  needs(context, 'djpeg');
  const data = encodeJfif({ kind: 'rgb', dpi: DPI, ...parseNetpbm(toPnm(busyPicture())) }, { subsampling });
  expect(largestGap(decodeJfif(data).data, djpeg(data))).toBeLessThanOrEqual(3);
});

test('reads RGB components as they are', (context) => {
  needs(context, 'cjpeg', 'djpeg');
  const data = cjpeg(busyPicture());
  expect(largestGap(decodeJfif(data).data, djpeg(data))).toBeLessThanOrEqual(1);
});

test.for(['jpeg-grey.jpg', 'jpeg-progressive.jpg', 'jpeg-exif-orientation-6.jpg'])(
  'reads %s as djpeg does',
  (name, context) => {
    const path = shared('corpus/ordinary', name);
    needs(context, 'djpeg', path);
    const data = readFileSync(path);
    expect(largestGap(decodeJfif(data).data, djpeg(data))).toBeLessThanOrEqual(4);
  },
);

test('refuses four components', (context) => {
  const path = shared('corpus/ordinary/jpeg-cmyk.jpg');
  needs(context, path);
  expect(refusalOf(() => decodeJfif(readFileSync(path)))?.code).toBe('unsupported');
});
