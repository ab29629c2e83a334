import type { CleanedUp, PageView, Progress } from '../../main/ipc/contract.ts';
import { countOf } from '../../main/words.ts';
import type { Notice } from '../state/notices.svelte.ts';
import type { Studio } from '../state/studio.svelte.ts';

export type ShapePart = 'crop' | 'straighten';

const NOTHING_FOUND = {
  all: ['Nothing to clean up', 'Pages that are clean already, photographs and dark pages are left as they are.'],
  crop: ['No edge of a sheet was found', 'You can crop by hand, with Crop and straighten.'],
  straighten: ['No slant was found', 'You can straighten by hand, with Crop and straighten.'],
};

/** Cleans up the selected pages, and knows which pages are marked as blank. */
export class Cleaning {
  readonly #studio: Studio;
  #stop = new AbortController();
  progress: Progress | undefined = $state.raw();
  /** Whether the person is being asked about the blank pages. */
  asking = $state(false);

  constructor(studio: Studio) {
    this.#studio = studio;
  }

  get inDialog(): boolean {
    return this.asking || this.progress !== undefined;
  }

  get blankPages(): PageView[] {
    return this.#studio.pages.all.filter((page) => page.compose?.blank);
  }

  /** With `only`, it switches that one part on. */
  start(only?: ShapePart): void {
    this.#studio.notices.watch(this.#run(only).finally(() => (this.progress = undefined)));
  }

  cancel(): void {
    this.#stop.abort();
  }

  async #run(only: ShapePart | undefined): Promise<void> {
    const { client, pages, notices } = this.#studio;
    this.#stop = new AbortController();
    this.progress = { step: 'checking', done: 0, total: pages.selected.length };
    const options = { signal: this.#stop.signal, onProgress: (latest: Progress) => (this.progress &&= latest) };
    await this.#studio.settled();
    const result = await client.call('cleanUp', { pages: [...pages.selected], only }, options);
    pages.show(result.document);
    notices.add(this.#noticeOf(result, only));
  }

  #noticeOf({ changed, cropped, blank, passedOver }: CleanedUp, only: ShapePart | undefined): Notice {
    const lines = [
      cropped.length > 1 ? `${cropped.length} pages were cropped to their sheets.` : cropped.at(0),
      blank > 0 && `${countOf(blank, 'page')} ${blank === 1 ? 'looks' : 'look'} blank.`,
      passedOver > 0 &&
        `${countOf(passedOver, 'page')} changed meanwhile, and ${passedOver === 1 ? 'was' : 'were'} left.`,
    ].filter((line) => typeof line === 'string');
    const action = blank > 0 ? { label: 'Remove…', run: () => this.#studio.run('removeBlank') } : undefined;
    if (changed > 0) return { kind: 'success', title: `${countOf(changed, 'page')} cleaned up`, lines, action };
    const [title, why] = NOTHING_FOUND[only ?? 'all'];
    return { kind: 'success', title, lines: [why, ...lines], action };
  }
}
