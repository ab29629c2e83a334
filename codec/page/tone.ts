import type { Rgb } from '../colour/lab.ts';
import type { RgbRaster } from '../raster/raster.ts';
import { weighChannels } from '../simd/planes.ts';

const [RED, GREEN, BLUE, LEAST] = [50, 98, 20, 88];

/** Luma mixed with the darkest channel, so that a yellow or light blue ink counts as dark enough to see. */
export function toneOf(red: number, green: number, blue: number): number {
  // No branch: on noisy paper it would be mispredicted at every other pixel.
  const lesser = green + ((red - green) & ((red - green) >> 31));
  const least = blue + ((lesser - blue) & ((lesser - blue) >> 31));
  return (RED * red + GREEN * green + BLUE * blue + LEAST * least + 128) >> 8;
}

/** 255 on paper of this tint, falling to 0 under black ink: `toneOf` each pixel, once the tint is scaled to white. */
export function tonePlane({ data }: RgbRaster, tint: Rgb): Uint8Array {
  const whitening = new Uint8ClampedArray(3 * 256).map((_, at) => ((at & 255) * 255) / Math.max(1, tint[at >> 8]));
  return weighChannels(data, [RED, GREEN, BLUE, LEAST], whitening);
}
