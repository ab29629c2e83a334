import { expect, it } from 'vitest';
import { checkT43 } from '../../../codec/t43/check.ts';
import { encodeT43 } from '../../../codec/t43/encode.ts';
import { hex, joined, spliced } from '../jbig/support.ts';
import { indexedPage, labPage, primariesPage } from './support.ts';

// In each, G3FAX0 is at 2 and the next entry at 22. In `grey`, the JBIG header is at 32.
const greyPage = labPage(1728, 4, [2]);
const grey = encodeT43(greyPage, { maxAtX: 0 });
const blank = { ...indexedPage(1728, 4, 4), data: new Uint8Array(1728 * 4) };
const palette = encodeT43(blank);
const palette12 = encodeT43(blank, { bits: 12 });

const withEntry = (entry: string, stream = grey) => spliced(stream, 22, hex(entry), 0);
const withTable = (count: number, stream = palette) => {
  const length = (16 + count * 3).toString(16).padStart(8, '0');
  return spliced(stream, 22, hex(`FFE3 ${length} 4733464158 03 0000 0000000${count} ${'808060'.repeat(count)}`), 30);
};
const D50 = 'FFE1 000C 4733464158 02 00443530';

it('finds nothing in what we write', () => {
  const pages = [indexedPage(1728, 4, 5), labPage(2048, 4, [7, 4, 4]), greyPage, primariesPage(2432, 4, 'cmyk')];
  for (const page of pages) {
    expect(checkT43(encodeT43(page))).toEqual([]);
    const options = { group: 4, bits: 12, interleave: 'plane', stripeHeight: 2, bitOrder: 'line' } as const;
    expect(checkT43(encodeT43(page, { ...options, announcedHeight: 9, lateNewLength: true }))).toEqual([]);
  }
  expect(checkT43(withEntry(D50))).toEqual([]);
});

it("allows a container's own resolutions", () => {
  const stream = encodeT43({ ...labPage(864, 4, [2]), dpi: { x: 100, y: 100 } });
  expect(checkT43(stream)).toHaveLength(1);
  expect(checkT43(stream, [100, 200])).toEqual([]);
});

it('lists each broken rule up to the one that stops it', () => {
  const stream = spliced(spliced(grey, 12, hex('07CA 0060')), 49, [1]).subarray(0, -2);
  const clauses = ['T.43 7.2.2.2', 'T.43 7.2.2.2', 'T.43 Table 7', 'T.43 7.1'];
  expect(checkT43(stream).map(({ clause }) => clause)).toEqual(clauses);
});

it.for([
  ['T.43 6.2.2', 'uses index 3', withTable(3, encodeT43(indexedPage(1728, 4, 4)))],
  ['T.43 7.1', 'end marker', grey.subarray(0, -2)],
  ['T.43 7.1', 'goes on', joined(grey, [1])],
  ['T.43 7.2.1', 'FF A8', spliced(grey, 1, [0xd8])],
  ['T.43 7.2.1', 'no G3FAX0', spliced(grey, 2, [], 20)],
  ['T.43 7.2.1', 'ECIH', spliced(grey, 22, [], 10)],
  ['T.43 7.2.1', 'comes again', withEntry(D50 + D50)],
  ['T.43 7.2.2.1', 'cut short', grey.subarray(0, 15)],
  ['T.43 7.2.2.1', 'impossible length', withEntry('FFE1 0001')],
  ['T.43 7.2.2.1', 'lacks the identifier', withEntry('FFE1 0004 4578')],
  ['T.43 7.2.2.1', 'lacks the identifier G3FAX', spliced(grey, 27, [0x34])],
  ['T.43 7.2.2.2', 'directly follow', spliced(grey, 2, hex(D50), 0)],
  ['T.43 7.2.2.2', 'marker FFE1', spliced(grey, 2, hex('FFE3 00000014'), 4)],
  ['T.43 7.2.2.2', '11 bytes', spliced(withEntry('00'), 5, [0x13])],
  ['T.43 7.2.2.2', 'cut short', spliced(spliced(grey, 21, [], 1), 5, [0x11])],
  ['T.43 7.2.2.2', 'version is 1994', spliced(grey, 12, hex('07CA'))],
  ['T.43 7.2.2.2', 'resolution is 96, not 200, 300 or 400', spliced(grey, 14, hex('0060'))],
  ['T.43 7.2.2.2', 'coding mode 1', spliced(grey, 16, [1])],
  ['T.43 7.2.2.2', 'image type 3', spliced(grey, 17, [3])],
  ['T.43 7.2.2.2', 'takes 4 bit planes', spliced(grey, 17, [2])],
  ['T.43 7.2.2.2', '1 to 12 bit planes, not 13', spliced(grey, 18, [13])],
  ['T.43 7.2.2.2', 'not 2/0/0', spliced(grey, 17, [48])],
  ['T.43 7.2.2.2', '1 to 16 bit planes, not 17', spliced(palette, 18, [17])],
  ['T.43 7.2.2.2', 'bit counts are 2/0/0/1', spliced(grey, 21, [1])],
  ['T.43 7.2.2.3', '1 bytes', spliced(spliced(grey, 32, [0], 0), 25, [9])],
  ['T.43 7.2.2.4', 'reserved', withEntry('FFE1 0008 4733464158 04')],
  ['T.503 B.8.3.1', 'range of 0', withEntry('FFE1 0014 4733464158 01 0000 0000 0080 00AA 0060 00C8')],
  ['T.503 B.8.3.1', '13 bytes', withEntry('FFE1 0015 4733464158 01 0000 0064 0080 00AA 0060 00C8 00')],
  ['T.503 B.8.3.2', 'not known', withEntry('FFE1 000C 4733464158 02 00443535')],
  ['T.43 7.2.2.4.1', 'no palette entry', spliced(grey, 17, [16])],
  ['T.43 7.2.2.4.1', 'has no palette', spliced(palette, 17, [32])],
  ['T.43 7.2.2.4.1', 'marker FFE3', spliced(palette, 22, hex('FFE1 001A'), 6)],
  ['T.43 7.2.2.4.1', 'identifier is 1', spliced(palette, 35, [1])],
  ['T.43 7.2.2.4.1', 'not what the image type says', spliced(palette, 17, [17])],
  ['T.43 7.2.2.4.1', 'have 0 entries', spliced(palette, 39, [0])],
  ['T.43 7.2.2.4.1', 'has 2 entries', withTable(2)],
  ['T.43 7.2.2.4.1', 'has 5 entries', withTable(5)],
  ['T.43 7.2.2.4.1', '18 bytes of data, not 15', spliced(palette, 39, [3])],
  ['T.43 7.2.2.4.1', 'cut short', spliced(palette, 39, [5])],
  ['T.43 7.2.2.4.1', 'fit 12 bits', spliced(palette12, 40, [0x10])],
  ['T.43 Table 7', 'D is 1', spliced(grey, 33, [1])],
  ['T.43 Table 7', 'gives 3 bit planes', spliced(grey, 18, [3])],
  ['T.43 Table 7', 'XD is 1728; at 300 dpi', spliced(grey, 14, hex('012C'))],
  ['T.43 Table 7', 'L0 is 5', encodeT43(greyPage, { interleave: 'plane', stripeHeight: 5 })],
  ['T.43 Table 7', 'MY is 1', spliced(grey, 49, [1])],
  ['T.43 Table 7', 'HITOLO', spliced(grey, 50, [11])],
  ['T.43 Table 7', 'SEQ', spliced(grey, 50, [6])],
  ['T.43 Table 7', 'ILEAVE', spliced(grey, 50, [0])],
  ['T.43 Table 7', 'TPDON', spliced(grey, 51, [24])],
  ['T.43 7.3.2.2', 'have 2 lines', encodeT43(greyPage, { stripeHeight: 2 })],
  ['T.82 6.2.2', 'MX as 200', spliced(grey, 48, [200])],
  ['T.82 6.2.6.2', 'VLENGTH', spliced(grey, 52, hex('FF05 00000003'), 0)],
] as const)('reports under %s: %s', ([clause, words, data]) => {
  expect(checkT43(data)).toEqual([{ clause, message: expect.stringContaining(words) }]);
});
