/** Layers in YCC, which is taken to be sYCC: the YCbCr of T.871 over sRGB. */
import { srgbToLab, type Lab, type Rgb } from '../../colour/lab.ts';
import { decodeJfif } from '../../jpeg/jfif.ts';
import type { FlatRaster } from '../../raster/raster.ts';
import { decodeT43 } from '../../t43/decode.ts';
import type { PictureCoding } from '../layers/fax-encode.ts';

const NEUTRAL = 128;
const toByte = (value: number): number => Math.max(0, Math.min(255, Math.round(value)));

function rgbOfYcc(luma: number, blue: number, red: number): Rgb {
  const [cb, cr] = [blue - NEUTRAL, red - NEUTRAL];
  return [toByte(luma + 1.402 * cr), toByte(luma - 0.344136 * cb - 0.714136 * cr), toByte(luma + 1.772 * cb)];
}

export const colourOfYcc = ([luma, blue, red]: readonly number[]): Lab => srgbToLab(rgbOfYcc(luma, blue, red));

/** Samples of any depth, on the scale of 8 bits. */
const gainFor = (component: number, bits: number): number =>
  component === 0 ? 255 / (2 ** bits - 1) : 2 ** (8 - bits);

export function decodeYccPicture(data: Uint8Array, coding: PictureCoding): FlatRaster {
  if (coding === 'jpeg') return decodeJfif(data);
  const { raster, header } = decodeT43(data);
  if (raster.kind === 'indexed' && header.palette) {
    const { samples, bits } = header.palette;
    const entry = (index: number): number[] => [0, 1, 2].map((i) => samples[index * 3 + i] * gainFor(i, bits));
    return { ...raster, palette: raster.palette.map((_, index) => colourOfYcc(entry(index))) };
  }
  if (raster.kind !== 'lab') return raster;
  const { width, height, dpi, planes } = raster;
  const gains = raster.depths.map((bits, component) => gainFor(component, bits));
  const sample = (component: number, i: number): number =>
    component < planes.length ? planes[component][i] * gains[component] : NEUTRAL;
  const rgb = new Uint8Array(width * height * 3);
  for (let i = 0; i < width * height; i++) rgb.set(rgbOfYcc(sample(0, i), sample(1, i), sample(2, i)), i * 3);
  return { kind: 'rgb', width, height, dpi, data: rgb };
}
