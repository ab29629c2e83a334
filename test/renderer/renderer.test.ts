import { describe, expect, test } from 'vitest';
import { formatSeconds } from '../../main/words.ts';
import { follow, pick, selectionOf } from '../../renderer/state/selection.ts';
import { formatBytes } from '../../renderer/text/format.ts';
import { matchesKeys } from '../../renderer/text/keys.ts';

describe('selection', () => {
  const order = [...'abcde'];
  const chosen = ({ ids }) => [...ids].sort().join('');

  test('a range runs from the anchor, either way', () => {
    const down = pick(selectionOf(['c']), order, 'e', 'range');
    expect([chosen(down), chosen(pick(down, order, 'a', 'range'))]).toEqual(['cde', 'abc']);
  });

  test('toggling never leaves it empty', () => {
    const two = pick(selectionOf(['a']), order, 'c', 'toggle');
    const one = pick(two, order, 'a', 'toggle');
    expect([two, one, pick(one, order, 'c', 'toggle')].map(chosen)).toEqual(['ac', 'c', 'c']);
  });

  test.for([
    ['bc', 'bcade', 'bc'],
    ['bc', 'ade', 'd'],
    ['e', 'abcd', 'd'],
    ['a', 'abxycde', 'x'],
    ['abcde', '', ''],
  ])('"%s" follows the pages into "%s" as "%s"', ([selected, after, expected]) => {
    expect(chosen(follow(selectionOf([...selected]), order, [...after]))).toBe(expected);
  });
});

test.for([
  ['CmdOrCtrl+Z', { key: 'z', code: 'KeyY', ctrlKey: true }, true],
  ['CmdOrCtrl+Y', { key: 'z', code: 'KeyY', ctrlKey: true }, false],
  ['CmdOrCtrl+Z', { key: 'я', code: 'KeyZ', ctrlKey: true }, true],
  ['CmdOrCtrl+Z', { key: 'Z', code: 'KeyZ', ctrlKey: true, shiftKey: true }, false],
  ['1', { key: '&', code: 'Digit1' }, true],
  ['1', { key: '1', code: 'Digit1', ctrlKey: true }, false],
  ['CmdOrCtrl+=', { key: '=', code: 'Digit0', ctrlKey: true, shiftKey: true }, true],
  ['Alt+Up', { key: 'ArrowUp', code: 'ArrowUp', altKey: true }, true],
] as const)('%s on any keyboard: %j is %s', ([keys, press, expected]) => {
  const none = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };
  expect(matchesKeys(keys, { ...none, ...press }, false)).toBe(expected);
});

test('sizes and times round into the next unit', () => {
  expect([1, 999, 1540, 58_400, 999_600].map(formatBytes)).toEqual(['1 byte', '999 bytes', '1.5 kB', '58 kB', '1 MB']);
  expect([0.2, 119.7, 3600, 9000].map(formatSeconds)).toEqual(['1 s', '2 min 0 s', '60 min', '2 h 30 min']);
});
