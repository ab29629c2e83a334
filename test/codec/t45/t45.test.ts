import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isT45, t45Structure, t45ValueLists } from '../../../codec/t45/inspect.ts';
import { readT45 } from '../../../codec/t45/read.ts';
import { writeT45 } from '../../../codec/t45/write.ts';
import { failureOf, hex } from '../jbig2/streams.ts';

const APPENDIX_I = hex('03 01 0000000A  03 FFFFFF  02 000000  000001 FFFFFF  04 808000');
const [white, black, olive] = [
  [255, 255, 255],
  [0, 0, 0],
  [128, 128, 0],
];
const COLOURS = [white, white, white, black, black, white, olive, olive, olive, olive];
const BYTES = { components: 1, componentBytes: 1 } as const;

test('Appendix I', () => {
  expect(t45ValueLists(APPENDIX_I)).toEqual(COLOURS);
  expect(readT45(APPENDIX_I)).toMatchObject({ count: 10, end: 24, values: Uint8Array.from(COLOURS.flat()) });
  // The example spends three bytes on a run of one, to show the form.
  const shortest = hex('03 01 0000000A  03 FFFFFF  02 000000  01 FFFFFF  04 808000');
  expect(writeT45({ components: 3, componentBytes: 1, values: COLOURS.flat() })).toEqual(shortest);
  expect(t45Structure(APPENDIX_I)[1].children?.[2]).toEqual({
    name: 'run',
    value: '1 x (255, 255, 255)',
    offset: 14,
    length: 6,
  });
});

test.for([
  [0, ''],
  [255, 'FF 07'],
  [260, '000104 07'],
  [65535, '00FFFF 07'],
  [65536, '00FFFF 07 01 07'],
] as const)('a run of %i', ([length, runs]) => {
  expect(writeT45({ ...BYTES, values: new Uint8Array(length).fill(7) }).subarray(6)).toEqual(hex(runs));
});

test('any values come back, in one run for each change', () => {
  const layouts = fc.record({ components: fc.integer({ min: 1, max: 255 }), componentBytes: fc.constantFrom(1, 2, 4) });
  const runs = fc.array(fc.tuple(fc.integer({ min: 1, max: 300 }), fc.nat(254), fc.nat(2)), { maxLength: 5 });
  const holds = fc.property(layouts, runs, (layout, specs) => {
    const { components, componentBytes } = layout;
    // Neighbours differ in one component at least, and often in one alone.
    const values = specs.flatMap(([length, place, less], index) => {
      const value = Array.from({ length: components }, (_, at) =>
        at === place % components ? index * 3 + less : 256 ** componentBytes - 1,
      );
      return new Array(length).fill(value).flat();
    });
    const stream = writeT45({ ...layout, values });
    expect(stream).toHaveLength(
      specs.reduce((sum, [length]) => sum + (length > 255 ? 3 : 1) + components * componentBytes, 6),
    );
    expect(readT45(stream).values.join()).toBe(values.join());
    expect(isT45(stream)).toBe(true);
  });
  fc.assert(holds, { numRuns: 25 });
});

test('a run of no values is allowed, and a stream may lie within other data', () => {
  expect(readT45(hex('EE 01 02 00000001 000000 1111 01 ABCD EE'), 1)).toMatchObject({
    values: Uint16Array.of(0xabcd),
    end: 15,
  });
});

test.for([
  ['00 01 00000000', 'corrupt', 0],
  ['01 03 00000000', 'corrupt', 1],
  ['01 01 00000002 03 07', 'corrupt', 6],
  ['01 01 0000', 'truncated', 2],
  ['FF 04 FFFFFFFF', 'truncated', 6],
  ['01 01 FFFFFFFF 00FFFF 07', 'truncated', 10],
] as const)('%s is %s', ([bytes, code, offset]) => {
  expect(failureOf(() => readT45(hex(bytes)))).toMatchObject({ code, offset });
  expect(isT45(hex(bytes))).toBe(false);
});

test('billions of values that are really there meet the limit, but can be listed as runs', () => {
  const stream = hex(`01 01 FFFFFFFF ${'00FFFF07'.repeat(65537)}`);
  expect(failureOf(() => readT45(stream))?.code).toBe('limit');
  expect(t45Structure(stream)[1].value).toBe('65537');
});

test('a stream with bytes after it is not recognised', () => {
  expect([isT45(APPENDIX_I), isT45(Uint8Array.of(...APPENDIX_I, 0))]).toEqual([true, false]);
});

test('values that do not fit are refused', () => {
  const lists = [
    { ...BYTES, values: [256] },
    { ...BYTES, values: [-1] },
    { ...BYTES, components: 2, values: [1] },
    { ...BYTES, components: 256, values: [] },
  ];
  expect(lists.map((list) => failureOf(() => writeT45(list))?.code)).toEqual(lists.map(() => 'usage'));
});
