import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { labToSrgb, srgbToLab, type Rgb } from '../../../../codec/colour/lab.ts';
import { intoDefaultGamut, isInDefaultGamut } from '../../../../codec/colour/palette/gamut.ts';
import { mapToPalette } from '../../../../codec/colour/palette/map.ts';
import { colourName } from '../../../../codec/colour/palette/names.ts';
import { errorAt, toLabPlanes } from '../../../../codec/page/planes.ts';
import { seededRandom } from '../../../support/pictures.ts';
import { randomPicture } from '../../page/drawn-page.ts';

describe('mapToPalette', () => {
  it.each([1, 5, 300])('takes the nearest of %i entries', (count) => {
    const random = seededRandom(count);
    const palette = Array.from({ length: count }, () => srgbToLab([random() * 255, random() * 255, random() * 255]));
    const picture = randomPicture(40, 30, 2);
    const planes = toLabPlanes(picture);
    const nearest = Array.from(planes.l, (_, i) => {
      const errors = palette.map((colour) => errorAt(planes, i, colour));
      return errors.indexOf(Math.min(...errors));
    });
    const result = mapToPalette(picture, palette);
    expect([...result.data]).toEqual(nearest);
    expect(result.palette).toEqual(palette);
  });

  it('refuses an empty palette', () => {
    expect(() => mapToPalette(randomPicture(1, 1, 0), [])).toThrow(/not 0/);
  });
});

describe('intoDefaultGamut', () => {
  it('keeps pure blue blue', () => {
    const [red, green, blue] = labToSrgb(intoDefaultGamut(srgbToLab([0, 0, 255])));
    expect(Math.abs(red - green)).toBeLessThanOrEqual(1);
    expect(blue - red).toBeGreaterThan(130);
  });

  it('moves only what lies outside', () => {
    const range = (min: number, max: number) => fc.integer({ min, max });
    fc.assert(
      fc.property(fc.tuple(range(0, 100), range(-128, 127), range(-128, 127)), (colour) => {
        const mapped = intoDefaultGamut(colour);
        expect(isInDefaultGamut(mapped)).toBe(true);
        if (Math.abs(colour[1]) < 85 && colour[2] >= -75 && colour[2] < 125) expect(mapped).toEqual(colour);
      }),
    );
  });
});

it.each<[string, Rgb]>([
  ['Black', [25, 25, 30]],
  ['Grey', [128, 128, 128]],
  ['White', [252, 252, 250]],
  ['Cream', [250, 240, 210]],
  ['Red', [255, 0, 0]],
  ['Dark red', [120, 10, 20]],
  ['Pink', [255, 160, 200]],
  ['Orange', [255, 140, 0]],
  ['Brown', [120, 70, 30]],
  ['Yellow', [255, 240, 60]],
  ['Green', [20, 150, 50]],
  ['Teal', [0, 128, 128]],
  ['Blue', [0, 0, 255]],
  ['Light blue', [160, 205, 245]],
  ['Dark blue', [10, 20, 100]],
  ['Purple', [128, 30, 160]],
])('names %s', (name, colour) => {
  expect(colourName(srgbToLab(colour))).toBe(name);
});
