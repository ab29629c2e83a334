import { describe, expect, test } from 'vitest';
import { labToSrgb } from '../../../../codec/colour/lab.ts';
import { DEFAULT_LAB_SPACE, sampleToValue } from '../../../../codec/colour/t42.ts';
import { checkT44 } from '../../../../codec/formats/t44/check.ts';
import { isT44, readT44 } from '../../../../codec/formats/t44/read.ts';
import { COLOUR_DPI } from '../../../../codec/raster/raster.ts';
import { toRgb } from '../../../../codec/raster/to-srgb.ts';
import { encodeT43 } from '../../../../codec/t43/encode.ts';
import { readMutations } from '../../../support/mutate.ts';
import { needs, run } from '../../../support/outside.ts';
import { outcomeOf, samplePages } from '../layers/support.ts';
import { basicStripe, BLACK, bytes, END, jpeg, layer, NOTHING, read, segment, solid, start, u32 } from './support.ts';
import { WHITE, write } from './support.ts';

const [RED, BLUE] = ['80E0A0', '50A010'];
const labOf = (samples: ArrayLike<number>) =>
  DEFAULT_LAB_SPACE.gamut.map((scale, i) => sampleToValue(samples[i], scale, 8));
const LETTERS = new Map(
  Object.entries({ '.': WHITE, k: BLACK, r: RED, b: BLUE }).map(([letter, hex]) => [
    labToSrgb(labOf(bytes(hex))).join(),
    letter,
  ]),
);

/** A letter for each pixel: # for any colour that has none. */
function drawn(...parts: Parameters<typeof bytes>) {
  const { width, height, data } = toRgb(read(bytes(...parts, END)));
  const letter = (at: number) => LETTERS.get(data.subarray(at * 3, at * 3 + 3).join()) ?? '#';
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => letter(y * width + x)).join(''),
  );
}

test("a stream is told from a JPEG that begins with Photoshop's segment", () => {
  expect(isT44(start())).toBe(true);
  expect(isT44(bytes('FFD8 FFED 001C', Buffer.from('Photoshop 3.0\0')))).toBe(false);
});

test('mode 1: a lone foreground, a stripe of no layers, offsets, and colours that change from stripe to stripe', () => {
  const stripes = [
    bytes(basicStripe(4, 2, NOTHING, WHITE + RED, [0, 0, 2, 1]), jpeg(3, 1)),
    basicStripe(0, 1, NOTHING, BLUE + BLACK),
    // The picture's second row hangs over into the next stripe, where it must not show.
    bytes(basicStripe(1, 3, NOTHING, WHITE + BLACK, [1, 0, 0, 0]), jpeg(2, 2, 2)),
    basicStripe(2, 1, solid(6, 1, 0)),
  ];
  expect(drawn(start({ width: 6, images: 1 }), ...stripes)).toEqual([
    'rrrrrr',
    'rr###r',
    'bbbbbb',
    '.####.',
    '.####.',
    '.####.',
    '......',
  ]);
});

test('mode 3: a coarse mask, images without masks, a long length, and segments to skip', () => {
  const body = layer(9, [1, 1, 7, 3], NOTHING, { colour: RED });
  const withLongLength = bytes('FFED 0000 4D5243 02', u32(34), body.subarray(8));
  const stripe = bytes(
    segment(1, [0x8a, 0x01]),
    layer(2, [8, 4], solid(8, 4, 0), { between: bytes(segment(12, '0102'), 'FFE1 0004 ABCD') }),
    layer(4, [4, 2, 1, 1], solid(2, 1), { dpi: 100 }),
    layer(5, [4, 2, 1, 1], NOTHING, { colour: BLUE }),
    layer(6, [1, 1, 0, 3], solid(1, 1, 0)),
    layer(7, [3, 1, 0, 3]),
    withLongLength,
  );
  expect(drawn(start({ mode: 3, width: 8 }), segment(10, '00'), stripe)).toEqual([
    '........',
    '.bbbb...',
    '.bbbb...',
    '.kk....r',
  ]);
});

test('inks are painted in the order of each stripe, even where stripes disagree', () => {
  const stripe = (lower: string, upper: string) =>
    bytes(
      segment(1, [10]),
      layer(2, [3, 1], solid(3, 1)),
      layer(3, [3, 1], NOTHING, { colour: lower }),
      layer(4, [1, 1], solid(1, 1)),
      layer(5, [1, 1], NOTHING, { colour: upper }),
    );
  expect(drawn(start({ mode: 3, width: 3 }), stripe(RED, BLUE), stripe(BLUE, RED))).toEqual(['brr', 'rbb']);
});

test("YCC: cjpeg's picture, T.43's samples and palette, and a base colour all give the one colour", (context) => {
  needs(context, 'cjpeg');
  const [rgb, ycc] = [
    [200, 60, 40],
    [100, 94, 200],
  ];
  const size = { width: 8, height: 8, dpi: COLOUR_DPI };
  const photo = run('cjpeg', ['-quality', '100'], bytes(Buffer.from('P6 8 8 255\n'), ...new Array(64).fill(rgb)));
  const planes = ycc.map((sample) => new Uint8Array(64).fill(sample));
  const tones = encodeT43({ ...size, kind: 'lab', planes, depths: [8, 8, 8], space: DEFAULT_LAB_SPACE });
  const palette = encodeT43({ ...size, kind: 'indexed', data: new Uint8Array(64), palette: [labOf(ycc)] });
  const stripes = [photo, tones, palette].map((data) => bytes(basicStripe(1, 8, NOTHING, bytes(ycc, BLACK)), data));
  const { data } = toRgb(read(bytes(start({ width: 9, masks: 0, images: 0b11000 }), ...stripes, END)));
  expect(Math.max(...data.map((value, i) => Math.abs(value - rgb[i % 3])))).toBeLessThanOrEqual(2);
});

test('mode 4, and its codings, are refused by name', () => {
  const refusal = (words: string) =>
    expect.objectContaining({ code: 'unsupported', message: expect.stringContaining(words) });
  for (const use of [readT44, checkT44]) expect(() => use(bytes(start({ mode: 4 }), END))).toThrow(refusal('mode 4'));
  const stripe = bytes(segment(1, [2]), layer(2, [8, 8], bytes('00'), { coder: 4 }));
  expect(() => read(bytes(start({ mode: 2, width: 8 }), stripe, END))).toThrow(refusal('jbig2 belongs to mode 4'));
});

test('the structure shows stripes, layers and segments where they are', () => {
  const file = write(samplePages(400).inks);
  const nodes = readT44(file).structure();
  expect(nodes.map(({ name }) => name)).toEqual(['start of page', 'stripe 1', 'stripe 2', 'end of page']);
  const [, mask] = nodes[1].children ?? [];
  expect(mask).toMatchObject({ name: 'layer 2 (mask)', value: 'jbig', offset: 31 });
  expect(mask.children?.slice(-3).map(({ name, offset }) => `${name} ${offset}`)).toEqual([
    'start of layer 31',
    'end of header 63',
    'coded data 75',
  ]);
});

describe('bad input', () => {
  const { mrc, inksOnPhoto } = samplePages(340, 190);
  const files = [write(mrc, { maskCoding: 'mr', stripeLines: 100 }), write(inksOnPhoto, { stripeLines: 100 })];

  test.each([0, 1])('stream %i cut anywhere is truncated', (index) => {
    const file = files[index];
    const lengths = Array.from({ length: file.length - 10 }, (_, i) => 10 + i).filter(
      (length) => length < 200 || length % 7 === 0,
    );
    expect(new Set(lengths.map((length) => outcomeOf(() => read(file.subarray(0, length)))))).toEqual(
      new Set(['truncated']),
    );
  });

  test.each([0, 1])('stream %i mutated gives a result or a HuefaxError', (index) => {
    const { refused } = readMutations(files[index], 40, read, (file) => readT44(file).structure(), checkT44);
    expect(refused).toBeGreaterThan(0);
  });

  test('thousands of inks, stripes or page-sized layers meet a limit', () => {
    const many = (count: number, make: (i: number) => Uint8Array) =>
      Buffer.concat(Array.from({ length: count }, (_, i) => make(i)));
    const inks = many(1000, (i) =>
      basicStripe(
        2,
        1,
        solid(8, 1),
        WHITE +
          u32(i)
            .slice(1)
            .map((byte) => byte.toString(16).padStart(2, '0'))
            .join(''),
      ),
    );
    expect(() => read(bytes(start({ width: 8 }), inks, END))).toThrow('more inks than the limit of 256');
    expect(() =>
      read(bytes(start({ width: 8 }), Buffer.concat(new Array(40_000).fill(basicStripe(0, 1))), END)),
    ).toThrow('limit of 16384');
    const huge = [20_000, 20_000];
    const covers = many(100, (i) => layer(5 + 2 * i, huge));
    expect(() => read(bytes(start({ mode: 3, width: 20_000 }), segment(1, [0]), layer(2, huge), covers, END))).toThrow(
      'cover it',
    );
    const vast = layer(4, [2 ** 31, 2 ** 31], solid(1, 1));
    expect(() => read(bytes(start({ mode: 3, width: 8 }), segment(1, [8]), layer(2, [8, 8]), vast, END))).toThrow(
      '400 MB',
    );
  });
});
