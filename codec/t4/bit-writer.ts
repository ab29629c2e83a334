import type { Code } from './codes.ts';

/** Appends bits, first bit highest. The caller reserves room beforehand, so that writing a code tests nothing. */
export class BitWriter {
  private buffer = new Uint8Array(64);
  private stored = 0;
  /** The newest bits; the lowest `waiting` of them, always fewer than 16, are not yet in the buffer. */
  private recent = 0;
  private waiting = 0;

  get bitLength(): number {
    return this.stored * 8 + this.waiting;
  }

  reserve(bits: number): void {
    const needed = this.stored + (bits >>> 3) + 4;
    if (needed <= this.buffer.length) return;
    const grown = new Uint8Array(Math.max(needed, this.buffer.length * 2));
    grown.set(this.buffer);
    this.buffer = grown;
  }

  /** `length` is at most 15. */
  bits(value: number, length: number): void {
    const recent = ((this.recent << length) | value) & 0x3fffffff;
    let waiting = this.waiting + length;
    if (waiting >= 16) {
      waiting -= 16;
      this.buffer[this.stored] = recent >> (waiting + 8);
      this.buffer[this.stored + 1] = recent >> waiting;
      this.stored += 2;
    }
    this.recent = recent;
    this.waiting = waiting;
  }

  code(word: Code): void {
    this.bits(word >> 4, word & 15);
  }

  zeros(count: number): void {
    this.reserve(count);
    for (let left = count; left > 0; left -= 15) this.bits(0, Math.min(left, 15));
  }

  /** Pads with zeros until `ahead` more bits would end on a multiple of `unit`, a power of two. */
  align(unit: number, ahead = 0): void {
    this.zeros(-(this.bitLength + ahead) & (unit - 1));
  }

  bitAt(position: number): number {
    const fromEnd = this.bitLength - 1 - position;
    return (fromEnd < this.waiting ? this.recent >> fromEnd : this.buffer[position >>> 3] >> (~position & 7)) & 1;
  }

  clear(): void {
    this.stored = this.recent = this.waiting = 0;
  }

  /** What has been written, padded with zeros to a whole byte. */
  finish(): Uint8Array {
    const length = Math.ceil(this.bitLength / 8);
    this.align(16);
    return this.buffer.slice(0, length);
  }
}
