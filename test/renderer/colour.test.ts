import { expect, test } from 'vitest';
import { spansOf as packSpans } from '../../main/colour/spans.ts';
import { paintParts, partAt, spansOf } from '../../renderer/colour/spans.ts';
import { symbolBeside, symbolNear, symbolsIn, wordAround } from '../../renderer/colour/symbols.ts';

function mapOf(rows: number[][], sheet: { width: number; height: number }, turnsToFit = 0) {
  const content = { width: rows[0].length, height: rows.length };
  const page = { content, layout: { sheet, turnsToFit, dpi: { x: 200, y: 200 } } };
  return spansOf(packSpans(page, Uint16Array.from(rows.flat()), 3));
}

const ROWS = [
  [0, 1, 1, 0],
  [2, 1, 0, 0],
];

test('parts are found where the window shows them: inside the margins, and upright', () => {
  const padded = mapOf(ROWS, { width: 8, height: 4 });
  expect([0, 2, 3, 4].map((x) => partAt(padded, x / 8, 1 / 4))).toEqual([undefined, 2, 1, 0]);
  const onItsSide = mapOf(ROWS, { width: 4, height: 2 }, 3);
  expect([onItsSide.width, partAt(onItsSide, 0, 0), partAt(onItsSide, 0.5, 0.5)]).toEqual([2, 2, 1]);
});

test('a part is painted alone, and averaged when the page is shown small', () => {
  const map = mapOf(ROWS, { width: 4, height: 2 });
  const colours = new Map([[1, '#102030']]);
  const ink = [16, 32, 48, 255];
  const full = paintParts(map, colours, 1);
  expect(full).toMatchObject({ left: 0.25, top: 0, width: 0.5, height: 1 });
  expect([...full.data]).toEqual([...ink, ...ink, ...ink, 0, 0, 0, 0]);
  expect([...paintParts(map, colours, 2).data]).toEqual([16, 32, 48, 191]);
  expect(paintParts(map, new Map(), 1)).toBeUndefined();
});

test('words, rectangles and arrow keys find their symbols', () => {
  const letter = (x: number, y = 10, height = 10, width = 6) => ({
    box: { x: x / 100, y: y / 100, width: width / 100, height: height / 100 },
  });
  const [i, dot, n, nextWord, below, frame] = [0, 1, 2, 3, 4, 5];
  const symbols = [letter(10), letter(11, 6, 2, 2), letter(17), letter(30), letter(18, 30), letter(0, 0, 60, 60)];
  expect(wordAround(symbols, n, 1)).toEqual([i, dot, n]);
  expect(symbolsIn(symbols, { x: 0.15, y: 0.25, width: 0.2, height: 0.2 })).toEqual([below]);
  expect(symbolBeside(symbols.slice(0, frame), n, [1, 0])).toBe(nextWord);
  expect(symbolBeside(symbols, n, [0, 1])).toBe(below);
});

test('a click that just misses takes the nearest symbol, but not the frame round it', () => {
  const symbols = [
    { box: { x: 0, y: 0, width: 1, height: 1 } },
    ...[0.2, 0.33].map((x) => ({ box: { x, y: 0.2, width: 0.1, height: 0.1 } })),
  ];
  expect([0.31, 0.32, 0.5].map((x) => symbolNear(symbols, [x, 0.25], [0.03, 0.03]))).toEqual([1, 2, undefined]);
});
