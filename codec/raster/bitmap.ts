import { kernels, put, reserve, take } from '../simd/scratch.ts';

/** One bit a pixel, 1 for black, leftmost pixel in the high bit. The spare bits that end a row are always 0. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** Bytes a row: always `strideOf(width)`. */
  readonly stride: number;
  readonly data: Uint8Array;
}

export function strideOf(width: number): number {
  return Math.ceil(width / 8);
}

export function createBitmap(width: number, height: number): Bitmap {
  const stride = strideOf(width);
  // One size that V8 holds as a fraction, whole though it is, would slow every bitmap from then on.
  return { width: width | 0, height: height | 0, stride: stride | 0, data: new Uint8Array(stride * height) };
}

/** Pixels outside the bitmap are white. */
export function getPixel(bitmap: Bitmap, x: number, y: number): number {
  if (x < 0 || y < 0 || x >= bitmap.width || y >= bitmap.height) return 0;
  return (bitmap.data[y * bitmap.stride + (x >> 3)] >> (7 - (x & 7))) & 1;
}

export function setPixel(bitmap: Bitmap, x: number, y: number): void {
  bitmap.data[y * bitmap.stride + (x >> 3)] |= 0x80 >> (x & 7);
}

/** Restores the rule on spare bits after whole bytes were written. */
export function clearSpareBits({ width, height, stride, data }: Bitmap): void {
  if (width % 8 === 0) return;
  const kept = 0xff00 >> (width % 8);
  for (let y = 1; y <= height; y++) data[y * stride - 1] &= kept;
}

export function invertInPlace(bitmap: Bitmap): void {
  const { data } = bitmap;
  for (let i = 0; i < data.length; i++) data[i] ^= 0xff;
  clearSpareBits(bitmap);
}

/** One byte a pixel: `white` or `black`. */
export function unpackBitmap({ width, height, stride, data }: Bitmap, white = 0, black = 1): Uint8Array {
  const pixels = new Uint8Array(width * height).fill(white);
  for (let y = 0; y < height; y++) {
    for (let column = 0; column < stride; column++) {
      const start = y * width + column * 8;
      for (let bits = data[y * stride + column]; bits !== 0; bits &= bits - 1) {
        pixels[start + Math.clz32(bits & -bits) - 24] = black;
      }
    }
  }
  return pixels;
}

const PACKED_ROWS = 16;

/** Black wherever a pixel has any bit of `mask`. */
export function packBitmap(pixels: Uint8Array | Uint16Array, width: number, height: number, mask = 0xffff): Bitmap {
  const bitmap = createBitmap(width, height);
  const { stride, data } = bitmap;
  if (pixels instanceof Uint8Array) {
    const [from, to] = reserve(PACKED_ROWS * width, PACKED_ROWS * stride);
    for (let y = 0; y < height; y += PACKED_ROWS) {
      put(from, pixels, y * width, PACKED_ROWS * width);
      kernels().pack(Math.min(PACKED_ROWS, height - y), from, to, width, mask);
      take(to, data, y * stride, PACKED_ROWS * stride);
    }
    clearSpareBits(bitmap);
    return bitmap;
  }
  for (let y = 0, source = 0; y < height; y++) {
    for (let x = 0; x < width; x++, source++) {
      if ((pixels[source] & mask) !== 0) data[y * stride + (x >> 3)] |= 0x80 >> (x & 7);
    }
  }
  return bitmap;
}
