import { expect, test } from 'vitest';
import { needs } from '../../support/outside.ts';
import { hex, ourPlanes, refusalOf, richterPlanes } from './support.ts';

/** Three-bit codes for categories 0 to 6. */
const TABLE = 'FFC4 001A 00 000007 00000000000000000000000000 00010203040506';

/** A lossless stream of 8-bit samples, from its differences in the order in which they are coded. */
function streamOf(frame: string, scan: string, differences: number[]) {
  const bits = differences.map((difference) => {
    const category = difference === 0 ? 0 : Math.abs(difference).toString(2).length;
    const value = difference < 0 ? difference + 2 ** category - 1 : difference;
    return (category * 2 ** category + value).toString(2).padStart(3 + category, '0');
  });
  const bytes = bits.join('').match(/.{1,8}/g) ?? [];
  const coded = bytes.map((byte) => parseInt(byte.padEnd(8, '1'), 2).toString(16).padStart(2, '0'));
  return hex(`FFD8 ${TABLE} ${frame} ${scan} ${coded.map((byte) => (byte === 'ff' ? 'ff00' : byte)).join('')} FFD9`);
}

const twoByTwo = (predictor: number, shift: number, differences: number[]) =>
  streamOf('FFC3 000B 08 0002 0002 01 001100', `FFDA 0008 01 0000 0${predictor} 00 0${shift}`, differences);

// Rc is 130, Rb 121 and Ra 150.
const PREDICTIONS = [150, 121, 130, 141, 145, 131, 135].map((prediction, i) => [i + 1, prediction]);

test.for(PREDICTIONS)('predictor %i of T.81 Table H.1', ([predictor, prediction], context) => {
  const data = twoByTwo(predictor, 0, [2, -9, 20, 1]);
  expect([...ourPlanes(data)[0]]).toEqual([130, 121, 150, prediction + 1]);
  needs(context, 'jpeg');
  expect(richterPlanes(data)).toEqual(ourPlanes(data));
});

test('the point transform lowers the first prediction and raises the samples', () => {
  expect([...ourPlanes(twoByTwo(1, 2, [2, -9, 20, 1]))[0]]).toEqual([34, 25, 54, 55].map((sample) => sample * 4));
});

test('a sample beyond the precision is damage', () => {
  expect(refusalOf(() => ourPlanes(twoByTwo(1, 0, [63, 63, 63, 63])))?.code).toBe('corrupt');
});

test('subsampled components interleave sample by sample (A.2.3)', () => {
  const frame = 'FFC3 0011 08 0002 0004 03 002200 011100 021100';
  const differences = [1, 2, 3, 4, 10, -10, 5, 6, 7, 8, 8, 0];
  const planes = ourPlanes(streamOf(frame, 'FFDA 000C 03 0000 0100 0200 01 00 00', differences));
  expect([...planes[0]]).toEqual([129, 131, 136, 142, 132, 136, 143, 151]);
  expect([...planes[1]]).toEqual([138, 140, 144, 146, 138, 140, 144, 146]);
  expect(new Set(planes[2])).toEqual(new Set([118]));
});
