/** T.88's own rules, each broken in a file that is otherwise sound. */
import { expect, test } from 'vitest';
import { NOMINAL_EXTENDED_AT } from '../../../codec/jbig2/coding/templates.ts';
import { SEGMENT, type Segment } from '../../../codec/jbig2/model.ts';
import { checkJbig2 } from '../../../codec/jbig2/t89/check.ts';
import { writeEndOfStripe, writeExtension, writeProfiles } from '../../../codec/jbig2/write/control.ts';
import { writeSegments } from '../../../codec/jbig2/write/file.ts';
import { writeGenericRegion, writeRefinementRegion, type GenericRegion } from '../../../codec/jbig2/write/generic.ts';
import { writeSymbolDictionary } from '../../../codec/jbig2/write/symbols.ts';
import { writeTextRegion } from '../../../codec/jbig2/write/text.ts';
import { pageFile, pageSegments, picture, type Add, type Page } from './streams.ts';

const dot = picture('#');
const size = { width: 8, height: 8 };
const generic = (options: Partial<GenericRegion> = {}) =>
  writeGenericRegion({ bitmap: dot, coding: { template: 0 }, ...options });
const refinement = (x = 0) => writeRefinementRegion({ bitmap: dot, reference: dot, coding: { template: 1 }, x });
const page = (build: (add: Add) => unknown, flags: Partial<Page> = {}) => pageFile({ ...size, ...flags }, build);
const one = (type: number, data?: Uint8Array, flags?: Partial<Page>) => page((add) => add(type, data), flags);
const stripes = (rows: number[], flags?: Partial<Page>) =>
  page((add) => rows.map((row) => add(SEGMENT.endOfStripe, writeEndOfStripe(row))), flags);
const REFINING = { mayRefine: true, needsAuxiliaryBuffers: true };

function withByte(data: Uint8Array, offset: number, value: number) {
  data[offset] = value;
  return data;
}

/** Page information, a dictionary, a text region, end of page and end of file, with one header changed. */
function changed(index: number, change: Partial<Segment>) {
  const segments = pageSegments(size, (add) => {
    const dictionary = add(SEGMENT.symbolDictionary, writeSymbolDictionary({ symbols: [dot] }).data);
    add(SEGMENT.text, writeTextRegion({ ...size, symbols: [dot], instances: [{ id: 0, x: 0, y: 0 }] }), [dictionary]);
  });
  return writeSegments(
    segments.map((segment, at) => (at === index ? { ...segment, ...change } : segment)),
    'sequential',
  );
}

const sound = () => changed(0, {});

test.for<[string, string, Uint8Array]>([
  ['D.4.1', 'not a JBIG2 file', withByte(sound(), 1, 0)],
  ['D.4.2', 'reserved', withByte(sound(), 8, 0x11)],
  [
    'D.4.2',
    'extended',
    withByte(one(SEGMENT.generic, generic({ coding: { template: 0, at: NOMINAL_EXTENDED_AT } })), 8, 1),
  ],
  ['D.4.3', 'states 2 pages', withByte(sound(), 12, 2)],
  ['D.1', 'higher number', changed(3, { number: 9 })],
  ['7.2.2', 'number of another', changed(3, { number: 2 })],
  ['7.2.4', 'not retained', changed(1, { retained: [false] })],
  ['7.2.4', 'stands for no segment', withByte(sound(), 18, 2)],
  ['7.2.7', 'cut short', sound().subarray(0, 30)],
  ['7.3', 'no segment may have this type', one(5)],
  ['7.3.1', 'other segments', changed(3, { refersTo: [2], retained: [] })],
  ['7.3.2', 'belongs to a page', changed(4, { page: 1 })],
  ['7.4.1.5', 'must be 0', one(SEGMENT.generic, withByte(generic(), 16, 0x10))],
  ['7.4.1.5', 'REPLACE', one(SEGMENT.generic, generic({ colour: 1, operator: 'or' }), { mayBeColoured: true })],
  [
    '7.4.3',
    'ends too soon',
    changed(2, { data: writeTextRegion({ ...size, symbols: [dot], instances: [], huffman: {} }).subarray(0, 30) }),
  ],
  ['7.4.6', 'MMR data', one(SEGMENT.generic, generic({ coding: 'mmr' }).subarray(0, 18))],
  ['7.4.7.5', 'REPLACE', one(SEGMENT.refinement, refinement(), REFINING)],
  [
    '7.4.7.5',
    'differs',
    page((add) => add(SEGMENT.refinement, refinement(1), [add(SEGMENT.intermediateGeneric, generic())]), REFINING),
  ],
  ['7.4.8.5', 'own operator', one(SEGMENT.generic, generic({ operator: 'xor' }))],
  ['7.4.8.5', 'coloured', one(SEGMENT.generic, generic({ colour: 1 }), { operatorOverridden: true })],
  ['7.4.8.6', 'not striped', stripes([3])],
  ['7.4.8.6', "page's 2 rows", stripes([1, 4], { stripeSize: 2 })],
  ['7.4.9', 'no end of page', changed(3, { type: SEGMENT.extension, data: writeExtension(1, new Uint8Array(0)) })],
  ['7.4.9', 'too many', changed(3, { data: Uint8Array.of(0) })],
  ['7.4.9', 'must be ended', one(SEGMENT.generic, generic(), { height: undefined, stripeSize: 4 })],
  ['7.4.10', 'below the one before', stripes([3, 3], { stripeSize: 4 })],
  [
    '7.4.10',
    'outside its stripe',
    page((add) => [add(SEGMENT.endOfStripe, writeEndOfStripe(3)), add(SEGMENT.generic, generic())], { stripeSize: 4 }),
  ],
  ['7.4.11', '2 bytes follow', Uint8Array.of(...sound(), 0, 0)],
  ['7.4.12', 'must come first', one(SEGMENT.profiles, writeProfiles([1]))],
  ['7.4.14', 'necessary', one(SEGMENT.extension, writeExtension(0x80000000, new Uint8Array(0)))],
  ['8.2', 'never refined', one(SEGMENT.intermediateGeneric, generic(), REFINING)],
  ['E.2.9', 'marker', one(SEGMENT.generic, generic().subarray(0, -1))],
])('T.88 %s: %s', ([clause, words, file]) => {
  expect(checkJbig2(sound())).toEqual([]);
  expect(checkJbig2(file)).toContainEqual(
    expect.objectContaining({ clause: `T.88 ${clause}`, message: expect.stringContaining(words) }),
  );
});

test('a rule that many segments break is one finding, with its page', () => {
  const file = page((add) => [0, 1, 2].map(() => add(SEGMENT.generic, generic({ operator: 'and' }))));
  expect(checkJbig2(file)).toEqual([
    { clause: 'T.88 7.4.8.5', page: 1, message: expect.stringMatching(/^segment 1 \(generic region\) .*and 2 more/) },
  ]);
});
