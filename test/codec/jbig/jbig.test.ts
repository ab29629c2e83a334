import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ByteWriter } from '../../../codec/bytes/writer.ts';
import { fromGrayCode, mergeBitPlanes, splitBitPlanes, toGrayCode } from '../../../codec/jbig/bit-planes.ts';
import { checkT85 } from '../../../codec/jbig/check.ts';
import { decodeJbig } from '../../../codec/jbig/decode.ts';
import { encodeJbig } from '../../../codec/jbig/encode.ts';
import { readJbigLayout } from '../../../codec/jbig/layout.ts';
import { QmEncoder } from '../../../codec/jbig/qm-encoder.ts';
import { createContexts } from '../../../codec/jbig/qm-table.ts';
import { createBitmap, getPixel, invertInPlace, packBitmap } from '../../../codec/raster/bitmap.ts';
import { readMutations } from '../../support/mutate.ts';
import { fingerprint, randomBitmap, seededRandom } from '../../support/pictures.ts';
import { errorOf, hex, joined, screenedBitmap, spliced, u32 } from './support.ts';

const movesIn = (data: Uint8Array) => readJbigLayout(data).segments.filter((segment) => segment.kind === 'atmove');
const side = fc.integer({ min: 1, max: 70 });

describe('encodeJbig', () => {
  it("writes T.85's basic mode by default", () => {
    const coded = encodeJbig([randomBitmap(1728, 300, 1)], { maxAtX: 0 });
    expect(coded.subarray(0, 20)).toEqual(hex('00 00 01 00 000006c0 0000012c 00000080 00 00 00 08'));
  });

  it('is undone by decodeJbig, with any planes, order and form of NEWLEN', () => {
    const choices = fc.record({
      order: fc.constantFrom(0, 2, 3, 4, 5, 6),
      stripeHeight: fc.constantFrom(1, 5, 32, 0xffffffff),
      twoLines: fc.boolean(),
      typicalPrediction: fc.boolean(),
      resetStripes: fc.boolean(),
      announcedHeight: fc.constantFrom(undefined, 71, 0xffffffff),
      lateNewLength: fc.boolean(),
    });
    const seeds = fc.array(fc.nat(), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(side, side, seeds, choices, (width, height, planeSeeds, options) => {
        const planes = planeSeeds.map((seed) =>
          seed % 3 === 0 ? createBitmap(width, height) : randomBitmap(width, height, seed),
        );
        if (planeSeeds[0] % 2 === 1) invertInPlace(planes[0]);
        const coded = encodeJbig(planes, options);
        const decoded = decodeJbig(joined(coded, [0, 0, 0xff, 0xa9]));
        expect(decoded.planes.map(fingerprint)).toEqual(planes.map(fingerprint));
        expect(decoded).toMatchObject({ header: { width, height }, bytesRead: coded.length });
      }),
      { numRuns: 400 },
    );
  });

  it('puts the adaptive pixel anywhere, as a pixel-by-pixel reading of the template does', () => {
    const places = fc.record({ left: fc.integer({ min: -20, max: 20 }), up: fc.integer({ min: 1, max: 9 }) });
    fc.assert(
      fc.property(side, side, fc.nat(), places, (width, height, seed, { left, up }) => {
        const picture = randomBitmap(width, height, seed);
        // prettier-ignore
        const template = [[-1, -2], [0, -2], [1, -2], [-2, -1], [-1, -1], [0, -1], [1, -1], [-left, -up], [-2, 0], [-1, 0]];
        const [coder, contexts, stripe] = [new QmEncoder(), createContexts(1024), new ByteWriter()];
        for (let y = 0; y < height; y++) {
          for (let x = 0; x < width; x++) {
            const context = template.reduce((bits, [dx, dy]) => bits * 2 + getPixel(picture, x + dx, y + dy), 0);
            coder.encode(contexts, context, getPixel(picture, x, y));
          }
        }
        coder.flush(stripe);
        const coded = encodeJbig([picture], { typicalPrediction: false, atMoves: [[{ line: 0, left, up }]] });
        expect(coded.subarray(20)).toEqual(joined(hex('ff06 00000000'), [left, up], stripe.finish(), hex('ff02')));
        expect(fingerprint(decodeJbig(coded).planes[0])).toBe(fingerprint(picture));
      }),
    );
  });

  it.for([6, 16, 45])('finds the period of a screen of %i pixels', (period) => {
    const picture = screenedBitmap(1728, 256, period);
    const coded = encodeJbig([picture]);
    expect(movesIn(coded).map(({ left }) => left)).toEqual([period]);
    expect(coded.length).toBeLessThan(encodeJbig([picture], { maxAtX: 0 }).length * 0.8);
  });

  it('moves the adaptive pixel back where a screen gives way to strokes', () => {
    const picture = screenedBitmap(1728, 384, 16);
    const random = seededRandom(1);
    let line = Uint8Array.from({ length: 1728 }, () => (random() < 0.5 ? 1 : 0));
    for (let y = 128; y < 384; y++) {
      line = Uint8Array.of(...line.subarray(2), y & 1, (y >> 2) & 1);
      picture.data.set(packBitmap(line, 1728, 1).data, y * picture.stride);
    }
    expect(movesIn(encodeJbig([picture])).map(({ left }) => left)).toEqual([16, 0]);
  });

  it.for([
    [[], {}, /number of planes/],
    [[createBitmap(8, 8), createBitmap(8, 9)], {}, /one size/],
    [[createBitmap(8, 8)], { stripeHeight: 0 }, /stripe height/],
    [[createBitmap(8, 8)], { order: 7 }, /no order 7/],
    [[createBitmap(8, 8)], { maxAtX: 128 }, /adaptive pixel/],
    [[createBitmap(8, 8)], { announcedHeight: 7 }, /announced height/],
    [[createBitmap(8, 8)], { atMoves: [[{ line: 0, left: -3, up: 0 }]] }, /move to the left/],
  ] as const)('refuses what JBIG cannot say (%#)', ([planes, options, message]) => {
    expect(errorOf(() => encodeJbig(planes, options))).toMatchObject({
      code: 'usage',
      message: expect.stringMatching(message),
    });
  });
});

describe('decodeJbig', () => {
  const picture = randomBitmap(90, 40, 5);
  const plain = encodeJbig([picture], { stripeHeight: 16 });
  const busy = encodeJbig([picture, randomBitmap(90, 40, 6)], {
    stripeHeight: 16,
    comment: hex('41 42'),
    announcedHeight: 60,
    atMoves: [[{ line: 3, left: 9, up: 0 }]],
  });

  it('skips a private prediction table', () => {
    const withTable = spliced(plain, 19, joined([8 + 4 + 2], new Uint8Array(1728).fill(0xff)), 1);
    expect(fingerprint(decodeJbig(withTable).planes[0])).toBe(fingerprint(picture));
  });

  it('reads a Buffer at an odd offset, and leaves it as it was', () => {
    const buffer = Buffer.from(joined([1], plain)).subarray(1);
    expect(fingerprint(decodeJbig(buffer).planes[0])).toBe(fingerprint(picture));
    expect(buffer.equals(plain)).toBe(true);
  });

  it('takes a NEWLEN that follows every plane', () => {
    const planes = [picture, randomBitmap(90, 40, 6)];
    const coded = joined(encodeJbig(planes, { order: 2, stripeHeight: 16 }), hex('ff05'), u32(20), hex('ff02'));
    const cropped = planes.map(({ data, stride }) => ({ width: 90, height: 20, data: data.subarray(0, 20 * stride) }));
    expect(decodeJbig(coded).planes.map(fingerprint)).toEqual(cropped.map(fingerprint));
  });

  it('names ABORT, and where it is', () => {
    const coded = encodeJbig([picture], { stripeHeight: 16, abortAfter: 2 });
    const error = errorOf(() => decodeJbig(coded));
    expect(error).toMatchObject({ code: 'truncated', offset: coded.length - 2 });
    expect(error.message).toContain('ABORT');
  });

  it('refuses a progressive picture by name', () => {
    const error = errorOf(() => decodeJbig(spliced(plain, 1, [3])));
    expect([error.code, error.message]).toEqual(['unsupported', expect.stringContaining('progressive JBIG')]);
  });

  it.for([
    [1, 300_000, 1],
    [1, 30_000, 30_000],
    [255, 10_000, 10_000],
  ])('refuses %i planes of %i x %i before allocating them', ([planes, width, height]) => {
    const header = joined([0, 0, planes, 0], u32(width), u32(height), u32(height), [0, 0, 0, 0]);
    expect(errorOf(() => decodeJbig(joined(header, hex('ff02'.repeat(planes))))).code).toBe('limit');
  });

  it('says where a stream was cut, at every length', () => {
    for (let length = 0; length < busy.length; length++) {
      const { code, offset } = errorOf(() => decodeJbig(busy.subarray(0, length)));
      expect(code).toBe('truncated');
      expect(offset).toBeLessThanOrEqual(length);
    }
  });

  it('meets damage with a picture or an error of its own', () => {
    const { read, refused } = readMutations(busy, 1500, decodeJbig, checkT85);
    expect(Math.min(read - 1500, refused)).toBeGreaterThan(100);
  });
});

describe('bit planes', () => {
  it('hold each bit of each sample, and merge again, Gray-coded or not', () => {
    fc.assert(
      fc.property(side, side, fc.integer({ min: 1, max: 16 }), fc.nat(), (width, height, depth, seed) => {
        const random = seededRandom(seed);
        const samples = Uint16Array.from({ length: width * height }, () => random() * 2 ** depth);
        const planesOf = (values: Uint16Array) =>
          Array.from({ length: depth }, (_, i) => fingerprint(packBitmap(values, width, height, 2 ** (depth - 1 - i))));
        const planes = splitBitPlanes(samples, { width, height }, depth);
        expect(planes.map(fingerprint)).toEqual(planesOf(samples));
        expect(toGrayCode(planes).map(fingerprint)).toEqual(planesOf(samples.map((value) => value ^ (value >> 1))));
        expect(mergeBitPlanes(fromGrayCode(planes)).join()).toBe(samples.join());
      }),
    );
  });
});
