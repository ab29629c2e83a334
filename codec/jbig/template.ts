import type { Bitmap } from '../raster/bitmap.ts';
import { createContexts, INITIAL_STATE, type QmContexts } from './qm-table.ts';

/** Where the adaptive pixel lies from the pixel being coded. Both 0 means its usual place, two right and one up. */
export interface AtPixel {
  /** tX; negative to the right. */
  readonly left: number;
  /** tY. */
  readonly up: number;
}

export const DEFAULT_AT: AtPixel = { left: 0, up: 0 };

export const isSameAt = (a: AtPixel, b: AtPixel): boolean => a.left === b.left && a.up === b.up;

/**
 * Which bits of a context come from where (T.82 6.7.1). The line coders hold 24 pixels of each line above in a
 * register, with the byte being coded in the middle.
 */
export interface Template {
  readonly lineBits: number;
  /** Less the adaptive pixel. */
  readonly aboveBits: number;
  /** Brings the register of the line above to `aboveBits`, for a byte's last pixel. */
  readonly aboveShift: number;
  readonly twoAboveBits: number;
  /** The number of the adaptive pixel's bit. */
  readonly atBit: number;
  /** The nearest that the adaptive pixel may come on its own line without doubling another. */
  readonly nearestAt: number;
  /** In which typical prediction codes its flag (6.5). */
  readonly typicalContext: number;
}

/**
 *       9 8 7
 *     6 5 4 3 A
 *     1 0 ?
 */
export const THREE_LINES: Template = {
  lineBits: 0x003,
  aboveBits: 0x078,
  aboveShift: 4,
  twoAboveBits: 0x380,
  atBit: 2,
  nearestAt: 3,
  typicalContext: 0x0e5,
};

/**
 *       9 8 7 6 5 A
 *     3 2 1 0 ?
 */
export const TWO_LINES: Template = {
  lineBits: 0x00f,
  aboveBits: 0x3e0,
  aboveShift: 2,
  twoAboveBits: 0,
  atBit: 4,
  nearestAt: 5,
  typicalContext: 0x195,
};

/** One plane, and what its coder carries from stripe to stripe. Encoder and decoder keep it alike. */
export class PlaneModel {
  readonly bitmap: Bitmap;
  readonly template: Template;
  readonly predictsTypical: boolean;
  readonly contexts: QmContexts = createContexts(1024);
  at = DEFAULT_AT;
  /** Whether the last line repeated the one above it. */
  wasTypical = false;
  /** Lines above this one count as white. */
  top = 0;

  constructor(bitmap: Bitmap, template: Template, predictsTypical: boolean) {
    this.bitmap = bitmap;
    this.template = template;
    this.predictsTypical = predictsTypical;
  }

  /** After SDRST, line `top` is coded as if it began the picture (6.2.5). */
  reset(top: number): void {
    this.contexts.fill(INITIAL_STATE);
    this.at = DEFAULT_AT;
    this.wasTypical = false;
    this.top = top;
  }
}

/** Eight pixels from `x` in the line that starts at byte `row`. Beyond its ends all is white. */
export function eightPixels(data: Uint8Array, row: number, stride: number, x: number): number {
  const column = x >> 3;
  const first = column >= 0 && column < stride ? data[row + column] : 0;
  const second = column >= -1 && column + 1 < stride ? data[row + column + 1] : 0;
  return (((first << 8) | second) >> (8 - (x & 7))) & 0xff;
}
