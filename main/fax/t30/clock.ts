import type { Clock } from './line.ts';

export const realClock: Clock = {
  now: () => performance.now(),
  after(ms, action) {
    const timer = setTimeout(action, Math.max(0, ms));
    return () => clearTimeout(timer);
  },
  hold: () => () => undefined,
};

/** Whether `work` settles, either way, before the time is up or the signal aborts. `ms` may be infinite. */
export function settlesWithin(
  clock: Clock,
  work: Promise<unknown>,
  ms: number,
  signal?: AbortSignal,
): Promise<boolean> {
  return new Promise((resolve) => {
    const giveUp = (): void => finish(false);
    const succeed = (): void => finish(true);
    const callOff = Number.isFinite(ms) ? clock.after(ms, giveUp) : undefined;
    function finish(settled: boolean): void {
      callOff?.();
      signal?.removeEventListener('abort', giveUp);
      resolve(settled);
    }
    if (signal?.aborted) giveUp();
    else signal?.addEventListener('abort', giveUp);
    work.then(succeed, succeed);
  });
}

/** Ends early if the signal aborts. */
export async function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  await settlesWithin(clock, new Promise(() => undefined), ms, signal);
}

/** Wakes whoever waits for some state to change. */
export class Changes {
  private readonly clock: Clock;
  private readonly waiting = new Set<() => void>();

  constructor(clock: Clock) {
    this.clock = clock;
  }

  announce(): void {
    for (const wake of this.waiting) wake();
  }

  /** Whether `isMet` came true before the clock reached `deadline` or the signal aborted. */
  async until(isMet: () => boolean, deadline: number, signal?: AbortSignal): Promise<boolean> {
    while (!isMet()) {
      let wake = (): void => undefined;
      const change = new Promise<void>((resolve) => (wake = resolve));
      this.waiting.add(wake);
      const changed = await settlesWithin(this.clock, change, deadline - this.clock.now(), signal);
      this.waiting.delete(wake);
      if (!changed || this.clock.now() > deadline) return isMet();
    }
    return true;
  }
}
