import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../../codec/bytes/writer.ts';
import { OOB } from '../../../codec/jbig2/coding/code-tables.ts';
import { openJbig2 } from '../../../codec/jbig2/decode.ts';
import { SEGMENT } from '../../../codec/jbig2/model.ts';
import { jbig2Structure } from '../../../codec/jbig2/structure.ts';
import { checkJbig2 } from '../../../codec/jbig2/t89/check.ts';
import { writeGenericRegion } from '../../../codec/jbig2/write/generic.ts';
import { writeHalftoneRegion, writePatternDictionary } from '../../../codec/jbig2/write/halftone.ts';
import { writeSymbolDictionary } from '../../../codec/jbig2/write/symbols.ts';
import { writeTextRegion } from '../../../codec/jbig2/write/text.ts';
import { ArithmeticWriter } from '../../../codec/jbig2/write/values.ts';
import { CASES, Chance } from './cases.ts';
import { failureOf, firstPage, pageFile, picture, type Add } from './streams.ts';

test('a changed byte gives a page or a clear error, and the input is left alone', () => {
  let failures = 0;
  const holds = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    const chance = new Chance(seed);
    const { file } = chance.pick(Object.values(CASES))(chance);
    for (let trial = 0; trial < 10; trial++) {
      // A Buffer at an odd offset, as Node hands them out.
      const damaged = Buffer.concat([Buffer.alloc(3), file]).subarray(3);
      damaged[chance.int(8, file.length - 1)] = chance.pick([0, 1, 0x7f, 0xff, chance.int(0, 255)]);
      const before = Buffer.from(damaged);
      const failure = failureOf(() => {
        const opened = openJbig2(damaged);
        jbig2Structure(opened);
        for (const page of opened.pages) if (page.width * page.height < 1e6) page.decode();
      });
      if (failure) failures++;
      if (failure && failure.code !== 'limit') expect(failure.offset, failure.message).toBeLessThanOrEqual(file.length);
      let findings = 1;
      expect(failureOf(() => (findings = checkJbig2(damaged).length))?.code ?? 'limit').toBe('limit');
      expect(damaged.equals(before)).toBe(true);
      if (failure?.code === 'truncated') expect(findings, failure.message).toBeGreaterThan(0);
    }
  });
  fc.assert(holds, { numRuns: 150 });
  expect(failures).toBeGreaterThan(300);
});

test('a file cut anywhere before its page ends is said to be cut short', () => {
  const { file } = CASES.textCase(new Chance(5));
  const endOfFile = 11;
  for (let length = 8; length < file.length - endOfFile; length++) {
    expect(failureOf(() => firstPage(file.subarray(0, length)))?.code, String(length)).toBe('truncated');
  }
});

const dot = picture('#');
const size = { width: 8, height: 8 };

/** Overwrites four-byte fields from an offset. */
function claiming(data: Uint8Array, offset: number, ...values: number[]) {
  values.forEach((value, index) => new DataView(data.buffer).setUint32(offset + index * 4, value));
  return data;
}

/** A dictionary of template 3 that claims one symbol, with a body of our choosing. */
function dictionaryOf(body: (values: ArithmeticWriter) => void) {
  const values = new ArithmeticWriter(1);
  body(values);
  return new ByteWriter().bytes([0x0c, 0, 2, 0xff]).u32(1).u32(1).bytes(values.coder.finish()).finish();
}

function useDictionary(add: Add, dictionary: Uint8Array, change = (text: Uint8Array) => text) {
  const text = writeTextRegion({ ...size, symbols: [dot], instances: [{ id: 0, x: 0, y: 0 }] });
  add(SEGMENT.text, change(text), [add(SEGMENT.symbolDictionary, dictionary)]);
}

const generic = () => writeGenericRegion({ bitmap: dot, coding: { template: 0 } });
const oneSymbol = () => writeSymbolDictionary({ symbols: [dot] }).data;

const GREEDY: Record<string, (add: Add) => void> = {
  'a region of 2^32 a side': (add) => add(SEGMENT.generic, claiming(generic(), 0, 0xffffffff, 0xffffffff)),
  'a region far larger than its page': (add) => add(SEGMENT.generic, claiming(generic(), 0, 19_000, 19_000)),
  'a region of no width and endless rows': (add) => add(SEGMENT.generic, claiming(generic(), 0, 0, 0xffffffff)),
  'billions of symbols': (add) => useDictionary(add, claiming(oneSymbol(), 14, 0xffffffff)),
  'billions of instances': (add) => useDictionary(add, oneSymbol(), (text) => claiming(text, 19, 0xffffffff)),
  'a huge symbol': (add) => {
    const body = (values: ArithmeticWriter) =>
      (['deltaHeight', 'deltaWidth'] as const).map((field) => values.number(field, 1e6));
    useDictionary(add, dictionaryOf(body));
  },
  'empty height classes without end': (add) => {
    const body = (values: ArithmeticWriter) => {
      for (let i = 0; i < 2e6; i++) {
        values.number('deltaHeight', 0);
        values.number('deltaWidth', OOB);
      }
    };
    useDictionary(add, dictionaryOf(body));
  },
  'a grid of billions of cells with no planes': (add) => {
    const patterns = { patterns: [dot], coding: 0 } as const;
    const grid = { columns: 1, rows: 1, origin: { x: 0, y: 0 }, vector: { x: 0, y: 0 } };
    const region = claiming(writeHalftoneRegion({ ...size, ...patterns, grid, values: [0] }), 18, 19_000, 19_000);
    add(SEGMENT.halftone, region, [add(SEGMENT.patternDictionary, writePatternDictionary(patterns))]);
  },
  'one large symbol drawn again and again': (add) => {
    const symbols = [{ width: 2000, height: 2000, stride: 250, data: new Uint8Array(500_000) }];
    const instances = Array.from({ length: 5000 }, () => ({ id: 0, x: 0, y: 0 }));
    const dictionary = add(SEGMENT.symbolDictionary, writeSymbolDictionary({ symbols }).data);
    add(SEGMENT.text, writeTextRegion({ width: 2000, height: 2000, symbols, instances }), [dictionary]);
  },
};

test('more segments than the limit are refused', () => {
  const emptyExtension = Buffer.from('000000013e000100000000', 'hex');
  const file = Buffer.concat([pageFile(size, () => {}).subarray(0, 13), Buffer.alloc(11 * 1_000_001, emptyExtension)]);
  expect(failureOf(() => openJbig2(file))?.message).toBe('there are 1000001 segments; the limit is 1000000');
});

const VAST = { width: 19_000, height: 19_000 };

test('regions that together pass the limit are refused before any is decoded', () => {
  const file = pageFile(VAST, (add) => {
    // Decoding would stop here, at the want of a dictionary.
    add(SEGMENT.text, writeTextRegion({ ...size, symbols: [dot], instances: [{ id: 0, x: 0, y: 0 }] }));
    for (let i = 0; i < 3; i++) add(SEGMENT.generic, claiming(generic(), 0, VAST.width, VAST.height));
  });
  expect(failureOf(() => firstPage(file))?.code).toBe('limit');
});

test('a vast page buys no more work on symbols than a small one', () => {
  const body = (values: ArithmeticWriter) =>
    (['deltaHeight', 'deltaWidth'] as const).map((field) => values.number(field, 15_000));
  const file = pageFile(VAST, (add) => useDictionary(add, dictionaryOf(body)));
  expect(failureOf(() => firstPage(file))?.code).toBe('limit');
});

test.for(Object.keys(GREEDY))('a small file that asks for %s meets a limit', (name) => {
  const file = pageFile(size, GREEDY[name]);
  expect(file.length).toBeLessThan(400);
  expect(failureOf(() => firstPage(file))).toMatchObject({ code: 'limit', offset: expect.any(Number) });
});
