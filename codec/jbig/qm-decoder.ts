import { STATE_AFTER_LPS, STATE_AFTER_MPS, type QmContexts } from './qm-table.ts';

/** The arithmetic decoder of T.82 6.8.3, which is also that of T.81 D.2. */
export class QmDecoder {
  /** Register A. A hot loop may hold it and `floor` in locals and call only `renormalise`. */
  interval = 0x10000;
  /** While the interval stays at or above this, each decision is the probable one and nothing else changes. */
  floor: number;
  /** Register C, with `spareBits` read ahead below it. */
  private code: number;
  private spareBits = 0;
  private readonly data: Uint8Array;
  private position: number;
  private readonly end: number;

  /** From `start` to `end` there must be no marker: each FF is followed by a stuffed 00. */
  constructor(data: Uint8Array, start: number, end: number) {
    this.data = data;
    this.position = start;
    this.end = end;
    this.code = (this.nextByte() << 8) | this.nextByte();
    this.floor = Math.max(0x8000, this.code + 1);
  }

  decode(contexts: QmContexts, context: number): number {
    const state = contexts[context];
    this.interval -= state >> 8;
    return this.interval >= this.floor ? state & 1 : this.renormalise(this.interval, contexts, context);
  }

  /**
   * Completes a decision where `rest`, the interval less the improbable symbol's share, is below `floor`. Returns the
   * bit, and sets `interval` and `floor`.
   */
  renormalise(rest: number, contexts: QmContexts, context: number): number {
    const state = contexts[context];
    const lpsSize = state >> 8;
    let { code, spareBits } = this;
    let interval = rest;
    // The probable symbol takes whichever part is the larger.
    let isProbable = rest >= lpsSize;
    if (code >> spareBits >= rest) {
      code -= rest << spareBits;
      interval = lpsSize;
      isProbable = !isProbable;
    }
    const shift = Math.clz32(interval) - 16;
    for (spareBits -= shift; spareBits < 0; spareBits += 8) code = (code << 8) | this.nextByte();
    this.code = code;
    this.spareBits = spareBits;
    this.interval = interval << shift;
    this.floor = Math.max(0x8000, (code >> spareBits) + 1);
    contexts[context] = isProbable ? STATE_AFTER_MPS[state & 0xff] : STATE_AFTER_LPS[state & 0xff];
    return isProbable ? state & 1 : ~state & 1;
  }

  /** Zeros follow the end of the data (6.8.3.8). */
  private nextByte(): number {
    if (this.position >= this.end) return 0;
    const byte = this.data[this.position];
    this.position += byte === 0xff ? 2 : 1;
    return byte;
  }
}
