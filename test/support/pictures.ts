import { createHash } from 'node:crypto';
import { clearSpareBits, createBitmap, getPixel, setPixel, type Bitmap } from '../../codec/raster/bitmap.ts';
import { JBIGKIT_DATA, run } from './outside.ts';

/** Numbers from 0 up to 1 that depend only on the seed. */
export function seededRandom(seed: number) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** From pure noise to long runs and repeated rows, as the seed decides. */
export function randomBitmap(width: number, height: number, seed: number) {
  const random = seededRandom(seed);
  const bitmap = createBitmap(width, height);
  const flip = [0.5, 0.1, 0.02, 0.001][Math.floor(random() * 4)];
  for (let y = 0; y < height; y++) {
    const followsRowAbove = y > 0 && random() < 0.6;
    const shift = Math.floor(random() * 5) - 2;
    let colour = random() < 0.3 ? 1 : 0;
    for (let x = 0; x < width; x++) {
      if (random() < flip) colour ^= 1;
      if (followsRowAbove ? getPixel(bitmap, x + shift, y - 1) : colour) setPixel(bitmap, x, y);
    }
  }
  return bitmap;
}

export const toPbm = ({ width, height, data }: Bitmap) =>
  new Uint8Array(Buffer.concat([Buffer.from(`P4\n${width} ${height}\n`), data]));

/** Reads binary PBM, PGM or PPM from an outside program, without the code under test. */
export function parseNetpbm(file: Uint8Array) {
  const head = Buffer.from(file.subarray(0, 200)).toString('latin1');
  const header = /^P(4)\s+(\d+)\s+(\d+)\s/.exec(head) ?? /^P([56])\s+(\d+)\s+(\d+)\s+(\d+)\s/.exec(head);
  if (!header) throw new Error('not a binary Netpbm file');
  const [type, width, height, maxValue] = header.slice(1).map(Number);
  const stride = type === 4 ? Math.ceil(width / 8) : width * (type === 6 ? 3 : 1) * (maxValue > 255 ? 2 : 1);
  const data = new Uint8Array(file.subarray(header[0].length, header[0].length + stride * height));
  // Programs fill the spare bits of a PBM row as they like.
  if (type === 4) clearSpareBits({ width, height, stride, data });
  return { width, height, stride, data };
}

/** One of the eight CCITT test pages, from 1. Needs jbgtopbm and JBIGKIT_DATA. */
export const ccittPage = (number: number) => parseNetpbm(run('jbgtopbm', [`${JBIGKIT_DATA}/ccitt${number}.jbg`]));

export const sha256 = (data: ArrayBufferView) =>
  createHash('sha256')
    .update(new Uint8Array(data.buffer, data.byteOffset, data.byteLength))
    .digest('hex');

/** Size and pixels in one short string: comparing whole pages with toEqual takes minutes. */
export const fingerprint = ({ width, height, data }: { width: number; height: number; data: ArrayBufferView }) =>
  `${width}x${height} ${sha256(data)}`;
