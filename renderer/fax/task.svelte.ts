import { sentence } from '../../main/words.ts';
import { messageOf, wasCancelled } from '../client/client.ts';

/** One piece of work at a time for a dialog, which shows how it ended: a notice would lie behind the dialog. */
export class Task {
  #controller: AbortController | undefined = $state.raw();
  outcome: { readonly kind: 'success' | 'error'; readonly text: string } | undefined = $state.raw();

  get busy(): boolean {
    return this.#controller !== undefined;
  }

  /** `work` may give a sentence to show. */
  run(work: (signal: AbortSignal) => Promise<unknown>): void {
    if (this.busy) return;
    const { signal } = (this.#controller = new AbortController());
    this.outcome = undefined;
    void work(signal)
      .then(
        (text) => (this.outcome = typeof text === 'string' && !signal.aborted ? { kind: 'success', text } : undefined),
        (error: unknown) => {
          if (!wasCancelled(error) && !signal.aborted) this.fail(messageOf(error));
        },
      )
      .finally(() => (this.#controller = undefined));
  }

  fail(clause: string): void {
    this.outcome = { kind: 'error', text: sentence(clause) };
  }

  /** Stops the work, and forgets how the last ended. */
  cancel(): void {
    this.#controller?.abort();
    this.outcome = undefined;
  }
}
