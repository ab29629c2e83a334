import { labToSrgb } from '../colour/lab.ts';
import { indicesFrom } from '../simd/planes.ts';
import { kernels, put, reserve, take } from '../simd/scratch.ts';
import type { Bitmap } from './bitmap.ts';
import type { FlatRaster, LayeredRaster, LayerPicture, Paint, RgbRaster } from './raster.ts';

/** Where a page pixel's centre falls among a picture's pixels. */
const placeOf = (offset: number, covered: number, count: number): number =>
  Math.max(0, Math.min(count - 1, ((offset + 0.5) * count) / covered - 0.5));

/** Copies a row of colours, which begins at `left`, to the page wherever the mask is set. */
function paintThrough(page: RgbRaster, { stride, data }: Bitmap, y: number, left: number, row: Uint8Array): void {
  const right = left + row.length / 3;
  const pixels = page.data;
  for (let column = left >> 3; column * 8 < right; column++) {
    for (let bits = data[y * stride + column]; bits !== 0; bits &= bits - 1) {
      const x = column * 8 + Math.clz32(bits & -bits) - 24;
      if (x < left || x >= right) continue;
      const from = (x - left) * 3;
      const to = (y * page.width + x) * 3;
      pixels[to] = row[from];
      pixels[to + 1] = row[from + 1];
      pixels[to + 2] = row[from + 2];
    }
  }
}

/** Interpolated, as viewers show a coarse picture. T.44 leaves the method to the receiver. */
function paintPicture(page: RgbRaster, mask: Bitmap | undefined, place: LayerPicture, picture: RgbRaster): void {
  const count = Math.min(page.width - place.left, place.width);
  if (count <= 0) return;
  // For each column: the picture's pixel before it, and how far it lies towards the next.
  const firsts = new Int32Array(2 * count);
  const shares = new Float32Array(firsts.buffer);
  for (let x = 0; x < count; x++) {
    const position = placeOf(x, place.width, picture.width);
    firsts[2 * x] = position;
    shares[2 * x + 1] = position % 1;
  }
  const row = new Uint8Array(count * 3);
  const stride = picture.width * 3;
  const [upper, lower, places, line, to] = reserve(stride, stride, 8 * count, 16 * picture.width, row.length);
  put(places, firsts);
  for (let y = place.top; y < Math.min(page.height, place.top + place.height); y++) {
    const position = placeOf(y - place.top, place.height, picture.height);
    put(upper, picture.data, Math.floor(position) * stride, stride);
    put(lower, picture.data, Math.ceil(position) * stride, stride);
    kernels().stretch(count, upper, lower, position % 1, picture.width, places, line, to);
    take(to, row);
    if (mask) paintThrough(page, mask, y, place.left, row);
    else page.data.set(row, (y * page.width + place.left) * 3);
  }
}

function paintColour({ width, height, data }: RgbRaster, mask: Bitmap | undefined, paint: Paint): void {
  const colour = labToSrgb(paint.colour);
  const [r, g, b] = colour;
  if (!mask) {
    const row = new Uint8Array(width * 3).map((_, at) => colour[at % 3]);
    for (let y = 0; y < height; y++) data.set(row, y * row.length);
    return;
  }
  const inked = indicesFrom(mask.data);
  for (let i = 0; i < inked.length; i++) {
    const y = (inked[i] / mask.stride) | 0;
    const start = y * width + (inked[i] - y * mask.stride) * 8;
    for (let bits = mask.data[inked[i]]; bits !== 0; bits &= bits - 1) {
      const at = (start + Math.clz32(bits & -bits) - 24) * 3;
      data[at] = r;
      data[at + 1] = g;
      data[at + 2] = b;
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
