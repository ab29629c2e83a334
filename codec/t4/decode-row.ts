import type { BitReader } from './bit-reader.ts';
import { addChange, createChanges, endChanges, type Changes } from './changes.ts';
import {
  ENTER_UNCOMPRESSED_1D,
  ENTER_UNCOMPRESSED_2D,
  EOL_ZEROS,
  EXIT_ZEROS,
  FIVE_WHITE_ZEROS,
  LONGEST_RUN_CODE,
  MODE_HORIZONTAL,
  MODE_LOOKUP,
  MODE_PASS,
  RUN_CODES,
  RUN_LOOKUP,
  type Code,
} from './codes.ts';

// Copies, since the engine folds a module's own constants into hot loops but checks imported ones on each use.
const RUNS = RUN_LOOKUP;
const MODES = MODE_LOOKUP;
const RUN_BITS = LONGEST_RUN_CODE;
const PASS = MODE_PASS;
const HORIZONTAL = MODE_HORIZONTAL;

const NO_RUN = -1;
const [WHITE_0, BLACK_0] = [RUN_CODES[0], RUN_CODES[1 << 7]];

/** Turns the code words of one row after another into changing elements. */
export class RowDecoder {
  /** The last row that decoded, which is the reference for the next. White at first. */
  row: Changes;
  /** How far the last 1-D row got, whether or not it decoded. */
  reached = 0;
  usedUncompressed = false;
  private readonly bits: BitReader;
  private readonly width: number;
  /** In MMR, uncompressed mode runs on from one row into the next (T.6 2.3.1). */
  private readonly joinsRows: boolean;
  private next: Changes;
  /** What the make-up codes of the last unfinished run came to. */
  private madeUp = 0;
  /** The changes in `next` from the last 1-D row. */
  private found = 0;

  // The state of uncompressed mode: where it is in the row, and what is left of its current word.
  private inUncompressed = false;
  private x = 0;
  private count = 0;
  private whitesLeft = 0;
  private afterWhites: 'nothing' | 'black' | 'exit' = 'nothing';

  constructor(bits: BitReader, width: number, joinsRows = false) {
    this.bits = bits;
    this.width = width;
    this.joinsRows = joinsRows;
    // A change takes at least a bit to code.
    const most = Math.min(width, bits.end);
    this.row = createChanges(width, most);
    this.next = createChanges(width, most);
  }

  /** Whether a word that has been read still holds pixels for the next row. */
  get holdsPixels(): boolean {
    return this.whitesLeft > 0 || this.afterWhites === 'black';
  }

  /** T.4 4.1.1. Returns false where the row is damaged. */
  read1D(): boolean {
    const { width, next } = this;
    let x = 0;
    let count = 0;
    while (x < width) {
      const run = this.readRun(count & 1);
      if (run !== NO_RUN) {
        x += run;
        count = addChange(next, count, x);
      } else if (this.take(ENTER_UNCOMPRESSED_1D) && this.readUncompressed(x, count)) {
        ({ x, count } = this);
      } else {
        // CombiFAX leaves out the terminating code of 0 where a make-up code ends the row.
        if (x + this.madeUp === width && this.bits.atEol()) x = width;
        break;
      }
    }
    this.reached = x;
    this.found = count;
    return x === width && this.accept(count);
  }

  /** After a 1-D row has failed: makes `row` as much of it as was read, and white from there on. */
  salvage(): void {
    const { next, width } = this;
    let count = this.found;
    while (count > 0 && next[count - 1] >= width) count--;
    if (count % 2 === 1) next[count++] = Math.min(this.reached, width);
    this.accept(count);
  }

  /** Some encoders close a row with a run of 0, so as to write its runs in pairs. */
  skipEmptyRun(): void {
    if (!this.take(WHITE_0)) this.take(BLACK_0);
  }

  /** T.6 2.2.4. Returns false where the row is damaged. */
  read2D(): boolean {
    const { bits, width, next, row: above } = this;
    let a0 = 0;
    let count = 0;
    let b1Index = 0;
    if (this.inUncompressed) {
      if (!this.readUncompressed(0, 0)) return false;
      ({ x: a0, count } = this);
      if (a0 === width) return this.accept(count);
      for (b1Index = count & 1; above[b1Index] <= a0;) b1Index += 2;
    }
    for (;;) {
      const entry = MODES[bits.peek(bits.position) >>> 25];
      const mode = entry >> 4;
      bits.position += entry & 15;
      if (mode < PASS) {
        const a1 = above[b1Index] + mode - 3;
        if (a1 > a0) next[count++] = a1;
        else if (a1 === a0) count = addChange(next, count, a1);
        else return false;
        a0 = a1;
        b1Index = b1Index > 0 ? b1Index - 1 : 1;
      } else if (mode === HORIZONTAL) {
        for (let i = 0; i < 2; i++) {
          const run = this.readRun(count & 1);
          if (run === NO_RUN) return false;
          a0 += run;
          count = addChange(next, count, a0);
        }
      } else if (mode === PASS) {
        a0 = above[b1Index + 1];
      } else if (this.take(ENTER_UNCOMPRESSED_2D) && this.readUncompressed(a0, count)) {
        ({ x: a0, count } = this);
        if (((b1Index ^ count) & 1) !== 0) b1Index = b1Index > 0 ? b1Index - 1 : 1;
      } else {
        return false;
      }
      if (a0 >= width) return a0 === width && this.accept(count);
      while (above[b1Index] <= a0) b1Index += 2;
    }
  }

  private accept(count: number): boolean {
    // The last code word may have been completed by the zeros that are read past the end.
    if (this.bits.position > this.bits.end) return false;
    const { next } = this;
    endChanges(next, count, this.width);
    this.next = this.row;
    this.row = next;
    return true;
  }

  private readRun(colour: number): number {
    const { bits } = this;
    let run = 0;
    while (run <= this.width) {
      const entry = RUNS[(colour << RUN_BITS) | (bits.peek(bits.position) >>> (32 - RUN_BITS))];
      if (entry === 0) break;
      bits.position += entry & 15;
      run += entry >> 4;
      if (entry >> 4 < 64) return run;
    }
    this.madeUp = run;
    return NO_RUN;
  }

  private take(word: Code): boolean {
    const { bits } = this;
    if (bits.peek(bits.position) >>> (32 - (word & 15)) !== word >> 4) return false;
    bits.position += word & 15;
    return true;
  }

  /** Table 4/T.6. Reads to the exit word or the end of the row, and leaves the place reached in `x` and `count`. */
  private readUncompressed(x: number, count: number): boolean {
    const { bits, width } = this;
    this.x = x;
    this.count = count;
    this.usedUncompressed = this.inUncompressed = true;
    for (;;) {
      for (; this.whitesLeft > 0 && this.x < width; this.whitesLeft--) this.addPixel(0);
      if (this.holdsPixels && this.x === width) return this.joinsRows || this.leaveUncompressed(false);
      if (this.afterWhites === 'black') this.addPixel(1);
      if (this.afterWhites === 'exit') {
        this.turnTo(bits.bit());
        return this.leaveUncompressed(true);
      }
      this.afterWhites = 'nothing';

      const zeros = Math.clz32(bits.peek(bits.position));
      if (zeros >= EOL_ZEROS) return this.leaveUncompressed(this.x === width);
      bits.position += zeros + 1;
      this.whitesLeft = zeros < EXIT_ZEROS ? zeros : zeros - EXIT_ZEROS;
      if (zeros !== FIVE_WHITE_ZEROS) this.afterWhites = zeros < EXIT_ZEROS ? 'black' : 'exit';
    }
  }

  private leaveUncompressed(outcome: boolean): boolean {
    this.inUncompressed = false;
    this.whitesLeft = 0;
    this.afterWhites = 'nothing';
    return outcome;
  }

  private addPixel(colour: number): void {
    this.turnTo(colour);
    this.x++;
  }

  private turnTo(colour: number): void {
    const { next, count, x } = this;
    if ((count & 1) === colour) return;
    if (count > 0 && next[count - 1] === x) this.count--;
    else next[this.count++] = x;
  }
}
