import { concatBytes } from '../../../codec/bytes/bytes.ts';
import { CallError, cancelled } from '../t30/call.ts';
import { Changes, sleep } from '../t30/clock.ts';
import type { Carrier, Clock, Frame, HeardFrames, Line, Listening, NoData, Sending } from '../t30/line.ts';
import { RATES, timeFor, type Rate } from '../t30/rates.ts';
import { T0 } from '../t30/timers.ts';
import { dialError, type DialFault } from './faults.ts';
import { Impairments, type End, type ImpairmentOptions } from './impairments.ts';
import { VirtualClock, type VirtualClockOptions } from './virtual-clock.ts';

export interface LinePairOptions extends ImpairmentOptions, VirtualClockOptions {
  /** Dialling ends so, and the answering end is never rung. */
  readonly dialFault?: DialFault;
  /** Seconds into the call at which the connection is cut. As on a real line, both ends just hear nothing more. */
  readonly hangUpAt?: number;
  /** What both modems can do. The default is every rate. */
  readonly rates?: readonly Rate[];
}

export interface LinePair {
  readonly caller: Line;
  readonly answerer: Line;
  readonly clock: Clock;
}

// Milliseconds, as a real call spends them.
const DIALLING = 2_000;
const CED = 3_000;
const PREAMBLE = 1_000;
/** How much of the preamble a receiver needs. */
const FLAGS_TO_LOCK = 200;
const ECM_PREAMBLE = 200;
/** How late a receiver may join a fast carrier's training. */
const LATEST_JOIN = 40;
const PROGRESS_STEP = 500;
/** Address, control field, FCS and flag. */
const FRAME_OVERHEAD = 5;
const BIT_STUFFING = 1.02;

function trainingTime({ rate, training }: Carrier): number {
  if (rate.modulation === 'V.17') return training === 'long' ? 1393 : 142;
  if (rate.modulation === 'V.29') return 253;
  return rate.bitRate === 4800 ? 708 : 943;
}

const framedBytes = (frames: readonly Frame[]): number =>
  frames.reduce((sum, { length }) => sum + length + FRAME_OVERHEAD, 0) * BIT_STUFFING;

/** One spell of carrier. */
interface Burst {
  readonly start: number;
  /** Absent at 300 bit/s. */
  readonly carrier?: Carrier;
  readonly isFramed: boolean;
  readonly pieces: readonly Uint8Array[] | 'garbled' | 'untrained';
  /** When its data begins, and how long all of it takes. */
  readonly dataStart: number;
  readonly dataTime: number;
  end?: number;
}

/** What the two ends share. */
interface Wire {
  readonly clock: Clock;
  readonly changes: Changes;
  readonly impairments: Impairments;
  readonly options: LinePairOptions;
  readonly states: Record<End, 'idle' | 'off-hook' | 'hung-up'>;
  /** The last that each end sent. */
  readonly bursts: Partial<Record<End, Burst>>;
  readonly cutAt: number;
}

/** Two joined lines for one call, on a clock of their own. Each waits for the other to dial or answer. */
export function createLinePair(options: LinePairOptions = {}): LinePair {
  const clock = new VirtualClock(options);
  const wire: Wire = {
    clock,
    changes: new Changes(clock),
    impairments: new Impairments(options),
    options,
    states: { caller: 'idle', answerer: 'idle' },
    bursts: {},
    cutAt: (options.hangUpAt ?? Infinity) * 1000,
  };
  return { caller: new MemoryLine(wire, 'caller'), answerer: new MemoryLine(wire, 'answerer'), clock };
}

class MemoryLine implements Line {
  readonly clock: Clock;
  readonly sendRates: readonly Rate[];
  readonly receiveRates: readonly Rate[];
  private readonly wire: Wire;
  private readonly near: End;
  private readonly far: End;

  constructor(wire: Wire, end: End) {
    this.wire = wire;
    this.clock = wire.clock;
    this.near = end;
    this.far = end === 'caller' ? 'answerer' : 'caller';
    this.sendRates = this.receiveRates = wire.options.rates ?? RATES;
  }

  async dial(_dialString: string, signal?: AbortSignal): Promise<void> {
    const { changes, states, options } = this.wire;
    const fault = options.dialFault;
    if (!fault) {
      this.become('off-hook');
      await changes.until(() => states[this.far] !== 'idle', Infinity, signal);
    }
    const isUnanswered = fault === 'no-answer' || states[this.far] === 'hung-up';
    await sleep(this.clock, isUnanswered ? T0 : DIALLING, signal);
    if (signal?.aborted) throw cancelled();
    if (fault ?? isUnanswered) throw dialError(fault ?? 'no-answer');
  }

  async answer(signal?: AbortSignal): Promise<void> {
    const { changes, states } = this.wire;
    this.become('off-hook');
    await changes.until(() => states[this.far] !== 'idle', Infinity, signal);
    if (states[this.far] === 'hung-up') throw new CallError('line', 'the caller hung up before the call was answered');
    await sleep(this.clock, DIALLING + CED, signal);
    if (signal?.aborted) throw cancelled();
  }

  async sendFrames(frames: readonly Frame[]): Promise<void> {
    const pieces = this.wire.impairments.control(frames, this.near);
    const dataTime = (framedBytes(frames) * 8000) / 300;
    if (pieces === 'silence') await sleep(this.clock, PREAMBLE + dataTime);
    else await this.transmit({ isFramed: true, pieces, dataTime }, PREAMBLE, {});
  }

  async receiveFrames(timeout: number, signal?: AbortSignal): Promise<HeardFrames> {
    const burst = await this.awaitBurst((each) => !each.carrier && this.isInTimeFor(each), timeout, signal);
    if (!burst) return 'silence';
    const share = await this.hearOut(burst, signal);
    return share < 1 || typeof burst.pieces === 'string' ? 'garbled' : burst.pieces;
  }

  sendData(carrier: Carrier, data: Uint8Array, sending: Sending = {}): Promise<void> {
    const pieces = this.wire.impairments.fast([data], carrier.rate, false);
    const dataTime = timeFor(data.length, carrier.rate);
    return this.transmit({ carrier, isFramed: false, pieces, dataTime }, trainingTime(carrier), sending);
  }

  async receiveData(carrier: Carrier, listening: Listening): Promise<Uint8Array | NoData> {
    const heard = await this.receiveFast(carrier, false, listening);
    if (typeof heard === 'string') return heard;
    const data = concatBytes(heard.pieces);
    return data.subarray(0, Math.min(listening.mostBytes, Math.floor(data.length * heard.share)));
  }

  sendEcmFrames(carrier: Carrier, frames: readonly Frame[], sending: Sending = {}): Promise<void> {
    const pieces = this.wire.impairments.fast(frames, carrier.rate, true);
    const dataTime = timeFor(framedBytes(frames), carrier.rate);
    return this.transmit({ carrier, isFramed: true, pieces, dataTime }, trainingTime(carrier) + ECM_PREAMBLE, sending);
  }

  async receiveEcmFrames(carrier: Carrier, listening: Listening): Promise<readonly Frame[] | NoData> {
    const heard = await this.receiveFast(carrier, true, listening);
    return typeof heard === 'string' ? heard : heard.pieces.slice(0, Math.floor(heard.pieces.length * heard.share));
  }

  async silence(ms: number, patience: number, signal?: AbortSignal): Promise<void> {
    const deadline = this.clock.now() + patience;
    do {
      await this.wire.changes.until(() => !this.audibleBurst(), deadline, signal);
      await sleep(this.clock, ms, signal);
    } while (this.audibleBurst() && this.clock.now() < deadline && !signal?.aborted);
  }

  hangUp(): Promise<void> {
    this.become('hung-up');
    return Promise.resolve();
  }

  private become(state: Wire['states'][End]): void {
    this.wire.states[this.near] = state;
    this.wire.changes.announce();
  }

  private async transmit(
    content: Omit<Burst, 'start' | 'dataStart'>,
    lead: number,
    { signal, onShare }: Sending,
  ): Promise<void> {
    const { clock, changes, bursts } = this.wire;
    const burst: Burst = { ...content, start: clock.now(), dataStart: clock.now() + lead };
    bursts[this.near] = burst;
    changes.announce();
    try {
      await sleep(clock, lead, signal);
      const steps = onShare ? Math.max(1, Math.ceil(burst.dataTime / PROGRESS_STEP)) : 1;
      for (let step = 1; step <= steps && !signal?.aborted; step++) {
        await sleep(clock, burst.dataTime / steps);
        onShare?.(step / steps);
      }
    } finally {
      burst.end = clock.now();
      changes.announce();
    }
  }

  private audibleBurst(): Burst | undefined {
    const burst = this.wire.bursts[this.far];
    return burst?.end === undefined && this.clock.now() < this.wire.cutAt ? burst : undefined;
  }

  private isInTimeFor({ start, carrier }: Burst): boolean {
    return this.clock.now() - start <= (carrier ? LATEST_JOIN : PREAMBLE - FLAGS_TO_LOCK);
  }

  private async awaitBurst(
    suits: (burst: Burst) => boolean,
    timeout: number,
    signal?: AbortSignal,
  ): Promise<Burst | undefined> {
    const find = (): Burst | undefined => {
      const burst = this.audibleBurst();
      return burst && suits(burst) ? burst : undefined;
    };
    await this.wire.changes.until(() => find() !== undefined, this.clock.now() + timeout, signal);
    return find();
  }

  /** Waits for its end, and gives the share of its data that came. */
  private async hearOut(burst: Burst, signal?: AbortSignal): Promise<number> {
    await this.wire.changes.until(() => burst.end !== undefined, this.wire.cutAt, signal);
    const heardFor = this.clock.now() - burst.dataStart;
    // Steps add up to the whole only within rounding.
    return heardFor > burst.dataTime - 0.001 ? 1 : Math.max(0, heardFor / burst.dataTime);
  }

  private async receiveFast(
    carrier: Carrier,
    isFramed: boolean,
    { timeout, signal }: Listening,
  ): Promise<{ pieces: readonly Uint8Array[]; share: number } | NoData> {
    const burst = await this.awaitBurst(() => true, timeout, signal);
    if (!burst) return 'silence';
    if (!burst.carrier) return 'control';
    const { pieces } = burst;
    const isAlike = burst.carrier.rate === carrier.rate && trainingTime(burst.carrier) === trainingTime(carrier);
    if (typeof pieces === 'string' || !isAlike || burst.isFramed !== isFramed || !this.isInTimeFor(burst))
      return 'untrained';
    return { pieces, share: await this.hearOut(burst, signal) };
  }
}
