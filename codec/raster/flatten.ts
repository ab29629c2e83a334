import { labToSrgb } from '../colour/lab.ts';
import type { Bitmap } from './bitmap.ts';
import type { FlatRaster, LayeredRaster, LayerPicture, Paint, RgbRaster } from './raster.ts';

/** Where a page pixel's centre falls between two of a picture's pixels. */
function between(offset: number, covered: number, count: number): [first: number, second: number, share: number] {
  const position = Math.max(0, Math.min(count - 1, ((offset + 0.5) * count) / covered - 0.5));
  const first = Math.floor(position);
  return [first, Math.min(first + 1, count - 1), position - first];
}

const isShown = (mask: Bitmap | undefined, x: number, y: number): boolean =>
  !mask || (mask.data[y * mask.stride + (x >> 3)] & (0x80 >> (x & 7))) !== 0;

/** Interpolated, as viewers show a coarse picture. T.44 leaves the method to the receiver. */
function paintPicture(page: RgbRaster, mask: Bitmap | undefined, place: LayerPicture, picture: RgbRaster): void {
  const right = Math.min(page.width, place.left + place.width);
  const bottom = Math.min(page.height, place.top + place.height);
  const columns = Array.from({ length: Math.max(0, right - place.left) }, (_, x) =>
    between(x, place.width, picture.width),
  );
  const row = new Float32Array(picture.width * 3);
  for (let y = place.top; y < bottom; y++) {
    const [upper, lower, down] = between(y - place.top, place.height, picture.height);
    for (let i = 0; i < row.length; i++) {
      row[i] = picture.data[upper * row.length + i] * (1 - down) + picture.data[lower * row.length + i] * down;
    }
    for (let x = place.left; x < right; x++) {
      if (!isShown(mask, x, y)) continue;
      const column = columns[x - place.left];
      for (let channel = 0; channel < 3; channel++) {
        const first = row[column[0] * 3 + channel];
        page.data[(y * page.width + x) * 3 + channel] =
          first + (row[column[1] * 3 + channel] - first) * column[2] + 0.5;
      }
    }
  }
}

function paintColour({ width, height, data }: RgbRaster, mask: Bitmap | undefined, paint: Paint): void {
  const [r, g, b] = labToSrgb(paint.colour);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (mask?.data[y * mask.stride + (x >> 3)] === 0) x |= 7;
      else if (isShown(mask, x, y)) {
        const at = (y * width + x) * 3;
        data[at] = r;
        data[at + 1] = g;
        data[at + 2] = b;
      }
    }
  }
}

/** `rgbOf` is passed in because it in turn flattens layered pages. */
export function flatten(layers: LayeredRaster, rgbOf: (raster: FlatRaster) => RgbRaster): RgbRaster {
  const { width, height, dpi, background, overlays } = layers;
  const page: RgbRaster = { kind: 'rgb', width, height, dpi, data: new Uint8Array(width * height * 3) };
  for (const { mask, paint } of [{ mask: undefined, paint: background }, ...overlays]) {
    paintColour(page, mask, paint);
    for (const picture of paint.pictures) paintPicture(page, mask, picture, rgbOf(picture.raster));
  }
  return page;
}
