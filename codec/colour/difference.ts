import type { Lab } from './lab.ts';

const RADIANS = Math.PI / 180;
const cosine = (degrees: number): number => Math.cos(degrees * RADIANS);
const hueOf = (a: number, b: number): number => (Math.atan2(b, a) / RADIANS + 360) % 360;
// Multiplied out: `**` and `Math.hypot` would be most of the time that measuring a page takes.
const lengthOf = (a: number, b: number): number => Math.sqrt(a * a + b * b);
const seventhPower = (x: number): number => x * x * x * x * x * x * x;
const vividness = (chroma: number): number => Math.sqrt(seventhPower(chroma) / (seventhPower(chroma) + 25 ** 7));

/** CIEDE2000: about 1 is the least difference that a person sees. */
export function deltaE2000([l1, a1, b1]: Lab, [l2, a2, b2]: Lab): number {
  const stretch = 1.5 - vividness((lengthOf(a1, b1) + lengthOf(a2, b2)) / 2) / 2;
  const chroma1 = lengthOf(a1 * stretch, b1);
  const chroma2 = lengthOf(a2 * stretch, b2);
  const hue1 = hueOf(a1 * stretch, b1);
  const hue2 = hueOf(a2 * stretch, b2);
  const hueStep = Math.abs(hue2 - hue1) <= 180 ? hue2 - hue1 : hue2 - hue1 - 360 * Math.sign(hue2 - hue1);
  const hue = (hue1 + hueStep / 2 + 360) % 360;
  const chroma = (chroma1 + chroma2) / 2;
  const fromMiddle = ((l1 + l2) / 2 - 50) ** 2;
  const hueWeight =
    1 - 0.17 * cosine(hue - 30) + 0.24 * cosine(2 * hue) + 0.32 * cosine(3 * hue + 6) - 0.2 * cosine(4 * hue - 63);

  const lightnessTerm = (l2 - l1) / (1 + (0.015 * fromMiddle) / Math.sqrt(20 + fromMiddle));
  const chromaTerm = (chroma2 - chroma1) / (1 + 0.045 * chroma);
  const hueTerm =
    (2 * Math.sqrt(chroma1 * chroma2) * Math.sin((hueStep / 2) * RADIANS)) / (1 + 0.015 * chroma * hueWeight);
  const blueRotation = -2 * vividness(chroma) * Math.sin(60 * Math.exp(-(((hue - 275) / 25) ** 2)) * RADIANS);
  return Math.sqrt(lightnessTerm ** 2 + chromaTerm ** 2 + hueTerm ** 2 + blueRotation * chromaTerm * hueTerm);
}
