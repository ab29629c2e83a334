import { HuefaxError } from '../../codec/errors.ts';

interface Job<Result> {
  readonly result: Promise<Result>;
  readonly controller: AbortController;
  waiting: number;
}

const cancelled = (): HuefaxError => new HuefaxError('cancelled', 'the work was cancelled');

/** Does each keyed job once: callers share a running one, and recent results are kept up to a total weight. */
export class SharedWork<Result> {
  readonly #running = new Map<string, Job<Result>>();
  /** The least recently used is first. */
  readonly #kept = new Map<string, Result>();
  readonly #weigh: (result: Result) => number;
  #room: number;

  constructor(capacity: number, weigh: (result: Result) => number) {
    this.#room = capacity;
    this.#weigh = weigh;
  }

  /** The job ends when the last of its callers has cancelled. */
  get(key: string, signal: AbortSignal, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    if (signal.aborted) return Promise.reject(cancelled());
    const kept = this.#kept.get(key);
    if (kept !== undefined) {
      this.#kept.delete(key);
      this.#kept.set(key, kept);
      return Promise.resolve(kept);
    }
    const job = this.#running.get(key) ?? this.#start(key, work);
    job.waiting++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(cancelled());
        if (--job.waiting > 0) return;
        this.#forget(key, job.controller);
        job.controller.abort();
      };
      signal.addEventListener('abort', leave, { once: true });
      void job.result.finally(() => signal.removeEventListener('abort', leave)).then(resolve, reject);
    });
  }

  #start(key: string, work: (signal: AbortSignal) => Promise<Result>): Job<Result> {
    const controller = new AbortController();
    const result = work(controller.signal)
      .then((value) => this.#keep(key, value))
      .finally(() => this.#forget(key, controller));
    const job = { result, controller, waiting: 0 };
    this.#running.set(key, job);
    return job;
  }

  #forget(key: string, controller: AbortController): void {
    if (this.#running.get(key)?.controller === controller) this.#running.delete(key);
  }

  #keep(key: string, value: Result): Result {
    if (this.#kept.has(key)) return value;
    this.#kept.set(key, value);
    this.#room -= this.#weigh(value);
    for (const [oldKey, old] of this.#kept) {
      if (this.#room >= 0) break;
      this.#kept.delete(oldKey);
      this.#room += this.#weigh(old);
    }
    return value;
  }
}
