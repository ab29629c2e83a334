import { expect, test } from 'vitest';
import { loadVips } from '../../../main/import/pictures/vips.ts';

// Each exception once kept 32 bytes or more of a stack of 256 kB.
test('libvips still works after more failures than its stack could hold', async () => {
  const withVips = await loadVips();
  const codes = new Set();
  for (let i = 0; i < 5000; i++) {
    try {
      withVips('the picture', (vips) => vips.Image.black(1, 1).crop(5, 5, 1, 1));
    } catch (error) {
      codes.add(error.code);
    }
  }
  expect([...codes]).toEqual(['corrupt']);
  expect(withVips('the picture', (vips) => vips.Image.black(2, 2).add(7).avg())).toBe(7);
});
