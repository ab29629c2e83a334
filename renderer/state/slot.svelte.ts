import { untrack } from 'svelte';
import { messageOf } from '../client/client.ts';

export interface SlotRequest<Result> {
  /** What the answer is about. While only `key` changes, the old answer stays up. */
  readonly subject: string;
  readonly key: string;
  /** A new key is asked for without a pause, since the answer is cheap. */
  readonly quick?: boolean;
  fetch(signal: AbortSignal, last: Result | undefined): Promise<Result>;
}

export interface Loaded<Result> {
  readonly subject: string;
  readonly key: string;
  readonly result?: Result;
  readonly problem?: string;
}

/** Holding down an arrow key should not start, and end, a worker for every page passed. */
const SETTLE_MS = 80;

/** One answer from main that follows a changing request. Create it while a component starts. */
export class Slot<Result> {
  readonly #release: (result: Result) => void;
  #loaded: Loaded<Result> | undefined = $state.raw();
  /** Of the subject asked for, though perhaps under an earlier key. */
  readonly shown: Loaded<Result> | undefined;
  readonly pending: boolean;

  constructor(wanted: () => SlotRequest<Result> | undefined, release: (result: Result) => void = () => undefined) {
    this.#release = release;
    const request = $derived(wanted());
    const key = $derived(request && request.subject + request.key);
    this.shown = $derived(request && this.#loaded?.subject === request.subject ? this.#loaded : undefined);
    this.pending = $derived(request !== undefined && this.shown?.key !== request.key);

    $effect(() => {
      const next = key === undefined ? undefined : untrack(() => (this.pending ? request : undefined));
      if (!next) return undefined;
      const controller = new AbortController();
      const load = (): void => void this.#load(next, controller.signal);
      const timer = untrack(() => {
        if (next.quick !== true || !this.shown) return setTimeout(load, SETTLE_MS);
        load();
        return undefined;
      });
      return () => {
        clearTimeout(timer);
        controller.abort();
      };
    });
  }

  async #load(request: SlotRequest<Result>, signal: AbortSignal): Promise<void> {
    const outcome: Partial<Loaded<Result>> = await request.fetch(signal, this.#loaded?.result).then(
      (result) => ({ result }),
      (error: unknown) => ({ problem: messageOf(error) }),
    );
    const spent = signal.aborted ? outcome.result : this.#loaded?.result;
    if (spent !== undefined) this.#release(spent);
    if (!signal.aborted) this.#loaded = { ...outcome, subject: request.subject, key: request.key };
  }
}
