import { setTimeout as sleep } from 'node:timers/promises';
import { HuefaxError } from '../../../codec/errors.ts';
import type { FaxDesk } from '../../fax/desk.ts';
import type { ModemRoute } from '../../fax/routes/settings.ts';
import { failureOf } from '../../ipc/dispatch.ts';
import type { Answering } from '../../ipc/fax.ts';
import { sentence } from '../../words.ts';

/** A modem that was unplugged may be back by then. */
const AFTER_FAULT_MILLISECONDS = 10_000;

interface Duty {
  readonly name: string;
  readonly settings: ModemRoute;
  readonly stationId: string;
}

interface Listener {
  readonly duty: Duty;
  readonly stop: AbortController;
  done?: Promise<void>;
  inCall: boolean;
  problem?: string;
}

/** Answers calls on each modem that is set to. A change of settings never breaks off a call. */
export class Answerers {
  readonly #desk: FaxDesk;
  readonly #onChange: () => void;
  /** By path. */
  readonly #listeners = new Map<string, Listener>();
  /** Paths that are lent out for a test. */
  readonly #lent = new Set<string>();
  #isClosed = false;

  constructor(desk: FaxDesk, onChange: () => void) {
    this.#desk = desk;
    this.#onChange = onChange;
  }

  get all(): Answering[] {
    return [...this.#listeners.values()].map(({ duty, inCall, problem }) => ({ route: duty.name, inCall, problem }));
  }

  /** Starts and stops listening, as the saved routes now say. */
  async follow(): Promise<void> {
    const { routes, sender } = await this.#desk.routes.read();
    const duties = new Map<string, Duty>();
    for (const { name, settings } of routes) {
      if (settings.kind === 'modem' && settings.answer) {
        duties.set(settings.path, { name, settings, stationId: sender.stationId });
      }
    }
    for (const [path, { duty, inCall, stop }] of this.#listeners) {
      if (!inCall && JSON.stringify(duty) !== JSON.stringify(duties.get(path))) stop.abort();
    }
    for (const [path, duty] of duties) {
      if (this.#isClosed || this.#listeners.has(path) || this.#lent.has(path)) continue;
      const listener: Listener = { duty, stop: new AbortController(), inCall: false };
      this.#listeners.set(path, listener);
      listener.done = this.#listen(listener).finally(() => {
        this.#listeners.delete(path);
        this.#onChange();
      });
    }
  }

  /** Lets go of a modem while `work` has it. */
  async lend<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
    const listener = this.#listeners.get(path);
    if (listener?.inCall) throw new HuefaxError('io', 'the modem is receiving a fax; try again when that has ended');
    this.#lent.add(path);
    try {
      listener?.stop.abort();
      await listener?.done;
      return await work();
    } finally {
      this.#lent.delete(path);
      this.#onChange();
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const listeners = [...this.#listeners.values()];
    for (const { stop } of listeners) stop.abort();
    for (const { done } of listeners) await done;
  }

  async #listen(listener: Listener): Promise<void> {
    const { duty, stop } = listener;
    const { signal } = stop;
    const tell = (inCall: boolean, problem?: string): void => {
      Object.assign(listener, { inCall, problem });
      this.#onChange();
    };
    while (!signal.aborted) {
      try {
        const { awaitCall } = await import('../../fax/inbox/answer.ts');
        await awaitCall(this.#desk, duty.settings, {
          stationId: duty.stationId,
          signal,
          onListening: () => tell(false),
          onProgress: () => tell(true),
        });
        tell(false);
      } catch (error) {
        tell(false, sentence(failureOf(error).message));
        await sleep(AFTER_FAULT_MILLISECONDS, undefined, { signal }).catch(() => undefined);
      }
    }
  }
}
