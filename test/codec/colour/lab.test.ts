import fc from 'fast-check';
import { expect, test } from 'vitest';
import Vips from 'wasm-vips';
import { deltaE2000 } from '../../../codec/colour/difference.ts';
import { labToSrgb, srgbToLab } from '../../../codec/colour/lab.ts';
import { DEFAULT_LAB_SPACE, sampleToValue, valueToSample } from '../../../codec/colour/t42.ts';
import { COLOUR_DPI } from '../../../codec/raster/raster.ts';
import { toLab } from '../../../codec/raster/to-lab.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';

const { gamut } = DEFAULT_LAB_SPACE;
const samplesOf = (rgb, bits) => srgbToLab(rgb).map((value, i) => valueToSample(value, gamut[i], bits));
const levels = Array.from({ length: 18 }, (_, i) => i * 15);
const cube = levels.flatMap((r) => levels.flatMap((g) => levels.map((b) => [r, g, b] as const)));
const cubeRaster = {
  kind: 'rgb',
  width: cube.length,
  height: 1,
  dpi: COLOUR_DPI,
  data: Uint8Array.from(cube.flat()),
} as const;
const inGamut = ([, a, b]) => Math.abs(a) < 84 && b > -74;

test('white and black have the samples of T.43 Tables 4 and 5', () => {
  expect(samplesOf([255, 255, 255], 8)).toEqual([255, 128, 96]);
  expect(samplesOf([0, 0, 0], 8)).toEqual([0, 128, 96]);
  expect(samplesOf([255, 255, 255], 12)).toEqual([4095, 2048, 1536]);
  expect(samplesOf([0, 0, 0], 12)).toEqual([0, 2048, 1536]);
});

test('every sRGB colour comes back from CIELAB', () => {
  const byte = fc.integer({ min: 0, max: 255 });
  fc.assert(
    fc.property(fc.tuple(byte, byte, byte), (rgb) => void expect(labToSrgb(srgbToLab(rgb))).toEqual(rgb)),
    { numRuns: 2000 },
  );
});

// From the test data of Sharma, Wu and Dalal (2005): the blue region, both sides of the hue wrap, and a far pair.
test.each([
  [[50, 2.6772, -79.7751], [50, 0, -82.7485], 2.0425],
  [[50, 0, 0], [50, -1, 2], 2.3669],
  [[50, 2.49, -0.001], [50, -2.49, 0.0009], 7.1792],
  [[50, 2.49, -0.001], [50, -2.49, 0.0011], 7.2195],
  [[50, 2.5, 0], [73, 25, -18], 27.1492],
  [[60.2574, -34.0099, 36.2677], [60.4626, -34.1751, 39.4387], 1.2644],
] as const)('CIEDE2000 of %j and %j', (first, second, expected) => {
  expect(deltaE2000(first, second)).toBeCloseTo(expected, 4);
  expect(deltaE2000(second, first)).toBeCloseTo(expected, 4);
});

test('8-bit samples are within 1 ΔE00 of LittleCMS', async () => {
  const vips = await Vips({ dynamicLibraries: [] });
  const image = vips.Image.newFromMemory(cubeRaster.data, cube.length, 1, 3, 'uchar').copy({ interpretation: 'srgb' });
  // libvips passes on the profile connection space, which is CIELAB under D50.
  const theirs = image.iccImport({ input_profile: 'srgb', intent: 'relative', pcs: 'lab' }).writeToMemory();
  const { planes } = toLab(cubeRaster, [8, 8, 8]);
  const errors = cube.flatMap((_, i) => {
    const wanted = [theirs[i * 3], theirs[i * 3 + 1], theirs[i * 3 + 2]] as const;
    const [l, a, b] = planes.map((plane, component) => sampleToValue(plane[i], gamut[component], 8));
    return inGamut(wanted) ? [deltaE2000([l, a, b], wanted)] : [];
  });
  expect(errors.length).toBeGreaterThan(cube.length * 0.85);
  expect(Math.max(...errors)).toBeLessThan(1);
});

test('the table-driven conversions agree with the formulas', () => {
  const lab = toLab(cubeRaster, [12, 12, 12]);
  const back = toRgb(lab).data;
  cube.forEach((rgb, i) => {
    samplesOf(rgb, 12).forEach((sample, component) =>
      expect(Math.abs(lab.planes[component][i] - sample)).toBeLessThan(2),
    );
    if (inGamut(srgbToLab(rgb)))
      rgb.forEach((value, channel) => expect(Math.abs(back[i * 3 + channel] - value)).toBeLessThan(2));
  });
});

test('a gamut and an illuminant change the samples but not the colour', () => {
  const wide = { offset: 128, range: 255 };
  const lab = toLab(cubeRaster, [12, 12, 12], { gamut: [gamut[0], wide, wide], illuminant: 'D65' });
  // Under D65, sRGB red is L* 53.24, a* 80.09, b* 67.20; under D50 its L* is 54.29.
  const red = cube.findIndex((rgb) => rgb.join() === '255,0,0');
  const values = lab.planes.map((plane, i) => sampleToValue(plane[red], lab.space.gamut[i], 12));
  [53.24, 80.09, 67.2].forEach((value, i) => expect(values[i]).toBeCloseTo(value, 0));
  expect(Math.max(...toRgb(lab).data.map((value, i) => Math.abs(value - cubeRaster.data[i])))).toBeLessThan(3);
});
