import type { Bitmap } from '../../raster/bitmap.ts';
import { BAND, pixelsFrom } from './pixel-words.ts';
import { REFERENCE_BITS, type MovedPixel, type RefinementShape } from './templates.ts';

/** Two pixels, each in the lowest bit of its own 16, in whatever byte order this machine has. */
const PAIRS = new Int32Array(Uint16Array.of(0, 0, 0, 1, 1, 0, 1, 1).buffer);
/** As far back as an adaptive pixel can lie: the width of a pattern. */
const MARGIN = 256;
/** In bytes: from such a row on, it pays to pass over white a word at a time. */
const LONG_ROW = 16;

/** In a refinement's row: the reference is one colour all round this pixel (6.3.5.6). */
export const PREDICTABLE = 0x8000;

/** For each pixel of a row, those bits of its context that are gathered ahead, a byte of pixels at a time. */
export class ContextRow {
  bits = new Uint16Array(0);
  private pairs = new Int32Array(0);
  /** For each byte of pixels, whether any has a bit. */
  private marks = new Uint8Array(0);
  private markWords = new DataView(new ArrayBuffer(0));
  private viewed: Uint8Array | undefined;
  private view: DataView = this.markWords;

  /** Empties the row, and makes room for `stride` bytes of pixels. */
  clear(stride: number): void {
    if (this.bits.length >= stride * 8 + MARGIN) {
      const { pairs, markWords } = this;
      for (let column = 0; column < stride; column += 4) {
        if (markWords.getInt32(column, true) === 0) continue;
        markWords.setInt32(column, 0, true);
        for (let at = column * 4; at < column * 4 + 16; at++) pairs[at] = 0;
      }
      return;
    }
    this.bits = new Uint16Array(stride * 8 + MARGIN);
    this.pairs = new Int32Array(this.bits.buffer);
    this.marks = new Uint8Array(stride + MARGIN / 8);
    this.markWords = new DataView(this.marks.buffer);
  }

  private wordsOf(data: Uint8Array): DataView {
    if (data !== this.viewed) this.view = new DataView(data.buffer, data.byteOffset, data.length);
    this.viewed = data;
    return this.view;
  }

  /** Adds the moved pixels as they lie in `source`, where the row's first pixel is at (left, top). */
  gather(moved: readonly MovedPixel[], source: Bitmap, left: number, top: number, stride: number): void {
    const { pairs, marks } = this;
    const { data, height } = source;
    const words = source.stride < LONG_ROW ? undefined : this.wordsOf(data);
    for (let i = 0; i < moved.length; i++) {
      const { x, y, bit } = moved[i];
      if (top + y < 0 || top + y >= height) continue;
      const ahead = (left + x) >> 3;
      const shift = 8 - ((left + x) & 7);
      // Column 0 takes its pixels from the byte at `first` and the next. Only those that meet the source are visited.
      const first = (top + y) * source.stride + ahead;
      const last = source.stride - 1 - ahead;
      const end = Math.min(stride, last + 1);
      let window = ahead >= 0 && last >= 0 ? data[first] : 0;
      for (let column = Math.max(0, -1 - ahead); column < end; column++) {
        window = ((window & 0xff) << 8) | (column < last ? data[first + column + 1] : 0);
        if (window === 0) {
          if (!words) continue;
          while (column + 4 < last && words.getInt32(first + column + 2, true) === 0) column += 4;
          continue;
        }
        const pixels = (window >> shift) & 0xff;
        marks[column] |= pixels;
        pairs[column * 4] |= PAIRS[pixels >> 6] << bit;
        pairs[column * 4 + 1] |= PAIRS[(pixels >> 4) & 3] << bit;
        pairs[column * 4 + 2] |= PAIRS[(pixels >> 2) & 3] << bit;
        pairs[column * 4 + 3] |= PAIRS[pixels & 3] << bit;
      }
    }
  }

  /** Passes a black pixel, just decoded, to the later pixels of its row that look back at it. */
  passOn(movedInRow: readonly MovedPixel[], x: number): void {
    for (let i = 0; i < movedInRow.length; i++) {
      const later = x - movedInRow[i].x;
      this.bits[later] |= 1 << movedInRow[i].bit;
      this.marks[later >> 3] = 1;
    }
  }

  isClear(column: number): boolean {
    return this.marks[column] === 0;
  }

  /** Whether each pixel of a byte has just these bits. */
  isAll(column: number, bits: number): boolean {
    const { pairs } = this;
    const pair = bits | (bits << 16);
    const at = column * 4;
    return pairs[at] === pair && pairs[at + 1] === pair && pairs[at + 2] === pair && pairs[at + 3] === pair;
  }

  /**
   * Where a byte from the third row on is white, and so are those above it and above the next: how many after it, up
   * to `most`, are the same and have no moved pixel. The last of the row is never counted.
   */
  whiteAfter({ data, stride }: Bitmap, at: number, column: number, most: number): number {
    const { marks } = this;
    const end = Math.min(most, stride - 2 - column);
    const above = at + 2 - stride;
    const higher = above - stride;
    let count = 0;
    if (end >= LONG_ROW) {
      const words = this.wordsOf(data);
      for (; count + 4 <= end; count += 4) {
        const earlier = words.getInt32(above + count, true) | words.getInt32(higher + count, true);
        const here = words.getInt32(at + 1 + count, true) | this.markWords.getInt32(column + 1 + count, true);
        if ((earlier | here) !== 0) break;
      }
    }
    while (count < end) {
      if ((data[at + 1 + count] | data[above + count] | data[higher + count] | marks[column + 1 + count]) !== 0) break;
      count++;
    }
    return count;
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
    for (let x = 0; x < bitmap.width; x += BAND) {
      const above = pixelsFrom(bitmap, x - 1, y - 1);
      const upper = pixelsFrom(reference, x - dx - 1, y - dy - 1);
      const middle = pixelsFrom(reference, x - dx - 1, y - dy);
      const lower = pixelsFrom(reference, x - dx - 1, y - dy + 1);
      for (let at = x, end = Math.min(bitmap.width, x + BAND), place = 29; at < end; at++, place--) {
        const around = (((upper >> place) & 7) << 6) | (((middle >> place) & 7) << 3) | ((lower >> place) & 7);
        // Without a branch: only 0 and 0x1ff are below 2 once 1 is added within nine bits.
        const predictable = (((around + 1) & REFERENCE_BITS) - 2) & PREDICTABLE;
        bits[at] = ((around | (((above >> place) & 7) << 9)) & mask) | predictable;
      }
    }
    if (shape.moved.length > 0) this.gather(shape.moved, bitmap, 0, y, stride);
    if (shape.movedInReference.length > 0) this.gather(shape.movedInReference, reference, 0 - dx, y - dy, stride);
  }
}
