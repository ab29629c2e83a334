import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isBlank } from '../../../codec/clean/blank.ts';
import { findSheet } from '../../../codec/clean/find-sheet.ts';
import { findInk } from '../../../codec/clean/ink.ts';
import { measureSkew } from '../../../codec/clean/skew.ts';
import { findDirt, paintOut } from '../../../codec/clean/specks.ts';
import { whitenPaper } from '../../../codec/clean/whiten.ts';
import { box, disc, PAPER, print, scan, TEXT } from '../../main/clean/sheets.ts';
import { randomPicture } from '../page/drawn-page.ts';

const at = ({ width, data, dpi }, x, y) => {
  const pixel = Math.floor((y * dpi.y) / 25.4) * width + Math.floor((x * dpi.x) / 25.4);
  return [...data.subarray(pixel * 3, pixel * 3 + 3)];
};
const darker = (share) => PAPER.map((part) => part * share);
const SMALL = { width: 70, height: 50 };

test('whitening clears shaded, grainy paper, and keeps pencil, highlighter and a pale tint', () => {
  const art = [
    box(20, 60, 30, 0.5, darker(0.85)),
    box(20, 70, 40, 5, [238, 228, 110]),
    box(20, 85, 30, 12, darker(0.88)),
    print(12, 14, 33, 6),
  ];
  const white = whitenPaper(scan({ art, shade: 0.4 }));
  const bare = white.data.subarray(-white.width * 3 * 100);
  expect(bare.filter((value) => value !== 255).length / bare.length).toBeLessThan(0.002);
  for (let x = 21; x < 49; x++) expect(at(white, x, 60.25)[1]).toBeLessThan(235);
  const [red, , blue] = at(white, 40, 72);
  expect([red > 240, blue < 150]).toEqual([true, true]);
  expect(at(white, 35, 91)[1]).toBeLessThan(240);
});

describe('specks', () => {
  const DOTS = {
    'a full stop': [[26.2, 12]],
    'a typed full stop after a space': [[29, 21]],
    'the dot of an i': [[10.2, 9.2]],
    'an umlaut': [
      [14.2, 9.2],
      [15.1, 9.2],
    ],
    'a full stop alone in a column': [[48, 12]],
    'leaders, to their end': [34, 37, 40, 43, 46, 49].map((x) => [x, 30]),
    'a lone ellipsis': [10, 11.2, 12.4].map((x) => [x, 42]),
  };
  const SPECKS = [
    [60, 4, 0.45],
    [33, 44, 0.3],
    [62, 40, 0.2],
  ];

  test.for([
    { x: 300, y: 300 },
    { x: 204, y: 196 },
  ])('go at $x dpi, and punctuation stays', (dpi) => {
    const dots = Object.values(DOTS)
      .flat()
      .map(([x, y]) => disc(x, y, 0.4));
    const art = [...dots, ...SPECKS.map(([x, y, size]) => disc(x, y, size)), print(10, 10, 8, 3)];
    const page = scan({ art, bed: SMALL, onto: (x, y) => [x, y], dpi, noise: 1 });
    const isDark = ([x, y]) => at(page, x, y)[1] < 190;
    expect(SPECKS.filter(isDark)).toEqual(SPECKS);
    paintOut(findDirt(page), page, page.data);
    expect(SPECKS.filter(isDark)).toEqual([]);
    expect(Object.keys(DOTS).filter((name) => !DOTS[name].every(isDark))).toEqual([]);
  });

  test('a dotted tint stays, and a sliver of the lid goes', () => {
    const tint = (x, y) => box(20, 10, 20, 20)(x, y) && disc(0.4, 0.4, 0.25)(x % 0.8, y % 0.8);
    const page = scan({ art: [tint, box(0, 0, 1, 50)], bed: SMALL, onto: (x, y) => [x, y], dpi: { x: 200, y: 200 } });
    const dirt = findDirt(page);
    paintOut(dirt, page, page.data);
    expect([dirt.specks, at(page, 0.5, 25)[1] > 220]).toEqual([[], true]);
  });
});

describe('a page', () => {
  /** Mirrored, faint and soft. */
  const showThrough = (x, y) => {
    if (y > 36) return undefined;
    const around = [-0.3, 0, 0.3].flatMap((across) => [-0.3, 0, 0.3].map((down) => TEXT(90 - x + across, y + down)));
    return darker(1 - 0.02 * around.filter(Boolean).length);
  };

  test.for([
    ['grain and uneven light', { art: [], noise: 6, shade: 0.25 }],
    ['dust', { art: [disc(30, 30, 0.5), disc(60, 80, 0.7)] }],
    ['show-through', { art: [showThrough] }],
    [
      'punch holes',
      { art: [disc(11, 30, 6), (x, y) => (disc(11, 90, 5.2)(x, y) ? undefined : disc(11, 90, 6, darker(0.7))(x, y))] },
    ],
    ['a fold', { art: [box(0, 40, 90, 0.4, darker(0.8))] }],
    ['edge shadows', { art: [box(0, 0, 2, 120, darker(0.3)), box(0, 118.5, 90, 2, darker(0.5))] }],
  ])('with %s is blank', ([, options]) => expect(isBlank(scan(options))).toBe(true));

  test.for([
    ['one faint pencil word', [print(40, 60, 4, 1, darker(0.82), 0.3)]],
    ['a pencil word beside show-through', [print(40, 80, 4, 1, darker(0.7), 0.3), showThrough]],
    ['faint pencil all over', [print(12, 14, 33, 20, darker(0.75), 0.3)]],
    ['only the page number 1', [box(45, 112, 0.3, 2)]],
    ['a printed rule', [box(15, 60, 60, 0.3)]],
    ['a stroke of highlighter', [box(20, 70, 40, 5, [238, 228, 110])]],
  ])('with %s is not', ([, art]) => expect(isBlank(scan({ art }))).toBe(false));
});

test('any picture, however small, gets an answer', () => {
  const side = fc.integer({ min: 1, max: 200 });
  fc.assert(
    fc.property(side, side, fc.nat(999), fc.constantFrom(1, 40, 200), (width, height, seed, dpi) => {
      const picture = { ...randomPicture(width, height, seed), dpi: { x: dpi, y: dpi } };
      const sheet = findSheet(picture);
      const numbers = [sheet?.corners ?? [], measureSkew(findInk(picture, sheet?.corners))?.degrees ?? 0].flat(2);
      expect(numbers.every(Number.isFinite)).toBe(true);
      expect(whitenPaper(picture).data.length).toBe(picture.data.length);
      expect([isBlank(picture), findDirt(picture).paper >= 0]).toEqual([expect.any(Boolean), true]);
    }),
    { numRuns: 30 },
  );
});
