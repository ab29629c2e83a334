import type { Rate } from './rates.ts';

/** All times are milliseconds. */
export interface Clock {
  now(): number;
  /** Returns what calls the timer off. */
  after(ms: number, action: () => void): () => void;
  /** Says that the call waits for work off the line. A simulated clock stands still until it is released. */
  hold(): () => void;
}

/** An FCF and its FIF, first bit lowest. The line adds address, control field and FCS. */
export type Frame = Uint8Array;

export interface Carrier {
  readonly rate: Rate;
  /** V.17 trains at length for TCF and after CTC, and briefly otherwise. The others have one training. */
  readonly training: 'long' | 'short';
}

/** `garbled`: a message came whose last frame, the one that matters, was damaged. */
export type HeardFrames = readonly Frame[] | 'garbled' | 'silence';

/** `control`: some other carrier came, most likely V.21. `untrained`: a fast one came that could not be read. */
export type NoData = 'control' | 'untrained' | 'silence';

export interface Sending {
  /** Cuts the data short. */
  readonly signal?: AbortSignal;
  /** How much has been let go, 0 to 1. It is 1 as soon as all of it may reach the far end, and never otherwise. */
  readonly onShare?: (share: number) => void;
}

export interface Listening {
  /** How long to wait for the carrier to begin. */
  readonly timeout: number;
  /** Reception stops after about this much. */
  readonly mostBytes: number;
  /** Stops reception, which gives what has come so far. */
  readonly signal?: AbortSignal;
}

/**
 * A half-duplex fax line, at the level that both T.31 and T.38 offer. One operation runs at a time, and each ends in
 * bounded time. Faults of the line itself are thrown as `CallError`. Data has its first bit lowest.
 */
export interface Line {
  readonly clock: Clock;
  readonly sendRates: readonly Rate[];
  readonly receiveRates: readonly Rate[];
  /** Sends CNG, and settles once something answers, within T0. */
  dial(dialString: string, signal?: AbortSignal): Promise<void>;
  /** Takes the call and sends CED. */
  answer(signal?: AbortSignal): Promise<void>;
  /** One message at 300 bit/s. */
  sendFrames(frames: readonly Frame[]): Promise<void>;
  /** The sound frames of one message at 300 bit/s, which must begin within `timeout`. */
  receiveFrames(timeout: number, signal?: AbortSignal): Promise<HeardFrames>;
  /** TCF, or a page without ECM. */
  sendData(carrier: Carrier, data: Uint8Array, sending?: Sending): Promise<void>;
  receiveData(carrier: Carrier, listening: Listening): Promise<Uint8Array | NoData>;
  sendEcmFrames(carrier: Carrier, frames: readonly Frame[], sending?: Sending): Promise<void>;
  /** Damaged frames are left out. */
  receiveEcmFrames(carrier: Carrier, listening: Listening): Promise<readonly Frame[] | NoData>;
  /** Settles when the line has been quiet for `ms`, or after `patience` if the far end will not stop. */
  silence(ms: number, patience: number, signal?: AbortSignal): Promise<void>;
  /** Never throws, and may be called in any state. */
  hangUp(): Promise<void>;
}
