import { withFullStop } from '../../main/words.ts';
import { messageOf, wasCancelled } from '../client/client.ts';

export interface Notice {
  readonly kind: 'info' | 'success' | 'warning' | 'error';
  readonly title: string;
  readonly lines: readonly string[];
  readonly action?: { readonly label: string; readonly run: () => void };
}

export const isBadNews = ({ kind }: Notice): boolean => kind === 'warning' || kind === 'error';

const GOOD_NEWS_SHOWN_MS = 8000;
const MOST_SHOWN = 3;

/** Messages that float over the page. Bad news stays until it is dismissed. */
export class Notices {
  shown: readonly Notice[] = $state.raw([]);
  /** For screen readers only. */
  announcement = $state('');

  add(notice: Notice): void {
    const says = ({ title, lines }: Notice): string => [title, ...lines].join();
    this.shown = [...this.shown.filter((old) => isBadNews(old) && says(old) !== says(notice)), notice].slice(
      -MOST_SHOWN,
    );
    if (!isBadNews(notice)) setTimeout(() => this.dismiss(notice), GOOD_NEWS_SHOWN_MS);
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
