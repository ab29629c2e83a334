import type { Picture } from '../../main/ipc/contract.ts';
import { imageOf, release, type Image } from './images.ts';
import { Slot, type Loaded } from './slot.svelte.ts';

export interface PictureRequest<Result> {
  /** What the picture is of. While only `key` changes, the old picture stays up. */
  readonly subject: string;
  readonly key: string;
  fetch(signal: AbortSignal): Promise<Result>;
}

/** One large picture that follows a changing request. Create it while a component starts. */
export class PictureSlot<Result extends { readonly picture: Picture }> {
  readonly shown: (Loaded<Result> & { readonly image?: Image }) | undefined;
  readonly pending: boolean;

  constructor(wanted: () => PictureRequest<Result> | undefined) {
    const slot = new Slot<{ result: Result; image: Image }>(
      () => {
        const request = wanted();
        if (!request) return undefined;
        return {
          ...request,
          async fetch(signal) {
            const result = await request.fetch(signal);
            return { result, image: await imageOf(result.picture) };
          },
        };
      },
      ({ image }) => release(image),
    );
    this.shown = $derived(slot.shown && { ...slot.shown, result: undefined, ...slot.shown.result });
    this.pending = $derived(slot.pending);
  }
}
