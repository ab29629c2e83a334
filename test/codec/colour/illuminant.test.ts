import { expect, it } from 'vitest';
import { labAdapter, whitePointOf } from '../../../codec/colour/illuminant.ts';
import { srgbToLab } from '../../../codec/colour/lab.ts';

// The chromaticities are the CIE's, for the 1931 observer. Source A is a black body at 2856 K.
it.for([
  ['D50', 0.3457, 0.3585],
  ['D65', 0.3127, 0.329],
  ['D75', 0.299, 0.3149],
  ['SA', 0.4476, 0.4074],
  ['SC', 0.3101, 0.3162],
  ['F2', 0.3721, 0.3751],
  ['F7', 0.3129, 0.3292],
  ['F11', 0.3805, 0.3769],
  [2000, 0.5267, 0.4133],
  [2856, 0.4476, 0.4074],
  [6500, 0.3135, 0.3237],
] as const)('puts the white of %s at %f, %f', ([illuminant, x, y]) => {
  const white = whitePointOf(illuminant);
  const sum = white[0] + white[1] + white[2];
  expect(Math.hypot(white[0] / sum - x, white[1] / sum - y)).toBeLessThan(0.001);
});

it('holds absurd temperatures at the ends of the fit', () => {
  expect([whitePointOf(1), whitePointOf(65535)]).toEqual([whitePointOf(1667), whitePointOf(25000)]);
});

it("turns sRGB's blue under D65 into its blue under D50", () => {
  const adapted = labAdapter('D65', 'D50')([32.3, 79.19, -107.86]);
  expect(adapted).toEqual(srgbToLab([0, 0, 255]).map((value) => expect.closeTo(value, 1)));
});
