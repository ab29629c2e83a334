import { asRgb } from '../page/planes.ts';
import type { RgbRaster, Size, ToneRaster } from '../raster/raster.ts';
import { resampleByArea } from '../raster/resample.ts';
import { blotsOf, lengthOf, type Blot } from './blots.ts';
import type { Outline } from './edges.ts';
import { insetIn, MM_AN_INCH, tonesOf, type Corners, type Point } from './measures.ts';

/** A small copy of a scan or photograph, in which the sheet is looked for. Its pixels are square. */
export interface Scene extends Size {
  readonly rgb: RgbRaster;
  readonly tones: Uint8Array;
  readonly pixelsAMm: number;
  /** What `outlineMask` needs. */
  readonly lengths: { readonly rim: number; readonly slack: number; readonly shortest: number };
}

export interface FoundSheet extends Outline {
  /** Parts of the sheet beyond its sides, such as a tab or a sticky note. */
  readonly overhang: readonly Point[];
}

const PIXELS_A_MM = 2.5;
const MOST_PIXELS = 800_000;
const SMALLEST_THING_MM = 1.8;
/** A shadow or a curl goes no further from the sheet's edge, and the rim of the glass no further from the frame. */
export const FRINGE_MM = 3;

export function sceneOf(raster: ToneRaster): Scene {
  const own = raster.dpi.x / MM_AN_INCH;
  const scale = Math.min(1, PIXELS_A_MM / own, Math.sqrt(MOST_PIXELS / (raster.width * raster.height)));
  const [width, height] = [raster.width, raster.height].map((length) => Math.ceil(length * scale));
  const rgb = asRgb(resampleByArea(raster, { width, height }));
  const pixelsAMm = own * scale;
  const lengths = { rim: Math.ceil(0.7 * pixelsAMm), slack: Math.max(1.2, 0.6 * pixelsAMm), shortest: 15 * pixelsAMm };
  return { width, height, rgb, tones: tonesOf(rgb), pixelsAMm, lengths };
}

export const pointOf = ({ width }: Size, pixel: number): Point => [
  (pixel % width) + 0.5,
  Math.floor(pixel / width) + 0.5,
];

export function isByFrame({ width, height, pixelsAMm }: Scene, pixel: number): boolean {
  const [x, y] = [pixel % width, Math.floor(pixel / width)];
  return Math.min(x, y, width - 1 - x, height - 1 - y) < FRINGE_MM * pixelsAMm;
}

/** The blots of a mask, largest first, without dust or what only lines the frame. */
export function thingsIn(scene: Scene, mask: Uint8Array): Blot[] {
  return blotsOf(mask, scene)
    .filter((blot) => lengthOf(blot) >= SMALLEST_THING_MM * scene.pixelsAMm)
    .filter(({ pixels }) => !pixels.every((pixel) => isByFrame(scene, pixel)))
    .sort((a, b) => b.pixels.length - a.pixels.length);
}

export function maskOfThings({ width, height }: Size, things: readonly Blot[]): Uint8Array {
  const mask = new Uint8Array(width * height);
  for (const { pixels } of things) for (const pixel of pixels) mask[pixel] = 1;
  return mask;
}

/** Those of a thing's pixels that are clearly off the sheet. */
export function beyond(scene: Scene, corners: Corners, { pixels }: Blot): Point[] {
  const inset = insetIn(corners);
  const { width, pixelsAMm } = scene;
  const isOff = (pixel: number): boolean => inset(pixel % width, pixel / width) < -FRINGE_MM * pixelsAMm;
  return [...pixels.filter((pixel) => isOff(pixel) && !isByFrame(scene, pixel))].map((pixel) => pointOf(scene, pixel));
}

/** A sample of the pixels that lie between these distances inside the sheet. Negative distances are outside it. */
export function pixelsWithin({ width, height }: Size, corners: Corners, from: number, to: number): number[] {
  const inset = insetIn(corners);
  const pixels: number[] = [];
  for (let y = 1; y < height; y += 3) {
    for (let x = y % 2; x < width; x += 3) {
      const distance = inset(x + 0.5, y + 0.5);
      if (distance >= from && distance < to) pixels.push(y * width + x);
    }
  }
  return pixels;
}

export const shareOf = <Item>(items: readonly Item[], holds: (item: Item) => boolean): number =>
  items.filter(holds).length / Math.max(1, items.length);

export const countSeen = ({ seen }: Outline): number => seen.filter(Boolean).length;
