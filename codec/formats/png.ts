import crc32 from 'crc-32';
import { decode, encode, type ImageData } from 'fast-png';
import { asciiBytes, concatBytes } from '../bytes/bytes.ts';
import { ByteWriter } from '../bytes/writer.ts';
import { labToSrgb, srgbToLab } from '../colour/lab.ts';
import { invertInPlace, strideOf } from '../raster/bitmap.ts';
import { bilevelRaster, COLOUR_DPI, type Raster, type Resolution } from '../raster/raster.ts';
import { toTone } from '../raster/to-srgb.ts';
import type { ContainerWriter } from './container.ts';

const INCHES_A_METRE = 1 / 0.0254;
const END_OF_HEADER_CHUNK = 33;

function imageOf(raster: Raster): ImageData {
  const { width, height } = raster;
  if (raster.kind === 'bilevel') {
    return { width, height, channels: 1, depth: 1, data: new Uint8Array(raster.data).map((byte) => ~byte) };
  }
  if (raster.kind === 'indexed' && raster.palette.length <= 256) {
    const palette = raster.palette.map((colour) => [...labToSrgb(colour)]);
    return { width, height, channels: 1, depth: 8, data: raster.data, palette };
  }
  const tone = toTone(raster);
  return { width, height, channels: tone.kind === 'rgb' ? 3 : 1, depth: 8, data: tone.data };
}

/** The library writes no resolution, and a fax page is the wrong shape without it. */
function resolutionChunk({ x, y }: Resolution): Uint8Array {
  const body = new ByteWriter()
    .bytes(asciiBytes('pHYs'))
    .u32(Math.round(x * INCHES_A_METRE))
    .u32(Math.round(y * INCHES_A_METRE))
    .u8(1)
    .finish();
  return new ByteWriter()
    .u32(body.length - 4)
    .bytes(body)
    .u32(crc32.buf(body))
    .finish();
}

/** `level` is zlib's: 0 for a picture that is shown once and dropped. */
export function encodePng(raster: Raster, level: 0 | 1 | 6 = 6): Uint8Array {
  const file = encode(imageOf(raster), { zlib: { level } });
  return concatBytes([
    file.subarray(0, END_OF_HEADER_CHUNK),
    resolutionChunk(raster.dpi),
    file.subarray(END_OF_HEADER_CHUNK),
  ]);
}

/** Reads only the kinds of PNG that `encodePng` writes. */
export function decodeOwnPng(file: Uint8Array): Raster {
  const { width, height, depth, channels, palette, data: samples } = decode(file, { checkCrc: true });
  const data = new Uint8Array(samples);
  const dpi = COLOUR_DPI;
  if (palette) {
    return { kind: 'indexed', width, height, dpi, data, palette: palette.map(([r, g, b]) => srgbToLab([r, g, b])) };
  }
  if (depth === 8) return { kind: channels === 3 ? 'rgb' : 'grey', width, height, dpi, data };
  const raster = bilevelRaster({ width, height, stride: strideOf(width), data }, dpi);
  invertInPlace(raster);
  return raster;
}

export const pngWriter: ContainerWriter = {
  code: (raster) => ({
    width: raster.width,
    height: raster.height,
    dpi: raster.dpi,
    coding: 'none',
    data: encodePng(raster),
  }),
  wrap: ([page]) => page.data,
};
