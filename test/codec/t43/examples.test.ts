import { describe, expect, it } from 'vitest';
import { reverseBitOrder } from '../../../codec/bytes/bytes.ts';
import type { Lab } from '../../../codec/colour/lab.ts';
import { DEFAULT_LAB_SPACE } from '../../../codec/colour/t42.ts';
import { decodeJbig } from '../../../codec/jbig/decode.ts';
import { getPixel } from '../../../codec/raster/bitmap.ts';
import { decodeT43 } from '../../../codec/t43/decode.ts';
import { encodeT43 } from '../../../codec/t43/encode.ts';
import { readT43Layout } from '../../../codec/t43/layout.ts';
import { hex } from '../jbig/support.ts';
import { indexedPage, labPage, primariesPage } from './support.ts';

/** Each pixel of the first line as its bits, in the order of the planes. */
function bitsSent(stream: Uint8Array) {
  const { planes } = decodeJbig(stream.subarray(readT43Layout(stream).jbig.start));
  return Array.from({ length: planes[0].width }, (_, x) => planes.map((plane) => getPixel(plane, x, 0)).join(''));
}

describe('T.43 7.2.2.2', () => {
  it('begins 12-bit grey for Group 4 as the example does, and goes on with ECIH (7.2.2.3)', () => {
    const stream = encodeT43(labPage(8, 2, [12]), { group: 4 });
    const example = 'FFA8 FFE1 0012 47 34 46 41 58 00 07CD 00C8 00 20 0C 00 00 00';
    expect(stream.subarray(0, 32)).toEqual(hex(`${example} FFE1 0008 47 34 46 41 58 FF`));
    expect(stream.subarray(-2)).toEqual(hex('FFA9'));
  });

  it.for([
    ['RGB', '00 03000000', primariesPage(8, 2, 'rgb')],
    ['CMY', '01 03000000', primariesPage(8, 2, 'cmy')],
    ['CMYK', '02 04000000', primariesPage(8, 2, 'cmyk')],
    // The text says "9 entries" where it means 9 planes.
    ['a palette of 9 planes', '10 09000000', indexedPage(8, 2, 300)],
    ['7, 4 and 4 bits', '30 07040400', labPage(8, 2, [7, 4, 4])],
  ] as const)('gives %s the image type and bit counts %s', ([, bytes, page]) => {
    expect(encodeT43(page).subarray(17, 22)).toEqual(hex(bytes));
  });
});

describe('T.43 7.2.2.4.1', () => {
  it.for([
    {
      table: 4,
      count: 236,
      options: { bits: 8, group: 3 },
      colours: [128 / 2.55, 220 / 2.55, 124 / 1.275],
      first: 'FFE3 000002D4 47 33 46 41 58 03 0000 000000EC FF 80 60 00 80 60 80 80 60',
      last: 'DC 80 DC',
      length: 0x2d4,
    },
    {
      table: 5,
      count: 128,
      options: { bits: 12, group: 4 },
      colours: [2048 / 40.95, 3520 / 40.95, 1984 / 20.475],
      first: 'FFE3 00000310 47 34 46 41 58 03 0004 00000080 0FFF 0800 0600 0000 0800 0600 0800 0800 0600',
      last: '0DC0 0800 0DC0',
      length: 0x310,
    },
  ] as const)('writes and reads the palette of Table $table', ({ count, options, colours, first, last, length }) => {
    const [grey, lightness, yellowness] = colours;
    const palette = Array<Lab>(count).fill([grey, 0, 0]);
    [palette[0], palette[1], palette[count - 1]] = [
      [100, 0, 0],
      [0, 0, 0],
      [lightness, 0, yellowness],
    ];
    const stream = encodeT43({ ...indexedPage(8, 2, count), palette }, options);
    const entry = stream.subarray(22, 22 + 2 + length);
    expect(entry.subarray(0, hex(first).length)).toEqual(hex(first));
    expect(entry.subarray(-hex(last).length)).toEqual(hex(last));
    expect(decodeT43(stream).raster).toMatchObject({
      palette: palette.map((colour) => colour.map((value) => expect.closeTo(value, 9))),
    });
  });
});

describe('T.43 7.3', () => {
  const naturals = Uint8Array.from({ length: 16 }, (_, i) => i);

  it('Gray-codes continuous tone as Table 6 does', () => {
    const table6 = '0000 0001 0011 0010 0110 0111 0101 0100 1100 1101 1111 1110 1010 1011 1001 1000';
    expect(bitsSent(encodeT43({ ...labPage(16, 1, [4]), planes: [naturals] })).join(' ')).toBe(table6);
  });

  it('leaves indices and primaries in plain binary, the highest bit first', () => {
    const binary = Array.from(naturals, (value) => value.toString(2).padStart(4, '0'));
    expect(bitsSent(encodeT43({ ...indexedPage(16, 1, 16), data: naturals }))).toEqual(binary);
    expect(bitsSent(encodeT43({ ...primariesPage(16, 1, 'cmyk'), data: naturals }))).toEqual(binary);
  });

  it('sends L*, then a*, then b*, each Gray-coded alone', () => {
    // 7.3.1.1 makes 1110 of binary 1011, which it calls 13 by a slip.
    const planes = [0b1011, 0b10, 0b100].map((value) => Uint8Array.of(value));
    expect(bitsSent(encodeT43({ ...labPage(1, 1, [4, 2, 3]), planes }))).toEqual(['1110' + '11' + '110']);
  });

  it.for([
    ['stripe', '03'],
    ['plane', '02'],
  ] as const)('fills in the JBIG header as Table 7 says for %s interleave', ([interleave, order]) => {
    const stream = encodeT43(labPage(1728, 3, [7, 4, 4]), { interleave, maxAtX: 0 });
    expect(stream.subarray(32, 52)).toEqual(hex(`00 00 0F 00 000006C0 00000003 00000080 00 00 ${order} 08`));
  });

  it('puts the low bit of each byte first on the line (7.3.2.3)', () => {
    const comment = hex('69 89 99 5c 32 ea');
    const stream = encodeT43(labPage(8, 2, [1]), { comment, bitOrder: 'line' });
    const bits = Array.from(stream.subarray(58, 64), (byte) => byte.toString(2).padStart(8, '0'));
    expect(bits.join(' ')).toBe('10010110 10010001 10011001 00111010 01001100 01010111');
    expect(reverseBitOrder(stream)).toEqual(encodeT43(labPage(8, 2, [1]), { comment }));
  });
});

it('writes the illuminant as the example of T.503 B.8.3.2 does', () => {
  const page = { ...labPage(8, 2, [8]), space: { ...DEFAULT_LAB_SPACE, illuminant: 7500 } };
  expect(encodeT43(page, { group: 4 }).subarray(22, 36)).toEqual(hex('FFE1 000C 47 34 46 41 58 02 43 54 1D4C'));
});
