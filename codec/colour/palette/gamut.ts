import { labToSrgb, srgbToLab, type Lab } from '../lab.ts';
import { DEFAULT_LAB_SPACE, sampleToValue } from '../t42.ts';

const BOUNDS = DEFAULT_LAB_SPACE.gamut.map((scale) => [sampleToValue(0, scale, 8), sampleToValue(255, scale, 8)]);
const ROUNDING = 1e-6;

export function isInDefaultGamut(colour: Lab): boolean {
  return BOUNDS.every(([low, high], axis) => colour[axis] >= low - ROUNDING && colour[axis] <= high + ROUNDING);
}

/**
 * Brings a colour into T.42's default gamut, and leaves one that is there as it is. It is mixed with the grey of its
 * own lightness in sRGB: clipping b*, or going straight towards grey in CIELAB, turns pure blue purple.
 */
export function intoDefaultGamut([lightness, a, b]: Lab): Lab {
  const colour: Lab = [Math.max(0, Math.min(100, lightness)), a, b];
  if (isInDefaultGamut(colour)) return colour;
  const [red, green, blue] = labToSrgb(colour);
  const [grey] = labToSrgb([colour[0], 0, 0]);
  const mixed = (share: number): Lab =>
    srgbToLab([grey + (red - grey) * share, grey + (green - grey) * share, grey + (blue - grey) * share]);
  let [inside, outside] = [0, 1];
  for (let step = 0; step < 16; step++) {
    const middle = (inside + outside) / 2;
    if (isInDefaultGamut(mixed(middle))) inside = middle;
    else outside = middle;
  }
  return mixed(inside);
}
