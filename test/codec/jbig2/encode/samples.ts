/** Pages for the encoder's tests, and ways to look at what it makes. */
import { createRequire } from 'node:module';
import { createCanvas, GlobalFonts } from '@napi-rs/canvas';
import { drawBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { openJbig2 } from '../../../../codec/jbig2/decode.ts';
import { regionKindOf } from '../../../../codec/jbig2/model.ts';
import { readFileSegments } from '../../../../codec/jbig2/read/segments.ts';
import { createBitmap, setPixel, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import { errorDiffusion, orderedDither, photographTones } from '../../../support/halftones.ts';
import { fingerprint, seededRandom } from '../../../support/pictures.ts';

const { resolve } = createRequire(import.meta.url);
GlobalFonts.registerFromPath(
  resolve('@fontsource/source-serif-4/files/source-serif-4-latin-400-normal.woff2'),
  'serif4',
);
GlobalFonts.registerFromPath(resolve('@fontsource/source-sans-3/files/source-sans-3-latin-400-normal.woff2'), 'sans3');

export interface Print {
  /** The type's size in pixels. */
  size?: number;
  font?: 'serif4' | 'sans3';
  /** Of a scanner, as a share of black. With none, letters also fall on whole pixels, and so recur exactly. */
  noise?: number;
  seed?: number;
}

export function printLetters(
  width: number,
  height: number,
  letters: { text: string; x: number; y: number }[],
  print: Print,
) {
  const { size = 26, font = 'serif4', noise = 0, seed = 1 } = print;
  const random = seededRandom(seed);
  const context = createCanvas(width, height).getContext('2d');
  context.font = `${size}px ${font}`;
  for (const { text, x, y } of letters) {
    context.fillText(text, noise > 0 ? x + random() : Math.round(x), noise > 0 ? y + random() * 0.7 : Math.round(y));
  }
  const { data } = context.getImageData(0, 0, width, height);
  const bitmap = createBitmap(width, height);
  for (let i = 0; i < width * height; i++) {
    const ink = data[i * 4 + 3] / 255;
    if (ink > 0 && ink + (random() - random()) * noise > 0.45) setPixel(bitmap, i % width, Math.floor(i / width));
  }
  return bitmap;
}

/** Lines of nonsense that run off every edge of the page. */
export function textPage(width: number, height: number, print: Print = {}) {
  const { size = 26, seed = 1 } = print;
  const random = seededRandom(seed + 99);
  const alphabet = 'eeettaaooiinnsshrdlucmfwypgbv,.T68     ';
  const letters = [];
  for (let y = size / 3; y < height + size; y += size * 1.3) {
    for (let x = -4; x < width;) {
      const text = alphabet[Math.floor(random() * alphabet.length)];
      letters.push({ text, x, y });
      x += size * ('mw'.includes(text) ? 0.9 : 'ilt,. '.includes(text) ? 0.36 : 0.6);
    }
  }
  return printLetters(width, height, letters, print);
}

export function noisePage(width: number, height: number, share: number, seed = 1) {
  const random = seededRandom(seed);
  const bitmap = createBitmap(width, height);
  for (let left = width * height * share; left > 0; left--) {
    setPixel(bitmap, Math.floor(random() * width), Math.floor(random() * height));
  }
  return bitmap;
}

/** Scanned print round a picture that has a halftone grid and one that has none. */
export function mixedPage() {
  const page = textPage(900, 1100, { noise: 0.3 });
  drawBitmap(page, orderedDither(480, 400, photographTones(1), 8), 35, 101, 'replace');
  drawBitmap(page, errorDiffusion(300, 260, photographTones(2)), 580, 700, 'replace');
  return page;
}

export const decodeAll = (file: Uint8Array) => openJbig2(file).pages.map((page) => page.decode().bitmap);
export const fingerprints = (pages: readonly Bitmap[]) => pages.map(fingerprint);
export const segmentsOf = (file: Uint8Array) => readFileSegments(file).segments;
export const regionKindsOf = (segments: readonly { type: number }[]) =>
  [...new Set(segments.flatMap(({ type }) => regionKindOf(type) ?? []))].sort();
