/** T.89 Table 1 and T.88 Table F.8, row by row. */
import { expect, test } from 'vitest';
import { NOMINAL_EXTENDED_AT } from '../../../codec/jbig2/coding/templates.ts';
import { SEGMENT } from '../../../codec/jbig2/model.ts';
import { checkJbig2 } from '../../../codec/jbig2/t89/check.ts';
import { dictionaryMemory, PROFILE_NUMBERS, TABLE_1, type ProfileNumber } from '../../../codec/jbig2/t89/profiles.ts';
import { writeEndOfStripe, writeProfiles } from '../../../codec/jbig2/write/control.ts';
import { withRetention, writeSegments } from '../../../codec/jbig2/write/file.ts';
import * as direct from '../../../codec/jbig2/write/generic.ts';
import {
  writeHalftoneRegion,
  writePatternDictionary,
  type HalftoneRegion,
} from '../../../codec/jbig2/write/halftone.ts';
import { writeSymbolDictionary, type SymbolDictionary } from '../../../codec/jbig2/write/symbols.ts';
import { writeTextRegion, type TextRegion } from '../../../codec/jbig2/write/text.ts';
import { createBitmap } from '../../../codec/raster/bitmap.ts';
import { pageFile, pageSegments, picture, type Add, type Page } from './streams.ts';

type Part = (add: Add) => void;

const dot = picture('#');
const size = { width: 8, height: 4 };
const PAGE = {
  width: 8,
  height: 8,
  stripeSize: 4,
  mayRefine: true,
  needsAuxiliaryBuffers: true,
  operatorOverridden: true,
};
const HUFFMAN = { huffman: {} };
const SMALL = { coding: { template: 2 } } as const;

const endStripe: Part = (add) => add(SEGMENT.endOfStripe, writeEndOfStripe(3));
const striped = (parts: Part[], page: Partial<Page> = {}) =>
  pageFile({ ...PAGE, ...page }, (add) => [...parts, endStripe].forEach((part) => part(add)));

const generic =
  (options: Partial<direct.GenericRegion>): Part =>
  (add) =>
    add(SEGMENT.generic, direct.writeGenericRegion({ bitmap: dot, ...SMALL, ...options }));

const text =
  (
    options: Partial<TextRegion> = {},
    dictionary: Partial<SymbolDictionary> = options.huffman ? HUFFMAN : SMALL,
  ): Part =>
  (add) => {
    const { data, exports } = writeSymbolDictionary({ symbols: [dot], ...dictionary });
    const region = writeTextRegion({ ...size, symbols: exports, instances: [{ id: 0, x: 0, y: 0 }], ...options });
    add(SEGMENT.text, region, [add(SEGMENT.symbolDictionary, data)]);
  };

const derived =
  (origin: NonNullable<SymbolDictionary['origins']>[number]): Part =>
  (add) => {
    const base = add(SEGMENT.symbolDictionary, writeSymbolDictionary({ symbols: [dot], ...SMALL }).data);
    const dictionary = { inputs: [dot], symbols: [dot], origins: [origin], refinement: { template: 1 } } as const;
    add(SEGMENT.symbolDictionary, writeSymbolDictionary({ ...dictionary, ...SMALL }).data, [base]);
  };

const refined =
  (options: Partial<direct.RefinementRegion> = {}): Part =>
  (add) => {
    const { bitmap = dot } = options;
    const buffer = add(SEGMENT.intermediateGeneric, direct.writeGenericRegion({ bitmap, ...SMALL }));
    const region = { bitmap, reference: bitmap, coding: { template: 1 }, ...options } as const;
    add(SEGMENT.refinement, direct.writeRefinementRegion(region), [buffer]);
  };

const gridOf = (columns: number, rows: number, vector = { x: 256, y: 0 }) => ({
  grid: { columns, rows, origin: { x: 0, y: 0 }, vector },
  values: new Uint8Array(columns * rows),
});

const halftone =
  (options: Partial<HalftoneRegion> = {}): Part =>
  (add) => {
    const region: HalftoneRegion = { ...size, patterns: [dot, dot], coding: 'mmr', ...gridOf(2, 2), ...options };
    const patterns = add(SEGMENT.patternDictionary, writePatternDictionary(region));
    add(SEGMENT.halftone, writeHalftoneRegion(region), [patterns]);
  };

const at = (x: number, y: number) => ({ coding: { template: 2, at: [{ x, y }] } }) as const;
const extended = (x: number, y: number) => ({ template: 0, at: [{ x, y }, ...NOMINAL_EXTENDED_AT.slice(1)] }) as const;
/** 2,048 symbols of 32 + 120 x 4 bytes are 1 MB without the fixed part. */
const symbolsOf = (count: number) => ({ ...HUFFMAN, symbols: new Array(count).fill(createBitmap(1, 120)) });
const part = { id: 0, x: 0, y: 0 };
/** More than A4 at 200 dpi, which is 483,382 bytes. */
const WIDE = createBitmap(1_000_000, 4);

/** The profile, the rows that the file breaks, and the file. */
const BROKEN: [ProfileNumber, number[], () => Uint8Array][] = [
  [1, [1], () => striped([generic({})])],
  [3, [1], () => striped([generic({ coding: 'mmr' })])],
  [5, [2, 3], () => striped([generic({ coding: extended(-2, 0) })])],
  [3, [3], () => striped([generic({ coding: { template: 1 } })])],
  [5, [3], () => striped([text({}, { coding: { template: 0 } })])],
  [3, [5], () => striped([generic(at(3, -1))])],
  [4, [5], () => striped([generic(at(-128, 0))])],
  [5, [5], () => striped([generic(at(0, -16))])],
  [4, [6], () => striped([generic({ typicalPrediction: true })])],
  [3, [7], () => striped([text({ refinement: { template: 1 } })])],
  [4, [9], () => striped([text({ refinement: { template: 0 } })])],
  [5, [10], () => striped([text({ refinement: { template: 0, at: [-2, -1].map((x) => ({ x, y: -1 })) } })])],
  [4, [12, 13], () => striped([refined({ typicalPrediction: true })])],
  [4, [13], () => striped([refined()])],
  [5, [14], () => striped([refined({ bitmap: WIDE })])],
  [2, [15], () => striped([text({}, HUFFMAN)])],
  [4, [15], () => striped([text(HUFFMAN, SMALL)])],
  [1, [16], () => striped([text({ huffman: { deltaS: 9 } })])],
  [1, [16], () => striped([text(HUFFMAN, { huffman: { deltaHeight: 5 } })])],
  [2, [18], () => striped([text(HUFFMAN, symbolsOf(2033))])],
  [3, [7, 20], () => striped([derived({ id: 0, dx: 0, dy: 0 })])],
  [4, [20], () => striped([derived({ parts: [part, part] })])],
  [1, [21], () => striped([halftone()])],
  [5, [22], () => striped([halftone({ coding: 2, skip: true })])],
  [2, [22], () => striped([halftone({ patterns: new Array(256).fill(dot), ...gridOf(1000, 600) })])],
  [1, [25], () => striped([text({ ...HUFFMAN, transposed: true })])],
  [3, [26], () => striped([text({ corner: 'top-left' })])],
  [3, [27], () => striped([text(), generic({})])],
  [5, [27, 28], () => pageFile({ width: 8, height: 8 }, generic({}))],
  [5, [27, 28], () => striped([], { height: 4 })],
  [1, [29], () => striped([], { defaultPixel: 1 })],
  [5, [30], () => striped([text({ defaultPixel: 1 })])],
  [2, [31], () => striped([halftone({ defaultPixel: 1 })])],
  [5, [32], () => striped([generic({ operator: 'and' })])],
  [5, [32], () => striped([text({ colours: [4] })], { mayBeColoured: true })],
  [4, [33], () => striped([text({ symbolOperator: 'xnor' })])],
  [5, [34], () => striped([halftone({ patternOperator: 'replace' })])],
];

const UNBREAKABLE = {
  4: 'it says only that row 5 applies, and a breach is reported there',
  8: 'it says only that row 9 applies, and a breach is reported there',
  11: 'no profile states a limit; any move breaks row 10',
  17: 'every profile allows symbols; their memory is row 18',
  19: 'every profile allows all four strip sizes that a file can state',
  23: 'every profile with halftones allows any angle',
  24: 'every profile with halftones allows fractional cells',
};

const clausesOf = (...check: Parameters<typeof checkJbig2>) =>
  [...new Set(checkJbig2(...check).map(({ clause }) => clause))].sort();

test.for(BROKEN)('profile %i: a file that breaks rows %j and nothing else', ([profile, rows, make]) => {
  expect(clausesOf(make(), profile)).toEqual(rows.map((row) => `T.89 Table 1 row ${row}`).sort());
});

test('each of the 34 rows has a file that breaks it, or a reason why none can', () => {
  const all = Array.from({ length: 34 }, (_, index) => index + 1);
  const covered = [...new Set(BROKEN.flatMap(([, rows]) => rows)), ...Object.keys(UNBREAKABLE).map(Number)];
  expect(covered.sort((a, b) => a - b)).toEqual(all);
  expect(Object.values(TABLE_1).map(({ row }) => row)).toEqual(all);
});

const FREE_TEXT = { transposed: true, corner: 'top-right', symbolOperator: 'xor', stripSize: 8 } as const;
const AT_THE_LIMIT: Record<ProfileNumber, Part[]> = {
  1: [text({ ...HUFFMAN, stripSize: 8, operator: 'xor' }, symbolsOf(2032))],
  2: [text({ huffman: { deltaT: 13 }, ...FREE_TEXT }), halftone(gridOf(2, 2, { x: 300, y: 77 }))],
  3: [generic(at(-127, 0)), generic({ coding: { template: 3 } })],
  4: [text({ ...FREE_TEXT, refinement: { template: 1 } }), derived({ id: 0, dx: 0, dy: 0 }), generic({})],
  5: [
    generic({ ...at(127, -15), typicalPrediction: true }),
    refined({ coding: { template: 0 }, typicalPrediction: true }),
  ],
  8: [generic({ coding: extended(-128, -31), typicalPrediction: true })],
};

test.for(PROFILE_NUMBERS)('profile %i passes a file that goes to its limits', (profile) => {
  expect(checkJbig2(striped(AT_THE_LIMIT[profile]), profile)).toEqual([]);
});

test('profile 8 asks for the extended template, 32 rows, two stripes and generic regions alone', () => {
  const files = [
    striped([generic({ coding: { template: 0 } })]),
    striped([generic({ coding: extended(0, -32) })]),
    striped([generic({ coding: 'mmr' })]),
    striped([text()]),
    pageFile({ width: 8, height: 8 }, generic({ coding: extended(-2, 0) })),
  ];
  for (const file of files) expect(clausesOf(file, 8)).toEqual(['T.88 Table F.8']);
});

test('a declared profile is judged unasked, and one of another party is passed over', () => {
  const declaring = (id: number) => {
    const page = pageSegments(PAGE, (add) => [generic({}), endStripe].forEach((step) => step(add)));
    const profiles = { number: 0, type: SEGMENT.profiles, page: 0, refersTo: [], data: writeProfiles([id]) };
    const rest = page.map((segment) => ({ ...segment, number: segment.number + 1 }));
    return clausesOf(writeSegments(withRetention([profiles, ...rest]), 'sequential'));
  };
  expect([0x101, 0x103, 5, 6, 0x41424344].map(declaring)).toEqual([
    ['T.89 Table 1 row 1'],
    [],
    ['T.88 Table F.5'],
    [],
    [],
  ]);
});

test('dictionaries count until their last use, and level 2 holds twice as much', () => {
  const half = text(HUFFMAN, symbolsOf(1500));
  expect(clausesOf(striped([half, half]), 1)).toEqual([]);
  const together = striped([
    (add) => {
      const { data } = writeSymbolDictionary(symbolsOf(1500));
      const both = [add(SEGMENT.symbolDictionary, data), add(SEGMENT.symbolDictionary, data)];
      add(SEGMENT.text, writeTextRegion({ ...size, ...symbolsOf(3000), instances: [part] }), both);
    },
  ]);
  expect(clausesOf(together, 1)).toEqual(['T.89 Table 1 row 18']);
  expect(clausesOf(together, 1, { memoryLevel: 2 })).toEqual([]);
});

test('the memory formula gives the figures of 4.2', () => {
  expect([{ direct: 10 }, { direct: 16, refinement: 13 }].map((used) => dictionaryMemory([], used) / 1024)).toEqual([
    9, 80,
  ]);
  expect(dictionaryMemory([33, 128].map((width) => ({ width, height: 3 })))).toBe(8192 + 32 + 3 * 8 + 32 + 3 * 16);
});
