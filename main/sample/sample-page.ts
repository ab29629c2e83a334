import type * as Skia from '@napi-rs/canvas';
import { encodePng } from '../../codec/formats/png.ts';
import { once } from '../../codec/once.ts';
import type { RgbRaster } from '../../codec/raster/raster.ts';
import { readPackageFile } from '../import/packages.ts';
import { apart, fillBox, FONT_FILES, type Context } from './drawing.ts';
import { A4, drawLetter, PHOTO, STAMP_CENTRE } from './letter.ts';
import { drawStamp } from './marks.ts';
import { paintPhoto } from './photo.ts';

const DPI = 300;
/** In points: a square that holds the stamp at any angle. */
const STAMP_SIDE = 180;

export const loadSkia = once(async (): Promise<typeof Skia> => {
  const skia = await import('@napi-rs/canvas');
  for (const [name, path] of Object.entries(FONT_FILES)) skia.GlobalFonts.register(readPackageFile(path), name);
  return skia;
});

const toPixels = (points: number, dpi: number): number => Math.round(points * (dpi / 72));

/** `page` is in pixels, and `centre` in points. */
export function pressStamp(skia: typeof Skia, page: Context, dpi: number, centre: { x: number; y: number }): void {
  const side = toPixels(STAMP_SIDE, dpi);
  const layer = skia.createCanvas(side, side);
  const context = layer.getContext('2d');
  context.setTransform(dpi / 72, 0, 0, dpi / 72, side / 2, side / 2);
  drawStamp(context);
  apart(page, () => {
    page.globalCompositeOperation = 'multiply';
    page.globalAlpha = 0.9;
    page.drawImage(layer, toPixels(centre.x, dpi) - side / 2, toPixels(centre.y, dpi) - side / 2);
  });
}

function toRaster(page: Context, width: number, height: number): RgbRaster {
  const rgba = page.getImageData(0, 0, width, height).data;
  const data = new Uint8Array(width * height * 3);
  for (let source = 0, target = 0; target < data.length; source += 4, target += 3) {
    data[target] = rgba[source];
    data[target + 1] = rgba[source + 1];
    data[target + 2] = rgba[source + 2];
  }
  return { kind: 'rgb', width, height, dpi: { x: DPI, y: DPI }, data };
}

/** A white sheet of A4, with what `draw` puts on it in points. */
export function drawOnA4(skia: typeof Skia, dpi: number, draw: (context: Context) => void): Skia.Canvas {
  const canvas = skia.createCanvas(toPixels(A4.width, dpi), toPixels(A4.height, dpi));
  const page = canvas.getContext('2d');
  fillBox(page, { x: 0, y: 0, width: canvas.width, height: canvas.height }, 'white');
  apart(page, () => {
    page.scale(dpi / 72, dpi / 72);
    draw(page);
  });
  return canvas;
}

export function drawLetterSheet(skia: typeof Skia, dpi: number): Skia.Canvas {
  const canvas = drawOnA4(skia, dpi, drawLetter);
  const [x, y, width, height] = [PHOTO.x, PHOTO.y, PHOTO.width, PHOTO.height].map((points) => toPixels(points, dpi));
  paintPhoto(canvas.getContext('2d'), { x, y, width, height });
  pressStamp(skia, canvas.getContext('2d'), dpi, STAMP_CENTRE);
  return canvas;
}

/** The built-in sample letter, as a PNG of A4 at 300 dpi. */
export async function drawSamplePage(): Promise<Uint8Array> {
  const canvas = drawLetterSheet(await loadSkia(), DPI);
  return encodePng(toRaster(canvas.getContext('2d'), canvas.width, canvas.height), 1);
}
