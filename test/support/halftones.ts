/** Screened and dithered pictures, made from a seed. */
import { createBitmap, setPixel } from '../../codec/raster/bitmap.ts';
import { seededRandom } from './pictures.ts';

/** How dark a picture is, from 0 to 1, at a place measured in its widths. */
export type Tones = (x: number, y: number) => number;

/** Like a photograph: broad shading, ever weaker detail at ever finer scales, and some discs with sharp rims. */
export function photographTones(seed: number): Tones {
  const random = seededRandom(seed);
  const side = 256;
  const field = new Float32Array(side * side).fill(0.5);
  for (let wave = 0; wave < 40; wave++) {
    const [cycles, angle, phase] = [0.6 * 1.12 ** wave, random() * Math.PI, random() * 7];
    const [stepX, stepY] = [Math.cos(angle), Math.sin(angle)].map((part) => (part * cycles * 2 * Math.PI) / side);
    for (let i = 0; i < field.length; i++) {
      field[i] += (0.07 / cycles ** 0.7) * Math.sin((i % side) * stepX + Math.floor(i / side) * stepY + phase);
    }
  }
  for (let disc = 0; disc < 12; disc++) {
    const [x, y, radius, shade] = [random() * side, random() * side, 8 + random() * 40, random() * 0.4 - 0.2];
    for (let i = 0; i < field.length; i++) if (Math.hypot((i % side) - x, i / side - y) < radius) field[i] += shade;
  }
  return (x, y) => {
    const [u, v] = [x, y].map((place) => Math.min(Math.abs(place) * (side - 1), side - 1.001));
    const [at, across, down] = [Math.floor(v) * side + Math.floor(u), u % 1, v % 1];
    const mix = (first: number) => field[first] * (1 - across) + field[first + 1] * across;
    return Math.min(0.97, Math.max(0.03, mix(at) * (1 - down) + mix(at + side) * down));
  };
}

function paint(width: number, height: number, isBlack: (x: number, y: number) => boolean) {
  const bitmap = createBitmap(width, height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (isBlack(x, y)) setPixel(bitmap, x, y);
  return bitmap;
}

export interface Screen {
  readonly dpi: number;
  /** Lines an inch. */
  readonly ruling?: number;
  readonly degrees?: number;
}

/** Round dots that grow into a chequer, as an imagesetter makes them. The screen need not fit the pixel grid. */
export function clusteredDots(
  width: number,
  height: number,
  tones: Tones,
  { dpi, ruling = 150, degrees = 45 }: Screen,
) {
  const [along, across] = [Math.cos, Math.sin].map(
    (part) => (part((degrees * Math.PI) / 180) * 2 * Math.PI * ruling) / dpi,
  );
  return paint(width, height, (x, y) => {
    const threshold = 0.5 - (Math.cos(x * along + y * across) + Math.cos(y * along - x * across)) / 4;
    return tones(x / width, y / width) > threshold;
  });
}

/** Bayer's matrix of 8 x 8. The picture is sampled once in each square of `grain` pixels. */
export function orderedDither(width: number, height: number, tones: Tones, grain = 1) {
  return paint(width, height, (x, y) => {
    let rank = 0;
    for (let bit = 0; bit < 3; bit++) rank = rank * 4 + (((x ^ y) >> bit) & 1) * 2 + ((y >> bit) & 1);
    return tones((x - (x % grain)) / width, (y - (y % grain)) / width) > (rank + 0.5) / 64;
  });
}

/** Floyd and Steinberg's. */
export function errorDiffusion(width: number, height: number, tones: Tones) {
  const errors = new Float32Array((width + 2) * (height + 1));
  return paint(width, height, (x, y) => {
    const at = y * (width + 2) + x + 1;
    const wanted = tones(x / width, y / width) + errors[at];
    const sixteenth = (wanted - (wanted > 0.5 ? 1 : 0)) / 16;
    errors[at + 1] += sixteenth * 7;
    [3, 5, 1].forEach((share, index) => (errors[at + width + 1 + index] += sixteenth * share));
    return wanted > 0.5;
  });
}
