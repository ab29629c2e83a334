import type { ByteWriter } from '../bytes/writer.ts';
import { STATE_AFTER_LPS, STATE_AFTER_MPS, type QmContexts } from './qm-table.ts';

/** The arithmetic encoder of T.82 6.8.2, for one stripe after another. */
export class QmEncoder {
  /** Register A. A hot loop may hold it in a local and call only `renormalise`. */
  interval = 0x10000;
  /** Register C. */
  private base = 0;
  private shiftsToByte = 11;
  /** Not yet stuffed, so that a carry can run back through it. */
  private code = new Uint8Array(4096);
  private length = 0;

  /** The bytes coded so far in this stripe. */
  get size(): number {
    return this.length;
  }

  encode(contexts: QmContexts, context: number, bit: number): void {
    const state = contexts[context];
    const rest = this.interval - (state >> 8);
    this.interval = bit === (state & 1) && rest >= 0x8000 ? rest : this.renormalise(rest, contexts, context, bit);
  }

  /**
   * Completes a decision that is improbable or leaves the interval below half. `rest` is the interval less the
   * improbable symbol's share. Returns the new interval.
   */
  renormalise(rest: number, contexts: QmContexts, context: number, bit: number): number {
    const state = contexts[context];
    const lpsSize = state >> 8;
    const isProbable = bit === (state & 1);
    contexts[context] = isProbable ? STATE_AFTER_MPS[state & 0xff] : STATE_AFTER_LPS[state & 0xff];
    let interval = rest;
    let { base, shiftsToByte } = this;
    // The probable symbol takes whichever part is the larger.
    if (isProbable === rest < lpsSize) {
      base += rest;
      interval = lpsSize;
    }
    let shift = Math.clz32(interval) - 16;
    interval <<= shift;
    while (shift >= shiftsToByte) {
      base <<= shiftsToByte;
      shift -= shiftsToByte;
      this.append(base >> 19);
      base &= 0x7ffff;
      shiftsToByte = 8;
    }
    this.base = base << shift;
    this.shiftsToByte = shiftsToByte - shift;
    return interval;
  }

  /** Ends the stripe (6.8.2.10) and writes it with a 00 after each FF. Final zeros are left for the decoder to supply. */
  flush(output: ByteWriter): void {
    const rounded = (this.base + this.interval - 1) & ~0xffff;
    const last = (rounded < this.base ? rounded + 0x8000 : rounded) << this.shiftsToByte;
    this.append(last >> 19);
    this.append((last >> 11) & 0xff);
    while (this.length > 0 && this.code[this.length - 1] === 0) this.length--;
    const code = this.code.subarray(0, this.length);
    let start = 0;
    for (let escape = code.indexOf(0xff); escape >= 0; escape = code.indexOf(0xff, start)) {
      output.bytes(code.subarray(start, escape + 1)).u8(0);
      start = escape + 1;
    }
    output.bytes(code.subarray(start));
    this.interval = 0x10000;
    this.base = 0;
    this.shiftsToByte = 11;
    this.length = 0;
  }

  /** Bit 8 of `byte` is a carry. */
  private append(byte: number): void {
    if (this.length === this.code.length) this.grow();
    const { code } = this;
    code[this.length] = 0;
    // A carry runs back. It takes the common path, or V8 would compile the hot loop again at the first one.
    for (let i = this.length++, sum = byte; sum > 0; i--, sum >>= 8) code[i] = sum += code[i];
  }

  private grow(): void {
    const grown = new Uint8Array(this.code.length * 2);
    grown.set(this.code);
    this.code = grown;
  }
}
