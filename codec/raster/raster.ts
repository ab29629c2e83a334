import type { Lab } from '../colour/lab.ts';
import type { LabSpace } from '../colour/t42.ts';
import type { Bitmap } from './bitmap.ts';

/** Pixels an inch. Fax pixels are often not square. */
export interface Resolution {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

interface RasterBase extends Size {
  readonly dpi: Resolution;
}

/** One sample a pixel; 16-bit storage only where the values need it. */
export type Samples = Uint8Array | Uint16Array;

export interface BilevelRaster extends RasterBase, Bitmap {
  readonly kind: 'bilevel';
}

/** One sRGB byte a pixel. */
export interface GreyRaster extends RasterBase {
  readonly kind: 'grey';
  readonly data: Uint8Array;
}

/** Three sRGB bytes a pixel. */
export interface RgbRaster extends RasterBase {
  readonly kind: 'rgb';
  readonly data: Uint8Array;
}

export interface IndexedRaster extends RasterBase {
  readonly kind: 'indexed';
  readonly data: Samples;
  readonly palette: readonly Lab[];
}

/** T.42 samples: a plane for L* alone, or one each for L*, a* and b*. */
export interface LabRaster extends RasterBase {
  readonly kind: 'lab';
  readonly planes: readonly Samples[];
  /** Bits a sample, for each plane. */
  readonly depths: readonly number[];
  readonly space: LabSpace;
}

export type Primaries = 'rgb' | 'cmy' | 'cmyk';

/** One bit a primary (T.43 6.2.1), a byte a pixel, with the first-named primary in the highest bit used. */
export interface PrimariesRaster extends RasterBase {
  readonly kind: 'primaries';
  readonly primaries: Primaries;
  readonly data: Uint8Array;
}

export type ToneRaster = GreyRaster | RgbRaster;
export type FlatRaster = BilevelRaster | ToneRaster | IndexedRaster | LabRaster | PrimariesRaster;

/** A picture stretched over a rectangle of page pixels, which is a whole multiple of its size and may overhang the page. */
export interface LayerPicture extends Size {
  readonly left: number;
  readonly top: number;
  readonly raster: FlatRaster;
  /** How it is to be coded as JPEG, where it has not been yet. */
  readonly jpeg?: { readonly quality: number; readonly subsampling: '4:1:1' | '2:1:1' | '1:1:1' };
}

/** What a layer shows: its pictures, in order, and its colour wherever there is none. */
export interface Paint {
  readonly colour: Lab;
  readonly pictures: readonly LayerPicture[];
}

/** Paint that shows where a mask, the size of the page, is 1. With no pictures it is a flat ink. */
export interface Overlay {
  readonly mask: Bitmap;
  readonly paint: Paint;
}

/** Mixed raster content (T.44): overlays painted in order on a background. */
export interface LayeredRaster extends RasterBase {
  readonly kind: 'layered';
  readonly background: Paint;
  readonly overlays: readonly Overlay[];
}

export type Raster = FlatRaster | LayeredRaster;

export const STANDARD_DPI: Resolution = { x: 204, y: 98 };
export const FINE_DPI: Resolution = { x: 204, y: 196 };
export const COLOUR_DPI: Resolution = { x: 200, y: 200 };

export function bilevelRaster({ width, height, stride, data }: Bitmap, dpi: Resolution): BilevelRaster {
  return { kind: 'bilevel', width, height, stride, data, dpi };
}

export function createSamples(count: number, bits: number): Samples {
  return bits > 8 ? new Uint16Array(count) : new Uint8Array(count);
}
