import { describe, expect, test } from 'vitest';
import { assembleT503 } from '../../../../codec/formats/t503/assemble.ts';
import { decodeCapabilities, decodeT503 } from '../../../../codec/formats/t503/decode.ts';
import { encodeCapabilities, encodeT503, type BerOptions } from '../../../../codec/formats/t503/encode.ts';
import type { ContentPortion } from '../../../../codec/formats/t503/model.ts';
import { realBytes, realValue } from '../../../../codec/formats/t503/real.ts';
import { bilevel, documentOf, hex, indexed, join, lab, pageOf, toHex } from './support.ts';

// The expected bytes are T.503's own. Where the text has LL or XX, a true length or made-up content stands.

describe('Annex A', () => {
  const file = toHex(encodeT503(assembleT503(Array(27).fill(pageOf(bilevel(), { coding: 'mmr' })))));

  test('page 27 is "1 27", and names its content portion by the last number', () => {
    expect(file).toContain(toHex(hex('41 04 31203237  A1 03 12 01 31')));
  });

  test('its content portion is "1 27 1"', () => {
    expect(file).toContain(toHex(hex('40 06 312032372031')));
  });
});

describe('capabilities', () => {
  test('B.9.1', () => {
    const bytes = hex('A4 07  80 02 02 05  81 01 00');
    const capabilities = { applicationProfiles: [2, 5], architectureClasses: [0] };
    expect(encodeCapabilities(capabilities)).toEqual(bytes);
    expect(decodeCapabilities(bytes)).toEqual(capabilities);
  });

  const common = {
    architectureClasses: [0],
    dimensions: [
      { width: 11811, height: 16677, variable: true },
      { width: 14030, height: 19840, variable: true },
    ],
    componentBits: [[8, 8, 8]],
    subsamplings: ['111111'],
    densities: [3, 4, 11, 13, 14],
  };
  const spaces = (scale: (value: number) => number) => ({
    colourSpaces: [
      {
        id: 1,
        type: 4,
        scaling: {
          l: { scale: scale(255 / 95), offset: 0 },
          a: { scale: scale(255 / 170), offset: 128 },
          b: { scale: scale(255 / 200), offset: 96 },
        },
      },
    ],
  });
  const exact = spaces(Number);
  const asRead = spaces((value) => expect.closeTo(value, 3));
  const scaling = `A4 30
    A0 0C  A0 06 09 04 A0 FD 2A F2  A1 02 09 00
    A1 0F  A0 06 09 04 A0 FD 18 00  A1 05 09 03 A0 00 80
    A2 0F  A0 06 09 04 A0 FD 14 66  A1 05 09 03 A0 00 60`;

  test('B.9.2, whose last eight lines, lost from our copy, are those of C.7.1', () => {
    const bytes = hex(`A4 81 8D  80 02 02 05  81 01 00
      A2 46
        A2 14  30 08 80 02 2E23 81 02 4125  30 08 80 02 36CE 81 02 4D80
        A3 15  A4 0B 30 09 02 01 08 02 01 08 02 01 08  8A 03 111111  8B 01 01
        A4 0F  8B 01 03  8B 01 04  8B 01 0B  8B 01 0D  8B 01 0E
        BD 06  86 04 58 03 07 0D
      A9 3C  A1 3A  31 38  80 01 01  81 01 04  ${scaling}`);
    const capabilities = { ...common, applicationProfiles: [2, 5], jpegModes: [1], codingTypes: ['2.8.3.7.13'] };
    expect(toHex(encodeCapabilities({ ...capabilities, ...exact }))).toBe(toHex(bytes));
    expect(decodeCapabilities(bytes)).toEqual({ ...capabilities, ...asRead });
    expect(encodeCapabilities(decodeCapabilities(bytes))).toEqual(bytes);
  });

  const annexC = (length: string, b4Width: string, setTag: string) =>
    hex(`A4 81 ${length}  80 02 02 08  81 01 00
      A2 43
        A2 14  30 08 80 02 ${b4Width} 81 02 4125  30 08 80 02 36CE 81 02 4D80
        A3 12  A4 0B 30 09 02 01 08 02 01 08 02 01 08  8A 03 111111
        A4 0F  8B 01 03  8B 01 04  8B 01 0B  8B 01 0D  8B 01 0E
        BD 06  86 04 00 14 2B 00
      A9 3C  A1 3A  ${setTag} 38  80 01 01  81 01 04  ${scaling}`);
  const ofAnnexC = { ...common, applicationProfiles: [2, 8], codingTypes: ['0.0.20.43.0'] };

  test('C.7.1, mended: its length is 8A, not 80; B4 is 2E23 wide, not 2F23; a SET is 31, not 30', () => {
    expect(toHex(encodeCapabilities({ ...ofAnnexC, ...exact }))).toBe(toHex(annexC('8A', '2E23', '31')));
    expect(decodeCapabilities(annexC('8A', '2E23', '31'))).toEqual({ ...ofAnnexC, ...asRead });
  });

  test('C.7.1 is read with the tag 30 that it prints', () => {
    expect(decodeCapabilities(annexC('8A', '2E23', '30'))).toEqual({ ...ofAnnexC, ...asRead });
  });
});

describe('content portions', () => {
  const before = hex('A4 03 80 01 02  A2 03 02 01 02');
  const data = hex('C1 C2 C3 C4');
  const inPieces: BerOptions = { lengths: 'streamed', pieceLength: 2 };

  function expectBothWays(text: string, attributes: Omit<ContentPortion, 'data'>, options?: BerOptions) {
    const document = { profile: { applicationProfiles: [2] }, pages: [{ content: { ...attributes, data } }] };
    expect(toHex(encodeT503(document, options))).toBe(toHex(join(before, hex(text))));
    expect(decodeT503(join(before, hex(text)))).toEqual(document);
  }

  const [jpeg, t43] = ['2.8.3.7.13', '0.0.20.43.0'];
  const a3 = { pelsPerLine: 2432, discardedPels: 47, componentBits: [8, 8, 8], subsampling: '111111' };

  test('B.9.6, first', () => {
    expectBothWays(
      `A3 80  31 2C  40 06 312032372031  86 04 58 03 07 0D
         A2 1C  80 02 09 80  83 01 2F  A4 0B 30 09 02 01 08 02 01 08 02 01 08  8A 03 11 11 11  8B 01 01
       24 80  04 02 C1C2  04 02 C3C4  00 00  00 00`,
      { ...a3, identifier: '1 27 1', codingType: jpeg, jpegMode: 1 },
      inPieces,
    );
  });

  test('B.9.6, second', () => {
    expectBothWays('A3 1D  31 15  86 04 58 03 07 0D  A2 0D  A4 0B 30 09 02 01 08 02 01 08 02 01 08  04 04 C1C2C3C4', {
      codingType: jpeg,
      componentBits: [8, 8, 8],
    });
  });

  const first = (tag: string) => `A3 80  31 24  86 04 00 14 2B 00
      A2 1C  80 02 09 80  83 01 2F  A4 0B 30 09 02 01 08 02 01 08 02 01 08  ${tag} 01 02  8A 03 11 11 11
    24 80  04 02 C1C2  04 02 C3C4  00 00  00 00`;
  const secondAndFourth = (tag: string) => `A3 20  31 18  86 04 00 14 2B 00
      A2 10  A4 0B 30 09 02 01 0C 02 01 0C 02 01 0C  ${tag} 01 03
    04 04 C1C2C3C4`;
  const ofFirst = { ...a3, codingType: t43, interleaving: 2 };
  const ofSecond = { codingType: t43, componentBits: [12, 12, 12], interleaving: 3 };

  test('C.7.3, example 1, mended: interleaving is tagged 85, not A5', () => {
    expectBothWays(first('85'), ofFirst, inPieces);
  });

  test('C.7.3, examples 2 and 4, which have the same bytes, mended likewise', () => {
    expectBothWays(secondAndFourth('85'), ofSecond);
  });

  test('C.7.3, examples 1, 2 and 4 are read with the A5 that they print', () => {
    expect(decodeT503(join(before, hex(first('A5')))).pages[0].content).toEqual({ ...ofFirst, data });
    expect(decodeT503(join(before, hex(secondAndFourth('A5')))).pages[0].content).toEqual({ ...ofSecond, data });
  });

  test('C.7.3, example 3', () => {
    expectBothWays('A3 1D  31 15  86 04 00 14 2B 00  A2 0D  A4 0B 30 09 02 01 08 02 01 08 02 01 08  04 04 C1C2C3C4', {
      codingType: t43,
      componentBits: [8, 8, 8],
    });
  });

  test('the pictures that C.7.3 describes are given its attributes', () => {
    const oneBit = { ...bilevel(), kind: 'primaries', primaries: 'cmyk', data: new Uint8Array(1728 * 8) } as const;
    expect(pageOf(lab(), { coding: 't43', interleave: 'plane' }).content).toMatchObject({
      componentBits: [8, 8, 8],
      interleaving: 2,
    });
    expect(pageOf(lab([11, 8, 8]), { coding: 't43' }).content).toMatchObject(ofSecond);
    expect(pageOf(oneBit, { coding: 't43' }).content).toMatchObject({ componentBits: [8, 8, 8], interleaving: 3 });
    expect(pageOf(indexed(200), { coding: 't43', bits: 12 }).content).toMatchObject(ofSecond);
  });
});

test("C.7.2: a T.43 document opens with profile '08'H, class FDA and its type of coding", () => {
  const file = encodeT503(documentOf(pageOf(lab([8]), { coding: 't43' })));
  expect(file.subarray(0, 18)).toEqual(hex('A4 10  80 01 08  81 01 00  A2 08 BD 06 86 04 00 14 2B 00'));
});

describe('REAL', () => {
  test.for([
    ['80 FB 05', 5 / 32],
    ['C0 01 03', -6],
    ['90 FF 0C', 1.5],
    ['AC 00 01', 8],
    ['81 FF FF 03', 1.5],
    ['83 01 FE 06', 1.5],
    ['01 20 39 36', 96],
    ['02 31 2C 35', 1.5],
    ['03 32 35 35 2E 45 2D 32', 2.55],
    ['40', NaN],
    ['B0 00 01', NaN],
    ['80 00', NaN],
  ] as const)('%s is %d', ([bytes, value]) => {
    expect(realValue(hex(bytes))).toBe(value);
  });

  test.for([-40, 255 / 32767, 0.3, 32767])('%d keeps four hexadecimal digits', (value) => {
    expect(Math.abs(realValue(realBytes(value)) / value - 1)).toBeLessThan(1 / 4096);
  });
});
