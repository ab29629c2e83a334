import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HuefaxError } from '../../../../codec/errors.ts';
import type { StructureNode } from '../../../../codec/formats/container.ts';
import { checkT503 } from '../../../../codec/formats/t503/check.ts';
import { decodeT503 } from '../../../../codec/formats/t503/decode.ts';
import { encodeT503 } from '../../../../codec/formats/t503/encode.ts';
import { readT503 } from '../../../../codec/formats/t503/read.ts';
import { isT503 } from '../../../../codec/formats/t503/recognise.ts';
import type { BilevelRaster } from '../../../../codec/raster/raster.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { fingerprint, seededRandom, sha256 } from '../../../support/pictures.ts';
import { bilevel, documentOf, failureOf, hex, join, lab, NARROW_SPACE, pageOf, tlv } from './support.ts';

const PROFILE = hex('A4 06 80 01 02 81 01 00');
const ROOT = hex('A2 03 02 01 00');
const PAGE = hex('A2 03 02 01 02');

const t6 = (raster: BilevelRaster) => encodeT4(raster, { coding: 'mmr', bitOrder: 'lsb' });
const portionOf = (raster: BilevelRaster) => tlv('A3', tlv('04', t6(raster)));
const pixelsOf = (file: Uint8Array, page = 0) =>
  fingerprint(readT503(file).pages[page].decode().raster as BilevelRaster);
const flatten = (nodes: readonly StructureNode[]): StructureNode[] =>
  nodes.flatMap((node) => [node, ...flatten(node.children ?? [])]);

describe('documents made by hand', () => {
  const raster = bilevel();

  test('with no optional attribute, a page is T.6 on A4 at 200 dpi', () => {
    const file = join(PROFILE, ROOT, PAGE, portionOf(raster));
    expect({ ...readT503(file).pages[0] }).toMatchObject({ width: 1728, height: 8, dpi: { x: 200 }, colour: 'bw' });
    expect(pixelsOf(file)).toBe(fingerprint(raster));
    expect(checkT503(file)).toEqual([]);
  });

  test('T.6 fills each byte from its lowest bit', () => {
    // Two white lines are V0 V0, and EOFB follows: 11 000000000001 000000000001.
    const file = join(PROFILE, ROOT, PAGE, hex('A3 06 04 04 03 20 00 02'));
    const white = { ...bilevel(1728, 2), data: new Uint8Array(432) };
    expect(pixelsOf(file)).toBe(fingerprint(white));
    expect(pageOf(white, { coding: 'mmr' }).content.data).toEqual(hex('03 20 00 02'));
  });

  test('the default value list gives paper and density, and a page overrides each by itself', () => {
    const defaults = tlv('A7', tlv('A2', tlv('A1', '80 02 2E23 81 02 4125'), tlv('A3', tlv('A1', '82 01 02'))));
    const at400 = tlv('A2', '02 01 02', tlv('31', tlv('A6', tlv('A1', '82 01 04'))));
    const [first, second] = [bilevel(2458, 3, 240), bilevel(4096, 3, 400)];
    const root = tlv('A2', '02 01 00', tlv('31', defaults));
    const file = join(PROFILE, root, PAGE, portionOf(first), at400, portionOf(second));
    expect(readT503(file).pages.map(({ dpi }) => dpi?.x)).toEqual([240, 400]);
    expect([pixelsOf(file), pixelsOf(file, 1)]).toEqual([fingerprint(first), fingerprint(second)]);
  });

  test("ODA's own profile may stand first, with its members in any order and its own colour tags", () => {
    const component = (tag: string, range: string) => tlv(tag, tlv('A0', `02 01 ${range}`), 'A1 03 02 01 00');
    const scaling = tlv('A3', tlv('31', component('A0', '03'), component('A1', '02'), component('A2', '01')));
    const spaces = tlv('A9', tlv('A1', tlv('31', '80 01 01 81 01 04', scaling, 'A4 04 A4 02 A0 00')));
    const characteristics = tlv('A2', 'A5 80 06 04 58020700 00 00  86 01 01  81 01 00  80 01 02', spaces);
    const file = join(tlv('A0', '81 01 31', characteristics), ROOT, PAGE, portionOf(raster));
    expect(isT503(file)).toBe(true);
    expect(decodeT503(file).profile).toMatchObject({
      applicationProfiles: [2],
      colourSpaces: [{ scaling: { l: { scale: 3, offset: 0 } } }],
    });
    expect(pixelsOf(file)).toBe(fingerprint(raster));
    expect(checkT503(file)).toEqual([]);
  });

  test('any string may come in pieces, nested or empty, and a length may be longer than it need be', () => {
    const data = t6(raster);
    const string = tlv('24', tlv('24', tlv('04', data.subarray(0, 5)), '04 00'), tlv('04', data.subarray(5)));
    const page = tlv('A2', '02 01 02', tlv('31', '61 80 04 02 3120 04 01 37 00 00'));
    const file = join(hex('A4 84 00000008 A0 03 04 01 02 81 01 00'), ROOT, page, tlv('A3', string));
    expect(isT503(file)).toBe(true);
    expect(decodeT503(file).pages[0].identifier).toBe('1 7');
    expect(pixelsOf(file)).toBe(fingerprint(raster));
  });

  test('nothing is cropped, whatever the paper and the discarded pels', () => {
    const long = bilevel(1800, 2500, 200, 4);
    const file = join(PROFILE, ROOT, PAGE, tlv('A3', tlv('31', tlv('A2', '80 02 0708 83 01 25')), tlv('04', t6(long))));
    expect(pixelsOf(file)).toBe(fingerprint(long));
  });

  test('padding, no root, T.6 high bit first and a Buffer at an odd place all give the same page', () => {
    const highFirst = tlv('A3', tlv('04', encodeT4(raster, { coding: 'mmr' })));
    const file = Buffer.concat([hex('FF'), PROFILE, PAGE, highFirst, new Uint8Array(99)]).subarray(1);
    const before = sha256(file);
    expect(pixelsOf(file)).toBe(fingerprint(raster));
    expect(sha256(file)).toBe(before);
  });
});

const mixed = documentOf(
  pageOf(bilevel(1728, 2, 200, 4), { coding: 'mmr' }),
  pageOf(bilevel(2592, 2, 300, 4), { coding: 'jbig' }),
  pageOf(lab([2], 16, 2, 200, NARROW_SPACE), { coding: 't43' }),
  pageOf(lab([8], 16, 8), { coding: 'jpeg' }),
);

test('the structure names each field as the ASN.1 does, and places the content in the file', () => {
  const file = encodeT503(mixed, { lengths: 'streamed', pieceLength: 7 });
  const nodes = flatten(readT503(file).structure());
  expect(nodes.map(({ name, value }) => `${name}: ${value}`)).toEqual(
    expect.arrayContaining([
      'dimensions: ISO A4 of variable length',
      'pel-transmission-density: 3 (300 dpi)',
      'type-of-coding: {0 0 20 43 0} (T.43)',
      'content-identifier-layout: "1 2 1"',
      'colour-data-scaling: L* 0 to 95, a* -85 to 85, b* -75 to 125',
      'content-portion: of page 4, indefinite length',
    ]),
  );
  expect(nodes.filter(({ name }) => name.startsWith('['))).toEqual([]);
  const gamut = nodes.find(({ name }) => name.includes('G4FAX1'));
  expect(file[gamut?.offset ?? 0]).toBe(0xff);
});

describe('bad files', () => {
  test.for(['definite', 'indefinite'] as const)(
    'cut anywhere, with %s lengths, a file is known and says so',
    (lengths) => {
      const file = encodeT503(mixed, { lengths, pieceLength: 50 });
      for (let length = 0; length < file.length; length++) {
        const cut = file.subarray(0, length);
        expect(isT503(cut)).toBe(length >= 5);
        const { code, offset } = failureOf(() => readT503(cut));
        expect([code, offset]).toEqual(['truncated', length]);
      }
    },
  );

  test('a damaged page fails alone, with its number and a place in the file', () => {
    const [first, second] = mixed.pages;
    const cut = { ...first, content: { ...first.content, data: first.content.data.subarray(0, -4) } };
    const file = encodeT503(documentOf(second, cut), { pieceLength: 3 });
    const document = readT503(file);
    expect(document.pages[0].decode().raster.width).toBe(2592);
    expect(document.pages[1].height).toBe(2338);
    expect(failureOf(() => document.pages[1].decode())).toMatchObject({
      code: 'truncated',
      offset: file.length,
      message: expect.stringMatching(/^page 2: the MMR data is cut short/),
    });
    expect(flatten(document.structure()).at(-1)?.name).toBe('Unreadable content');
  });

  test('T.6 that goes on after an EOFB is reported as damaged', () => {
    const twice = tlv('A3', tlv('04', t6(bilevel()), t6(bilevel())));
    expect(readT503(join(PROFILE, ROOT, PAGE, twice)).pages[0].decode().repairedLines).toBe(1);
  });

  test('changed bytes give a result or a HuefaxError', () => {
    const files = [encodeT503(mixed), encodeT503(mixed, { lengths: 'indefinite', pieceLength: 40 })];
    const change = fc.tuple(fc.nat(), fc.integer({ min: 0, max: 255 }));
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.constantFrom(...files), fc.array(change, { minLength: 1, maxLength: 3 }), (whole, changes) => {
        const file = whole.slice();
        for (const [at, byte] of changes) file[at % file.length] = byte;
        isT503(file);
        try {
          const document = readT503(file);
          document.structure();
          const small = document.pages.filter(({ width, height }) => width * height < 1e6);
          if (small.length === document.pages.length) checkT503(file);
          small.forEach((page) => page.decode());
          outcomes.add('read');
        } catch (error) {
          expect(error).toBeInstanceOf(HuefaxError);
          expect((error as HuefaxError).offset).toBeLessThanOrEqual(file.length);
          outcomes.add('refused');
        }
      }),
      { numRuns: 500 },
    );
    expect(outcomes.size).toBe(2);
  });

  test('endless nesting, endless pages and a huge claim are refused', () => {
    const repeated = (text: string, count: number) => join(PROFILE, ROOT, hex(text.repeat(count)));
    expect(failureOf(() => readT503(repeated('A3 80', 200_000))).code).toBe('limit');
    expect(failureOf(() => readT503(repeated('A2 03 02 01 02 A3 02 04 00', 10_001))).code).toBe('limit');
    expect(failureOf(() => readT503(tlv('A4', tlv('A2', tlv('A4', '8B 01 03'.repeat(300)))))).code).toBe('limit');
    expect(failureOf(() => readT503(repeated('A3 88 7FFFFFFFFFFFFFFF', 1))).code).toBe('truncated');
  });

  test('other data is not taken for a Group 4 document', () => {
    const random = seededRandom(503);
    const noise = Array.from({ length: 5000 }, (_, i) =>
      Uint8Array.from({ length: 64 }, (_, at) => (at > 0 ? random() * 256 : i % 2 ? 0xa4 : 0xa0)),
    );
    const near = ['A4 06 80 01 01 81 01 00', 'A0 03 80 01 02', 'A4 02 80 01 02', '30 03 80 01 02'].map(hex);
    expect([...noise, ...near].filter(isT503)).toEqual([]);
  });
});

test('500 pages and 100 MB go both ways, whole or in pieces', () => {
  const data = new Uint8Array(200_000).map((_, i) => i);
  const document = documentOf(...Array(500).fill({ content: { data } }));
  for (const options of [{}, { lengths: 'indefinite', pieceLength: 1000 }] as const) {
    const { pages } = decodeT503(encodeT503(document, options));
    expect([pages.length, sha256(pages[499].content.data)]).toEqual([500, sha256(data)]);
  }
});
