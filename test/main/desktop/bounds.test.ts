import { expect, test } from 'vitest';
import { placeWindow } from '../../../main/desktop/bounds.ts';

const SCREEN = { x: 0, y: 30, width: 1920, height: 1050 };

test('a window comes back where it was, or as near as the screen allows', () => {
  const bounds = { x: 100, y: 50, width: 1200, height: 800 };
  expect(placeWindow(bounds, SCREEN)).toEqual(bounds);
  expect(placeWindow({ x: 4000, y: -900, width: 5, height: 2000 }, SCREEN)).toEqual({
    x: 896,
    y: 30,
    width: 1024,
    height: 1050,
  });
  expect(placeWindow(undefined, SCREEN)).toEqual({ x: 300, y: 115, width: 1320, height: 880 });
});
