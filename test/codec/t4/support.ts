import { HuefaxError } from '../../../codec/errors.ts';
import { packBitmap, unpackBitmap, type Bitmap } from '../../../codec/raster/bitmap.ts';

export const EOL = '000000000001';

/** Bits written out as 0 and 1, with any spacing, padded with zeros to a whole byte. */
export const bytesOf = (...bits: string[]) =>
  Uint8Array.from(
    bits
      .join('')
      .replace(/\s/g, '')
      .match(/.{1,8}/g) ?? [],
    (byte) => parseInt(byte.padEnd(8, '0'), 2),
  );

export const bitsOf = (data: Uint8Array) => Array.from(data, (byte) => byte.toString(2).padStart(8, '0')).join('');

/** Rows drawn with # for black and . for white. */
export const drawn = (...rows: string[]) =>
  packBitmap(
    Uint8Array.from(rows.join(''), (pixel) => Number(pixel === '#')),
    rows[0].length,
    rows.length,
  );

export const drawingOf = (bitmap: Bitmap) =>
  Buffer.from(unpackBitmap(bitmap, 46, 35))
    .toString()
    .match(new RegExp(`.{${bitmap.width}}`, 'g'));

export function differingRows(a: Bitmap, b: Bitmap) {
  const row = ({ data, stride }: Bitmap, y: number) => data.subarray(y * stride, (y + 1) * stride);
  return Array.from({ length: a.height }, (_, y) => y).filter((y) => Buffer.compare(row(a, y), row(b, y)) !== 0);
}

/** The code of the HuefaxError that the action throws, or "none". Any other error fails the test. */
export function errorCode(action: () => unknown) {
  try {
    action();
    return 'none';
  } catch (error) {
    if (error instanceof HuefaxError) return error.code;
    throw error;
  }
}
