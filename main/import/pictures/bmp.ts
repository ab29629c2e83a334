import { hasBytes } from '../../../codec/bytes/bytes.ts';
import { ByteReader } from '../../../codec/bytes/reader.ts';
import { ByteWriter } from '../../../codec/bytes/writer.ts';
import type { Rgb } from '../../../codec/colour/lab.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import { checkDimensions, LIMITS } from '../../../codec/limits.ts';
import { PER_METRE, statedDpi } from '../resolution.ts';
import { colourOfTable } from './colour.ts';
import type { Picture } from './picture.ts';

const SUBJECT = 'the BMP picture';
const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const INFO_HEADER_BYTES = 40;
const HEADER_SIZES = [CORE_HEADER_BYTES, INFO_HEADER_BYTES, 52, 56, 108, 124];
const COMPRESSION = { none: 0, rle8: 1, rle4: 2, bitFields: 3, alphaBitFields: 6 };
const DEPTHS = [1, 4, 8, 16, 24, 32];

/** Text can start with "BM" too, so the header's size counts as part of the signature. */
export function isBmp(data: Uint8Array): boolean {
  return hasBytes(data, 'BM') && HEADER_SIZES.some((size) => hasBytes(data, [size, 0, 0, 0], FILE_HEADER_BYTES));
}

/** bmp-ts does not know the short header of OS/2 and Windows 2, so it is rewritten as the usual one. */
function withInfoHeader(data: Buffer): Buffer {
  const reader = new ByteReader(data, SUBJECT, 10, true);
  const pixelsStart = reader.u32();
  if (reader.u32() !== CORE_HEADER_BYTES) return data;
  const [width, height, planes, depth] = [reader.u16(), reader.u16(), reader.u16(), reader.u16()];
  const colours = depth > 8 ? 0 : Math.min(2 ** depth, Math.floor(Math.max(0, pixelsStart - reader.position) / 3));
  const writer = new ByteWriter(1024, true).bytes(data.subarray(0, 10));
  writer.u32(FILE_HEADER_BYTES + INFO_HEADER_BYTES + 4 * colours).u32(INFO_HEADER_BYTES);
  writer.u32(width).u32(height).u16(planes).u16(depth).bytes(new Uint8Array(16)).u32(colours).u32(0);
  for (let i = 0; i < colours; i++) writer.bytes(reader.bytes(3)).u8(0);
  return Buffer.concat([writer.finish(), data.subarray(pixelsStart)]);
}

/** Passes over run-length codes to the last row, so that a file that is cut short says so. */
function skipRuns(reader: ByteReader, depth: number, height: number): void {
  for (let row = 0; row < height;) {
    const [count, escape] = [reader.u8(), reader.u8()];
    if (count > 0) continue;
    if (escape === 0) row++;
    else if (escape === 1) return;
    else if (escape === 2) row += reader.bytes(2)[1];
    else reader.skip(2 * Math.ceil((escape * depth) / 16));
  }
}

/** bmp-ts obeys the masks of a long header even where they are unused and zero, so it is shown a short one. */
function withoutMasks(data: Buffer): Buffer {
  const copy = Buffer.from(data);
  copy.writeUInt32LE(INFO_HEADER_BYTES, FILE_HEADER_BYTES);
  return copy;
}

/** bmp-ts widens five bits to eight with zeros, which leaves white as 248. These factors make it 255. */
function gainsOf(data: Buffer, compression: number, headerSize: number): number[] {
  const masks = new ByteReader(data, SUBJECT, FILE_HEADER_BYTES + INFO_HEADER_BYTES, true);
  const hasAlphaMask = headerSize >= 56 || compression === COMPRESSION.alphaBitFields;
  const used =
    compression === COMPRESSION.none
      ? [31, 31, 31, 0]
      : [masks.u32(), masks.u32(), masks.u32(), hasAlphaMask ? masks.u32() : 0];
  return used.map((mask) => {
    const largest = mask / (mask & -mask);
    return mask === 0 ? 1 : (255 * (largest + 1)) / (256 * largest);
  });
}

/** Most programs leave the fourth byte zero, and mean by it nothing. */
function hasAlpha(rgba: Uint8Array): boolean {
  for (let i = 3; i < rgba.length; i += 4) if (rgba[i] !== 0) return true;
  return false;
}

export async function readBmp(original: Buffer): Promise<Picture> {
  const data = withInfoHeader(original);
  const reader = new ByteReader(data, SUBJECT, 10, true);
  const [pixelsStart, headerSize, width, height] = [reader.u32(), reader.u32(), reader.s32(), Math.abs(reader.s32())];
  const [, depth, compression] = [reader.u16(), reader.u16(), reader.u32(), reader.u32()];
  const dpi = statedDpi(reader.s32(), reader.s32(), PER_METRE, 2);
  const colours = depth > 8 ? 0 : Math.min(2 ** depth, reader.u32() || 256);
  checkDimensions(width, height);
  if (!Object.values(COMPRESSION).includes(compression) || !DEPTHS.includes(depth)) {
    throw new HuefaxError('unsupported', `BMP with ${depth} bits a pixel and compression ${compression} is not read`);
  }

  reader.position = FILE_HEADER_BYTES + headerSize;
  const table = Array.from({ length: colours }, (): Rgb => {
    const [blue, green, red] = reader.bytes(4);
    return [red, green, blue];
  });
  reader.position = pixelsStart;
  const isRunLength = compression === COMPRESSION.rle8 || compression === COMPRESSION.rle4;
  if (isRunLength) skipRuns(reader, depth, height);
  else reader.skip(4 * Math.ceil((width * depth) / 32) * (height - 1) + Math.ceil((width * depth) / 8));

  const { decode } = await import('bmp-ts');
  return {
    subject: SUBJECT,
    width,
    height,
    dpi,
    coding: isRunLength ? 'rle' : 'none',
    colour: depth > 8 ? 'full' : colourOfTable(table),
    bytes: data.length - pixelsStart,
    load(vips) {
      const file = depth > 8 && compression === COMPRESSION.none ? withoutMasks(data) : data;
      const rgba = decode(file, { toRGBA: true, maxResolutionInMP: LIMITS.pixels / 1e6 }).data;
      let image = vips.Image.newFromMemory(rgba, width, height, 4, vips.BandFormat.uchar);
      if (depth === 16) image = image.linear(gainsOf(data, compression, headerSize), 0.5, { uchar: true });
      return (hasAlpha(rgba) ? image : image.extractBand(0, { n: 3 })).copy({ interpretation: 'srgb' });
    },
  };
}
