import type { Frame, HeardFrames } from '../t30/line.ts';
import type { Rate } from '../t30/rates.ts';

export type End = 'caller' | 'answerer';

/** What may go wrong on a simulated line. Shares run from 0 to 1. */
export interface ImpairmentOptions {
  /** The same seed gives the same faults. */
  readonly seed?: number;
  /** The share of ECM frames that are lost. */
  readonly frameLoss?: number;
  /** The share of messages at 300 bit/s that are lost: half of them damaged, and half never heard. */
  readonly controlLoss?: number;
  /** The share of bits that are wrong at the fast rates, in TCF too. */
  readonly bitErrors?: number;
  /** Bit rates at which nothing can be read. */
  readonly failingRates?: readonly number[];
  /** Changes or loses a message at 300 bit/s on its way. */
  readonly alterFrames?: (frames: readonly Frame[], from: End) => HeardFrames;
  /** Changes a fast burst on its way: ECM frames, or data as a single piece. `untrained` makes it unreadable. */
  readonly alterBurst?: (pieces: readonly Uint8Array[], rate: Rate) => readonly Uint8Array[] | 'untrained';
}

export class Impairments {
  private readonly options: ImpairmentOptions;
  private state: number;

  constructor(options: ImpairmentOptions) {
    this.options = options;
    this.state = options.seed ?? 1;
  }

  control(frames: readonly Frame[], from: End): HeardFrames {
    const { controlLoss = 0, alterFrames } = this.options;
    const chance = this.random();
    if (chance < controlLoss) return chance < controlLoss / 2 ? 'garbled' : 'silence';
    return alterFrames ? alterFrames(frames, from) : frames;
  }

  fast(pieces: readonly Uint8Array[], rate: Rate, isFramed: boolean): readonly Uint8Array[] | 'untrained' {
    const { failingRates = [], frameLoss = 0, bitErrors = 0, alterBurst } = this.options;
    if (failingRates.includes(rate.bitRate)) return 'untrained';
    const arrived = isFramed
      ? pieces.filter(({ length }) => this.random() < (1 - frameLoss) * (1 - bitErrors) ** (8 * length))
      : pieces.map((data) => this.flipBits(data, bitErrors));
    return alterBurst ? alterBurst(arrived, rate) : arrived;
  }

  private flipBits(data: Uint8Array, share: number): Uint8Array {
    const damaged = Uint8Array.from(data);
    if (share <= 0) return damaged;
    const soundBits = (): number => Math.floor(Math.log(1 - this.random()) / Math.log(1 - share));
    for (let bit = soundBits(); bit < data.length * 8; bit += 1 + soundBits()) damaged[bit >> 3] ^= 1 << (bit & 7);
    return damaged;
  }

  /** SplitMix32, from 0 up to 1. */
  private random(): number {
    this.state = (this.state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }
}
