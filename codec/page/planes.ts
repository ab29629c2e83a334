import type { Lab } from '../colour/lab.ts';
import type { LabSpace } from '../colour/t42.ts';
import type { RgbRaster, Samples, Size, ToneRaster } from '../raster/raster.ts';
import { toLab } from '../raster/to-lab.ts';
import { toRgb } from '../raster/to-srgb.ts';
import { eachStrip, kernels } from '../simd/scratch.ts';

/** Steps of the `l` plane in one unit of L*. */
export const L_STEPS = 2.55;

/** CIELAB at a byte a component: L* times `L_STEPS`, and a* and b* rounded. */
export interface LabPlanes extends Size {
  readonly l: Uint8Array;
  readonly a: Int8Array;
  readonly b: Int8Array;
}

/** One step a unit of a* and b*, about 128. */
const CHROMA = { offset: 128, range: 255 };
const SPACE: LabSpace = { illuminant: 'D50', gamut: [{ offset: 0, range: 100 }, CHROMA, CHROMA] };

export const asRgb: (raster: ToneRaster) => RgbRaster = toRgb;

/** In place. */
function aboutZero({ buffer }: Samples): Int8Array {
  const plane = new Int8Array(buffer);
  eachStrip(plane.length, { inputs: [plane], outputs: [plane] }, kernels().flipHighBits);
  return plane;
}

export function toLabPlanes(raster: ToneRaster): LabPlanes {
  const { width, height, planes } = toLab(raster, [8, 8, 8], SPACE);
  return { width, height, l: new Uint8Array(planes[0].buffer), a: aboutZero(planes[1]), b: aboutZero(planes[2]) };
}

/** A pixel's colour as one 24-bit number. */
export function colourKey({ l, a, b }: LabPlanes, pixel: number): number {
  return (l[pixel] << 16) | ((a[pixel] + 128) << 8) | (b[pixel] + 128);
}

export function colourOfKey(key: number): Lab {
  return [(key >> 16) / L_STEPS, ((key >> 8) & 255) - 128, (key & 255) - 128];
}

/** The straight distance in CIELAB. */
export function apart(one: Lab, other: Lab): number {
  return Math.sqrt((one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2);
}

/** The squared CIELAB distance of a pixel from a colour. */
export function errorAt({ l, a, b }: LabPlanes, pixel: number, colour: Lab): number {
  const lightness = l[pixel] / L_STEPS - colour[0];
  const redness = a[pixel] - colour[1];
  const yellowness = b[pixel] - colour[2];
  return lightness * lightness + redness * redness + yellowness * yellowness;
}
