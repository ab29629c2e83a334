import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OOB, STANDARD_TABLES, linesOf } from '../../../codec/jbig2/coding/code-tables.ts';
import { decodeInteger, encodeInteger, INTEGER_CONTEXTS } from '../../../codec/jbig2/coding/integers.ts';
import { MqDecoder } from '../../../codec/jbig2/coding/mq-decoder.ts';
import { MqEncoder } from '../../../codec/jbig2/coding/mq-encoder.ts';
import { huffmanLengths, isOverfull } from '../../../codec/jbig2/coding/prefix-codes.ts';
import { NOMINAL_EXTENDED_AT } from '../../../codec/jbig2/coding/templates.ts';
import { readIdCodeLengths } from '../../../codec/jbig2/decode/huffman.ts';
import { COLOUR_SPACES, SEGMENT } from '../../../codec/jbig2/model.ts';
import { SpanBits } from '../../../codec/jbig2/read/bits.ts';
import { parseSegment } from '../../../codec/jbig2/read/parse.ts';
import { readEmbeddedSegments } from '../../../codec/jbig2/read/segments.ts';
import { checkJbig2 } from '../../../codec/jbig2/t89/check.ts';
import * as control from '../../../codec/jbig2/write/control.ts';
import { SegmentList, writeSegments } from '../../../codec/jbig2/write/file.ts';
import { encodeGeneric, writeGenericRegion } from '../../../codec/jbig2/write/generic.ts';
import { writeCodeTable, writeIdCodeLengths } from '../../../codec/jbig2/write/huffman.ts';
import { writeSymbolDictionary } from '../../../codec/jbig2/write/symbols.ts';
import { writeTextRegion } from '../../../codec/jbig2/write/text.ts';
import { getPixel } from '../../../codec/raster/bitmap.ts';
import { JBIGKIT_DATA, needs } from '../../support/outside.ts';
import { ccittPage, fingerprint, randomBitmap } from '../../support/pictures.ts';
import { CASES, Chance } from './cases.ts';
import { openPdfium } from './pdfium.ts';
import { failureOf, firstPage, jbig2dec, pageFile } from './streams.ts';

const seeds = fc.noShrink(fc.noBias(fc.nat()));

test.for(Object.entries(CASES))('%s decodes to its picture, and breaks no rule', ([, make]) => {
  const holds = fc.property(seeds, (seed) => {
    const { file, picture, instances = [] } = make(new Chance(seed));
    const page = firstPage(file);
    expect(fingerprint(page.bitmap)).toBe(fingerprint(picture));
    expect(page.instances.map(({ id, x, y }) => ({ id, x, y }))).toEqual(instances);
    expect(checkJbig2(file)).toEqual([]);
  });
  fc.assert(holds, { numRuns: 200 });
});

test.for(Object.entries(CASES))('jbig2dec decodes %s', ([, make], context) => {
  needs(context, 'jbig2dec');
  const holds = fc.property(seeds, (seed) => {
    const { file, picture } = make(new Chance(seed, 'jbig2dec'));
    expect(fingerprint(jbig2dec(file))).toBe(fingerprint(picture));
  });
  fc.assert(holds, { numRuns: 60 });
});

test('PDFium decodes every kind of case', async () => {
  const show = await openPdfium();
  const holds = fc.asyncProperty(seeds, async (seed) => {
    for (const [name, make] of Object.entries(CASES)) {
      const { file, picture } = make(new Chance(seed, 'pdfium'));
      expect(fingerprint(await show(file, picture)), name).toBe(fingerprint(picture));
    }
  });
  await fc.assert(holds, { numRuns: 100 });
});

test('jbig2dec and Huefax decode a whole fax page in each template', (context) => {
  needs(context, 'jbig2dec', 'jbgtopbm', JBIGKIT_DATA);
  const bitmap = ccittPage(2);
  for (const template of [0, 1, 2, 3] as const) {
    const file = pageFile(bitmap, (add) => add(SEGMENT.generic, writeGenericRegion({ bitmap, coding: { template } })));
    expect([jbig2dec(file), firstPage(file).bitmap].map(fingerprint)).toEqual([bitmap, bitmap].map(fingerprint));
  }
});

test('the extended template codes what 6.2.5.7 says, pixel by pixel', () => {
  const holds = fc.property(seeds, (seed) => {
    const chance = new Chance(seed);
    const bitmap = chance.bitmap(chance.int(1, 200), 20);
    const at = NOMINAL_EXTENDED_AT.map((pixel) => (chance.flip() ? pixel : chance.earlierPixel()));
    const pixels = [...at, { x: -1, y: 0 }, { x: -1, y: -1 }, { x: 0, y: -1 }, { x: 1, y: -1 }];
    const [coder, contexts] = [new MqEncoder(), new Uint8Array(65536)];
    for (let y = 0; y < bitmap.height; y++) {
      for (let x = 0; x < bitmap.width; x++) {
        const context = pixels.reduce((sum, pixel) => sum * 2 + getPixel(bitmap, x + pixel.x, y + pixel.y), 0);
        coder.encode(contexts, context, getPixel(bitmap, x, y));
      }
    }
    expect(encodeGeneric(bitmap, { template: 0, at })).toEqual(coder.finish());
  });
  fc.assert(holds);
});

test('integers of every range, and OOB', () => {
  const edges = [0, 3, 4, 19, 20, 83, 84, 339, 340, 4435, 4436, 2 ** 31].flatMap((value) => [value, -value - 1]);
  const holds = fc.property(fc.array(fc.oneof(fc.integer(), fc.constantFrom(OOB, ...edges))), (values) => {
    const [encoder, writing, reading] = [new MqEncoder(), ...[0, 1].map(() => new Uint8Array(INTEGER_CONTEXTS))];
    for (const value of values) encodeInteger(encoder, writing, value);
    const decoder = new MqDecoder(encoder.finish());
    expect(values.map(() => decodeInteger(decoder, reading))).toEqual(values);
  });
  fc.assert(holds);
});

test('symbol ID code lengths, with long runs', () => {
  const runs = fc.array(fc.tuple(fc.constantFrom(0, 0, 1, 7, 31), fc.integer({ min: 1, max: 300 })));
  const holds = fc.property(runs, (pairs) => {
    const lengths = pairs.flatMap(([length, count]) => new Array(count).fill(length));
    const source = writeIdCodeLengths(lengths);
    expect(readIdCodeLengths(new SpanBits({ source, start: 0, end: source.length }), lengths.length)).toEqual(lengths);
  });
  fc.assert(holds);
});

test('Huffman lengths keep to their limit', () => {
  const lengths = huffmanLengths([0, ...Array.from({ length: 30 }, (_, index) => 2 ** index)], 15);
  expect([lengths[0], Math.max(...lengths) <= 15, lengths.lastIndexOf(0), isOverfull(lengths)]).toEqual([
    0,
    true,
    0,
    false,
  ]);
});

function readBack(type: number, data: Uint8Array) {
  const list = new SegmentList();
  list.add(type, 1, data);
  return parseSegment(readEmbeddedSegments(writeSegments(list.finish(), 'embedded')).segments[0], expect.fail);
}

test('each standard table is a complete code, and survives a code table segment', () => {
  for (const table of Object.values(STANDARD_TABLES)) {
    const used = linesOf(table).filter(({ prefixLength }) => prefixLength > 0);
    expect(used.reduce((sum, { prefixLength }) => sum + 2 ** -prefixLength, 0)).toBe(1);
    expect(readBack(SEGMENT.codeTable, writeCodeTable(table))).toEqual({ kind: 'table', table });
  }
});

test('page information, stripes, profiles, palettes and extensions', () => {
  const holds = fc.property(seeds, fc.string({ unit: 'grapheme' }), (seed, text) => {
    const { int, flip, pick, list } = new Chance(seed);
    const word = () => int(0, 0xfffffffe);
    const stripeSize = pick([undefined, int(1, 0x7fff)]);
    const page = {
      ...{ width: word(), height: stripeSize && flip() ? undefined : word(), stripeSize },
      ...{ pixelsPerMetre: { x: word(), y: word() }, lossless: flip(), mayRefine: flip(), mayBeColoured: flip() },
      ...{ defaultPixel: pick([0, 1] as const), defaultOperator: pick(['or', 'and', 'xor', 'xnor'] as const) },
      ...{ needsAuxiliaryBuffers: flip(), operatorOverridden: flip() },
    };
    const [lastRow, ids, type] = [word(), list(0, 5, word), int(0, 0x1fffffff)];
    const [components, componentBytes] = [int(1, 255), pick([1, 2, 4] as const)];
    const values = new Uint32Array(components * int(0, 3)).map(() => int(0, 256 ** componentBytes - 1));
    const palette = { space: pick(COLOUR_SPACES), components, componentBytes, values };
    const comment = [['Title', text.replaceAll('\0', '')] as const, ['Empty', ''] as const];

    expect(readBack(SEGMENT.pageInformation, control.writePageInformation(page))).toEqual({ kind: 'page', page });
    expect(readBack(SEGMENT.endOfStripe, control.writeEndOfStripe(lastRow))).toMatchObject({ lastRow });
    expect(readBack(SEGMENT.profiles, control.writeProfiles(ids))).toMatchObject({ ids });
    expect(readBack(SEGMENT.palette, control.writePalette(palette))).toMatchObject({ palette });
    expect(readBack(SEGMENT.extension, control.writeComment(comment))).toMatchObject({ comment });
    expect(readBack(SEGMENT.extension, control.writeExtension(type, Uint8Array.of(1)))).toMatchObject({ type });
  });
  fc.assert(holds);
});

test('segment headers, at each width of their fields', () => {
  const holds = fc.property(seeds, (seed) => {
    const { int, flip, pick, list } = new Chance(seed);
    const number = pick([1, 256, 257, 65536, 65537, 0xffffffff]);
    const refersTo = list(0, 20, () => int(0, number - 1));
    const retained = [number, ...refersTo].map(flip);
    const segment = {
      number,
      refersTo,
      retained,
      type: int(0, 50),
      page: pick([0, 255, 256]),
      deferredNonRetain: flip(),
    };
    const stream = writeSegments([{ ...segment, data: Uint8Array.of(7) }], 'embedded');
    expect(readEmbeddedSegments(stream).segments).toMatchObject([{ ...segment, hasStrayRetainBit: false }]);
  });
  fc.assert(holds);
});

test('what cannot be coded is refused, not coded otherwise', () => {
  const [small, large] = [randomBitmap(3, 3, 1), randomBitmap(9, 9, 2)];
  const text = { width: 9, height: 9, symbols: [small] };
  const refined = { id: 0, x: 0, y: 0, refinement: { bitmap: large, dx: 0, dy: 0 } };
  const attempts = [
    () => writeGenericRegion({ bitmap: small, coding: { template: 1, at: [{ x: 0, y: 0 }] } }),
    () => writeGenericRegion({ bitmap: small, coding: { template: 1, at: NOMINAL_EXTENDED_AT } }),
    () => writeGenericRegion({ bitmap: small, coding: { template: 2, at: [{ x: -129, y: 0 }] } }),
    () => writeSymbolDictionary({ symbols: [large, small], huffman: {} }),
    () => writeSymbolDictionary({ symbols: [small], huffman: { deltaHeight: 1 } }),
    () => writeSymbolDictionary({ symbols: [small], refinement: { template: 0 }, origins: [{ id: 0, dx: 0, dy: 0 }] }),
    () => writeTextRegion({ ...text, instances: [{ id: 1, x: 0, y: 0 }] }),
    () => writeTextRegion({ ...text, instances: [refined] }),
    () => writeTextRegion({ ...text, instances: [{ id: 0, x: 0, y: 0 }], colours: [256] }),
    () => writeSegments([], 'random-access'),
  ];
  expect(attempts.map((attempt) => failureOf(attempt)?.code)).toEqual(attempts.map(() => 'usage'));
});
