import { HuefaxError } from '../../errors.ts';
import { BitReader } from '../../t4/bit-reader.ts';

/** A stretch of a file or stream. Offsets count from its start, so that errors can give them. */
export interface Span {
  readonly source: Uint8Array;
  readonly start: number;
  readonly end: number;
}

export const bytesOf = ({ source, start, end }: Span): Uint8Array => source.subarray(start, end);

/** Reads fields of bits from a span, and fails at its end. */
export class SpanBits {
  private readonly reader: BitReader;
  private readonly span: Span;

  constructor(span: Span) {
    this.span = span;
    this.reader = new BitReader(bytesOf(span));
  }

  get offset(): number {
    return this.span.start + this.reader.offset;
  }

  /** `count` is at most 32. */
  read(count: number): number {
    if (count > 24) return this.read(count - 16) * 0x10000 + this.read(16);
    const position = this.skip(count);
    return count === 0 ? 0 : this.reader.peek(position) >>> (32 - count);
  }

  /** The next whole bytes. With a count of 0 it only moves to the byte boundary. */
  bytes(count: number): Span {
    if (count < 0) throw new HuefaxError('corrupt', `a bitmap is said to take ${count} bytes`, this.offset);
    this.reader.align(8);
    const start = this.span.start + this.skip(count * 8) / 8;
    return { source: this.span.source, start, end: start + count };
  }

  private skip(bits: number): number {
    const { position, end } = this.reader;
    if (position + bits > end) throw new HuefaxError('truncated', 'its data ends too soon', this.span.end);
    this.reader.position += bits;
    return position;
  }
}
