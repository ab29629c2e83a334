import { JpegFault } from '../fault.ts';
import { forEachCode, LONGEST_CODE, type HuffmanTable } from '../huffman.ts';
import { damaged, type EntropySource } from './entropy.ts';

const QUICK_BITS = 10;

/** More than one block can take, so that running out need be tested only once a block. */
const SLACK = 512;

export interface CodeBook {
  /** By the next `QUICK_BITS` bits: a code's length above its symbol, or 0 for a longer code. */
  readonly quick: Uint16Array;
  /** By length: one past the last code, and what turns a code into its symbol's place (T.81 F.2.2.3). */
  readonly limits: Int32Array;
  readonly bases: Int32Array;
  readonly symbols: Uint8Array;
}

export function codeBookOf(table: HuffmanTable): CodeBook {
  const quick = new Uint16Array(1 << QUICK_BITS);
  const limits = new Int32Array(LONGEST_CODE + 1);
  const bases = new Int32Array(LONGEST_CODE + 1);
  let place = 0;
  forEachCode(table, (symbol, code, length) => {
    limits[length] = code + 1;
    bases[length] = place++ - code;
    const spare = QUICK_BITS - length;
    if (spare >= 0) quick.fill((length << 8) | symbol, code << spare, (code + 1) << spare);
  });
  return { quick, limits, bases, symbols: table.symbols };
}

/** Works on a copy of the interval without its stuffed zeros, so that its only state is a position. */
export class HuffmanReader implements EntropySource {
  private readonly data: Uint8Array;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private start = 0;
  private end = 0;
  /** In bits. */
  private position = 0;
  private length = 0;

  constructor(data: Uint8Array, scanLength: number) {
    this.data = data;
    this.bytes = new Uint8Array(scanLength + SLACK);
    this.view = new DataView(this.bytes.buffer);
  }

  get offset(): number {
    let offset = this.start;
    for (let i = 0; i < this.position >>> 3; i++) offset += this.bytes[i] === 0xff ? 2 : 1;
    return Math.min(offset, this.end);
  }

  begin(start: number, end: number): void {
    const { data, bytes } = this;
    let count = 0;
    for (let at = start; at < end; at++) if ((bytes[count++] = data[at]) === 0xff) at++;
    this.start = start;
    this.end = end;
    this.position = 0;
    this.length = count * 8;
  }

  /** Some encoders pad with whole bytes of zeros or ones. Anything else means that the codes were misread. */
  finish(): void {
    for (let at = (this.position + 7) >>> 3; at < this.length / 8; at++) {
      if (this.bytes[at] !== 0 && this.bytes[at] !== 0xff) throw this.fault('data is left over after its last block');
    }
  }

  protected checkNotPastEnd(): void {
    if (this.position > this.length) throw this.endedEarly();
  }

  /** Nonsense met in the last two bytes is the padding, or what lies beyond. */
  protected fault(cause: string): JpegFault {
    return this.position + LONGEST_CODE > this.length ? this.endedEarly() : damaged(cause, this.offset);
  }

  protected symbol(book: CodeBook): number {
    const entry = book.quick[this.peek() >>> (32 - QUICK_BITS)];
    if (entry === 0) return this.longSymbol(book);
    this.position += entry >> 8;
    return entry & 0xff;
  }

  /** From 1 to 16 of them. */
  protected bits(count: number): number {
    const bits = this.peek() >>> (32 - count);
    this.position += count;
    return bits;
  }

  /** A value of a category above 0 (RECEIVE and EXTEND, F.2.2.1). */
  protected signed(category: number): number {
    const bits = this.bits(category);
    return bits + (((bits >> (category - 1)) - 1) & (1 - (1 << category)));
  }

  /** At least the next 25 bits, from the top down. */
  private peek(): number {
    return this.view.getInt32(this.position >>> 3) << (this.position & 7);
  }

  private longSymbol({ limits, bases, symbols }: CodeBook): number {
    const next = this.peek();
    for (let length = QUICK_BITS + 1; length <= LONGEST_CODE; length++) {
      const code = next >>> (32 - length);
      if (code >= limits[length]) continue;
      this.position += length;
      return symbols[bases[length] + code];
    }
    throw this.fault('a code is not in the Huffman table');
  }

  private endedEarly(): JpegFault {
    return new JpegFault('T.81 E.2', 'the coded picture ends before its last block', this.end, 'truncated');
  }
}
