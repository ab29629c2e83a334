import type { Rgb } from '../../../codec/colour/lab.ts';
import { blur } from '../../../codec/page/filters.ts';
import type { Resolution, RgbRaster } from '../../../codec/raster/raster.ts';
import { seededRandom } from '../../support/pictures.ts';

/** In pixels at 200 dpi. */
export type Area = readonly [left: number, top: number, width: number, height: number];

export const BLACK: Rgb = [20, 20, 22];
export const WHITE: Rgb = [255, 255, 255];
export const RED: Rgb = [220, 45, 50];
export const BLUE: Rgb = [40, 60, 180];
export const PENCIL: Rgb = [165, 165, 168];
export const HIGHLIGHTER: Rgb = [255, 244, 80];
export const CREAM: Rgb = [244, 234, 205];

const LETTER_STROKES: Area[] = [
  [0, 0, 3, 18],
  [9, 0, 3, 18],
  [0, 0, 12, 3],
  [0, 8, 12, 3],
  [0, 15, 12, 3],
];

/** A page whose true inks are known: each drawing method returns the pixels that it covered. */
export class DrawnPage {
  readonly width: number;
  readonly height: number;
  private readonly dpi: Resolution;
  private readonly data: Uint8Array;
  private readonly random = seededRandom(7);

  constructor(paper: Rgb = WHITE, dpi: Resolution = { x: 200, y: 200 }) {
    this.dpi = dpi;
    this.width = Math.round(dpi.x * 3.2);
    this.height = Math.round(dpi.y * 2.4);
    this.data = new Uint8Array(this.width * this.height * 3).map((_, at) => paper[at % 3]);
  }

  pixels([left, top, width, height]: Area) {
    const column = (x: number) => Math.round((x * this.dpi.x) / 200);
    const row = (y: number) => Math.round((y * this.dpi.y) / 200);
    const pixels: number[] = [];
    for (let y = row(top); y < row(top + height); y++) {
      for (let x = column(left); x < column(left + width); x++) pixels.push(y * this.width + x);
    }
    return pixels;
  }

  fill(area: Area, colour: Rgb) {
    const pixels = this.pixels(area);
    for (const i of pixels) this.data.set(colour, i * 3);
    return pixels;
  }

  /** A transparent ink, as of a stamp or a highlighter. */
  overprint(area: Area, colour: Rgb) {
    const pixels = this.pixels(area);
    for (const i of pixels) colour.forEach((value, channel) => (this.data[i * 3 + channel] *= value / 255));
    return pixels;
  }

  /** A line of made-up letters, 18 pixels high and 17 apart. */
  write(left: number, top: number, letters: number, colour: Rgb) {
    const pixels = new Set<number>();
    for (let letter = 0; letter < letters; letter++) {
      if (letter % 6 === 5) continue;
      LETTER_STROKES.forEach(([x, y, width, height], stroke) => {
        if (stroke > 0 && this.random() < 0.45) return;
        for (const i of this.fill([left + letter * 17 + x, top + y, width, height], colour)) pixels.add(i);
      });
    }
    return [...pixels];
  }

  /** Smooth hills of colour, as in a photograph. */
  photograph(area: Area) {
    const pixels = this.pixels(area);
    for (const i of pixels) {
      const [x, y] = [i % this.width, Math.floor(i / this.width)];
      const light = 125 + 60 * Math.sin(x / 23 + Math.sin(y / 31)) + 35 * Math.cos(y / 17);
      this.data.set([light + 30 * Math.sin(y / 50), light, light + 30 * Math.cos(x / 60)], i * 3);
    }
    return pixels;
  }

  /** Blurs all that is drawn so far, as paper blurs what is printed on its back. */
  soften(reach: number) {
    for (let channel = 0; channel < 3; channel++) {
      const plane = this.data.filter((_, at) => at % 3 === channel);
      const once = blur(plane, this, { x: reach, y: reach });
      blur(once, this, { x: 1, y: 1 }).forEach((value, i) => (this.data[i * 3 + channel] = value));
    }
  }

  /** With soft edges, noise, light that falls by `shade` across the page, and red and blue a little out of register. */
  scan({ noise = 4, shade = 0.3, fringe = 0.1 } = {}): RgbRaster {
    const { width, height, dpi } = this;
    const random = seededRandom(11);
    const data = new Uint8ClampedArray(this.data.length);
    for (let at = 0; at < data.length; at++) {
      const near = (pixels: number) => this.data[at + pixels * 3] ?? this.data[at];
      const soft = 0.6 * near(0) + 0.1 * (near(-1) + near(1) + near(-width) + near(width));
      const shifted = soft + fringe * (near((at % 3) - 1) - near(0));
      const across = (((at / 3) % width) / width + at / data.length) / 2;
      data[at] = shifted * (1 - shade * across) + (random() + random() + random() - 1.5) * 2 * noise;
    }
    return { kind: 'rgb', width, height, dpi, data: new Uint8Array(data.buffer) };
  }

  render(): RgbRaster {
    return { kind: 'rgb', width: this.width, height: this.height, dpi: this.dpi, data: this.data.slice() };
  }
}

/** The share of the pixels for which `holds` is true. */
export const shareOf = (pixels: readonly number[], holds: (pixel: number) => boolean) =>
  pixels.filter(holds).length / pixels.length;

export function without(pixels: readonly number[], ...others: (readonly number[])[]) {
  const excluded = new Set(others.flat());
  return pixels.filter((pixel) => !excluded.has(pixel));
}

export const solid = (width: number, height: number, colour: Rgb): RgbRaster => ({
  kind: 'rgb',
  width,
  height,
  dpi: { x: 200, y: 200 },
  data: new Uint8Array(width * height * 3).map((_, at) => colour[at % 3]),
});

/** Patches of noise and of flat colour. */
export function randomPicture(width: number, height: number, seed: number): RgbRaster {
  const random = seededRandom(seed);
  const noise = [0, 6, 255][seed % 3];
  const patches = Array.from({ length: 12 }, () => random() * 255);
  const patchOf = (i: number) => (i % width > width / 3 ? 1 : 0) + (i > (width * height) / 4 ? 2 : 0);
  const picture = solid(width, height, WHITE);
  const data = picture.data.map((_, at) => patches[patchOf(Math.floor(at / 3)) * 3 + (at % 3)] + random() * noise);
  return { ...picture, data };
}
