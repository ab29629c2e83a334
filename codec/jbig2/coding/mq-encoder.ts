import { AFTER_LPS, AFTER_MPS, QE, type MqContexts } from './mq-table.ts';

/** The arithmetic encoder of E.2. */
export class MqEncoder {
  /**
   * How far register A is above 0x8000. A probable symbol whose Qe fits only takes Qe from it, so a hot loop may hold
   * it in a local and call `settle` for the rest.
   */
  slack = 0;
  /** C + A, which such symbols leave as it is. */
  private top = 0x8000;
  /** CT. */
  private countdown = 12;
  /** The first byte stands for the one before the data (E.2.8). */
  private buffer = new Uint8Array(64);
  private last = 0;

  encode(contexts: MqContexts, context: number, bit: number): void {
    const state = contexts[context];
    if (bit === (state & 1) && this.slack >= QE[state]) this.slack -= QE[state];
    else this.slack = this.settle(this.slack, contexts, context, bit);
  }

  /** Codes a decision that needs renormalisation (E.2.4 to E.2.6), and returns the new slack. */
  settle(slack: number, contexts: MqContexts, context: number, bit: number): number {
    const state = contexts[context];
    const qe = QE[state];
    const isProbable = bit === (state & 1);
    let code = this.top - slack - 0x8000;
    let interval = slack + 0x8000 - qe;
    // The probable symbol takes whichever part is the larger.
    if (isProbable === interval >= qe) code += qe;
    else interval = qe;
    contexts[context] = isProbable ? AFTER_MPS[state] : AFTER_LPS[state];

    let shift = Math.clz32(interval) - 16;
    interval <<= shift;
    while (shift >= this.countdown) {
      shift -= this.countdown;
      code = this.byteOut(code << this.countdown);
    }
    this.countdown -= shift;
    this.top = (code << shift) + interval;
    return interval - 0x8000;
  }

  /** FLUSH (E.2.9): the coded bytes, ending with FF AC. */
  finish(): Uint8Array {
    let code = (this.top - this.slack - 0x8000) | 0xffff;
    if (code >= this.top) code -= 0x8000;
    code = this.byteOut(code << this.countdown);
    this.byteOut(code << this.countdown);
    if (this.buffer[this.last] !== 0xff) this.append(0xff);
    this.append(0xac);
    return this.buffer.slice(1, this.last + 1);
  }

  /** E.2.7. Returns what is left of register C. */
  private byteOut(register: number): number {
    let code = register;
    if (code >= 0x8000000 && this.buffer[this.last] !== 0xff) {
      this.buffer[this.last]++;
      code &= 0x7ffffff;
    }
    const kept = this.buffer[this.last] === 0xff ? 20 : 19;
    this.append(code >> kept);
    this.countdown = 27 - kept;
    return code & ((1 << kept) - 1);
  }

  private append(byte: number): void {
    if (++this.last === this.buffer.length) {
      const grown = new Uint8Array(this.last * 2);
      grown.set(this.buffer);
      this.buffer = grown;
    }
    this.buffer[this.last] = byte;
  }
}
