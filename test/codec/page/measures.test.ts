import fc from 'fast-check';
import { expect, it } from 'vitest';
import { srgbToLab } from '../../../codec/colour/lab.ts';
import { dilate, erode } from '../../../codec/page/filters.ts';
import { errorAt, toLabPlanes } from '../../../codec/page/planes.ts';
import { seededRandom } from '../../support/pictures.ts';
import { randomPicture } from './drawn-page.ts';

it('converts to Lab planes within their rounding', () => {
  const picture = randomPicture(100, 100, 2);
  const planes = toLabPlanes(picture);
  const errors = Array.from(planes.l, (_, i) => {
    const [red, green, blue] = picture.data.subarray(i * 3);
    return errorAt(planes, i, srgbToLab([red, green, blue]));
  });
  expect(Math.max(...errors)).toBeLessThan(0.8);
});

it('finds the extremes of a window as a plain search does', () => {
  const side = fc.integer({ min: 1, max: 19 });
  const reach = fc.integer({ min: 0, max: 7 });
  fc.assert(
    fc.property(side, side, reach, reach, fc.nat(), (width, height, x, y, seed) => {
      const random = seededRandom(seed);
      const plane = new Uint8Array(width * height).map(() => random() * 256);
      const windowOf = (i: number) =>
        plane.filter(
          (_, j) =>
            Math.abs((i % width) - (j % width)) <= x && Math.abs(Math.floor(i / width) - Math.floor(j / width)) <= y,
        );
      expect(dilate(plane, { width, height }, { x, y })).toEqual(plane.map((_, i) => Math.max(...windowOf(i))));
      expect(erode(plane, { width, height }, { x, y })).toEqual(plane.map((_, i) => Math.min(...windowOf(i))));
    }),
  );
});
