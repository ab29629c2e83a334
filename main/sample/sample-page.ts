import type * as Skia from '@napi-rs/canvas';
import { encodePng } from '../../codec/formats/png.ts';
import type { RgbRaster } from '../../codec/raster/raster.ts';
import { once, readPackageFile } from '../import/packages.ts';
import { apart, fillBox, FONT_FILES, type Context } from './drawing.ts';
import { A4, drawLetter, PHOTO, STAMP_CENTRE } from './letter.ts';
import { drawStamp } from './marks.ts';
import { paintPhoto } from './photo.ts';

const DPI = 300;
const SCALE = DPI / 72;
/** In points: a square that holds the stamp at any angle. */
const STAMP_SIDE = 180;

const toPixels = (points: number): number => Math.round(points * SCALE);

const loadSkia = once(async (): Promise<typeof Skia> => {
  const skia = await import('@napi-rs/canvas');
  for (const [name, path] of Object.entries(FONT_FILES)) skia.GlobalFonts.register(readPackageFile(path), name);
  return skia;
});

function pressStamp(skia: typeof Skia, page: Context): void {
  const side = toPixels(STAMP_SIDE);
  const layer = skia.createCanvas(side, side);
  const context = layer.getContext('2d');
  context.setTransform(SCALE, 0, 0, SCALE, side / 2, side / 2);
  drawStamp(context);
  page.globalCompositeOperation = 'multiply';
  page.globalAlpha = 0.9;
  page.drawImage(layer, toPixels(STAMP_CENTRE.x) - side / 2, toPixels(STAMP_CENTRE.y) - side / 2);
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

/** The built-in sample letter, as a PNG of A4 at 300 dpi. */
export async function drawSamplePage(): Promise<Uint8Array> {
  const skia = await loadSkia();
  const [width, height] = [toPixels(A4.width), toPixels(A4.height)];
  const page = skia.createCanvas(width, height).getContext('2d');
  fillBox(page, { x: 0, y: 0, width, height }, 'white');
  apart(page, () => {
    page.scale(SCALE, SCALE);
    drawLetter(page);
  });
  const photo = {
    x: toPixels(PHOTO.x),
    y: toPixels(PHOTO.y),
    width: toPixels(PHOTO.width),
    height: toPixels(PHOTO.height),
  };
  paintPhoto(page, photo);
  pressStamp(skia, page);
  return encodePng(toRaster(page, width, height), 1);
}
