/**
 * A T.44 page, modes 1 to 3. The layout and the clause numbers come from one secondary source, not from the
 * Recommendation itself.
 */
import type { Size } from '../../raster/raster.ts';
import { MASK_CODINGS, type Box } from '../layers/model.ts';

export const MARKER = { start: 0xffd8, end: 0xffd9, segment: 0xffed } as const;
export const SIGNATURE = 'MRC';
export const ID = { page: 0, stripe: 1, layer: 2, endOfHeader: 255 } as const;

export const HIGHEST_LAYER = 255;

/** Longer stripes need T.30 bit 95. */
export const USUAL_STRIPE_LINES = 256;

/** Tables 1 and 2, by bit number. */
export const MASK_CODERS = [...MASK_CODINGS, 'jbig2'] as const;
export const IMAGE_CODERS = ['jpeg', 't43', 't45', 'jpeg', 't43', 't45'] as const;
/** The image coders from here on hold YCC, and those before CIELAB. */
export const FIRST_YCC_CODER = 3;

/** In the first coder byte of a layer's header. */
export const CODER_FLAG = { coded: 1, image: 2 } as const;

/** Bits that a byte of a bit field holds. Its eighth says that another byte follows. */
export const FIELD_BITS = 7;

export interface PageHeader {
  readonly version: number;
  readonly mode: number;
  /** Bit numbers. */
  readonly maskCoders: readonly number[];
  readonly imageCoders: readonly number[];
  /** Of the main mask, in pixels an inch. */
  readonly resolution: number;
  readonly width: number;
}

/** Its place and size are in pixels of the main mask, from the stripe's top left. */
export interface Layer extends Box {
  readonly number: number;
  readonly isImage: boolean;
  /** The bit number in Table 1 or 2. */
  readonly coder: number;
  readonly resolution: number;
  /** Three samples. */
  readonly colour: readonly number[];
  /** Empty where the layer is only its colour. */
  readonly data: Uint8Array;
}

export interface Stripe {
  readonly height: number;
  /** In the order sent. */
  readonly layers: readonly Layer[];
}

export const isCoded = ({ data }: Layer): boolean => data.length > 0;

export function codingOf({ isImage, coder }: Layer): string {
  return (isImage ? IMAGE_CODERS : MASK_CODERS).at(coder) ?? `coder ${coder}`;
}

/** In the layer's own pixels. */
export function codedSizeOf({ width, height }: Size, reduction: number): Size {
  return { width: Math.ceil(width / reduction), height: Math.ceil(height / reduction) };
}
