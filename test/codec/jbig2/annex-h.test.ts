/** The writers and readers against the bytes that T.88 prints. */
import { expect, test } from 'vitest';
import { STANDARD_TABLES } from '../../../codec/jbig2/coding/code-tables.ts';
import { MqDecoder } from '../../../codec/jbig2/coding/mq-decoder.ts';
import { MqEncoder } from '../../../codec/jbig2/coding/mq-encoder.ts';
import { readIdCodeLengths } from '../../../codec/jbig2/decode/huffman.ts';
import { SEGMENT } from '../../../codec/jbig2/model.ts';
import { SpanBits } from '../../../codec/jbig2/read/bits.ts';
import { readEmbeddedSegments } from '../../../codec/jbig2/read/segments.ts';
import { checkJbig2 } from '../../../codec/jbig2/t89/check.ts';
import { writeComment, writePageInformation } from '../../../codec/jbig2/write/control.ts';
import { SegmentList, writeSegmentHeader, writeSegments } from '../../../codec/jbig2/write/file.ts';
import { writeGenericRegion } from '../../../codec/jbig2/write/generic.ts';
import { writeHalftoneRegion, writePatternDictionary } from '../../../codec/jbig2/write/halftone.ts';
import { writeCodeTable, writeIdCodeLengths } from '../../../codec/jbig2/write/huffman.ts';
import { writeSymbolDictionary } from '../../../codec/jbig2/write/symbols.ts';
import { writeTextRegion } from '../../../codec/jbig2/write/text.ts';
import { decodeT4 } from '../../../codec/t4/decode.ts';
import { getPixel } from '../../../codec/raster/bitmap.ts';
import { needs } from '../../support/outside.ts';
import { bitmapOf, compose, CORPUS, corpusFile, hex, picture, toHex } from './streams.ts';

const p = picture('####.', '#...#', '#...#', '#...#', '####.', '#....', '#....', '#....');
const c = picture('.####.', '#....#', '#.....', '#.....', '#....#', '.####.');
const a = picture('.####.', '.....#', '.#####', '#....#', '#....#', '.#####');
const frame = bitmapOf(54, 44, (x, y) => x < 2 || y < 2 || x >= 52 || y >= 42);

/** Figure H.7, from its MMR. */
function patternsOfTheExample() {
  const coded = hex('20D184611845F2F97C8F11C39E45F2F97D42850AAA84622FEEEC446222352A0A83B9DCEE7780');
  const { bitmap } = decodeT4(coded, { coding: 'mmr', width: 64, height: 4 });
  return Array.from({ length: 16 }, (_, index) => bitmapOf(4, 4, (x, y) => getPixel(bitmap, index * 4 + x, y)));
}

function writeExample() {
  const list = new SegmentList();
  const patterns = patternsOfTheExample();
  const shared = list.add(SEGMENT.symbolDictionary, 0, writeSymbolDictionary({ symbols: [p], huffman: {} }).data);
  for (const page of [1, 2]) {
    const add = (type: number, data?: Uint8Array, ...refersTo: number[]) => list.add(type, page, data, refersTo);
    const isHuffman = page === 1;
    add(SEGMENT.pageInformation, writePageInformation({ width: 64, height: 56, lossless: true }));
    const coding = isHuffman ? { huffman: {} } : { coding: { template: 2 as const } };
    const own = add(SEGMENT.symbolDictionary, writeSymbolDictionary({ symbols: [c, a], ...coding }).data);
    const text = writeTextRegion({
      ...{ width: 37, height: 8, x: 4, y: 1, stripSize: 4, gapOffset: 3, stripsAbove: 1 },
      symbols: [p, c, a],
      instances: [0, 8, 16, 23, 31].map((x, index) => ({ id: [1, 2, 0, 2, 1][index], x, y: 0 })),
      huffman: isHuffman ? { deltaT: 12 } : undefined,
    });
    add(SEGMENT.losslessText, text, shared, own);
    const generic = { bitmap: frame, x: 4, y: 11, typicalPrediction: true };
    add(SEGMENT.losslessGeneric, writeGenericRegion({ ...generic, coding: isHuffman ? 'mmr' : { template: 0 } }));
    const dots = add(SEGMENT.patternDictionary, writePatternDictionary({ patterns, coding: isHuffman ? 'mmr' : 3 }));
    const halftone = writeHalftoneRegion({
      ...{ width: 32, height: 36, x: 16, y: 15, patterns, coding: isHuffman ? 'mmr' : 1 },
      grid: { columns: 8, rows: 9, origin: { x: 0, y: 0 }, vector: { x: 1024, y: 0 } },
      values: Array.from({ length: 72 }, (_, cell) => (cell >> 3) + (cell & 7)),
    });
    add(SEGMENT.losslessHalftone, halftone, dots);
    add(SEGMENT.endOfPage);
  }

  list.add(SEGMENT.pageInformation, 3, writePageInformation({ width: 37, height: 8, lossless: true }));
  const base = list.add(
    SEGMENT.symbolDictionary,
    0,
    writeSymbolDictionary({ symbols: [a], coding: { template: 2 } }).data,
  );
  const parts = [a, c].map((bitmap, id) => ({ id, bitmap, x: id * 8, y: 0 }));
  const { data, exports } = writeSymbolDictionary({
    inputs: [a],
    symbols: [c, compose({ width: 14, height: 6 }, 0, parts)],
    origins: [{ id: 0, dx: 0, dy: 0 }, { parts }],
    exported: [true, true, true],
    coding: { template: 2 },
    refinement: { template: 0 },
  });
  const refined = list.add(SEGMENT.symbolDictionary, 3, data, [base]);
  const text = writeTextRegion({
    ...{ width: 37, height: 8, corner: 'top-left', gapOffset: 3, refinement: { template: 1 }, symbols: exports },
    instances: [
      { id: 1, x: 0, y: 0 },
      { id: 0, x: 8, y: 0 },
      { id: 1, x: 16, y: 0, refinement: { bitmap: p, dx: 0, dy: -1 } },
      { id: 2, x: 23, y: 0 },
    ],
  });
  list.add(SEGMENT.losslessText, 3, text, [refined]);
  list.add(SEGMENT.endOfPage, 3);
  list.add(SEGMENT.endOfFile, 0);
  return writeSegments(list.finish(), 'sequential');
}

test('H.1: the writers make all 860 bytes of the example, which breaks no rule', (context) => {
  needs(context, CORPUS);
  const example = corpusFile('serenity/annex-h.jbig2');
  expect(toHex(writeExample())).toBe(toHex(example));
  expect(checkJbig2(example)).toEqual([]);
});

test('H.2: the arithmetic coder', () => {
  const decisions = hex('00020051000000C0 0352872AAAAAAAAA 82C02000FCD79EF6 BF7FED904F46A3BF');
  const coded = hex('84C73BFCE1A14304 02200000410DBB86 F4317FFF88FF3747 1ADB6ADFFFAC');
  const bits = Array.from({ length: 256 }, (_, i) => (decisions[i >> 3] >> (~i & 7)) & 1);
  const [encoder, decoder] = [new MqEncoder(), new MqDecoder(coded)];
  const [writing, reading] = [new Uint8Array(1), new Uint8Array(1)];
  for (const bit of bits) encoder.encode(writing, 0, bit);
  expect(encoder.finish()).toEqual(coded);
  expect(bits.map(() => decoder.decode(reading, 0))).toEqual(bits);
});

test.for([
  ['00000020 86 6B 021E05 04', { number: 32, type: 6, page: 4, refersTo: [2, 30, 5], deferredNonRetain: true }],
  [
    '00000234 40 E0000009 02FD 0100 0002 001E 0005 0200 0201 0202 0203 0204 00000401',
    { number: 564, type: 0, page: 1025, refersTo: [256, 2, 30, 5, 512, 513, 514, 515, 516] },
  ],
] as const)('7.2.8: the segment header %s', ([bytes, fields]) => {
  const [segment] = readEmbeddedSegments(hex(`${bytes} 00000000`)).segments;
  expect(segment).toMatchObject(fields);
  // The second example's retain bytes contradict 7.2.4 and its own description: they are the wrong way round.
  const mended = hex(`${bytes.replace('02FD', 'FD02')} 00000000`);
  expect(writeSegmentHeader(readEmbeddedSegments(mended).segments[0])).toEqual(mended);
});

test('7.4.3.1.7: the lengths of symbol ID codes', () => {
  const lengths = Array.from('00096666344444407987555555367477', Number);
  const source = hex('500335325300000000 00000000000000350F 8B309EB85F1DD28300');
  expect(readIdCodeLengths(new SpanBits({ source, start: 0, end: source.length }), 32)).toEqual(lengths);
  // Huffman's ties may fall otherwise, but cost the same.
  expect(writeIdCodeLengths(lengths)).toHaveLength(source.length);
});

test('B.4: Table B.1 as a code table segment', () => {
  expect(writeCodeTable(STANDARD_TABLES[1])).toEqual(hex('42 00000000 00010110 49238180'));
});

test('7.4.15: comments', () => {
  expect(writeComment([['Title', 'é']])).toEqual(hex('20000000 5469746C6500 E900 00'));
  expect(writeComment([['T', '€']])).toEqual(hex('20000002 0054 0000 20AC 0000 0000'));
});
