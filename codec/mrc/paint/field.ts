import type { Rgb } from '../../colour/lab.ts';
import type { RgbRaster, Size } from '../../raster/raster.ts';
import { kernels, put, reserve, take } from '../../simd/scratch.ts';
import type { Rectangle } from '../separation.ts';

/** A reduced picture of which only part is seen. Each sample is red, green, blue and a weight from 0 to 1. */
export interface Field extends Size {
  readonly data: Float32Array;
}

const SAMPLE_BYTES = 16;

const createField = (width: number, height: number): Field => ({
  width,
  height,
  data: new Float32Array(width * height * 4),
});

/** The means of squares of pixels, each pixel counting by its weight, up to 255. */
export function gather(raster: RgbRaster, weights: Uint8Array, extent: Rectangle, reduction: number): Field {
  const field = createField(Math.ceil(extent.width / reduction), Math.ceil(extent.height / reduction));
  const stride = raster.width;
  const width = Math.min(stride - extent.left, field.width * reduction);
  const band = Math.min(reduction, raster.height) * stride;
  const rowBytes = field.width * SAMPLE_BYTES;
  const [colours, shares, to] = reserve(3 * band, band, rowBytes);
  for (let y = 0; y < field.height; y++) {
    const top = extent.top + y * reduction;
    put(colours, raster.data, 3 * (top * stride + extent.left), 3 * band);
    put(shares, weights, top * stride + extent.left, band);
    kernels().gather(colours, shares, to, width, stride, Math.min(reduction, raster.height - top), reduction);
    take(to, field.data, y * rowBytes, rowBytes);
  }
  return field;
}

export function shrink({ width, height, data }: Field, factor: number): Field {
  const small = createField(Math.ceil(width / factor), Math.ceil(height / factor));
  const [bandBytes, rowBytes] = [Math.min(factor, height) * width * SAMPLE_BYTES, small.width * SAMPLE_BYTES];
  const [from, to] = reserve(bandBytes, rowBytes);
  for (let y = 0; y < small.height; y++) {
    put(from, data, y * bandBytes, bandBytes);
    kernels().shrink(from, to, width, Math.min(factor, height - y * factor), factor);
    take(to, small.data, y * rowBytes, rowBytes);
  }
  return small;
}

/**
 * Gives hidden samples the smoothest colours that meet those seen, which cost JPEG least: each takes them from the
 * field at half the size, filled likewise. A sample is trusted whole from a weight of `enough`.
 */
export function fillHidden(field: Field, enough: number): Field {
  const { width, height, data } = field;
  if (width * height === 1) return field;
  const coarse = fillHidden(shrink(field, 2), enough / 3);
  const below = coarse.data;
  for (let y = 0, at = 0; y < height; y++) {
    const near = (y >> 1) * coarse.width;
    const far = Math.max(0, Math.min(coarse.height - 1, (y >> 1) + (y & 1) * 2 - 1)) * coarse.width;
    for (let x = 0; x < width; x++, at += 4) {
      const trust = data[at + 3] / enough;
      if (trust >= 1) continue;
      const beside = Math.max(0, Math.min(coarse.width - 1, (x >> 1) + (x & 1) * 2 - 1));
      for (let channel = 0; channel < 3; channel++) {
        const smooth =
          9 * below[(near + (x >> 1)) * 4 + channel] +
          3 * (below[(near + beside) * 4 + channel] + below[(far + (x >> 1)) * 4 + channel]) +
          below[(far + beside) * 4 + channel];
        data[at + channel] = trust * data[at + channel] + ((1 - trust) * smooth) / 16;
      }
    }
  }
  return field;
}

/** Sharpens by as much as a viewer's interpolation will blur. */
export function pixelsOf({ width, height, data }: Field, sharpening: number): Uint8Array {
  const pixels = new Uint8ClampedArray(width * height * 3);
  for (let y = 0, at = 0, to = 0; y < height; y++) {
    const up = y > 0 ? width * 4 : 0;
    const down = y < height - 1 ? width * 4 : 0;
    for (let x = 0; x < width; x++, at++) {
      const left = x > 0 ? 4 : 0;
      const right = x < width - 1 ? 4 : 0;
      for (let channel = 0; channel < 3; channel++, at++) {
        const around = data[at - left] + data[at + right] + data[at - up] + data[at + down];
        pixels[to++] = data[at] + sharpening * (4 * data[at] - around);
      }
    }
  }
  return new Uint8Array(pixels.buffer);
}

/** Squared, in luma and two differences from it. */
export function errorOf(red: number, green: number, blue: number): number {
  const luma = 0.299 * red + 0.587 * green + 0.114 * blue;
  return luma * luma + 0.6 * (red - luma) * (red - luma) + 0.4 * (blue - luma) * (blue - luma);
}

export const errorAt = ({ data }: Field, sample: number, colour: Rgb): number =>
  data[sample * 4 + 3] *
  errorOf(data[sample * 4] - colour[0], data[sample * 4 + 1] - colour[1], data[sample * 4 + 2] - colour[2]);

/** The median of each channel over the samples that are seen; white if none is. */
export function medianColour({ data }: Field, samples?: readonly number[]): Rgb {
  const [r, g, b] = [0, 1, 2].map((channel) => {
    const weights = new Float64Array(256);
    const count = samples?.length ?? data.length / 4;
    for (let i = 0; i < count; i++) {
      const at = (samples ? samples[i] : i) * 4;
      weights[Math.round(data[at + channel])] += data[at + 3];
    }
    let rest = weights.reduce((sum, weight) => sum + weight, 0) / 2;
    let value = 255;
    while (value > 0 && (rest -= weights[value]) > 0) value--;
    return value;
  });
  return [r, g, b];
}
