import { encodePicture } from '../../../../codec/formats/layers/fax-encode.ts';
import type { LayerOptions } from '../../../../codec/formats/layers/model.ts';
import { readT44 } from '../../../../codec/formats/t44/read.ts';
import { t44Writer } from '../../../../codec/formats/t44/write.ts';
import { filledBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { COLOUR_DPI, type Raster } from '../../../../codec/raster/raster.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { asLayers, picture } from '../layers/support.ts';

export const write = (raster: Raster, options: Partial<LayerOptions> = {}) =>
  t44Writer.wrap([t44Writer.code(raster, { coding: 'mrc', ...options })]);
export const read = (file: Uint8Array) => asLayers(readT44(file).pages[0].decode().raster);

// Streams built by hand, byte by byte, without the writer.

type Bytes = ArrayLike<number> | string;

export const bytes = (...parts: Bytes[]) =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === 'string' ? Buffer.from(part.replaceAll(' ', ''), 'hex') : Uint8Array.from(part),
    ),
  );
export const u16 = (value: number) => [value >> 8, value & 255];
export const u32 = (value: number) => [...u16(value >>> 16), ...u16(value & 0xffff)];
export const segment = (id: number, ...body: Bytes[]) =>
  bytes('FFED', u16(6 + bytes(...body).length), '4D5243', [id], ...body);

export const [WHITE, BLACK] = ['FF8060', '008060'];
export const NOTHING = new Uint8Array(0);

export const start = ({ mode = 1, masks = 4, images = 0, dpi = 200, width = 1728 } = {}) =>
  bytes('FFD8', segment(0, [mode === 1 ? 2 : 0, mode, masks, images], u16(dpi), u32(width)), 'FFD9');
export const END = 'FFD9 FFD9';

export function basicStripe(
  type: number,
  height: number,
  mask = NOTHING,
  colours = WHITE + BLACK,
  offsets = [0, 0, 0, 0],
) {
  return bytes(segment(1, [type], colours, ...offsets.map(u32), u32(height), u32(mask.length)), mask);
}

export function layer(number: number, [width, height, left = 0, top = 0]: number[], data = NOTHING, more = {}) {
  const isImage = number % 2;
  const usual = {
    flags: Math.sign(data.length) + 2 * isImage,
    coder: isImage ? 0 : 2,
    dpi: 200,
    colour: BLACK,
    between: '',
  };
  const { flags, coder, dpi, colour, between } = { ...usual, ...more };
  const head = segment(2, [number, flags, coder], u16(dpi), u32(width), u32(height), colour, u32(left), u32(top));
  return bytes(head, between, segment(255, u32(data.length)), data);
}

export const solid = (width: number, height: number, pixel: 0 | 1 = 1) =>
  encodeT4(filledBitmap({ width, height }, pixel), { coding: 'mmr' });

export const jpeg = (width: number, height: number, reduction = 1) =>
  encodePicture(picture(0, 0, width, height, reduction), COLOUR_DPI, { coding: 'mrc' }).data;
