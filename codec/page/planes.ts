import { D50_WHITE, labCurve, srgbToLinear, srgbToRelativeXyz, type Lab } from '../colour/lab.ts';
import type { RgbRaster, Size, ToneRaster } from '../raster/raster.ts';

/** Steps of the `l` plane in one unit of L*. */
export const L_STEPS = 2.55;

/** CIELAB at a byte a component: L* times `L_STEPS`, and a* and b* rounded. */
export interface LabPlanes extends Size {
  readonly l: Uint8Array;
  readonly a: Int8Array;
  readonly b: Int8Array;
}

const CURVE_STEPS = 16384;
const LINEAR = Float32Array.from({ length: 256 }, (_, value) => srgbToLinear(value) * CURVE_STEPS);
const CURVE = Float32Array.from({ length: CURVE_STEPS + 2 }, (_, step) => labCurve(step / CURVE_STEPS));

export function asRgb(raster: ToneRaster): RgbRaster {
  if (raster.kind === 'rgb') return raster;
  const grey = raster.data;
  const data = new Uint8Array(grey.length * 3);
  for (let i = 0, at = 0; i < grey.length; i++, at += 3) data[at] = data[at + 1] = data[at + 2] = grey[i];
  return { ...raster, kind: 'rgb', data };
}

export function toLabPlanes(raster: ToneRaster): LabPlanes {
  const { width, height, data } = asRgb(raster);
  const [[xr, xg, xb], [yr, yg, yb], [zr, zg, zb]] = srgbToRelativeXyz(D50_WHITE);
  const count = width * height;
  const l = new Uint8Array(count);
  const a = new Int8Array(count);
  const b = new Int8Array(count);
  for (let i = 0, at = 0; i < count; i++, at += 3) {
    const red = LINEAR[data[at]];
    const green = LINEAR[data[at + 1]];
    const blue = LINEAR[data[at + 2]];
    const fy = CURVE[(yr * red + yg * green + yb * blue + 0.5) | 0];
    l[i] = ((116 * fy - 16) * L_STEPS + 0.5) | 0;
    a[i] = ((500 * (CURVE[(xr * red + xg * green + xb * blue + 0.5) | 0] - fy) + 128.5) | 0) - 128;
    b[i] = ((200 * (fy - CURVE[(zr * red + zg * green + zb * blue + 0.5) | 0]) + 128.5) | 0) - 128;
  }
  return { width, height, l, a, b };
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
