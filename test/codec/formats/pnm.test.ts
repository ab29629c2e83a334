import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HuefaxError } from '../../../codec/errors.ts';
import { isPnm, pnmWriter, readPnm } from '../../../codec/formats/pnm.ts';
import { bilevelRaster, FINE_DPI, type Raster, type ToneRaster } from '../../../codec/raster/raster.ts';
import { needs, run } from '../../support/outside.ts';
import { randomBitmap, seededRandom } from '../../support/pictures.ts';

const bytes = (text: string) => Buffer.from(text, 'latin1');
const summary = (raster: Raster) => [raster.kind, raster.width, raster.height, [...(raster as ToneRaster).data]];
const decodeAll = (file: Uint8Array) => readPnm(file).pages.map((page) => summary(page.decode().raster));
const pam = (depth: number, max: number, type: string) =>
  `P7\nWIDTH 2\nHEIGHT 1\nDEPTH ${depth}\n# note\nMAXVAL ${max}\nTUPLTYPE ${type}\nENDHDR\n`;

describe('reading', () => {
  test.for([
    ['P1\n# a comment\n3 2\n101\n0 1 0', ['bilevel', 3, 2, [0xa0, 0x40]]],
    ['P2 2 1 # ten\n10\n5 10\n', ['grey', 2, 1, [128, 255]]],
    ['P3\r\n1 1\r\n1000\r\n0 500 1000\r\n', ['rgb', 1, 1, [0, 128, 255]]],
    ['P4 3 1\n\xff', ['bilevel', 3, 1, [0xe0]]],
    ['P5 2 1 255\n\n#', ['grey', 2, 1, [10, 35]]],
    ['P5 2 1 255\r\n\x01\x02', ['grey', 2, 1, [1, 2]]],
    ['P5 2 1 255\r\n\x02', ['grey', 2, 1, [10, 2]]],
    ['P5#a\n2 1 15#b\n\x05\xff', ['grey', 2, 1, [85, 255]]],
    ['P5 2 1 1\n\x00\x01', ['bilevel', 2, 1, [0x80]]],
    ['P6 1 1 65535\n\x00\x00\x80\x00\xff\xff', ['rgb', 1, 1, [0, 128, 255]]],
    [`${pam(1, 1, 'BLACKANDWHITE')}\x01\x00`, ['bilevel', 2, 1, [0x40]]],
    [`${pam(4, 255, 'RGB_ALPHA')}\x01\x02\x03\xff\x00\x00\x00\x00`, ['rgb', 2, 1, [1, 2, 3, 255, 255, 255]]],
  ] as const)('%j', ([text, expected]) => {
    expect(decodeAll(bytes(text))).toEqual([expected]);
  });

  test('each image is a page', () => {
    const document = readPnm(bytes('P4 8 1\n\x0fP2 1 1 255 7\nP6 1 1 255\nabc\n'));
    expect(document.pages.map(({ colour, dpi }) => [colour, dpi])).toEqual([
      ['bw', undefined],
      ['grey', undefined],
      ['full', undefined],
    ]);
    expect(document.structure().map(({ value, offset }) => [value, offset])).toEqual([
      ['P4', 0],
      ['P2', 8],
      ['P6', 21],
    ]);
  });

  test.for([
    ['P5 2 2 255\nabc', 'truncated'],
    ['P2 2 2 255 1 2 3', 'truncated'],
    ['P4 8 1\n\0P4 8', 'truncated'],
    ['P2 1 1 255 x', 'corrupt'],
    ['P5 0 1 255\n', 'corrupt'],
    ['P5 1 1 0\na', 'corrupt'],
    ['P5 1 1 65536\nab', 'corrupt'],
    ['P7\nWIDTH 1\nENDHDR\n', 'corrupt'],
    ['P4 100000 100000\n', 'limit'],
    [`${pam(4, 255, 'CMYK')}abcdefgh`, 'unsupported'],
  ])('%j is refused as %s', ([text, code]) => {
    expect(() => readPnm(bytes(text))).toThrow(expect.objectContaining({ code }));
  });

  test('other files are not taken for it', () => {
    expect(['P45 is a form', 'P8 1 1', 'PK\x03\x04', 'P1', ''].filter((text) => isPnm(bytes(text)))).toEqual([]);
  });

  test('any text gives a picture or a HuefaxError', () => {
    const token = fc.constantFrom('0', '1', '2', '255', '256', '#', '\n', '\xff\xff', 'P5', 'DEPTH', 'ENDHDR');
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 7 }), fc.array(token, { minLength: 4, maxLength: 30 }), (type, tokens) => {
        try {
          expect(decodeAll(bytes(`P${type} ${tokens.join(' ')}`)).length).toBeGreaterThan(0);
        } catch (error) {
          if (!(error instanceof HuefaxError)) throw error;
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe('writing', () => {
  const random = seededRandom(4);
  const noise = (length: number) => Uint8Array.from({ length }, () => random() * 256);
  const rasters: Raster[] = [
    bilevelRaster(randomBitmap(13, 5, 2), FINE_DPI),
    { kind: 'grey', width: 7, height: 3, dpi: FINE_DPI, data: noise(21) },
    { kind: 'rgb', width: 5, height: 4, dpi: FINE_DPI, data: noise(60) },
  ];
  const options = { coding: 'none' } as const;

  test('Netpbm reads our pages, and we read its plain and 16-bit forms of them', async (context) => {
    needs(context, 'pamtopnm', 'pamdepth');
    const file = await pnmWriter.wrap(
      rasters.map((raster) => pnmWriter.code(raster, options)),
      options,
    );
    expect(decodeAll(run('pamtopnm', ['-plain'], file))).toEqual(rasters.map(summary));
    expect(decodeAll(run('pamdepth', ['65535'], file)).slice(1)).toEqual(rasters.slice(1).map(summary));
  });

  test('a palette page is refused', () => {
    const indexed: Raster = {
      kind: 'indexed',
      width: 1,
      height: 1,
      dpi: FINE_DPI,
      data: new Uint8Array(1),
      palette: [[0, 0, 0]],
    };
    expect(() => pnmWriter.code(indexed, options)).toThrow(HuefaxError);
  });
});
