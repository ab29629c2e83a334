import { HuefaxError } from '../errors.ts';
import { lastWord } from './changes.ts';
import { EOL_ZEROS } from './codes.ts';

/** Keeps bit positions within 31 bits. */
const MOST_BYTES = 250_000_000;

/** Reads bits, first bit highest. Past the end it reads zeros, which no code word is made of. */
export class BitReader {
  /** In bits, as is `end`. */
  position = 0;
  end: number;
  private readonly data: Uint8Array;
  private readonly view: DataView;
  private lastWholeWord: number;

  constructor(data: Uint8Array) {
    if (data.length > MOST_BYTES) {
      throw new HuefaxError('limit', `the coded page is larger than the limit of ${MOST_BYTES / 1e6} MB`);
    }
    this.data = data;
    this.view = new DataView(data.buffer, data.byteOffset, data.length);
    this.end = data.length * 8;
    this.lastWholeWord = data.length - 4;
  }

  /** From now on reads only these bytes. */
  confine(start: number, end: number): void {
    this.position = start * 8;
    this.end = end * 8;
    this.lastWholeWord = end - 4;
  }

  /** The byte that holds the next bit, for errors. */
  get offset(): number {
    return Math.min(this.position, this.end) >> 3;
  }

  /** At least 25 bits from `position`, in the top of a 32-bit number. */
  peek(position: number): number {
    const offset = position >> 3;
    return (
      (offset <= this.lastWholeWord ? this.view.getInt32(offset) : lastWord(this.data, offset, this.end >> 3)) <<
      (position & 7)
    );
  }

  bit(): number {
    return this.peek(this.position++) >>> 31;
  }

  /** `unit` is a power of two. */
  align(unit: number): void {
    this.position += -this.position & (unit - 1);
  }

  /** Where the first 1 from `position` is, or `end` if there is none. */
  nextOne(position: number): number {
    for (let at = position; at < this.end; at += 24) {
      const word = this.peek(at);
      if (word !== 0) return at + Math.clz32(word);
    }
    return this.end;
  }

  /** Whether nothing but zeros is left. */
  isSpent(): boolean {
    return this.nextOne(this.position) === this.end;
  }

  /** Whether an EOL, or the zeros that end the data, come next. */
  atRowEnd(): boolean {
    return this.peek(this.position) >>> (32 - EOL_ZEROS) === 0;
  }

  atEol(): boolean {
    return this.atRowEnd() && !this.isSpent();
  }

  /** Moves past fill and an EOL, if they come next. */
  takeEol(): boolean {
    if (!this.atRowEnd()) return false;
    const one = this.nextOne(this.position);
    if (one === this.end) return false;
    this.position = one + 1;
    return true;
  }

  /** Moves to the first place from `position` where `atRowEnd` holds. */
  seekRowEnd(position: number): void {
    this.position = Math.min(position, this.end);
    while (!this.atRowEnd()) this.position += Math.clz32(this.peek(this.position)) + 1;
  }
}
