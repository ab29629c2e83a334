/** Appends whole-byte fields to a buffer that grows. Signed values are written in two's complement. */
export class ByteWriter {
  length = 0;
  private buffer: Uint8Array;
  private readonly littleEndian: boolean;

  constructor(capacity = 256, littleEndian = false) {
    this.buffer = new Uint8Array(capacity);
    this.littleEndian = littleEndian;
  }

  u8(value: number): this {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  u16(value: number): this {
    return this.littleEndian ? this.u8(value).u8(value >> 8) : this.u8(value >> 8).u8(value);
  }

  u32(value: number): this {
    return this.littleEndian ? this.u16(value).u16(value >>> 16) : this.u16(value >>> 16).u16(value);
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  /** A copy of what has been written. */
  finish(): Uint8Array {
    return this.buffer.slice(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const grown = new Uint8Array(Math.max(this.length + count, this.buffer.length * 2));
    grown.set(this.buffer);
    this.buffer = grown;
  }
}
