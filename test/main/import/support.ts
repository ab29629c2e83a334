import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { HuefaxError } from '../../../codec/errors.ts';
import { unpackBitmap } from '../../../codec/raster/bitmap.ts';
import type { Raster, Size } from '../../../codec/raster/raster.ts';
import { openSource } from '../../../main/import/open.ts';
import { run, shared } from '../../support/outside.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

export const ordinary = (name = '') => shared('corpus/ordinary', name);
/** Debian's libgs-common. */
export const profile = (name: string) => `/usr/share/color/icc/ghostscript/${name}.icc`;

/** Its name has no ending, so only its content can say what it is. */
export function saved(data: Uint8Array | string) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, data);
  return path;
}

export async function open(file: string | Uint8Array, password?: string) {
  const source = await openSource({ path: typeof file === 'string' ? file : saved(file), name: 'its-name', password });
  onTestFinished(() => source.close());
  return source;
}

export async function firstPage(file: string | Uint8Array, size?: Size) {
  const source = await open(file);
  return { container: source.container, facts: { ...source.pages[0] }, raster: (await source.decode(0, size)).raster };
}

/** The error from opening the file and decoding all its pages. */
export async function refusal(file: string | Uint8Array, password?: string) {
  try {
    const source = await open(file, password);
    for (let i = 0; i < source.pages.length; i++) await source.decode(i);
  } catch (error) {
    expect(error).toBeInstanceOf(HuefaxError);
    expect((error as Error).message).not.toMatch(/its-name|huefax-test|\n/);
    return error as HuefaxError;
  }
  throw new Error('the file was not refused');
}

/** Runs ImageMagick with these space-separated arguments. `input` is read as "-". */
export const magick = (args: string, input?: Uint8Array) =>
  Buffer.from(run('convert', `-limit thread 1 +dither ${args}`.split(' '), input));

/** A picture with no symmetry, of a width that fills no whole byte. */
export const CARD =
  '-size 61x40 gradient:#e02020-#2040d0' +
  ' ( -size 20x10 xc:#10c040 ) -geometry +4+3 -composite ( -size 9x17 xc:white ) -geometry +45+20 -composite -depth 8';

export interface Pixels extends Size {
  readonly data: Uint8Array;
}

/** As ImageMagick decodes the file. */
export const magickPixels = (file: Uint8Array, steps = '-auto-orient', format = ''): Pixels =>
  parseNetpbm(
    magick(`${format}-[0] ${steps} -background white -alpha remove -depth 8 -type truecolor -strip ppm:-`, file),
  );

export function rgbOf(raster: Raster): Pixels {
  const { width, height } = raster;
  if (raster.kind === 'rgb') return raster;
  if (raster.kind !== 'grey' && raster.kind !== 'bilevel') throw new Error(`unexpected ${raster.kind} raster`);
  const grey = raster.kind === 'grey' ? raster.data : unpackBitmap(raster, 255, 0);
  const data = new Uint8Array(grey.length * 3);
  for (let i = 0; i < grey.length; i++) data[3 * i] = data[3 * i + 1] = data[3 * i + 2] = grey[i];
  return { width, height, data };
}

/** The mean difference of a sample, out of 255. */
export function difference(raster: Raster, expected: Pixels) {
  const { width, height, data } = rgbOf(raster);
  expect([width, height, data.length]).toEqual([expected.width, expected.height, expected.data.length]);
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += Math.abs(data[i] - expected.data[i]);
  return sum / data.length;
}

export function pixelAt(raster: Raster, x: number, y: number) {
  const start = 3 * (y * raster.width + x);
  return [...rgbOf(raster).data.subarray(start, start + 3)];
}

export type ColourTest = (r: number, g: number, b: number) => boolean;
export const isDark: ColourTest = (r, g, b) => r + g + b < 384;
export const isYellow: ColourTest = (r, g, b) => r > 220 && g > 220 && b < 130;
export const isRed: ColourTest = (r, g, b) => r > 180 && g < 90 && b < 90;
export const isBlue: ColourTest = (r, g, b) => b > 140 && b > r + 70 && b > g + 30;

/** How many pixels pass, within a box given in pixels. */
export function countPixels(
  raster: Raster,
  passes: ColourTest,
  [left, top, right, bottom] = [0, 0, raster.width, raster.height],
) {
  const { width, data } = rgbOf(raster);
  let count = 0;
  for (let y = top; y < bottom; y++) {
    for (let i = 3 * (y * width + left); i < 3 * (y * width + right); i += 3) {
      if (passes(data[i], data[i + 1], data[i + 2])) count++;
    }
  }
  return count;
}

/** An EXIF block in a JPEG's APP1 segment, put in after the JPEG's first marker. */
export function withExif(jpeg: Buffer, orientation: number, [x, y] = [0, 0]) {
  const words = (...values: number[]) => values.map((value) => value.toString(16).padStart(8, '0')).join('');
  const entries = words(0x01120003, 1, orientation << 16, 0x011a0005, 1, 50, 0x011b0005, 1, 58);
  const tiff = Buffer.from(`4d4d002a000000080003${entries}${words(0, x, 1, y, 1)}`, 'hex');
  const header = Buffer.from([0xff, 0xe1, 0, tiff.length + 8, ...Buffer.from('Exif\0\0')]);
  return Buffer.concat([jpeg.subarray(0, 2), header, tiff, jpeg.subarray(2)]);
}

export function expectNear(pixel: number[], expected: readonly number[], allowed: number) {
  expect(
    Math.max(...pixel.map((value, i) => Math.abs(value - expected[i]))),
    `${pixel} against ${expected}`,
  ).toBeLessThanOrEqual(allowed);
}
