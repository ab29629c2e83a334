import { ZRL } from '../huffman.ts';
import type { Scan } from '../scan.ts';
import type { BlockSource, DifferenceSource } from './entropy.ts';
import { codeBookOf, HuffmanReader, type CodeBook } from './huffman-reader.ts';

const PAST_THE_BAND = 'a run of zeros goes past the end of its block';

/** Huffman decoding: sequential (T.81 F.2.2), progressive (G.2) and lossless (H.2). */
export class HuffmanSource extends HuffmanReader implements BlockSource, DifferenceSource {
  private readonly scan: Scan;
  private readonly dcBooks: readonly CodeBook[];
  private readonly acBooks: readonly CodeBook[];
  private readonly predictions = new Int32Array(4);
  /** EOBRUN: the blocks still to come that have nothing new in this band. */
  private emptyBands = 0;

  constructor(data: Uint8Array, scan: Scan) {
    super(data, scan.end - scan.start);
    this.scan = scan;
    this.dcBooks = scan.components.map(({ dc }) => codeBookOf(dc.huffman));
    this.acBooks = scan.components.map(({ ac }) => codeBookOf(ac.huffman));
  }

  override begin(start: number, end: number): void {
    super.begin(start, end);
    this.predictions.fill(0);
    this.emptyBands = 0;
  }

  readDifference(component: number): number {
    const category = this.symbol(this.dcBooks[component]);
    if (category > 16) throw this.fault(`a difference is said to have ${category} bits`);
    const difference = category === 0 ? 0 : category === 16 ? 0x8000 : this.signed(category);
    this.checkNotPastEnd();
    return difference;
  }

  readBlock(component: number, levels: Int16Array, at: number): number {
    const { first, last, previousShift, shift } = this.scan;
    const book = this.acBooks[component];
    let count = 64;
    if (first > 0) {
      if (previousShift > 0) this.refineBand(book, levels, at);
      else this.readBand(book, levels, at);
    } else if (previousShift > 0) {
      levels[at] |= this.bits(1) << shift;
    } else {
      levels[at] = (this.predictions[component] += this.readDifference(component)) << shift;
      if (last > 0) count = this.readAllAc(book, levels, at);
    }
    this.checkNotPastEnd();
    return count;
  }

  private readAllAc(book: CodeBook, levels: Int16Array, at: number): number {
    let k = 1;
    for (; k < 64; k++) {
      const symbol = this.symbol(book);
      const category = symbol & 15;
      if (category === 0 && symbol !== ZRL) break;
      k += symbol >> 4;
      if (k > 63) throw this.fault(PAST_THE_BAND);
      if (category > 0) levels[at + k] = this.signed(category);
    }
    return k;
  }

  /** Table G.1. */
  private readRunOfBands(symbol: number): number {
    const magnitude = symbol >> 4;
    return magnitude === 0 ? 1 : (1 << magnitude) + this.bits(magnitude);
  }

  /** G.1.2.2. */
  private readBand(book: CodeBook, levels: Int16Array, at: number): void {
    const { first, last, shift } = this.scan;
    for (let k = first; k <= last && this.emptyBands === 0; k++) {
      const symbol = this.symbol(book);
      const category = symbol & 15;
      if (category === 0 && symbol !== ZRL) {
        this.emptyBands = this.readRunOfBands(symbol);
        break;
      }
      k += symbol >> 4;
      if (k > last) throw this.fault(PAST_THE_BAND);
      if (category > 0) levels[at + k] = this.signed(category) << shift;
    }
    if (this.emptyBands > 0) this.emptyBands--;
  }

  /** G.1.2.3. */
  private refineBand(book: CodeBook, levels: Int16Array, at: number): void {
    const { first, last, shift } = this.scan;
    const end = at + last + 1;
    let next = at + first;
    while (next < end && this.emptyBands === 0) {
      const symbol = this.symbol(book);
      const category = symbol & 15;
      if (category === 0 && symbol !== ZRL) {
        this.emptyBands = this.readRunOfBands(symbol);
        break;
      }
      if (category > 1) throw this.fault('a refinement has more than one bit');
      const level = category === 0 ? 0 : this.signed(1) << shift;
      next = this.correctAlong(levels, next, end, symbol >> 4);
      if (next === end) throw this.fault(PAST_THE_BAND);
      levels[next++] = level;
    }
    if (this.emptyBands === 0) return;
    this.correctAlong(levels, next, end, 64);
    this.emptyBands--;
  }

  /** Passes `zeros` zero levels and stops at the next, reading a correction bit for each other level on the way. */
  private correctAlong(levels: Int16Array, start: number, end: number, zeros: number): number {
    const bit = 1 << this.scan.shift;
    for (let at = start, left = zeros; at < end; at++) {
      if (levels[at] === 0) {
        if (left-- === 0) return at;
      } else if (this.bits(1)) {
        levels[at] += levels[at] > 0 ? bit : -bit;
      }
    }
    return end;
  }
}
