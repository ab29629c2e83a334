import { CallError, cancelled, reasonOf } from './call.ts';
import type { CallOptions, CallProgress, CallResult, PageOnLine, TraceLine } from './call.ts';
import { settlesWithin } from './clock.ts';
import { describeFrame } from './describe.ts';
import {
  readFrame,
  readIdentity,
  writeFrame,
  writeIdentity,
  type FrameName,
  type Message,
  type Role,
} from './frames.ts';
import type { Frame, Line } from './line.ts';
import { GAP, T2, T4, TRIES } from './timers.ts';

export type Heard = Message | 'garbled' | 'silence';

export interface Reply extends Message {
  readonly wasRepeated: boolean;
}

/** How many messages that are no answer to a command are sat through at each try. */
const MOST_STRAYS = 2;

/** One end of one call: its messages, its trace and what it has achieved. */
export class Session {
  readonly line: Line;
  readonly signal: AbortSignal | undefined;
  readonly pages: PageOnLine[] = [];
  /** The page in hand has gone out whole, and its answer has not come. */
  awaitsAnswer = false;
  /** An earlier copy of it was refused only at a repeated command, so the reply that was lost may have been MCF. */
  isCopyInDoubt = false;
  /** Whether there is a far end to tell that the call is over. */
  owesDcn = false;
  private readonly options: CallOptions;
  private readonly role: Role;
  private readonly began: number;
  private stationId: string | undefined;

  constructor(line: Line, role: Role, options: CallOptions) {
    this.line = line;
    this.role = role;
    this.options = options;
    this.signal = options.signal;
    this.began = line.clock.now();
  }

  now(): number {
    return this.line.clock.now();
  }

  trace(way: TraceLine['way'], text: string): void {
    this.options.onTrace?.({ seconds: this.seconds(), way, text });
  }

  progress(step: CallProgress['step'], share?: number): void {
    this.options.onProgress?.({ step, done: this.pages.length, ...(share === undefined ? {} : { share }) });
  }

  stopIfCancelled(): void {
    if (this.signal?.aborted) throw cancelled();
  }

  /** Waits at most `ms` of line time for work off the line, and says whether it is done. */
  async waitFor(work: Promise<unknown>, ms: number, signal?: AbortSignal): Promise<boolean> {
    const release = this.line.clock.hold();
    try {
      return await settlesWithin(this.line.clock, work, ms, signal);
    } finally {
      release();
    }
  }

  /** The pause before any transmission. */
  gap(): Promise<void> {
    return this.line.silence(GAP, T2);
  }

  /** DIS and DCS go behind this end's identity. */
  async say(name: FrameName, fif?: ArrayLike<number>): Promise<void> {
    const frames: Frame[] = [writeFrame(name, this.role, fif)];
    if (name === 'DIS' || name === 'DCS') {
      frames.unshift(writeFrame(name === 'DIS' ? 'CSI' : 'TSI', this.role, writeIdentity(this.options.stationId)));
    }
    await this.gap();
    for (const frame of frames) this.trace('sent', describeFrame(frame));
    await this.line.sendFrames(frames);
  }

  /** The last frame of the next message. */
  async hear(timeout: number, signal?: AbortSignal): Promise<Heard> {
    const heard = await this.line.receiveFrames(timeout, signal);
    if (heard === 'silence') return heard;
    if (heard === 'garbled' || heard.length === 0) {
      this.trace('note', 'a damaged message');
      return 'garbled';
    }
    for (const frame of heard) {
      this.trace('received', describeFrame(frame));
      const { name, fif } = readFrame(frame);
      if (name === (this.role === 'sender' ? 'CSI' : 'TSI')) this.stationId = readIdentity(fif) || undefined;
    }
    const message = readFrame(heard[heard.length - 1]);
    this.owesDcn = message.name !== 'DCN';
    return message;
  }

  /** One of the `expected` replies, or nothing where the command has to be repeated. */
  async hearReply(command: FrameName, expected: readonly FrameName[]): Promise<Message | undefined> {
    for (let strays = 0; strays < MOST_STRAYS; strays++) {
      const heard = await this.hear(T4);
      if (heard === 'silence') this.trace('note', `no reply to ${command} (T4)`);
      if (typeof heard === 'string' || heard.name === 'CRP' || heard.name === 'DIS') return undefined;
      if (heard.name === 'DCN') throw new CallError('line', 'the far machine ended the call early');
      if (expected.some((name) => name === heard.name)) return heard;
      // Anything else, such as our own echo, may yet be followed by the reply.
    }
    return undefined;
  }

  /** Sends a command until it is answered (5.4.2). A cancel does not stop it, so that a page's fate is learnt. */
  async command(name: FrameName, fif: ArrayLike<number>, expected: readonly FrameName[]): Promise<Reply> {
    for (let tries = 0; tries < TRIES; tries++) {
      await this.say(name, fif);
      const reply = await this.hearReply(name, expected);
      if (reply) return { ...reply, wasRepeated: tries > 0 };
      this.stopIfCancelled();
    }
    throw new CallError('line', 'the far machine stopped answering; it may have hung up');
  }

  /** Runs the call, releases the line whatever happens, and then runs `tidy`, which may still fail the call. */
  async run(converse: () => Promise<void>, tidy?: () => Promise<void>): Promise<CallResult> {
    let failure = await failureOf(async () => {
      this.stopIfCancelled();
      await converse();
    });
    // What was confirmed stands, even if the farewell cannot be sent.
    if (this.owesDcn) await failureOf(() => this.say('DCN'));
    await failureOf(() => this.line.hangUp());
    const seconds = this.seconds();
    const lateFailure = tidy && (await failureOf(tidy));
    failure ??= lateFailure;
    const text = failure ? `hung up: ${failure.message}` : 'hung up';
    await failureOf(() => this.options.onTrace?.({ seconds, way: 'note', text }));
    const { stationId, pages } = this;
    const lastUnanswered = this.awaitsAnswer || this.isCopyInDoubt;
    return { stationId, pages, lastUnanswered, seconds, ...(failure && { failure }) };
  }

  private seconds(): number {
    return Math.round(this.now() - this.began) / 1000;
  }
}

async function failureOf(step: () => Promise<void> | void): Promise<CallResult['failure']> {
  try {
    await step();
    return undefined;
  } catch (error) {
    return { fault: error instanceof CallError ? error.fault : 'line', message: reasonOf(error) };
  }
}
