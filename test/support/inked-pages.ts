import { deltaE2000 } from '../../codec/colour/difference.ts';
import { srgbToLab, type Rgb } from '../../codec/colour/lab.ts';
import { decodeJfif, encodeJfif } from '../../codec/jpeg/jfif.ts';
import { eachPixel, type Separation } from '../../codec/mrc/separation.ts';
import type { LayeredRaster, Paint, RgbRaster } from '../../codec/raster/raster.ts';
import { toRgb, toTone } from '../../codec/raster/to-srgb.ts';
import { BLACK, BLUE, DrawnPage, RED, type Area } from '../codec/page/drawn-page.ts';

export const GREEN: Rgb = [20, 130, 70];

/** A drawn page with more kinds of marks. Each method returns the pixels that it covered. */
export class InkedPage extends DrawnPage {
  /** Lines of words, each word in the next of the inks. Gives the pixels of each ink. */
  paragraph(top: number, lines: number, inks: readonly Rgb[] = [BLACK]) {
    const pixels = inks.map((): number[] => []);
    for (let word = 0; word < lines * 5; word++) {
      const ink = (word + Math.floor(word / 5) * 2) % inks.length;
      pixels[ink].push(...this.write(40 + (word % 5) * 108, top + Math.floor(word / 5) * 32, 5, inks[ink]));
    }
    return pixels;
  }

  /** A wavy line, as of a chart or a pen. */
  curve([left, top, width, height]: Area, thickness: number, colour: Rgb) {
    const rowAt = (x: number) => Math.round(top + (height / 2) * (1 + Math.sin(x / 19)));
    return Array.from({ length: width }, (_, x) => {
      const [from, to] = [rowAt(x), rowAt(x + 1)];
      return this.fill([left + x, Math.min(from, to), 1, Math.abs(to - from) + thickness], colour);
    }).flat();
  }

  /** A picture printed in black dots, 40 to the inch. */
  halftone(area: Area) {
    const [left, top, width, height] = area;
    for (let y = 0; y < height; y += 5) {
      for (let x = 0; x < width; x += 5) {
        const side = Math.round(3 + Math.sin(x / 40) * Math.cos(y / 30));
        this.fill([left + x, top + y, side, side], BLACK);
      }
    }
    return this.pixels(area);
  }
}

export function colouredText() {
  const page = new InkedPage();
  const inks = [BLACK, RED, BLUE, GREEN];
  return { page, inks, pixels: page.paragraph(30, 13, inks) };
}

/** For each pixel, the tag that shows there, or undefined. */
export function tagsOf({ width, height, instances }: Separation) {
  const tags = new Array<number | undefined>(width * height);
  for (const instance of instances) eachPixel(instance, width, (pixel) => (tags[pixel] = instance.tag));
  return tags;
}

/** What the far end sees, once the pictures have been through JPEG. */
export function received(layers: LayeredRaster): RgbRaster {
  const coded = (paint: Paint): Paint => ({
    ...paint,
    pictures: paint.pictures.map((picture) => ({
      ...picture,
      raster: decodeJfif(encodeJfif(toTone(picture.raster), picture.jpeg)),
    })),
  });
  const overlays = layers.overlays.map((overlay) => ({ ...overlay, paint: coded(overlay.paint) }));
  return toRgb({ ...layers, background: coded(layers.background), overlays });
}

export const colourAt = ({ data }: RgbRaster, pixel: number): Rgb => [
  data[pixel * 3],
  data[pixel * 3 + 1],
  data[pixel * 3 + 2],
];

export const difference = (one: Rgb, other: Rgb) => deltaE2000(srgbToLab(one), srgbToLab(other));
