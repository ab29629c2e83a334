import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Lab } from '../../../codec/colour/lab.ts';
import type { IndexedRaster } from '../../../codec/raster/raster.ts';
import { encodeT43 } from '../../../codec/t43/encode.ts';
import { orderPalette } from '../../../codec/t43/order.ts';
import { indexBitsFor } from '../../../codec/t43/palette-table.ts';
import { seededRandom } from '../../support/pictures.ts';
import { indexedPage } from './support.ts';

function expectSamePicture(ordered: IndexedRaster, page: IndexedRaster) {
  expect(page.data.findIndex((index, i) => ordered.palette[ordered.data[i]] !== page.palette[index])).toBe(-1);
  expect(new Set(ordered.palette).size).toBe(page.palette.length);
  expect(indexBitsFor(ordered.palette.length)).toBe(indexBitsFor(page.palette.length));
}

function byLightness(page: IndexedRaster): IndexedRaster {
  const palette = [...page.palette].sort((a, b) => b[0] - a[0]);
  const indexOf = page.palette.map((colour) => palette.indexOf(colour));
  return { ...page, palette, data: page.data.map((index) => indexOf[index]) };
}

it('keeps the picture, every colour and the number of planes', () => {
  const side = fc.integer({ min: 1, max: 30 });
  const colours = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 700 }));
  fc.assert(
    fc.property(side, side, colours, fc.nat(), (...description) => {
      const page = indexedPage(...description);
      expectSamePicture(orderPalette(page), page);
    }),
  );
});

it('orders the largest palettes without adding entries', () => {
  const page = indexedPage(300, 200, 40_000);
  const ordered = orderPalette(page);
  expectSamePicture(ordered, page);
  expect(ordered.palette.length).toBe(40_000);
});

it('refuses an index that the palette lacks', () => {
  expect(() => orderPalette({ ...indexedPage(1, 1, 3), data: Uint8Array.of(3) })).toThrow('must be below 3');
});

it('gives the paper 0, and each much-used ink a plane to itself', () => {
  const page = indexedPage(400, 200, 5);
  const random = seededRandom(4);
  const paper = 3;
  // Speckle in three inks, and a single dot of the fourth.
  page.data.forEach((_, i) => (page.data[i] = random() < 0.1 ? Math.floor((i * 3) / page.data.length) : paper));
  page.data[0] = 4;
  const { palette } = orderPalette(page);
  expect(palette[0]).toBe(page.palette[paper]);
  expect(new Set([palette[1], palette[2], palette[4]])).toEqual(new Set(page.palette.slice(0, 3)));
});

it.for([4, 8, 24])(
  'codes a noisy sweep through %i steps each of a* and b* smaller than ordering by lightness does',
  (steps) => {
    const random = seededRandom(steps);
    const palette = Array.from({ length: steps * steps }, (_, i): Lab => [
      50 + random(),
      i % steps,
      Math.floor(i / steps),
    ]);
    const level = (position: number) => Math.floor((position / 256) * (steps - 1) + random());
    const data = Uint16Array.from({ length: 256 * 256 }, (_, i) => level(i >> 8) * steps + level(i & 255));
    const page = { ...indexedPage(256, 256, 2), palette, data };
    expect(encodeT43(orderPalette(page)).length).toBeLessThan(encodeT43(byLightness(page)).length * 0.8);
  },
);
