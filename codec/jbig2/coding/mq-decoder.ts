import { AFTER_LPS, AFTER_MPS, QE, type MqContexts } from './mq-table.ts';

/** The arithmetic decoder of E.3. */
export class MqDecoder {
  /**
   * The lesser of Chigh and A - 0x8000. While Qe fits in it, a decision is the probable one and only takes Qe from
   * both, so a hot loop may hold it in a local and call `settle` for the rest.
   */
  slack = 0;
  /** The next byte to read. */
  position: number;
  /** The slack when `interval` and `code` were last brought up to date. */
  private settledSlack = 0;
  private interval = 0x8000;
  /** Chigh, with `spareBits` read ahead below it. */
  private code = 0;
  private spareBits = 0;
  private lastByte = 0;
  private readonly data: Uint8Array;
  private readonly end: number;

  constructor(data: Uint8Array, start = 0, end = data.length) {
    this.data = data;
    this.position = start;
    this.end = end;
    this.shiftIn(0, 15);
  }

  decode(contexts: MqContexts, context: number): number {
    const state = contexts[context];
    if (this.slack < QE[state]) return this.settle(this.slack, contexts, context);
    this.slack -= QE[state];
    return state & 1;
  }

  /** Decodes a decision whose Qe exceeds the slack (E.3.2). Returns the bit, and sets `slack`. */
  settle(slack: number, contexts: MqContexts, context: number): number {
    const state = contexts[context];
    const qe = QE[state];
    const taken = this.settledSlack - slack + qe;
    let interval = this.interval - taken;
    let code = this.code - (taken << this.spareBits);
    // The probable symbol takes whichever part is the larger.
    let isProbable = interval >= qe;
    if (code < 0) {
      code += qe << this.spareBits;
      interval = qe;
      isProbable = !isProbable;
    }
    const shift = Math.clz32(interval) - 16;
    this.interval = interval << shift;
    this.shiftIn(code, shift);
    this.slack = this.settledSlack = Math.min(this.interval - 0x8000, this.code >> this.spareBits);
    contexts[context] = isProbable ? AFTER_MPS[state] : AFTER_LPS[state];
    return isProbable ? state & 1 : ~state & 1;
  }

  /** E.3.3 and E.3.4. From a marker on, or past the end, every bit is 1. */
  private shiftIn(register: number, count: number): void {
    let code = register;
    let spareBits = this.spareBits - count;
    while (spareBits < 0) {
      const isStuffed = this.lastByte === 0xff;
      let byte = 0xff;
      let bits = 8;
      if (this.position < this.end && !(isStuffed && this.data[this.position] > 0x8f)) {
        byte = this.lastByte = this.data[this.position++];
        if (isStuffed) bits = 7;
      }
      // Only a false carry, in damaged data, makes the register outgrow the mask.
      code = ((code << bits) + byte) & 0x3fffffff;
      spareBits += bits;
    }
    this.code = code;
    this.spareBits = spareBits;
  }
}
