import { expect, test } from 'vitest';
import { reverseBitOrder } from '../../../codec/bytes/bytes.ts';
import { isSff, readSff } from '../../../codec/formats/sff.ts';
import { bytesOf, drawingOf, errorCode, expectToSurviveMutation } from '../t4/support.ts';

const HEADER = [...Buffer.from('Sfff'), 1, 0, 0, 0, 0, 0, 20, 0, ...new Array(8).fill(0)];
const pageHeader = (fine: number) => [254, 16, fine, 0, 0, 0, 8, 0, ...new Array(10).fill(0)];
const codes = (bits: string) => [...reverseBitOrder(bytesOf(bits))];

const FILE = Uint8Array.from(
  [
    HEADER,
    pageHeader(1),
    [2, ...codes('00110101 11 1110')],
    [255, 0], // a row that the card lost
    [218], // two white rows
    [255, 3, 254, 0, 7], // a note
    [0, 1, 0, ...codes('1110 11')], // the long form
    [1, ...codes('0111 11')], // too short
    pageHeader(0),
    [1, ...codes('1011 011')],
    [254, 0],
  ].flat(),
);

const decodeAll = (data: Uint8Array) => readSff(data).pages.map((page) => page.decode());

test('every kind of record', () => {
  expect([isSff(FILE), isSff(Buffer.from('Sfff and so on'))]).toEqual([true, false]);
  expect(decodeAll(FILE).map(({ raster, repairedLines }) => [drawingOf(raster), repairedLines])).toEqual([
    [['##......', '##......', '........', '........', '......##', '......##'], 2],
    [['....####'], 0],
  ]);
  const document = readSff(FILE);
  expect(document.pages.map(({ dpi }) => dpi)).toEqual([
    { x: 203, y: 196 },
    { x: 203, y: 98 },
  ]);
  expect(document.structure().map(({ name }) => name)).toEqual(['SFF header', 'Page 1', 'Page 2']);
});

test('cut anywhere it is truncated', () => {
  for (let length = 5; length < FILE.length; length++) {
    expect(errorCode(() => readSff(FILE.subarray(0, length)))).toBe('truncated');
  }
});

test('mutated it gives a result or a HuefaxError', () => {
  expectToSurviveMutation(FILE, 1000, decodeAll);
});
