import { expect, test } from 'vitest';
import { checkT44 } from '../../../../codec/formats/t44/check.ts';
import { encodeJbig } from '../../../../codec/jbig/encode.ts';
import { encodeJfif } from '../../../../codec/jpeg/jfif.ts';
import { createBitmap } from '../../../../codec/raster/bitmap.ts';
import { picture } from '../layers/support.ts';
import { basicStripe, BLACK, bytes, END, jpeg, layer, NOTHING, segment, solid, start, WHITE } from './support.ts';

const MASK = solid(1728, 8);
const STRIPE = basicStripe(2, 8, MASK);
const MAIN = layer(2, [1728, 8], MASK);
const PHOTO = jpeg(8, 8);
const basic = (header: object, ...stripes: Uint8Array[]) => bytes(start(header), ...stripes, END);
const annexA = (header: object, type: number, ...layers: Uint8Array[]) =>
  basic({ mode: 3, ...header }, segment(1, [type]), ...layers);
const report = (file: Uint8Array) =>
  checkT44(file)
    .map(({ clause, message }) => `${clause}: ${message}`)
    .join('\n');

test('the streams that the others are made from break no rule', () => {
  expect(report(basic({}, STRIPE))).toBe('');
  expect(report(annexA({ images: 1 }, 3, MAIN, layer(1, [8, 8], PHOTO)))).toBe('');
  expect(report(basic({}, basicStripe(2, 1000, solid(1728, 1000))))).toBe('');
});

test.each([
  ['9.6: FF D9 does not follow', bytes(start().subarray(0, -2), STRIPE, END)],
  ['9.6: the T.44 stream is cut short', bytes(start(), STRIPE)],
  ['9.6: the T.44 page has no stripes', basic({})],
  ['9.6: the picture ends at byte', bytes(basic({}, STRIPE), '01')],
  ['9.6: a T.44 start of stripe is missing', basic({ mode: 2 }, MAIN)],
  ['9.2: a T.44 segment has the reserved length 5', basic({}, bytes('FFED 0005 4D5243 0A'), STRIPE)],
  ['9.2: a T.44 segment is missing', basic({}, STRIPE, bytes('1234'))],
  ['9.2.1: the T.44 page is said to be in mode 0', basic({ mode: 0 }, STRIPE)],
  ['9.2.1: the page names 2 mask coders', basic({ masks: 5 }, STRIPE)],
  ['9.2.1: the page names a coder for images', basic({ images: 1 }, STRIPE)],
  ['9.2.1: the page does not name the mask coder mmr', annexA({ masks: 8 }, 2, MAIN)],
  ['3.22: the main mask is at 100 dpi', basic({ dpi: 100 }, STRIPE)],
  ['T.4 2: 1728 pixels is no width', basic({ dpi: 300 }, STRIPE)],
  ['Table 1: the page names a mask coder', annexA({ masks: 20 }, 2, MAIN)],
  ['Table 2: the page names an image coder', basic({ images: 4 }, STRIPE)],
  ["Table 3: a stripe's type does not agree", annexA({}, 0, MAIN)],
  ["Table 3: a stripe's type does not agree", annexA({}, 3, MAIN)],
  ['9.3: a T.44 stripe has no lines', basic({}, basicStripe(0, 0))],
  ['9.3: a stripe of two or more layers has no mask', basic({ masks: 0, images: 1 }, basicStripe(5, 8), PHOTO, PHOTO)],
  ['9.3: the length of layer 2 (mask) contradicts', basic({ masks: 0 }, basicStripe(2, 8))],
  ['9.3: in layer 2 (mask), the MMR data is cut short', basic({}, basicStripe(2, 8, MASK.subarray(0, 5)))],
  ['9.3: layer 2 (mask) has damaged lines', basic({}, basicStripe(2, 9, MASK))],
  [
    '9.3: in layer 2 (mask), the coding jpeg is not for',
    annexA({}, 2, layer(2, [1728, 8], MASK, { flags: 3, coder: 0 })),
  ],
  ['9.3: layer 1 (background) is at 300 dpi', annexA({ images: 1 }, 3, MAIN, layer(1, [8, 8], PHOTO, { dpi: 300 }))],
  ['8.1.1: layer 1 (background) is at 50 dpi', basic({ masks: 0, images: 1 }, basicStripe(1, 8), jpeg(2, 2, 4))],
  [
    'A.6.4: layer 1 (background) reaches outside',
    basic({ masks: 0, images: 1 }, basicStripe(1, 8, NOTHING, WHITE + BLACK, [0, 1, 0, 0]), PHOTO),
  ],
  ['A.6.4: mode 2 has no layer 5', annexA({ mode: 2 }, 2, MAIN, layer(5, [8, 8]))],
  ['A.6.4: the layers of a stripe are not in the order', annexA({}, 2, MAIN, layer(3, [8, 8]), layer(1, [8, 8]))],
  ['A.6.4: a T.44 stripe does not begin with its main mask', annexA({}, 2, layer(1, [8, 8]), MAIN)],
  ['A.6.4: a T.44 stripe has a layer 2 too many', annexA({}, 2, MAIN, MAIN)],
  ['A.6.4: the main mask does not span', annexA({}, 2, layer(2, [8, 8], solid(8, 8)))],
  ['Annex A: a T.44 layer has no end of header', annexA({}, 2, MAIN.subarray(0, 32))],
  [
    'Annex A: the data of layer 1 (background) is not of the size',
    annexA({ images: 1 }, 3, MAIN, layer(1, [7, 8], PHOTO)),
  ],
  [
    'B.8.2: there is no APP1 entry',
    basic({ masks: 0, images: 1 }, basicStripe(1, 8), encodeJfif(picture(0, 0, 8, 8, 1).raster)),
  ],
  [
    'T.82 6.2: the picture ends',
    basic({ masks: 8 }, basicStripe(2, 8, bytes(encodeJbig([createBitmap(1728, 8)]), '01'))),
  ],
])('%s', (finding, file) => {
  expect(report(file)).toContain(finding);
});
