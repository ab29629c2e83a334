import { DEFAULT_LAB_SPACE } from '../../../../codec/colour/t42.ts';
import { HuefaxError } from '../../../../codec/errors.ts';
import { assembleT503 } from '../../../../codec/formats/t503/assemble.ts';
import { describeCodedPage, t503Writer } from '../../../../codec/formats/t503/write.ts';
import type { CodingOptions } from '../../../../codec/formats/options.ts';
import type { T503Page } from '../../../../codec/formats/t503/model.ts';
import { bilevelRaster, createSamples, type LabRaster, type Raster } from '../../../../codec/raster/raster.ts';
import { randomBitmap } from '../../../support/pictures.ts';

/** Bytes from hexadecimal, with any spacing. */
export const hex = (text: string) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));
export const toHex = (data: Uint8Array) => Buffer.from(data).toString('hex');

/** An element of definite length, made without the code under test. */
export function tlv(tag: string, ...parts: (string | Uint8Array)[]) {
  const contents = Buffer.concat(parts.map((part) => (typeof part === 'string' ? hex(part) : part)));
  const { length } = contents;
  const header = length < 128 ? [length] : [0x83, length >> 16, (length >> 8) & 255, length & 255];
  return new Uint8Array(Buffer.concat([hex(tag), Uint8Array.from(header), contents]));
}

export const join = (...parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));

export const bilevel = (width = 1728, height = 8, dpi = 200, seed = 1) =>
  bilevelRaster(randomBitmap(width, height, seed), { x: dpi, y: dpi });

/** Smooth enough for JPEG to keep. */
export function lab(depths = [8, 8, 8], width = 1728, height = 8, dpi = 200, space = DEFAULT_LAB_SPACE): LabRaster {
  const planes = depths.map((bits, plane) =>
    createSamples(width * height, bits).map((_, i) => {
      const wave = Math.sin((i % width) / 90 + Math.floor(i / width) / 40 + plane);
      return Math.round((2 ** bits - 1) * (0.5 + 0.3 * wave));
    }),
  );
  return { kind: 'lab', width, height, dpi: { x: dpi, y: dpi }, planes, depths, space };
}

export function indexed(colours: number): Raster {
  const palette = Array.from({ length: colours }, (_, i) => [(100 * i) / colours, 10, -10] as const);
  const data = Uint16Array.from({ length: 1728 * 2 }, (_, i) => (i >> 4) % colours);
  return { kind: 'indexed', width: 1728, height: 2, dpi: { x: 200, y: 200 }, data, palette };
}

/** Single pels in turn, which uncompressed mode codes shorter. */
export function dithered() {
  const raster = bilevel();
  raster.data.forEach((_, i) => (raster.data[i] = Math.floor(i / raster.stride) % 2 ? 0x6d : 0x92));
  return raster;
}

/** The gamut of the examples in B.9.2 and C.7.1: L* only up to 95. */
export const NARROW_SPACE = {
  ...DEFAULT_LAB_SPACE,
  gamut: [{ offset: 0, range: 95 }, DEFAULT_LAB_SPACE.gamut[1], DEFAULT_LAB_SPACE.gamut[2]],
} as const;

export const pageOf = (raster: Raster, options: CodingOptions) => describeCodedPage(t503Writer.code(raster, options));
export const documentOf = (...pages: T503Page[]) => assembleT503(pages);

export function failureOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof HuefaxError) return error;
    throw error;
  }
  throw new Error('it did not fail');
}
