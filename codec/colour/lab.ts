import { diagonal, invert, multiply, transform, transpose, type Matrix, type Vector } from './matrix.ts';

/** CIELAB under D50, unscaled: L* runs from 0 to 100. */
export type Lab = readonly [l: number, a: number, b: number];
/** sRGB, 0 to 255. */
export type Rgb = readonly [r: number, g: number, b: number];

export const WHITE: Lab = [100, 0, 0];

/** The white point of T.42. */
export const D50_WHITE: Vector = [0.96422, 1, 0.82521];

const BRADFORD: Matrix = [
  [0.8951, 0.2664, -0.1614],
  [-0.7502, 1.7135, 0.0367],
  [0.0389, -0.0685, 1.0296],
];

const divide = (a: Vector, b: Vector): Vector => [a[0] / b[0], a[1] / b[1], a[2] / b[2]];

export function xyzOfChromaticity(x: number, y: number): Vector {
  return [x / y, 1, (1 - x - y) / y];
}

/** Bradford adaptation, as ICC profiles use it: T.42 leaves the method open. */
function adaptation(from: Vector, to: Vector): Matrix {
  return multiply(invert(BRADFORD), diagonal(divide(transform(BRADFORD, to), transform(BRADFORD, from))), BRADFORD);
}

/** Linear sRGB to X/Xn, Y/Yn and Z/Zn under the given white. */
export function srgbToRelativeXyz(white: Vector): Matrix {
  const d65 = xyzOfChromaticity(0.3127, 0.329);
  const primaries = transpose([
    xyzOfChromaticity(0.64, 0.33),
    xyzOfChromaticity(0.3, 0.6),
    xyzOfChromaticity(0.15, 0.06),
  ]);
  const toXyz = multiply(primaries, diagonal(transform(invert(primaries), d65)));
  return multiply(diagonal(divide([1, 1, 1], white)), adaptation(d65, white), toXyz);
}

const TO_XYZ = srgbToRelativeXyz(D50_WHITE);
const FROM_XYZ = invert(TO_XYZ);

/** An sRGB value of 0 to 255 as light from 0 to 1. */
export function srgbToLinear(value: number): number {
  const unit = value / 255;
  return unit <= 0.04045 ? unit / 12.92 : ((unit + 0.055) / 1.055) ** 2.4;
}

/** Rounded, and clipped to 0 to 255. */
export function linearToSrgb(light: number): number {
  const unit = light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;
  return Math.max(0, Math.min(255, Math.round(unit * 255)));
}

/** The cube-root curve of CIELAB. */
export function labCurve(ratio: number): number {
  return ratio > 216 / 24389 ? Math.cbrt(ratio) : (ratio * 841) / 108 + 4 / 29;
}

export function inverseLabCurve(value: number): number {
  return value > 6 / 29 ? value * value * value : ((value - 4 / 29) * 108) / 841;
}

export function relativeXyzToLab([x, y, z]: Vector): Lab {
  const fy = labCurve(y);
  return [116 * fy - 16, 500 * (labCurve(x) - fy), 200 * (fy - labCurve(z))];
}

export function labToRelativeXyz([l, a, b]: Lab): Vector {
  const fy = (l + 16) / 116;
  return [inverseLabCurve(fy + a / 500), inverseLabCurve(fy), inverseLabCurve(fy - b / 200)];
}

/** The light of each whole sRGB value. */
export const LIGHT: readonly number[] = Array.from({ length: 256 }, (_, value) => srgbToLinear(value));
const lightOf = (value: number): number => (value === (value & 255) ? LIGHT[value] : srgbToLinear(value));

export function srgbToLab([r, g, b]: Rgb): Lab {
  return relativeXyzToLab(transform(TO_XYZ, [lightOf(r), lightOf(g), lightOf(b)]));
}

/** Colours that sRGB lacks are clipped. */
export function labToSrgb(lab: Lab): Rgb {
  const [r, g, b] = transform(FROM_XYZ, labToRelativeXyz(lab));
  return [linearToSrgb(r), linearToSrgb(g), linearToSrgb(b)];
}
