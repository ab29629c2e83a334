import {
  D50_WHITE,
  labToRelativeXyz,
  relativeXyzToLab,
  srgbToRelativeXyz,
  xyzOfChromaticity,
  type Lab,
} from './lab.ts';
import { invert, multiply, transform, type Vector } from './matrix.ts';
import type { Illuminant } from './t42.ts';

/** For the CIE 1931 observer (ASTM E308). SA and SC are the CIE's sources A and C. */
const STANDARD_WHITES: Record<Exclude<Illuminant, number>, Vector> = {
  D50: D50_WHITE,
  D65: [0.95047, 1, 1.08883],
  D75: [0.94972, 1, 1.22638],
  SA: [1.0985, 1, 0.35585],
  SC: [0.98074, 1, 1.18232],
  F2: [0.99186, 1, 0.67393],
  F7: [0.95041, 1, 1.08747],
  F11: [1.00962, 1, 0.6435],
};

const polynomial = (at: number, ...coefficients: number[]): number =>
  coefficients.reduce((sum, coefficient) => sum * at + coefficient);

/** The cubic fit to the Planckian locus by Kang and others (2002). It holds from 1667 to 25000 K; beyond, the end. */
function blackBodyWhite(temperature: number): Vector {
  const kelvin = Math.max(1667, Math.min(25000, temperature));
  const x =
    kelvin <= 4000
      ? polynomial(1000 / kelvin, -0.2661239, -0.2343589, 0.8776956, 0.17991)
      : polynomial(1000 / kelvin, -3.0258469, 2.1070379, 0.2226347, 0.24039);
  if (kelvin <= 2222) return xyzOfChromaticity(x, polynomial(x, -1.1063814, -1.3481102, 2.18555832, -0.20219683));
  if (kelvin <= 4000) return xyzOfChromaticity(x, polynomial(x, -0.9549476, -1.37418593, 2.09137015, -0.16748867));
  return xyzOfChromaticity(x, polynomial(x, 3.081758, -5.8733867, 3.75112997, -0.37001483));
}

/** X, Y and Z of white, with Y = 1. A temperature is that of a black body (T.503 B.8.3.2). */
export function whitePointOf(illuminant: Illuminant): Vector {
  return typeof illuminant === 'number' ? blackBodyWhite(illuminant) : STANDARD_WHITES[illuminant];
}

/** Gives the CIELAB values that look under `to` as the given ones look under `from`. */
export function labAdapter(from: Illuminant, to: Illuminant): (colour: Lab) => Lab {
  if (from === to) return (colour) => colour;
  const matrix = multiply(srgbToRelativeXyz(whitePointOf(to)), invert(srgbToRelativeXyz(whitePointOf(from))));
  return (colour) => relativeXyzToLab(transform(matrix, labToRelativeXyz(colour)));
}
