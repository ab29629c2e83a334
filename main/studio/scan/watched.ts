import type { Polled } from '../../ipc/scan.ts';

/** Browsers give up on an answer that takes minutes. */
const LONGEST_POLL_MS = 25_000;

/** A value that the window follows by long polls, which work over both transports. */
export class Watched<Value> {
  #now: Polled<Value>;
  readonly #waiting = new Set<() => void>();

  constructor(value: Value) {
    this.#now = { revision: 0, value };
  }

  get value(): Value {
    return this.#now.value;
  }

  get isWatched(): boolean {
    return this.#waiting.size > 0;
  }

  set(value: Value): void {
    this.#now = { revision: this.#now.revision + 1, value };
    for (const wake of this.#waiting) wake();
  }

  async after(revision: number, signal: AbortSignal): Promise<Polled<Value>> {
    if (this.#now.revision > revision || signal.aborted) return this.#now;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        this.#waiting.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, LONGEST_POLL_MS).unref();
      signal.addEventListener('abort', wake);
      this.#waiting.add(wake);
    });
    return this.#now;
  }
}
