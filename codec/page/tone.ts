import type { Rgb } from '../colour/lab.ts';
import type { RgbRaster } from '../raster/raster.ts';

/** Luma mixed with the darkest channel, so that a yellow or light blue ink counts as dark enough to see. */
export function toneOf(red: number, green: number, blue: number): number {
  // No branch: on noisy paper it would be mispredicted at every other pixel.
  const lesser = green + ((red - green) & ((red - green) >> 31));
  const least = blue + ((lesser - blue) & ((lesser - blue) >> 31));
  return (50 * red + 98 * green + 20 * blue + 88 * least + 128) >> 8;
}

/** For each channel, its values scaled so that the tint becomes white. */
export function whitening(tint: Rgb): Uint8ClampedArray[] {
  return tint.map((level) => Uint8ClampedArray.from({ length: 256 }, (_, value) => (value * 255) / Math.max(1, level)));
}

/** 255 on paper of this tint, falling to 0 under black ink. */
export function tonePlane({ width, height, data }: RgbRaster, tint: Rgb): Uint8Array {
  const [red, green, blue] = whitening(tint);
  const tone = new Uint8Array(width * height);
  for (let i = 0, at = 0; i < tone.length; i++, at += 3) {
    tone[i] = toneOf(red[data[at]], green[data[at + 1]], blue[data[at + 2]]);
  }
  return tone;
}
