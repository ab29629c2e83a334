import { untrack } from 'svelte';
import type { Picture } from '../../main/ipc/contract.ts';
import { messageOf } from '../client/client.ts';
import { imageOf, release, type Image } from './images.ts';

export interface PictureRequest<Result> {
  /** The page's recipe. While only the rest of `key` changes, the old picture stays up. */
  readonly subject: string;
  readonly key: string;
  fetch(signal: AbortSignal): Promise<Result>;
}

interface Loaded<Result> {
  readonly subject: string;
  readonly key: string;
  readonly result?: Result;
  readonly image?: Image;
  readonly problem?: string;
}

/** Holding down an arrow key should not start, and end, a worker for every page passed. */
const SETTLE_MS = 80;

/** One large picture that follows a changing request. Create it while a component starts. */
export class PictureSlot<Result extends { readonly picture: Picture }> {
  #loaded: Loaded<Result> | undefined = $state.raw();
  /** Of the page asked for, though perhaps under earlier settings. */
  readonly shown: Loaded<Result> | undefined;
  readonly pending: boolean;

  constructor(wanted: () => PictureRequest<Result> | undefined) {
    const request = $derived(wanted());
    const key = $derived(request && request.subject + request.key);
    this.shown = $derived(request && this.#loaded?.subject === request.subject ? this.#loaded : undefined);
    this.pending = $derived(request !== undefined && this.shown?.key !== request.key);

    $effect(() => {
      const next = key === undefined ? undefined : untrack(() => (this.pending ? request : undefined));
      if (!next) return undefined;
      const controller = new AbortController();
      const timer = setTimeout(() => void this.#load(next, controller.signal), SETTLE_MS);
      return () => {
        clearTimeout(timer);
        controller.abort();
      };
    });
  }

  async #load(request: PictureRequest<Result>, signal: AbortSignal): Promise<void> {
    const outcome: Partial<Loaded<Result>> = await request.fetch(signal).then(
      async (result) => ({ result, image: await imageOf(result.picture) }),
      (error: unknown) => ({ problem: messageOf(error) }),
    );
    release(signal.aborted ? outcome.image : this.#loaded?.image);
    if (!signal.aborted) this.#loaded = { ...outcome, subject: request.subject, key: request.key };
  }
}
