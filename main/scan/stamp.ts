import crc32 from 'crc-32';
import { asciiBytes, concatBytes, hasBytes } from '../../codec/bytes/bytes.ts';
import { ByteReader } from '../../codec/bytes/reader.ts';
import { ByteWriter } from '../../codec/bytes/writer.ts';
import type { Resolution } from '../../codec/raster/raster.ts';
import { PER_METRE } from '../import/resolution.ts';

// These put a resolution into a file that has been opened once, and leave its coded pixels as they are.

const APP0 = [0xff, 0xe0];
const PNG_SIGNATURE_BYTES = 8;

/** T.871 10.1: the JFIF segment comes first. */
export function stampJpeg(file: Uint8Array, { x, y }: Resolution): Uint8Array {
  const hasJfif = hasBytes(file, APP0, 2) && hasBytes(file, 'JFIF\0', 6);
  const rest = hasJfif ? 4 + new ByteReader(file, 'the JPEG picture', 4).u16() : 2;
  const segment = new ByteWriter().bytes(Uint8Array.from(APP0)).u16(16).bytes(asciiBytes('JFIF\0'));
  // Version 1.02, dots an inch, no thumbnail.
  segment.u16(0x0102).u8(1).u16(Math.round(x)).u16(Math.round(y)).u16(0);
  return concatBytes([file.subarray(0, 2), segment.finish(), file.subarray(rest)]);
}

export function stampPng(file: Uint8Array, { x, y }: Resolution): Uint8Array {
  const [across, down] = [Math.round(x / PER_METRE), Math.round(y / PER_METRE)];
  const body = new ByteWriter().bytes(asciiBytes('pHYs')).u32(across).u32(down).u8(1).finish();
  const chunk = new ByteWriter()
    .u32(body.length - 4)
    .bytes(body)
    .u32(crc32.buf(body));
  const parts = [file.subarray(0, PNG_SIGNATURE_BYTES)];
  const reader = new ByteReader(file, 'the PNG picture', PNG_SIGNATURE_BYTES);
  for (let type = ''; type !== 'IEND';) {
    const [start, length] = [reader.position, reader.u32()];
    type = String.fromCharCode(...reader.bytes(4));
    reader.skip(length + 4);
    if (type !== 'pHYs') parts.push(file.subarray(start, reader.position));
    if (type === 'IHDR') parts.push(chunk.finish());
  }
  return concatBytes(parts);
}
