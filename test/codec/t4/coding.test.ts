import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createBitmap, invertInPlace, setPixel } from '../../../codec/raster/bitmap.ts';
import { decodeT4 } from '../../../codec/t4/decode.ts';
import { encodeT4 } from '../../../codec/t4/encode.ts';
import { kForResolution } from '../../../codec/t4/options.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, randomBitmap, toPbm } from '../../support/pictures.ts';
import { bitsOf, bytesOf, drawingOf, drawn, EOL, errorCode } from './support.ts';

describe('code words from the tables of T.6', () => {
  const picture = drawn('..###.......', '...###......', '............');

  test('MH', () => {
    const rows = ['0111 10 1111', '1000 10 1110', '001000'].map((row) => EOL + row);
    expect(encodeT4(picture, { coding: 'mh' })).toEqual(bytesOf(...rows, EOL.repeat(6)));
  });

  test('MR', () => {
    const rows = ['1 0111 10 1111', '0 011 011 1', '1 001000'].map((row) => EOL + row);
    expect(encodeT4(picture, { coding: 'mr', k: 2 })).toEqual(bytesOf(...rows, `${EOL}1`.repeat(6)));
  });

  test('MMR', () => {
    expect(encodeT4(picture, { coding: 'mmr' })).toEqual(bytesOf('001 0111 10 1', '011 011 1', '0001 1', EOL, EOL));
  });

  test('runs past 2623 repeat the longest make-up code', () => {
    const black = createBitmap(2 * 2560 + 65, 1);
    invertInPlace(black);
    const expected = bytesOf('00110101', '000000011111'.repeat(2), '0000001111 010');
    expect(encodeT4(black, { coding: 'mh', eols: false, endOfBlock: false })).toEqual(expected);
  });
});

test('netpbm agrees on every run length of both colours', (context) => {
  needs(context, 'g3topbm', 'pbmtog3');
  const wedge = createBitmap(2700, 2701);
  for (let y = 0; y <= 2700; y++) for (let x = y; x < 2700; x++) setPixel(wedge, x, y);
  const theirs = decodeT4(run('pbmtog3', ['-nofixedwidth'], toPbm(wedge)), { coding: 'mh', width: 2700 });
  expect([fingerprint(theirs.bitmap), theirs.repairedLines]).toEqual([fingerprint(wedge), 0]);
  const ours = parseNetpbm(run('g3topbm', ['-width=2700', '-stop_error'], encodeT4(wedge, { coding: 'mh' })));
  expect(fingerprint(ours)).toBe(fingerprint(wedge));
});

test('every mix of options decodes to the same pixels, with or without the height', () => {
  const layouts = fc.record(
    {
      coding: fc.constantFrom('mh', 'mr', 'mmr'),
      bitOrder: fc.constantFrom('msb', 'lsb'),
      rowAlignment: fc.constantFrom(8, 16),
      eols: fc.boolean(),
      k: fc.integer({ min: 1, max: 6 }),
      alignEols: fc.boolean(),
      minimumLineBits: fc.nat(200),
      uncompressed: fc.boolean(),
    },
    { requiredKeys: ['coding'] },
  );
  const sizes = [fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 12 })] as const;
  fc.assert(
    fc.property(layouts, ...sizes, fc.nat(), (options, width, height, seed) => {
      const bitmap = randomBitmap(width, height, seed);
      const data = encodeT4(bitmap, options);
      for (const stated of [height, undefined]) {
        const { bitmap: decoded, ...outcome } = decodeT4(data, { ...options, width, height: stated, strict: true });
        expect(fingerprint(decoded)).toBe(fingerprint(bitmap));
        expect(outcome).toMatchObject({ repairedLines: 0, bytesRead: data.length, endOfBlock: true });
      }
    }),
    { numRuns: 1500 },
  );
});

test.for(['mh', 'mr'] as const)('%s without EOLs is recognised', (coding) => {
  const bitmap = randomBitmap(99, 20, 3);
  for (const endOfBlock of [true, false]) {
    const data = encodeT4(bitmap, { coding, eols: false, endOfBlock });
    expect(fingerprint(decodeT4(data, { coding, width: 99 }).bitmap)).toBe(fingerprint(bitmap));
  }
});

test.for([true, false])('MMR among other data says where it ends (EOFB: %s)', (endOfBlock) => {
  const bitmap = randomBitmap(21, 9, 5);
  const data = encodeT4(bitmap, { coding: 'mmr', endOfBlock });
  const within = Buffer.concat([Buffer.from([1, 2, 3]), data, Buffer.from([0xa5, 0xff, 0x13])]).subarray(3);
  const decoded = decodeT4(within, { coding: 'mmr', width: 21, height: 9, strict: true });
  expect(decoded).toMatchObject({ bytesRead: data.length, endOfBlock, repairedLines: 0 });
  expect(fingerprint(decoded.bitmap)).toBe(fingerprint(bitmap));
});

describe('fill', () => {
  const eolEnds = (data: Uint8Array) => [...bitsOf(data).matchAll(/0{11}1/g)].map(({ index }) => index + 12);

  test.for(['mh', 'mr'] as const)('brings each %s line up to the minimum, and no further', (coding) => {
    const ends = eolEnds(encodeT4(createBitmap(1728, 4), { coding, minimumLineBits: 96 }));
    expect(ends.slice(0, 5)).toEqual([12, 108, 204, 300, 396]);
  });

  test('aligns EOLs', () => {
    const ends = eolEnds(encodeT4(randomBitmap(200, 30, 1), { coding: 'mh', alignEols: true, endOfBlock: false }));
    expect(ends.map((end) => end % 8)).toEqual(new Array(30).fill(0));
  });
});

test('K follows the vertical resolution', () => {
  const ks = [98, 100, 196, 200, 300, 391, 400, 600, 800, 1200].map((y) => kForResolution({ x: 204, y }));
  expect(ks).toEqual([2, 2, 4, 4, 6, 8, 8, 12, 16, 24]);
  expect(errorCode(() => encodeT4(drawn('#'), { coding: 'mr', k: 0 }))).toBe('usage');
});

describe('uncompressed mode (Table 4/T.6)', () => {
  const [ENTER_1D, ENTER_2D] = ['000000001111', '0000001111'];
  const read = (coding: 'mh' | 'mmr', width: number, ...bits: string[]) =>
    drawingOf(decodeT4(bytesOf(...bits, EOL, EOL), { coding, width, strict: true }).bitmap);

  test('every pattern', () => {
    const row = `${ENTER_1D} 1 01 001 0001 00001 000001 0000001 0`;
    expect(read('mh', 20, EOL, row)).toEqual(['#.#..#...#....#.....']);
  });

  test.for([0, 1, 2, 3, 4])('an exit with %i white pixels, to either colour', (whites) => {
    const start = `${EOL} 0111 ${ENTER_1D} 1 ${'0'.repeat(whites)} 0000001`;
    const left = `..#${'.'.repeat(whites)}`;
    expect(read('mh', 8 + whites, start, '1 10 0111')).toEqual([`${left}###..`]);
    expect(read('mh', 8 + whites, start, '0 1000 11')).toEqual([`${left}...##`]);
  });

  test('2-D coding resumes against the row above, which may itself be uncompressed', () => {
    const rows = ['001 1110 11 1', `${ENTER_2D} 1 01 00000001 0 1 1 1`, '1 1 1 1 011 1 1'];
    expect(read('mmr', 10, ...rows)).toEqual(['......##..', '#.#...##..', '#.#....#..']);
  });

  test('in MMR a pattern runs on into the next row', () => {
    expect(read('mmr', 4, ENTER_2D, '1 01 001 1 0001 00000001 0')).toEqual(['#.#.', '.##.', '..#.']);
  });

  test.for(['mh', 'mr', 'mmr'] as const)('%s uses it only where it saves bits', (coding) => {
    const size = (bitmap: ReturnType<typeof drawn>, uncompressed: boolean) =>
      encodeT4(bitmap, { coding, uncompressed }).length;
    const dither = drawn('.'.repeat(400) + '#.'.repeat(200), '.'.repeat(400) + '#..#'.repeat(100));
    expect(size(dither, true)).toBeLessThan(size(dither, false) * 0.6);
    for (let seed = 0; seed < 100; seed++) {
      const bitmap = randomBitmap(150, 6, seed);
      expect(size(bitmap, true)).toBeLessThanOrEqual(size(bitmap, false));
    }
  });

  test('a 1-D row does not enter it after three zeros, which would make an EOL', () => {
    const data = encodeT4(
      drawn(`...${'#.'.repeat(40)}`, `${'.'.repeat(75)}#.#.#.#.`, `${'.'.repeat(20)}${'#.'.repeat(31)}#`),
      { coding: 'mh', uncompressed: true },
    );
    expect(bitsOf(data)).toContain(ENTER_1D);
    expect(bitsOf(data).match(/0{11}1/g)).toHaveLength(3 + 6);
  });
});
