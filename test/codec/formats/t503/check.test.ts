import { describe, expect, test } from 'vitest';
import { checkT503 } from '../../../../codec/formats/t503/check.ts';
import { encodeT503 } from '../../../../codec/formats/t503/encode.ts';
import type { Characteristics, ContentPortion, LayoutRoot, T503Page } from '../../../../codec/formats/t503/model.ts';
import { encodeJbig } from '../../../../codec/jbig/encode.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { encodeT43 } from '../../../../codec/t43/encode.ts';
import { bilevel, dithered, documentOf, hex, join, lab, NARROW_SPACE, pageOf, tlv } from './support.ts';

const mmr = pageOf(bilevel(), { coding: 'mmr' });
const uncompressed = pageOf(dithered(), { coding: 'mmr', uncompressed: true });
const jbig = pageOf(bilevel(), { coding: 'jbig' });
const jpeg = pageOf(lab(), { coding: 'jpeg', subsampling: '1:1:1' });
const jpeg12 = pageOf(lab([12]), { coding: 'jpeg' });
const t43 = pageOf(lab([8, 8, 8], 1728, 2, 200, NARROW_SPACE), { coding: 't43', interleave: 'plane' });
const b4 = pageOf(bilevel(3072, 2, 300), { coding: 'mmr' });
const grey = lab([4], 1728, 2);

interface Change {
  profile?: Characteristics;
  root?: LayoutRoot;
  page?: Partial<T503Page>;
  content?: Partial<ContentPortion>;
}

function changed(base: T503Page, change: Change = {}) {
  const { profile, root, pages } = documentOf(base);
  const page = { ...pages[0], ...change.page, content: { ...pages[0].content, ...change.content } };
  return encodeT503({ profile: { ...profile, ...change.profile }, root: { ...root, ...change.root }, pages: [page] });
}

function expectFinding(file: Uint8Array, clause: string, words: string) {
  const named = /^[TX]\.\d/.test(clause) ? clause : `T.503 ${clause}`;
  expect(checkT503(file)).toContainEqual(
    expect.objectContaining({ clause: expect.stringContaining(named), message: expect.stringContaining(words) }),
  );
}

test('the documents that these tests spoil break no rule', () => {
  for (const page of [mmr, uncompressed, jbig, jpeg, jpeg12, t43, b4]) expect(checkT503(changed(page))).toEqual([]);
});

const size = (width: number, height: number) => ({ width, height, variable: false });
const profile = (values: Characteristics): Change => ({ profile: values });
const page = (values: Partial<T503Page>): Change => ({ page: values });
const content = (values: Partial<ContentPortion>): Change => ({ content: values });
const coded = (data: Uint8Array) => content({ data });
const underD65 = { ...grey, space: { ...grey.space, illuminant: 'D65' } } as const;

test.for<[string, string, T503Page, Change]>([
  ['Table 1', "profile is '01'H", mmr, profile({ applicationProfiles: [1] })],
  ['Table 1', "class is '01'H", mmr, profile({ architectureClasses: [1] })],
  ['Table 1', 'declares 5 x 6 BMU', mmr, profile({ dimensions: [size(5, 6)] })],
  ['Table 1', 'declares density 12', mmr, profile({ densities: [12] })],
  ['Table 1', 'declares {1 2 3}', mmr, profile({ codingTypes: ['1.2.3'] })],
  ['Table 1', 'declares compression 2', mmr, profile({ compressions: [2] })],
  ['Table 1', 'without {0 0 20 85 0}', mmr, profile({ codingTypes: ['0.0.20.85.1'] })],
  ['Table B.1', 'declares (7,4,4)', mmr, profile({ componentBits: [[7, 4, 4]] })],
  ['Table B.1', "declares '411111'H", mmr, profile({ subsamplings: ['411111'] })],
  ['Table B.1', 'colour space 1 of type 0', mmr, profile({ colourSpaces: [{ id: 1, type: 0 }] })],
  ['Table B.1', 'colour space 2 of type 4', mmr, profile({ colourSpaces: [{ id: 2, type: 4 }] })],
  ['Table B.4', 'declares JPEG mode 5', mmr, profile({ jpegModes: [5] })],
  ['Table C.3', 'declares interleaving 0', mmr, profile({ interleavings: [0] })],
  ['Table B.1', "lacks '05'H", jpeg, profile({ applicationProfiles: [2] })],
  ['Table C.3', "lacks '08'H", t43, profile({ applicationProfiles: [2, 5] })],

  ['6.1.3', 'uses ISO B4', b4, profile({ dimensions: [] })],
  ['6.1.3', 'uses 300 dpi', b4, profile({ densities: [4] })],
  ['6.1.3', 'uses T.85', jbig, profile({ codingTypes: [] })],
  ['6.1.3', 'uses uncompressed mode', uncompressed, profile({ compressions: [] })],
  ['B.5.1', 'uses T.81', jpeg, profile({ codingTypes: [] })],
  ['B.5.1', 'uses 8-bit colour', jpeg, profile({ componentBits: [[12, 12, 12]] })],
  ['B.5.1', 'uses subsampling 1:1:1', jpeg, profile({ subsamplings: [] })],
  ['B.5.1', 'uses JPEG mode 1', jpeg12, profile({ jpegModes: [] })],
  ['C.5.1', 'uses plane interleave', t43, profile({ interleavings: [] })],
  ['C.5.1', 'uses the gamut L* 0 to 95', t43, profile({ colourSpaces: [] })],

  ['Annex A', 'root is identified as "0"', mmr, { root: { identifier: '0' } }],
  ['Annex A', '"1.1" is not', mmr, page({ identifier: '1.1' })],
  ['Annex A', 'not a single number', mmr, page({ contentPortions: ['1', '2'] })],
  ['Annex A', 'is not number "0"', mmr, page({ contentPortions: ['0'] })],
  ['Annex A', "by its page's identifier", mmr, content({ identifier: '1 2 1' })],
  ['Table 3', 'lists "4" in its place', mmr, { root: { subordinates: ['4'] } }],
  ['6.2.1', 'cut short before page 2', mmr, { root: { subordinates: ['1', '2'] } }],

  ['Table 3', 'none of the papers', mmr, page({ dimensions: size(9920, 14031) })],
  ['5.3.2.1.4', 'upright', mmr, page({ dimensions: size(14030, 9920) })],
  ['5.3.2.1.1', '8 lines at 200 dpi do not fit', mmr, page({ dimensions: size(9920, 30) })],
  ['Table 5', 'content type is 2', mmr, page({ contentType: 2 })],
  ['Table 5', 'pel path is 90°', mmr, { root: { defaults: { pelPath: 1 } } }],
  ['Table 5', 'progression is 90°', mmr, page({ lineProgression: 1 })],
  ['Table 5', 'cannot have density 7', mmr, page({ density: 7 })],
  ['Table 5', 'cannot have 200 dpi in colour', mmr, page({ density: 11 })],
  ['B.9.5', 'must state its density', jpeg, page({ density: undefined })],

  ['Table 6', 'coding is {1 2 3}', mmr, content({ codingType: '1.2.3' })],
  ['Table 6', 'number-of-lines does not apply', mmr, content({ lines: 8 })],
  ['Table 6', 'subsampling does not apply to T.6', mmr, content({ subsampling: '111111' })],
  ['Table 6', 'compression cannot be 0 in T.85', jbig, content({ compression: 0 })],
  ['Table 6', '1728 pels cannot be discarded', mmr, content({ discardedPels: 1728 })],
  ['Table 6', 'ISO A4 at 200 dpi has 1728', mmr, content({ pelsPerLine: 1700 })],
  ['Table B.3', 'jpeg-coding-mode cannot be 5', jpeg, content({ jpegMode: 5 })],
  ['Table B.3', 'huffman-table cannot be 2', jpeg, content({ preferredHuffman: 2 })],
  ['Table C.4', 'component cannot be 7,4,4', t43, content({ componentBits: [7, 4, 4] })],
  ['Table C.4', 'interleaving cannot be 1', t43, content({ interleaving: 1 })],
  ['Table C.4', 'subsampling cannot be 221111', t43, content({ subsampling: '221111' })],

  ['Table 6', 'is 1728 pels wide, but its attributes say 2048', jbig, content({ pelsPerLine: 2048 })],
  ['Table 1', 'need the type of coding {0 0 20 85 1}', jbig, coded(encodeJbig([bilevel()], { stripeHeight: 4 }))],
  ['6.4.1', 'said to be compressed', uncompressed, content({ compression: undefined })],
  ['Table B.3', 'is 200 dpi, but its attributes say 300', jpeg, page({ density: 13 })],
  ['Table B.3', 'say 12-bit colour', jpeg, content({ componentBits: [12, 12, 12] })],
  ['Table B.3', 'subsampled 1:1:1, but its attributes say 4:1:1', jpeg, content({ subsampling: undefined })],
  ['Table B.3', 'mode 1, but its attributes say 0', jpeg12, content({ jpegMode: undefined })],
  ['B.5.2.2', 'preferred Huffman', jpeg, content({ preferredHuffman: 1 })],
  ['Table C.4', 'is 8-bit colour, but its attributes say 8-bit grey', t43, content({ componentBits: undefined })],
  ['Table C.4', 'whole planes', t43, content({ interleaving: 3 })],
  ['B.8.3', 'G3FAX, not G4FAX', t43, coded(encodeT43(grey))],
  ['Table B.2', 'illuminant is D65', t43, coded(encodeT43(underD65, { group: 4 }))],

  ['T.417', 'highest bit', mmr, coded(encodeT4(bilevel(), { coding: 'mmr' }))],
  ['T.6 2.2', 'cut short', mmr, coded(mmr.content.data.subarray(0, -4))],
  ['T.6 2.4.1', 'follows the EOFB', mmr, coded(join(mmr.content.data, hex('0001')))],
  ['T.85', 'P is 2', jbig, coded(encodeJbig([bilevel(), bilevel()]))],
  ['T.43', 'cut short', t43, coded(t43.content.data.subarray(0, 9))],
  ['T.81', 'cut short', jpeg, coded(jpeg.content.data.subarray(0, 40))],
])('%s: %s', ([clause, words, base, change]) => {
  expectFinding(changed(base, change), clause, words);
});

test('a finding names its page', () => {
  const { profile, root, pages } = documentOf(mmr, mmr);
  const file = encodeT503({ profile, root: { ...root, subordinates: ['1'] }, pages: [pages[0], pages[0]] });
  expect(checkT503(file)).toEqual([
    { clause: 'T.503 Table 3', message: 'the root lists 1 of the 2 pages' },
    { clause: 'T.503 Annex A', message: 'an earlier page is also identified as "1 1"', page: 2 },
  ]);
});

describe('faults in the stream', () => {
  const parts: Record<string, Uint8Array> = {
    profile: hex('A4 06 80 01 02 81 01 00'),
    root: hex('A2 03 02 01 00'),
    page: hex('A2 03 02 01 02'),
    content: tlv('A3', tlv('04', mmr.content.data)),
  };
  const odaProfile = (members: string) => `A0 80 A2 80 80 01 02 81 01 00 ${members} 0000 0000`;

  test.for([
    ['6.1.3', 'no profile', 'root page content'],
    ['6.2.1', 'no layout root', 'profile page content'],
    ['6.2.1', 'follows another', 'profile root root page content'],
    ['6.2.1', 'page 1 has no content portion', 'profile root page page content'],
    ['6.2.1', 'no page of its own', 'profile root page content content'],
    ['6.2.1', 'type 3 is neither', 'profile root A2 03 02 01 03'],
    ['6.2.1', '[6] is no layout object', 'profile root A6 00'],
    ['Table 1', 'specific layout structure', `${odaProfile('')} root page content`],
    ['6.1.4', 'class is not B', `${odaProfile('86 01 00')} root page content`],
    ['B.9.2', 'tagged as a SEQUENCE', 'A4 0C A9 0A A1 08 30 06 80 01 01 81 01 04 root page content'],
    ['B.9.2', 'lacks colour-space-type', 'A4 09 A9 07 A1 05 31 03 80 01 01'],
    ['Table 2', 'lacks object-type', 'profile A2 00'],
    ['Table 2', 'holds [8]', 'profile root A2 07 02 01 02 31 02 88 00 content'],
    ['Table 2', 'a page has subordinates', 'profile root A2 0A 02 01 02 31 05 A0 03 12 01 31 content'],
    ['Table 2', 'only a page may have', 'profile A2 0A 02 01 00 31 05 A1 03 12 01 31 page content'],
    ['Table 3', 'not a fixed width', 'profile root A2 07 02 01 02 31 02 A4 00'],
    ['Table 4', 'holds [3]', 'profile A2 09 02 01 00 31 04 A7 02 A3 00 page content'],
    ['Table 6', 'lacks content-information', 'profile root page A3 00'],
    ['X.690 8.1.2', 'impossible tag', 'profile A2 02 00 00'],
    ['X.690 8.1.3', 'impossible length (at byte 9)', 'profile A2 FF'],
    ['X.690 8.1.3', 'runs past the one that holds it (at byte 10)', 'profile A2 03 02 02 00 page'],
    ['X.690 8.1.3.2', 'no definite length', 'profile 82 80'],
    ['X.690 8.1.5', '2 zero bytes', 'profile root page content 00 00'],
    ['X.690 8.3.1', 'integer of 0 bytes', 'profile A2 02 02 00'],
    ['X.690 8.3.1', 'marked as constructed', 'profile root page A3 09 31 05 A2 03 A5 01 02 04 00'],
    ['X.690 8.3.2', 'needless', 'profile A2 04 02 02 00 00 page content'],
    ['X.690 8.7.3.2', 'no octet string', 'profile root page A3 05 24 03 02 01 00'],
    ['X.690 8.9.1', 'must be constructed', 'profile 82 00'],
    ['X.690 8.9.2', 'out of order', 'profile A2 05 31 00 02 01 00 page content'],
    ['X.690 8.11.2', 'given twice', 'A4 06 80 01 02 80 01 02'],
    ['X.690 8.19.2', 'not an object identifier', 'profile root page A3 05 31 03 86 01 81'],
  ])('%s: %s', ([clause, words, recipe]) => {
    expectFinding(join(...recipe.split(' ').map((word) => parts[word] ?? hex(word))), clause, words);
  });
});
