import { messageOf, wasCancelled } from '../client/client.ts';
import { withFullStop } from '../text/format.ts';

export interface Notice {
  readonly kind: 'success' | 'warning' | 'error';
  readonly title: string;
  readonly lines: readonly string[];
  readonly action?: { readonly label: string; readonly run: () => void };
}

const SUCCESS_SHOWN_MS = 8000;
const MOST_SHOWN = 3;

/** Messages that float over the page. Bad news stays until it is dismissed. */
export class Notices {
  shown: readonly Notice[] = $state.raw([]);
  /** For screen readers only. */
  announcement = $state('');

  add(notice: Notice): void {
    const says = ({ title, lines }: Notice): string => [title, ...lines].join();
    this.shown = [...this.shown.filter((old) => old.kind !== 'success' && says(old) !== says(notice)), notice].slice(
      -MOST_SHOWN,
    );
    if (notice.kind === 'success') setTimeout(() => this.dismiss(notice), SUCCESS_SHOWN_MS);
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }

  /** Lets work run on its own, and reports its failure. */
  watch(work: Promise<unknown>): void {
    work.catch((error: unknown) => {
      if (!wasCancelled(error))
        this.add({ kind: 'error', title: 'That did not work', lines: [withFullStop(messageOf(error))] });
    });
  }
}
