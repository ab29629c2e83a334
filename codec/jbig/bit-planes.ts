import { createBitmap, type Bitmap } from '../raster/bitmap.ts';
import { createSamples, type Samples, type Size } from '../raster/raster.ts';

// Eight pixels are turned at a time, as two words of four bytes with the leftmost pixel in the high byte.

/** Gathers bit 0 of each of a word's bytes into four bits. */
const gather = (word: number): number => Math.imul(word & 0x01010101, 0x10204080) >>> 28;
/** The reverse of `gather`. */
const scatter = (bits: number): number => Math.imul(bits, 0x00204081) & 0x01010101;

/** Fills up to eight planes from the byte of each sample that starts at bit `shift`. */
function splitByte(samples: Samples, shift: number, planes: readonly Bitmap[]): void {
  const [{ width, height, stride }] = planes;
  const rows = planes.map(({ data }) => data).reverse();
  // A copy of the line, so that there are whole words to read at its end. Storing in it drops the higher byte.
  const line = new Uint8Array(stride * 8);
  const words = new DataView(line.buffer);
  for (let y = 0; y < height; y++) {
    if (shift === 0) line.set(samples.subarray(y * width, (y + 1) * width));
    else for (let x = 0; x < width; x++) line[x] = samples[y * width + x] >> shift;
    for (let column = 0; column < stride; column++) {
      const left = words.getInt32(column * 8);
      const right = words.getInt32(column * 8 + 4);
      if ((left | right) === 0) continue;
      for (let bit = 0; bit < rows.length; bit++) {
        rows[bit][y * stride + column] = (gather(left >> bit) << 4) | gather(right >> bit);
      }
    }
  }
}

/** The reverse of `splitByte`. The byte at bit 0 must come first. */
function mergeByte(planes: readonly Bitmap[], shift: number, samples: Samples): void {
  const [{ width, height, stride }] = planes;
  const rows = planes.map(({ data }) => data);
  const line = new Uint8Array(stride * 8);
  const pixels = line.subarray(0, width);
  const words = new DataView(line.buffer);
  for (let y = 0; y < height; y++) {
    for (let column = 0; column < stride; column++) {
      let left = 0;
      let right = 0;
      for (let plane = 0; plane < rows.length; plane++) {
        const bits = rows[plane][y * stride + column];
        left = (left << 1) | scatter(bits >> 4);
        right = (right << 1) | scatter(bits & 0xf);
      }
      words.setInt32(column * 8, left);
      words.setInt32(column * 8 + 4, right);
    }
    if (shift === 0) samples.set(pixels, y * width);
    else for (let x = 0; x < width; x++) samples[y * width + x] |= line[x] << shift;
  }
}

/** The planes of samples of 1 to 16 bits, the most significant first. */
export function splitBitPlanes(samples: Samples, { width, height }: Size, depth: number): Bitmap[] {
  const planes = Array.from({ length: depth }, () => createBitmap(width, height));
  splitByte(samples, 0, planes.slice(-8));
  if (depth > 8) splitByte(samples, 8, planes.slice(0, -8));
  return planes;
}

export function mergeBitPlanes(planes: readonly Bitmap[]): Samples {
  const samples = createSamples(planes[0].width * planes[0].height, planes.length);
  mergeByte(planes.slice(-8), 0, samples);
  if (planes.length > 8) mergeByte(planes.slice(0, -8), 8, samples);
  return samples;
}

function xorInto({ data: target }: Bitmap, { data: source }: Bitmap): void {
  for (let i = 0; i < target.length; i++) target[i] ^= source[i];
}

/** Changes the planes in place, so that neighbouring values differ in one plane only (T.43 7.3.1.1). */
export function toGrayCode(planes: Bitmap[]): Bitmap[] {
  for (let i = planes.length - 1; i > 0; i--) xorInto(planes[i], planes[i - 1]);
  return planes;
}

/** Changes the planes in place. */
export function fromGrayCode(planes: Bitmap[]): Bitmap[] {
  for (let i = 1; i < planes.length; i++) xorInto(planes[i], planes[i - 1]);
  return planes;
}
