import { QmDecoder } from '../../jbig/qm-decoder.ts';
import { createContexts, INITIAL_STATE } from '../../jbig/qm-table.ts';
import type { Scan } from '../scan.ts';
import { damaged, type BlockSource, type DifferenceSource } from './entropy.ts';

/** Each table has an area of statistics bins: four for DC or lossless coding, four for AC, then one fixed bin. */
const AREA = 256;
const FIRST_AC_AREA = 4;
const FIXED_BIN = 8 * AREA;

/** Where the bins for the magnitude category begin in an area (T.81 Tables F.4, F.5 and H.3). */
const DC_X1 = 20;
const LOW_AC_X2 = 189;
const HIGH_AC_X2 = 217;
const SMALL_LOSSLESS_X1 = 100;
const LARGE_LOSSLESS_X1 = 129;
const FROM_X_TO_M = 14;

const LARGE = 3;

/** 0 for zero, 1 and 2 for small positive and negative, 3 and 4 for large (F.1.4.4.1.2). */
function classOf(difference: number, conditioning: number): number {
  const magnitude = Math.abs(difference);
  if (magnitude <= (1 << (conditioning & 15)) >> 1) return 0;
  return (magnitude > 1 << (conditioning >> 4) ? LARGE : 1) + (difference < 0 ? 1 : 0);
}

/** Arithmetic decoding: sequential (F.2.4), progressive (G.1.3) and lossless (H.1.2.3). */
export class ArithmeticSource implements BlockSource, DifferenceSource {
  /** Of the restart interval: damage shows only some way after it, so a closer figure would mislead. */
  offset = 0;
  private readonly data: Uint8Array;
  private readonly scan: Scan;
  private readonly bins = createContexts(FIXED_BIN + 1);
  private readonly predictions = new Int32Array(4);
  private readonly lastDifferences = new Int32Array(4);
  private decoder: QmDecoder;

  constructor(data: Uint8Array, scan: Scan) {
    this.data = data;
    this.scan = scan;
    this.decoder = new QmDecoder(data, 0, 0);
  }

  begin(start: number, end: number): void {
    this.offset = start;
    this.decoder = new QmDecoder(this.data, start, end);
    this.bins.fill(INITIAL_STATE);
    this.predictions.fill(0);
    this.lastDifferences.fill(0);
  }

  finish(): void {
    // An encoder may drop or keep final zeros (D.1.8), so the data has no exact length to test.
  }

  readDifference(component: number, left: number, above: number): number {
    const { slot, conditioning } = this.scan.components[component].dc;
    const classAbove = classOf(above, conditioning);
    const context = 20 * classOf(left, conditioning) + 4 * classAbove;
    const x1 = classAbove >= LARGE ? LARGE_LOSSLESS_X1 : SMALL_LOSSLESS_X1;
    return this.difference(slot * AREA + context, slot * AREA + x1);
  }

  readBlock(component: number, levels: Int16Array, at: number): number {
    const { first, last, previousShift, shift, components } = this.scan;
    if (previousShift > 0) {
      if (first === 0) levels[at] |= this.evenChance() << shift;
      else this.refineBand(component, levels, at);
      return 64;
    }
    if (first === 0) {
      const { slot, conditioning } = components[component].dc;
      const context = 4 * classOf(this.lastDifferences[component], conditioning);
      const difference = this.difference(slot * AREA + context, slot * AREA + DC_X1);
      this.lastDifferences[component] = difference;
      levels[at] = (this.predictions[component] += difference) << shift;
    }
    return last > 0 ? this.readBand(component, levels, at) : 1;
  }

  private decide(bin: number): number {
    return this.decoder.decode(this.bins, bin);
  }

  private evenChance(): number {
    this.bins[FIXED_BIN] = INITIAL_STATE;
    return this.decide(FIXED_BIN);
  }

  /** Figures F.19 and F.21. */
  private difference(s0: number, x1: number): number {
    if (!this.decide(s0)) return 0;
    const isNegative = this.decide(s0 + 1);
    const magnitude = this.magnitude(s0 + 2 + isNegative, x1, x1 + 1);
    return isNegative ? -magnitude : magnitude;
  }

  /** Figures F.23 and F.24. */
  private magnitude(firstBin: number, x1: number, x2: number): number {
    if (!this.decide(firstBin)) return 1;
    if (!this.decide(x1)) return 2;
    let bin = x2;
    let top = 2;
    for (; this.decide(bin); bin++) {
      top <<= 1;
      if (top === 0x8000) throw damaged('a value has more than 16 bits', this.offset);
    }
    let value = top;
    for (let bit = top >> 1; bit > 0; bit >>= 1) if (this.decide(bin + FROM_X_TO_M)) value |= bit;
    return value + 1;
  }

  private after(k: number): number {
    if (k >= this.scan.last) throw damaged('a run of zeros goes past the end of its block', this.offset);
    return k + 1;
  }

  /** Figure F.20. Each place has three bins: end of block, zero, and the first decisions on magnitude. */
  private readBand(component: number, levels: Int16Array, at: number): number {
    const { first, last, shift, components } = this.scan;
    const { slot, conditioning } = components[component].ac;
    const area = (FIRST_AC_AREA + slot) * AREA;
    let k = Math.max(1, first);
    for (; k <= last && !this.decide(area + 3 * k - 3); k++) {
      while (!this.decide(area + 3 * k - 2)) k = this.after(k);
      const isNegative = this.evenChance();
      const bin = area + 3 * k - 1;
      const magnitude = this.magnitude(bin, bin, area + (k <= conditioning ? LOW_AC_X2 : HIGH_AC_X2));
      levels[at + k] = (isNegative ? -magnitude : magnitude) << shift;
    }
    return k;
  }

  /** Figures G.10 and G.11. The third bin of each place is here for the correction bit. */
  private refineBand(component: number, levels: Int16Array, at: number): void {
    const { first, last, shift, components } = this.scan;
    const area = (FIRST_AC_AREA + components[component].ac.slot) * AREA;
    const bit = 1 << shift;
    let lastKnown = last;
    while (lastKnown >= first && levels[at + lastKnown] === 0) lastKnown--;
    for (let k = first; k <= last; k++) {
      if (k > lastKnown && this.decide(area + 3 * k - 3)) return;
      while (levels[at + k] === 0 && !this.decide(area + 3 * k - 2)) k = this.after(k);
      const level = levels[at + k];
      if (level === 0) levels[at + k] = this.evenChance() ? -bit : bit;
      else if (this.decide(area + 3 * k - 1)) levels[at + k] += level > 0 ? bit : -bit;
    }
  }
}
