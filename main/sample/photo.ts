import type { Rgb } from '../../codec/colour/lab.ts';
import { hash, type Box, type Context } from './drawing.ts';

// Mountains at dusk over a lake. Places run from 0 to 1, across and down.

const SHORE = 0.68;
const SUN = { x: 0.66, y: 0.385, radius: 0.036 } as const;
const SKY: readonly Rgb[] = [
  [52, 88, 148],
  [122, 140, 188],
  [232, 172, 160],
  [255, 200, 128],
  [255, 214, 150],
];
/** From the farthest to the nearest. */
const RIDGES = [
  { foot: 0.6, rise: 0.34, peaks: 3.1, colour: [142, 120, 158] },
  { foot: 0.66, rise: 0.3, peaks: 2.6, colour: [88, 88, 132] },
  { foot: 0.71, rise: 0.25, peaks: 2.2, colour: [44, 64, 92] },
  { foot: 0.72, rise: 0.13, peaks: 3.4, colour: [20, 46, 50] },
] as const;
/** How far below its crest a ridge is wholly opaque. */
const EDGE = 0.0025;
const MIST: Rgb = [232, 184, 168];

const clamp = (value: number): number => Math.min(1, Math.max(0, value));
const ease = (t: number): number => t * t * (3 - 2 * t);

function mix(from: Rgb, to: Rgb, amount: number): Rgb {
  const t = clamp(amount);
  return [from[0] + (to[0] - from[0]) * t, from[1] + (to[1] - from[1]) * t, from[2] + (to[2] - from[2]) * t];
}

function noise(x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const across = ease(x - column);
  const down = ease(y - row);
  const above = hash(column, row) * (1 - across) + hash(column + 1, row) * across;
  const below = hash(column, row + 1) * (1 - across) + hash(column + 1, row + 1) * across;
  return above * (1 - down) + below * down;
}

function roughNoise(x: number, y: number, octaves: number): number {
  let sum = 0;
  for (let scale = 1; scale < 2 ** octaves; scale *= 2) sum += noise(x * scale + scale, y * scale) / (2 * scale);
  return sum;
}

function sky(x: number, y: number, aspect: number): Rgb {
  const band = clamp(y / 0.6) * (SKY.length - 1.001);
  const clear = mix(SKY[Math.floor(band)], SKY[Math.floor(band) + 1], band % 1);
  const cloud = clamp((roughNoise(x * 3 + y * 2, y * 13, 5) - 0.5) * 4);
  const clouded = mix(clear, [255, 208, 186], cloud * 0.75);
  const distance = Math.hypot((x - SUN.x) * aspect, y - SUN.y);
  const glowing = mix(clouded, [255, 232, 170], Math.exp(-distance * 7) * 1.1);
  return mix(glowing, [255, 252, 232], (SUN.radius - distance) * 120 + 0.5);
}

function landAndSky(x: number, y: number, aspect: number, crests: readonly number[]): Rgb {
  // The sky is the costly part, and the land hides much of it.
  let colour = crests.some((crest) => y - crest > EDGE) ? MIST : sky(x, y, aspect);
  RIDGES.forEach((ridge, i) => {
    const depth = y - crests[i];
    if (depth < 0) return;
    const rock = mix(ridge.colour, [10, 20, 40], (roughNoise(x * 26 + y * 14, y * 30, 3) - 0.3) * 0.3);
    colour = mix(colour, mix(rock, MIST, depth * (2.4 - 0.7 * i)), depth / EDGE);
  });
  return colour;
}

/** Paints pixel by pixel, so `box` is in pixels. */
export function paintPhoto(context: Context, box: Box): void {
  const { width, height } = box;
  const aspect = width / height;
  const photo = context.createImageData(width, height);
  const pixels = photo.data.fill(255);
  for (let column = 0; column < width; column++) {
    const x = column / width;
    // The ridges sink towards the sun, as the sides of a valley.
    const valley = 0.62 + Math.min(0.75, Math.abs(x - SUN.x) * 1.5);
    const crests = RIDGES.map(({ foot, rise, peaks }, i) => foot - rise * valley * roughNoise(x * peaks, 7 * i + 3, 7));
    for (let row = 0; row < height; row++) {
      const y = row / height;
      const below = y - SHORE;
      const ripple = (noise(x * 12, y * 150) - 0.5) * (0.012 + below * 0.16);
      const colour =
        below < 0
          ? landAndSky(x, y, aspect, crests)
          : mix(landAndSky(x, SHORE - below * 1.25 + ripple, aspect, crests), [22, 56, 92], 0.18 + below * 1.1);
      const grain = (hash(column, row) - 0.5) * 5;
      for (let c = 0; c < 3; c++) pixels[4 * (row * width + column) + c] = colour[c] + grain;
    }
  }
  context.putImageData(photo, box.x, box.y);
}
