import { describe, expect, test } from 'vitest';
import { decodeT4 } from '../../../codec/t4/decode.ts';
import { encodeT4 } from '../../../codec/t4/encode.ts';
import { readMutations } from '../../support/mutate.ts';
import { randomBitmap } from '../../support/pictures.ts';
import { bytesOf, drawingOf, EOL, errorCode } from './support.ts';

const CODINGS = ['mh', 'mr', 'mmr'] as const;
const RTC = EOL.repeat(6);
const [LEFT, RIGHT, SHORT] = ['00110101 11 1110', '1110 11', '0111 11'];

function read(coding: (typeof CODINGS)[number], bits: string[], height?: number) {
  const { bitmap, repairedLines } = decodeT4(bytesOf(...bits), { coding, width: 8, height });
  return [drawingOf(bitmap), repairedLines];
}

describe('damaged lines', () => {
  test.for([SHORT, '1111 0011', '000000001 1', ''])('the MH row "%s" repeats the one above', (bad) => {
    expect(read('mh', [EOL, LEFT, EOL, bad, EOL, RIGHT, RTC])).toEqual([['##......', '##......', '......##'], 1]);
  });

  test('further bad rows in a series keep what arrived', () => {
    const rows = ['##......', '##......', '..##....', '......##'];
    expect(read('mh', [EOL, LEFT, EOL, SHORT, EOL, SHORT, EOL, RIGHT, RTC])).toEqual([rows, 2]);
  });

  test('MR loses the 2-D rows up to the next 1-D row', () => {
    const rows = [`1 ${LEFT}`, '0 011 011', '0 1 1 1', `1 ${RIGHT}`, '0 1 1'].map((row) => EOL + row);
    const expected = ['##......', '##......', '##......', '......##', '......##'];
    expect(read('mr', [...rows, `${EOL}1`.repeat(6)])).toEqual([expected, 2]);
  });

  test('a damaged EOL costs a row, and is not taken for a cut', () => {
    expect(read('mh', [EOL, LEFT, '000001000001', LEFT, EOL, RIGHT], 3)).toEqual([
      ['##......', '......##', '........'],
      2,
    ]);
  });

  test('MMR counts all that lies below the damage, and cannot if its height is unknown', () => {
    const bits = ['001 1110 11', '0000001 000 1111 1111 1111', EOL, EOL];
    expect(read('mmr', bits, 3)).toEqual([['......##', '........', '........'], 2]);
    expect(errorCode(() => read('mmr', bits))).toBe('corrupt');
  });

  test('MMR with too few or too many rows is not taken as sound', () => {
    expect(read('mmr', ['111', EOL, EOL], 5)[1]).toBe(2);
    expect(read('mmr', ['11111', EOL, EOL], 3)[1]).toBe(1);
  });

  test('strict mode names the first damage', () => {
    const data = bytesOf(EOL, LEFT, EOL, SHORT, EOL, RIGHT, RTC);
    expect(() => decodeT4(data, { coding: 'mh', width: 8, height: 3, strict: true })).toThrow(
      /damaged in line 2 \(at byte \d/,
    );
  });

  test('a page with no good line is an error', () => {
    expect(errorCode(() => read('mh', [EOL, SHORT, EOL, SHORT, RTC]))).toBe('corrupt');
  });
});

describe('habits of real encoders are not damage', () => {
  test.for([
    ['no first EOL', [LEFT, EOL, RIGHT, RTC]],
    ['noise and spare EOLs first', ['11111111 111', EOL, EOL, EOL, LEFT, EOL, RIGHT, RTC]],
    ['noise after RTC', [EOL, LEFT, EOL, RIGHT, RTC, '1101 1111']],
    ['no RTC', [EOL, LEFT, EOL, RIGHT]],
    ['one closing EOL', [EOL, LEFT, EOL, RIGHT, EOL]],
    ['a closing run of 0', [EOL, LEFT, '0000110111', EOL, RIGHT, '00110101', RTC]],
  ] as const)('%s', ([, bits]) => {
    expect(read('mh', [...bits])).toEqual([['##......', '......##'], 0]);
  });

  test('a run of 0 stays in the reference row', () => {
    const rows = ['001 00110101 0000110111 001 1110 11', '0001 001 000111 010 1 1', EOL, EOL];
    expect(read('mmr', rows)).toEqual([['......##', '.#....##'], 0]);
  });

  test('a row may end on a make-up code', () => {
    expect(decodeT4(bytesOf(EOL, '11011', RTC), { coding: 'mh', width: 64 }).repairedLines).toBe(0);
  });
});

describe.for(CODINGS)('%s', (coding) => {
  const data = encodeT4(randomBitmap(120, 30, 11), { coding, endOfBlock: false });

  test('cut anywhere is truncated', () => {
    const outcomes = new Set<string>();
    for (let length = 0; length < data.length; length++) {
      const decode = () => decodeT4(data.subarray(0, length), { coding, width: 120, height: 30 });
      // A cut just after the last EOL looks like an empty last row.
      const code = errorCode(decode);
      outcomes.add(code === 'none' && decode().repairedLines === 1 ? 'truncated' : code);
    }
    expect([...outcomes]).toEqual(['truncated']);
  });

  test('mutated gives a result or a HuefaxError', () => {
    readMutations(data, 400, (copy) => {
      errorCode(() => decodeT4(copy, { coding, width: 120 }));
      decodeT4(copy, { coding, width: 120, height: 30 });
    });
  });
});

test('MMR of unknown height needs its EOFB', () => {
  expect(errorCode(() => read('mmr', ['1111 1111']))).toBe('truncated');
  expect(errorCode(() => read('mmr', ['1111', EOL]))).toBe('truncated');
});

test('sizes past the limits are refused, stated or not', () => {
  const endless = new Uint8Array(30_000).fill(0xff);
  expect(errorCode(() => decodeT4(endless, { coding: 'mmr', width: 1728 }))).toBe('limit');
  expect(errorCode(() => decodeT4(endless, { coding: 'mmr', width: 1e5, height: 1e5 }))).toBe('limit');
});
