import { untrack } from 'svelte';
import type { FormCost, FormPreview, RequestOf } from '../../../main/ipc/contract.ts';
import type { Client } from '../../client/client.ts';
import { PictureSlot } from '../../state/picture-slot.svelte.ts';

export type FormRequest = Omit<RequestOf<'previewFax'>, 'at'>;

/** The fax in colour, or in black and white: one page to look at, and the cost of all. Create it while a component starts. */
export class Form {
  readonly picture: PictureSlot<FormPreview>;
  /** Of the pages so far. Nothing for one that cannot be coded. */
  costs: readonly (FormCost | undefined)[] = $state.raw([]);
  isMeasured = $state(false);

  /** `paused` leaves the workers to the real thing. */
  constructor(client: Client, wanted: () => FormRequest | undefined, at: () => number, paused: () => boolean) {
    // As text, so that only a real change starts the work again.
    const asked = $derived(JSON.stringify(wanted() ?? null));
    const request = $derived(JSON.parse(asked) as FormRequest | null);

    this.picture = new PictureSlot(() => {
      if (!request) return undefined;
      const page = { ...request, at: at() };
      return {
        subject: 'page',
        key: asked + String(page.at),
        fetch: (signal) => client.call('previewFax', page, { signal }),
      };
    });

    // Measuring takes its turn in the background, and the page on show must not be caught up in that.
    const isShown = $derived(this.picture.shown?.key.startsWith(asked) === true);
    $effect(() => {
      if (paused()) return undefined;
      const controller = new AbortController();
      const measured = isShown ? request : null;
      untrack(() => void this.#measure(client, measured, controller.signal));
      return () => controller.abort();
    });
  }

  get seconds(): number {
    return this.costs.reduce((sum, cost) => sum + (cost?.seconds ?? 0), 0);
  }

  async #measure(client: Client, request: FormRequest | null, signal: AbortSignal): Promise<void> {
    [this.costs, this.isMeasured] = [[], false];
    if (!request) return;
    for (let at = 0; at < request.pages.length + (request.cover ? 1 : 0); at++) {
      const cost = await client.call('measureFax', { ...request, at }, { signal }).catch(() => undefined);
      if (signal.aborted) return;
      this.costs = [...this.costs, cost];
    }
    this.isMeasured = true;
  }
}
