import { expect, test } from 'vitest';
import { isSff, readSff } from '../../../codec/formats/sff.ts';
import { readMutations } from '../../support/mutate.ts';
import { drawingOf, errorCode } from '../t4/support.ts';
import { SFF_FILE as FILE } from './sff-file.ts';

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
  readMutations(FILE, 1000, decodeAll);
});
