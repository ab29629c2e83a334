import type { Bitmap } from '../../raster/bitmap.ts';
import { eightPixels } from '../bitmaps.ts';
import { REFERENCE_BITS, type MovedPixel, type RefinementShape } from './templates.ts';

/** Two pixels, each in the lowest bit of its own 16, in whatever byte order this machine has. */
const PAIRS = new Int32Array(Uint16Array.of(0, 0, 0, 1, 1, 0, 1, 1).buffer);
/** As far back as an adaptive pixel can lie: the width of a pattern. */
const MARGIN = 256;

/** In a refinement's row: the reference is one colour all round this pixel (6.3.5.6). */
export const PREDICTABLE = 0x8000;

/** For each pixel of a row, those bits of its context that are gathered ahead, a byte of pixels at a time. */
export class ContextRow {
  bits = new Uint16Array(0);
  private pairs = new Int32Array(0);

  /** Empties the row, and makes room for `stride` bytes of pixels. */
  clear(stride: number): void {
    if (this.bits.length >= stride * 8 + MARGIN) {
      this.pairs.fill(0, 0, stride * 4);
      return;
    }
    this.bits = new Uint16Array(stride * 8 + MARGIN);
    this.pairs = new Int32Array(this.bits.buffer);
  }

  /** Adds the moved pixels as they lie in `source`, where the row's first pixel is at (left, top). */
  gather(moved: readonly MovedPixel[], source: Bitmap, left: number, top: number, stride: number): void {
    const { pairs } = this;
    for (const { x, y, bit } of moved) {
      if (top + y < 0 || top + y >= source.height) continue;
      const start = (top + y) * source.stride;
      for (let column = 0; column < stride; column++) {
        const pixels = eightPixels(source.data, start, source.stride, left + x + column * 8);
        if (pixels === 0) continue;
        pairs[column * 4] |= PAIRS[pixels >> 6] << bit;
        pairs[column * 4 + 1] |= PAIRS[(pixels >> 4) & 3] << bit;
        pairs[column * 4 + 2] |= PAIRS[(pixels >> 2) & 3] << bit;
        pairs[column * 4 + 3] |= PAIRS[pixels & 3] << bit;
      }
    }
  }

  /** Passes a black pixel, just decoded, to the later pixels of its row that look back at it. */
  passOn(movedInRow: readonly MovedPixel[], x: number): void {
    for (let i = 0; i < movedInRow.length; i++) this.bits[x - movedInRow[i].x] |= 1 << movedInRow[i].bit;
  }

  isClear(column: number): boolean {
    const { pairs } = this;
    return (pairs[column * 4] | pairs[column * 4 + 1] | pairs[column * 4 + 2] | pairs[column * 4 + 3]) === 0;
  }

  /**
   * Fills the row with all of a refinement's context but the pixel to the left. A pixel that is PREDICTABLE has its
   * prediction in bit 0.
   */
  prepareRefinement(
    shape: RefinementShape,
    bitmap: Bitmap,
    y: number,
    reference: Bitmap,
    dx: number,
    dy: number,
  ): void {
    const { stride } = bitmap;
    if (this.bits.length < stride * 8 + MARGIN) this.clear(stride);
    const { bits } = this;
    const { mask } = shape;
    for (let x = 0; x < stride * 8; x += 8) {
      const above = tenPixels(bitmap, x - 1, y - 1) << 9;
      const upper = tenPixels(reference, x - dx - 1, y - dy - 1) << 6;
      const middle = tenPixels(reference, x - dx - 1, y - dy) << 3;
      const lower = tenPixels(reference, x - dx - 1, y - dy + 1);
      for (let place = 7; place >= 0; place--) {
        const around = ((upper >> place) & 0x1c0) | ((middle >> place) & 0x38) | ((lower >> place) & 7);
        // Without a branch: only 0 and 0x1ff are below 2 once 1 is added within nine bits.
        const predictable = (((around + 1) & REFERENCE_BITS) - 2) & PREDICTABLE;
        bits[x + 7 - place] = ((around | ((above >> place) & 0xe00)) & mask) | predictable;
      }
    }
    if (shape.moved.length > 0) this.gather(shape.moved, bitmap, 0, y, stride);
    if (shape.movedInReference.length > 0) this.gather(shape.movedInReference, reference, -dx, y - dy, stride);
  }
}

function tenPixels({ data, stride, height }: Bitmap, x: number, y: number): number {
  if (y < 0 || y >= height || x <= -10 || x >= stride * 8) return 0;
  const column = x >> 3;
  const at = y * stride + column;
  const first = column >= 0 ? data[at] : 0;
  const second = column >= -1 && column + 1 < stride ? data[at + 1] : 0;
  const third = column + 2 < stride ? data[at + 2] : 0;
  return (((first << 16) | (second << 8) | third) >> (14 - (x & 7))) & 0x3ff;
}
