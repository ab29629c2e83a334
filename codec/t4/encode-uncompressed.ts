import { getPixel, type Bitmap } from '../raster/bitmap.ts';
import { BitWriter } from './bit-writer.ts';
import type { Changes } from './changes.ts';
import { ENTER_UNCOMPRESSED_1D, ENTER_UNCOMPRESSED_2D, EXIT_ZEROS, FIVE_WHITE_ZEROS } from './codes.ts';
import { mostRowBits, writeRow1D, writeRow2D } from './encode-row.ts';

/** The shortest exit word and its tag bit. */
const EXIT_BITS = EXIT_ZEROS + 2;

/**
 * Writes rows with uncompressed mode (T.6 2.3.1) wherever it saves bits. A row is first coded as usual. The coder's
 * state between two steps depends only on a0 and its colour, so any stretch of steps can be swapped for its pixels.
 */
export class MixedRowWriter {
  private readonly writer: BitWriter;
  private readonly bitmap: Bitmap;
  private readonly usual = new BitWriter();
  /** For each step, and for the row's end: its first pixel and its first bit in `usual`. */
  private readonly stepPixel: Int32Array;
  private readonly stepBit: Int32Array;
  private steps = 0;
  /** For the cheapest way to each step: the step at which the stretch that ends there began, or -1 if none does. */
  private readonly stretchStart: Int32Array;
  private readonly stretchEnd: Int32Array;

  constructor(writer: BitWriter, bitmap: Bitmap) {
    this.writer = writer;
    this.bitmap = bitmap;
    const room = bitmap.width + 2;
    this.stepPixel = new Int32Array(room);
    this.stepBit = new Int32Array(room);
    this.stretchStart = new Int32Array(room);
    this.stretchEnd = new Int32Array(room);
    this.usual.reserve(mostRowBits(bitmap.width));
  }

  /** Without `above` the row is coded in one dimension. */
  write(y: number, row: Changes, above: Changes | undefined): void {
    const { writer, usual, stepBit } = this;
    const { width } = this.bitmap;
    usual.clear();
    this.steps = 0;
    if (above) writeRow2D(usual, row, above, width, this.noteStep);
    else writeRow1D(usual, row, width, this.noteStep);
    this.noteStep(width);
    this.chooseStretches(y, !above);

    for (let step = 0; step < this.steps - 1;) {
      const end = this.stretchEnd[step];
      if (end > step) {
        writer.code(above ? ENTER_UNCOMPRESSED_2D : ENTER_UNCOMPRESSED_1D);
        this.writePixels(y, this.stepPixel[step], this.stepPixel[end]);
        step = end;
      } else {
        for (let bit = stepBit[step]; bit < stepBit[step + 1]; bit++) writer.bits(usual.bitAt(bit), 1);
        step++;
      }
    }
  }

  private readonly noteStep = (x: number): void => {
    this.stepPixel[this.steps] = x;
    this.stepBit[this.steps++] = this.usual.bitLength;
  };

  /** A shortest path through two states: the bits so far when coding as usual, and when inside a stretch. */
  private chooseStretches(y: number, oneDimensional: boolean): void {
    const { steps, stepPixel, stepBit, stretchStart, stretchEnd } = this;
    const entryBits = (oneDimensional ? ENTER_UNCOMPRESSED_1D : ENTER_UNCOMPRESSED_2D) & 15;
    let outside = 0;
    let inside = Infinity;
    let entered = 0;
    let whites = 0;
    for (let step = 0; step < steps - 1; step++) {
      if (outside + entryBits < inside && !(oneDimensional && this.entryWouldMakeEol(step))) {
        inside = outside + entryBits;
        entered = step;
      }
      for (let x = stepPixel[step]; x < stepPixel[step + 1]; x++) {
        whites = getPixel(this.bitmap, x, y) ? 0 : whites + 1;
        inside += whites > 0 && whites % FIVE_WHITE_ZEROS === 0 ? 2 : 1;
      }
      outside += stepBit[step + 1] - stepBit[step];
      stretchStart[step + 1] = inside + EXIT_BITS < outside ? entered : -1;
      outside = Math.min(outside, inside + EXIT_BITS);
    }
    stretchEnd.fill(0, 0, steps);
    for (let step = steps - 1; step > 0;) {
      const start = stretchStart[step];
      if (start >= 0) stretchEnd[start] = step;
      step = start >= 0 ? start : step - 1;
    }
  }

  /** The 1-D entry word starts with eight zeros, which after three more would read as an EOL. */
  private entryWouldMakeEol(step: number): boolean {
    const source = step === 0 ? this.writer : this.usual;
    const end = step === 0 ? source.bitLength : this.stepBit[step];
    return end >= 3 && source.bitAt(end - 1) + source.bitAt(end - 2) + source.bitAt(end - 3) === 0;
  }

  /** Table 4/T.6. */
  private writePixels(y: number, start: number, end: number): void {
    const { writer, bitmap } = this;
    let whites = 0;
    for (let x = start; x < end; x++) {
      if (getPixel(bitmap, x, y) || ++whites === FIVE_WHITE_ZEROS) {
        writer.bits(1, whites + 1);
        whites = 0;
      }
    }
    writer.bits(0b10 | getPixel(bitmap, end, y), whites + EXIT_BITS);
  }
}
