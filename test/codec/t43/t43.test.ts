import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { labToSrgb, type Lab } from '../../../codec/colour/lab.ts';
import { DEFAULT_LAB_SPACE, snapToTable, type LabSpace } from '../../../codec/colour/t42.ts';
import { readT43 } from '../../../codec/formats/t43.ts';
import { packBitmap } from '../../../codec/raster/bitmap.ts';
import type { IndexedRaster } from '../../../codec/raster/raster.ts';
import { checkT43 } from '../../../codec/t43/check.ts';
import { decodeT43 } from '../../../codec/t43/decode.ts';
import { encodeT43 } from '../../../codec/t43/encode.ts';
import { readT43Layout } from '../../../codec/t43/layout.ts';
import { readMutations } from '../../support/mutate.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, sha256 } from '../../support/pictures.ts';
import { errorOf, hex, joined, spliced } from '../jbig/support.ts';
import { anyPage, indexedPage, labPage, primariesPage, samplesOf } from './support.ts';

const WIDE: LabSpace = {
  gamut: [
    { offset: -10, range: 90 },
    { offset: 128, range: 255 },
    { offset: 128, range: 255 },
  ],
  illuminant: 'D65',
};

const interleaves = fc.constantFrom<'stripe' | 'plane'>('stripe', 'plane');
const paletteOf = (stream: Uint8Array) => (decodeT43(stream).raster as IndexedRaster).palette;

describe('a round trip', () => {
  it('keeps every image type, depth, interleave and bit order', () => {
    const choices = fc.record({
      bits: fc.constantFrom<8 | 12>(8, 12),
      group: fc.constantFrom<3 | 4>(3, 4),
      bitOrder: fc.constantFrom<'file' | 'line'>('file', 'line'),
      interleave: interleaves,
      twoLines: fc.boolean(),
      resetStripes: fc.boolean(),
      announcedHeight: fc.constantFrom(undefined, 0xffffffff),
      lateNewLength: fc.boolean(),
    });
    fc.assert(
      fc.property(anyPage, choices, (page, options) => {
        const stream = encodeT43(page, options);
        const { raster, header, bytesRead } = decodeT43(joined(stream, [0, 1]));
        const { kind, width, height, dpi } = page;
        expect(raster).toMatchObject({ kind, width, height, dpi });
        expect(samplesOf(raster).map(sha256)).toEqual(samplesOf(page).map(sha256));
        expect([header.group, bytesRead]).toEqual([options.group, stream.length]);
        if (page.kind === 'lab') expect(raster).toMatchObject({ depths: page.depths, space: page.space });
        if (page.kind === 'primaries') expect(raster).toMatchObject({ primaries: page.primaries });
        if (page.kind !== 'indexed') return;
        const snapped = page.palette.map((colour) => snapToTable(colour, options.bits));
        expect(paletteOf(stream).slice(0, snapped.length)).toEqual(snapped);
      }),
      { numRuns: 200 },
    );
  });

  it.for([
    [1, 1],
    [2, 1],
    [3, 2],
    [256, 8],
    [257, 9],
    [4097, 13],
    [65536, 16],
  ])('gives %i colours %i planes', ([colours, planes]) => {
    const page = indexedPage(1728, 3, colours);
    const stream = encodeT43(page, { bits: 12 });
    const { raster, header } = decodeT43(stream);
    expect([header.depths, checkT43(stream)]).toEqual([[planes], []]);
    expect(sha256(samplesOf(raster)[0])).toBe(sha256(page.data));
  });
});

describe('JBIG-KIT', () => {
  it('reads each bit plane of what we write', (context) => {
    needs(context, 'jbgtopbm');
    fc.assert(
      fc.property(anyPage, interleaves, (page, interleave) => {
        const stream = encodeT43(page, { interleave });
        const { header, jbig } = readT43Layout(stream);
        const expected = samplesOf(page).flatMap((samples, component) => {
          const sent = page.kind === 'lab' ? samples.map((value) => value ^ (value >> 1)) : samples;
          const depth = header.depths[component];
          return Array.from({ length: depth }, (_, i) =>
            packBitmap(sent, page.width, page.height, 2 ** (depth - 1 - i)),
          );
        });
        const inside = stream.subarray(jbig.start, -2);
        const theirs = expected.map((_, plane) => parseNetpbm(run('jbgtopbm', ['-p', `${plane}`], inside)));
        expect(theirs.map(fingerprint)).toEqual(expected.map(fingerprint));
      }),
      { numRuns: 30 },
    );
  });

  it.for(['2', '3'])("Gray-codes a picture that we read under T.43's header, in order %s", (order, context) => {
    needs(context, 'pbmtojbg');
    const page = labPage(50, 300, [8]);
    const pgm = joined(Buffer.from('P5\n50 300\n255\n'), page.planes[0]);
    const header = hex('FFA8 FFE1 0012 4733464158 00 07CD 00C8 00 20 08000000 FFE1 0008 4733464158 FF');
    const inside = run('pbmtojbg', ['-q', '-s', '128', '-p', '8', '-o', order, '-Y', '999'], pgm);
    expect(sha256(samplesOf(decodeT43(joined(header, inside, hex('FFA9'))).raster)[0])).toBe(sha256(page.planes[0]));
  });
});

describe('gamut and illuminant', () => {
  it('stay with the samples of continuous tone', () => {
    expect(decodeT43(encodeT43({ ...labPage(4, 4, [8, 8, 8]), space: WIDE })).raster).toMatchObject({ space: WIDE });
  });

  it("scale a palette's table", () => {
    const stream = spliced(encodeT43(indexedPage(4, 4, 2)), 40, hex('FF 80 60 33 D0 20'));
    const withGamut = spliced(stream, 22, hex('FFE1 0014 4733464158 01 0000 0064 0080 00FF 0080 00FF'), 0);
    expect(paletteOf(withGamut)).toEqual([
      [100, 0, -32],
      [20, 80, -96],
    ]);
  });

  it("bring a palette under D65 to D50: sRGB's red stays red", () => {
    const redUnderD65: Lab = [53.24, 80.09, 67.2];
    const stream = encodeT43({ ...indexedPage(4, 4, 2), palette: [redUnderD65, [100, 0, 0]] }, { bits: 12 });
    const underD65 = spliced(stream, 22, hex('FFE1 000C 4733464158 02 00443635'), 0);
    expect(paletteOf(underD65).flatMap(labToSrgb)).toEqual(
      [255, 0, 0, 255, 255, 255].map((v) => expect.closeTo(v, -0.5)),
    );
    expect(labToSrgb(paletteOf(stream)[0])[0]).toBeLessThan(252);
  });

  it('let a palette hold colours beyond the default gamut', () => {
    const blue: Lab = [29.6, 68.3, -112];
    const stream = encodeT43({ ...indexedPage(4, 4, 1), palette: [blue] }, { bits: 12, space: WIDE });
    expect(paletteOf(stream)[0]).toEqual(blue.map((value) => expect.closeTo(value, 0.7)));
  });

  it("ignore a grey picture's ranges for a* and b*", () => {
    const entry = hex('FFE1 0014 4733464158 01 0000 0050 0000 0000 0000 0000');
    const { header } = decodeT43(spliced(encodeT43(labPage(4, 4, [8])), 22, entry, 0));
    expect(header.space.gamut).toEqual([{ offset: 0, range: 80 }, ...DEFAULT_LAB_SPACE.gamut.slice(1)]);
  });
});

it('skips reserved and foreign entries of either length', () => {
  const page = primariesPage(9, 9, 'cmy');
  const extra = hex('FFE1 000A 4733464158 04 FFA9  FFE3 0000000B 4733464158 FE 01  FFE1 0004 4578  FFE1 0002');
  expect(decodeT43(spliced(encodeT43(page), 22, extra, 0)).raster).toEqual(page);
});

describe('encodeT43', () => {
  it('writes a resolution that fax lacks', () => {
    const dpi = { x: 96, y: 96 };
    expect(decodeT43(encodeT43({ ...labPage(4, 4, [8]), dpi })).raster.dpi).toEqual(dpi);
  });

  it.for([
    ['square pixels', { ...labPage(4, 4, [8]), dpi: { x: 204, y: 196 } }],
    ['resolution of 70000', { ...labPage(4, 4, [8]), dpi: { x: 70000, y: 70000 } }],
    ['not 13', labPage(4, 4, [13])],
    ['L* alone', labPage(4, 4, [8, 8])],
    ['must be below 16', { ...labPage(4, 4, [8]), depths: [4] }],
    ['must be below 3', { ...indexedPage(1, 1, 3), data: Uint8Array.of(3) }],
    ['must be below 8', { ...primariesPage(1, 1, 'rgb'), data: Uint8Array.of(8) }],
    ['colours, not 0', { ...indexedPage(1, 1, 3), palette: [] }],
    ['do not fill', { ...indexedPage(4, 4, 3), height: 5 }],
  ] as const)('refuses with "%s"', ([words, page]) => {
    expect(errorOf(() => encodeT43(page))).toMatchObject({ code: 'usage', message: expect.stringContaining(words) });
  });
});

describe('a damaged stream', () => {
  const stream = encodeT43(indexedPage(30, 9, 7), { space: WIDE, announcedHeight: 20, lateNewLength: true });

  it('says where it was cut, at every length', () => {
    for (let length = 0; length < stream.length; length++) {
      const { code, offset } = errorOf(() => decodeT43(stream.subarray(0, length)));
      expect(code).toBe('truncated');
      expect(offset).toBeLessThanOrEqual(length);
    }
  });

  it('counts offsets within the JBIG data from the start of the stream', () => {
    const offset = readT43Layout(stream).jbig.stripes[1].segment.offset;
    expect(errorOf(() => decodeT43(spliced(stream, offset, hex('FF 08'))))).toMatchObject({ code: 'corrupt', offset });
  });

  it('gives a picture or an error of our own', () => {
    for (const whole of [stream, encodeT43(labPage(9, 9, [3, 2, 2]), { interleave: 'plane' })]) {
      const { read, refused } = readMutations(whole, 600, decodeT43, checkT43, (data) => readT43(data).structure());
      expect(Math.min(read - 600, refused)).toBeGreaterThan(100);
    }
  });
});
