import type { Lab } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { LayeredRaster, Overlay, Raster, Size } from '../../raster/raster.ts';
import type { CodedPage } from '../container.ts';
import type { CodingOptions } from '../options.ts';
import { LAYER_LIMITS } from './limits.ts';

export { WHITE } from '../../colour/lab.ts';
export const BLACK: Lab = [0, 0, 0];

/** Layers above these come in pairs: an even mask, then the odd image that it selects. */
export const LAYER = { background: 1, mask: 2, foreground: 3 } as const;

export const isMaskNumber = (number: number): boolean => number % 2 === 0;

export function layerName(number: number): string {
  const role = number === LAYER.background ? 'background' : isMaskNumber(number) ? 'mask' : 'foreground';
  return `layer ${number} (${role})`;
}

/** The numbers of the masks of all the pairs that these layers belong to, in the order of painting. */
export function pairsOf(layers: readonly { readonly number: number }[]): number[] {
  const masks = layers.map(({ number }) => number - (number % 2)).filter((number) => number >= LAYER.mask);
  return [...new Set(masks)].sort((a, b) => a - b);
}

/** In the order of T.44 Table 1. */
export const MASK_CODINGS = ['mh', 'mr', 'mmr', 'jbig'] as const;
export type MaskCoding = (typeof MASK_CODINGS)[number];

export interface LayerOptions extends CodingOptions {
  /** Where the mask is not JBIG2. The default is `jbig` in T.44, and in TIFF `mmr`, which ordinary viewers can show. */
  readonly maskCoding?: MaskCoding;
  /** The default is the lowest that holds the page. */
  readonly t44Mode?: 1 | 2 | 3;
  /** The most lines in a T.44 stripe. The default, 256, needs no negotiation. */
  readonly stripeLines?: number;
}

/** In page pixels. */
export interface Box extends Size {
  readonly left: number;
  readonly top: number;
}

export interface PlacedMask {
  readonly left: number;
  readonly top: number;
  readonly bitmap: Bitmap;
}

export interface LayerBytes {
  readonly name: string;
  readonly coding: string;
  readonly bytes: number;
}

/** Its `data` holds all its layers. */
export interface CodedLayers extends CodedPage {
  readonly layers: readonly LayerBytes[];
}

export const sameColour = (a: Lab, b: Lab): boolean => a.every((value, i) => value === b[i]);
export const isFlat = ({ paint }: Overlay): boolean => paint.pictures.length === 0;
export const wholeOf = ({ width, height }: Size): Box => ({ left: 0, top: 0, width, height });
export const boxOf = ({ left, top, bitmap }: PlacedMask): Box => ({ ...wholeOf(bitmap), left, top });

export function intersect(a: Box, b: Box): Box | undefined {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const width = Math.min(a.left + a.width, b.left + b.width) - left;
  const height = Math.min(a.top + a.height, b.top + b.height) - top;
  return width > 0 && height > 0 ? { left, top, width, height } : undefined;
}

export function surround(boxes: readonly Box[]): Box {
  const left = Math.min(...boxes.map((box) => box.left));
  const top = Math.min(...boxes.map((box) => box.top));
  const width = Math.max(...boxes.map((box) => box.left + box.width)) - left;
  return { left, top, width, height: Math.max(...boxes.map((box) => box.top + box.height)) - top };
}

export function contains(outer: Box, inner: Box): boolean {
  const common = intersect(outer, inner);
  return common?.width === inner.width && common.height === inner.height;
}

/** The page that a writer was given, without the overlays that show nothing. */
export function layersToWrite(raster: Raster, { coding }: CodingOptions): LayeredRaster {
  const refuse = (message: string): HuefaxError => new HuefaxError('usage', message);
  if (raster.kind !== 'layered') throw refuse(`the coding "${coding}" holds layers: separate the page first`);
  const { width, height, background, overlays } = raster;
  if (overlays.length > LAYER_LIMITS.overlays) {
    throw refuse(`a page holds at most ${LAYER_LIMITS.overlays} inks, not ${overlays.length}`);
  }
  if (overlays.some(({ mask }) => mask.width !== width || mask.height !== height)) {
    throw refuse('a mask is not the size of its page');
  }
  const pictures = [background, ...overlays.map(({ paint }) => paint)].flatMap((paint) => paint.pictures);
  if (pictures.some((box) => box.left < 0 || box.top < 0 || !intersect(box, wholeOf(raster)))) {
    throw refuse('a picture does not begin on its page');
  }
  return { ...raster, overlays: overlays.filter(({ mask }) => mask.data.some((byte) => byte !== 0)) };
}

/** What to call an overlay's mask and its paint. */
export function overlayNames(overlays: readonly Overlay[], overlay: Overlay): { mask: string; paint: string } {
  const alike = overlays.filter((other) => isFlat(other) === isFlat(overlay));
  const number = alike.length > 1 ? ` ${alike.indexOf(overlay) + 1}` : '';
  return { mask: (isFlat(overlay) ? 'ink' : 'mask') + number, paint: `foreground${number}` };
}

/** One line for each layer and coding, however many pieces it came in. */
export function sumLayers(pieces: readonly LayerBytes[]): LayerBytes[] {
  const sums = new Map<string, LayerBytes>();
  for (const { name, coding, bytes } of pieces) {
    const key = `${name} ${coding}`;
    sums.set(key, { name, coding, bytes: bytes + (sums.get(key)?.bytes ?? 0) });
  }
  return [...sums.values()];
}
