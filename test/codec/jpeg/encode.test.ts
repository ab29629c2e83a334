import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HUFFMAN_TABLES, SUBSAMPLINGS } from '../../../codec/formats/options.ts';
import { checkFaxJpeg } from '../../../codec/jpeg/check.ts';
import { decodeFaxJpeg, encodeFaxJpeg } from '../../../codec/jpeg/fax.ts';
import { forEachCode, optimalTable, spareCodeSpace } from '../../../codec/jpeg/huffman.ts';
import { MARKER } from '../../../codec/jpeg/markers.ts';
import { busyPicture, errorBetween, labOf, ourPlanes, refusalOf, segmentIn } from './support.ts';

const shapes = fc.record({
  width: fc.integer({ min: 1, max: 70 }),
  height: fc.integer({ min: 1, max: 50 }),
  count: fc.constantFrom(1, 3),
  depth: fc.constantFrom(8, 12),
  seed: fc.nat(),
});
const settings = fc.record({
  quality: fc.integer({ min: 1, max: 100 }),
  subsampling: fc.constantFrom(...SUBSAMPLINGS),
  huffman: fc.constantFrom(...HUFFMAN_TABLES),
  restartInterval: fc.nat(5),
  dnl: fc.boolean(),
  group: fc.constantFrom(3, 4),
});

describe('any picture with any options', () => {
  test('conforms, declares itself truly, and decodes alike with or without restarts and DNL', () => {
    fc.assert(
      fc.property(shapes, settings, ({ width, height, count, depth, seed }, options) => {
        const picture = busyPicture(width, height, count, depth, seed);
        const data = encodeFaxJpeg(picture, options);
        const { raster, header, bytesRead } = decodeFaxJpeg(data);
        expect(checkFaxJpeg(data)).toEqual([]);
        expect(bytesRead).toBe(data.length);
        expect(header).toMatchObject({
          width,
          height,
          depth,
          group: options.group,
          mode: depth === 8 ? 0 : 1,
          subsampling: count === 3 ? options.subsampling : undefined,
          preferredHuffman: options.huffman === 'preferred',
          restartInterval: options.restartInterval,
        });
        const plain = ourPlanes(encodeFaxJpeg(picture, { ...options, restartInterval: 0, dnl: false }));
        expect(errorBetween(raster.planes, plain).largest).toBe(0);
      }),
      { numRuns: 100 },
    );
  });

  test('comes back within rounding at quality 100', () => {
    fc.assert(
      fc.property(shapes, ({ width, height, count, depth, seed }) => {
        const picture = busyPicture(width, height, count, depth, seed);
        const planes = ourPlanes(encodeFaxJpeg(picture, { quality: 100, subsampling: '1:1:1' }));
        expect(errorBetween(planes, picture.planes).largest).toBeLessThanOrEqual(2);
      }),
    );
  });
});

test.for([8, 12])('the largest coefficients of %i-bit samples can be coded', (depth) => {
  const top = 2 ** depth - 1;
  // Black and white blocks in turn, then the signs of the basis function (4, 0).
  const harsh = labOf(64, 8, 1, depth, (x) => top * (x < 32 ? (x >> 3) & 1 : ((x + 1) >> 1) & 1));
  for (const huffman of HUFFMAN_TABLES) {
    const planes = ourPlanes(encodeFaxJpeg(harsh, { quality: 100, huffman }));
    expect(errorBetween(planes, harsh.planes).largest).toBeLessThanOrEqual(2);
  }
});

test.for([8, 12])('white paper and black stay exact and neutral at every quality, at %i bits', (depth) => {
  const neutral = [128, 96].map((offset) => offset << (depth - 8));
  const page = labOf(32, 16, 3, depth, (x, _, c) => (c > 0 ? neutral[c - 1] : x < 16 ? 2 ** depth - 1 : 0));
  for (let quality = 1; quality <= 100; quality++) {
    expect(errorBetween(ourPlanes(encodeFaxJpeg(page, { quality })), page.planes).largest, `${quality}`).toBe(0);
  }
});

test('higher quality is larger and truer', () => {
  const picture = busyPicture(160, 96, 1);
  const files = ([5, 'draft', 'standard', 'high', 99] as const).map((quality) => encodeFaxJpeg(picture, { quality }));
  const errors = files.map((data) => errorBetween(ourPlanes(data), picture.planes).rms);
  for (let i = 1; i < files.length; i++) {
    expect(files[i].length).toBeGreaterThan(files[i - 1].length);
    expect(errors[i]).toBeLessThan(errors[i - 1]);
  }
});

test("a caller's table is written in zigzag order (T.81 Figure A.6)", () => {
  const data = encodeFaxJpeg(busyPicture(8, 8, 1), { quantisation: [Array.from({ length: 64 }, (_, i) => i + 1)] });
  const places = [...segmentIn(data, MARKER.DQT).body.subarray(1)].map((step) => step - 1);
  expect(places.slice(0, 10)).toEqual([0, 1, 8, 16, 9, 2, 3, 10, 17, 24]);
  expect(places.slice(-6)).toEqual([61, 54, 47, 55, 62, 63]);
});

test('pixels of no importance cost next to nothing, and leave the others alone', () => {
  const picture = busyPicture(256, 64);
  const importance = new Uint8Array(256 * 64).map((_, i) => (i % 256 < 64 ? 255 : 0));
  const [whole, part] = [undefined, importance].map((given) =>
    encodeFaxJpeg(picture, { importance: given, huffman: 'preferred', thrift: 0 }),
  );
  const seen = (data) => ourPlanes(data).map((plane) => plane.filter((_, i) => importance[i] > 0));
  expect(part.length).toBeLessThan(0.4 * whole.length);
  expect(errorBetween(seen(part), seen(whole)).largest).toBe(0);
});

test('less important pixels get fewer bits', () => {
  const picture = busyPicture(128, 64);
  const [full, faint] = [255, 40].map((weight) =>
    encodeFaxJpeg(picture, { importance: new Uint8Array(128 * 64).fill(weight) }),
  );
  expect(full).toEqual(encodeFaxJpeg(picture));
  expect(faint.length).toBeLessThan(0.9 * full.length);
});

test('optimal Huffman tables keep to 16 bits and spare the all-ones code', () => {
  const lengthsFor = (frequencies: number[]) => {
    const table = optimalTable(Uint32Array.from(frequencies));
    const lengths: number[] = [];
    forEachCode(table, (symbol, _, length) => (lengths[symbol] = length));
    expect(spareCodeSpace(table)).toBeGreaterThan(0);
    return lengths;
  };
  expect(lengthsFor([7])).toEqual([1]);
  expect(lengthsFor([2, 8, 1, 4])).toEqual([3, 1, 4, 2]);
  const doubling = lengthsFor(Array.from({ length: 30 }, (_, i) => 2 ** i));
  expect([Object.keys(doubling).length, doubling[0], doubling[29]]).toEqual([30, 16, 1]);
});

const small = busyPicture(8, 8);

test.for([
  ['quality 0', small, { quality: 0 }, /1 to 100/],
  ['quality NaN', small, { quality: NaN }, /1 to 100/],
  ['a long restart interval', small, { restartInterval: 65536 }, /restart interval/],
  ['a missing table', small, { quantisation: [new Array(64).fill(1)] }, /table 1/],
  ['a step of 256 at 8 bits', busyPicture(8, 8, 1), { quantisation: [new Array(64).fill(256)] }, /1 to 255/],
  ['weights of another size', small, { importance: new Uint8Array(3) }, /8 x 8/],
  ['unequal depths', { ...small, depths: [7, 4, 4] }, {}, /7\/4\/4/],
  ['oblong pixels', { ...small, dpi: { x: 204, y: 98 } }, {}, /204 x 98/],
  ['too long a page', labOf(1, 65536, 1, 8, () => 0), {}, /65535/],
] as const)('refuses %s', ([, picture, options, message]) => {
  const error = refusalOf(() => encodeFaxJpeg(picture, options));
  expect(error?.code).toBe('usage');
  expect(error?.message).toMatch(message);
});
