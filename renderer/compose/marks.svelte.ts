import { SvelteMap } from 'svelte/reactivity';
import type { Art, Edit, Lettering, Mark, PageView, Quad } from '../../main/ipc/contract.ts';
import type { Studio } from '../state/studio.svelte.ts';
import { sidesOf, stretched } from './quads.ts';
import { Sprites } from './sprites.ts';

export const POINTS_AN_INCH = 72;

/** The marks of the page on show. A change is drawn at once, as a draft, until main has taken it. */
export class Marks {
  readonly #studio: Studio;
  readonly #drafts = new SvelteMap<string, { readonly page: string; readonly mark: Mark }>();
  readonly #sent = new WeakSet();
  readonly sprites: Sprites;
  selectedId: string | undefined = $state();
  readonly shown: readonly Mark[];
  readonly selected: Mark | undefined;

  constructor(studio: Studio) {
    this.#studio = studio;
    this.sprites = new Sprites(studio.client);
    this.shown = $derived.by(() => {
      const page = studio.pages.current;
      const stored = page?.seen.marks ?? [];
      const drafts = [...this.#drafts.values()].filter((draft) => draft.page === page?.id).map(({ mark }) => mark);
      const added = drafts.filter((draft) => stored.every(({ id }) => id !== draft.id));
      return [...stored.map((mark) => drafts.find(({ id }) => id === mark.id) ?? mark), ...added];
    });
    this.selected = $derived(this.shown.find(({ id }) => id === this.selectedId));
  }

  draft(page: PageView, mark: Mark): void {
    this.#drafts.set(mark.id, { page: page.id, mark });
  }

  /** Makes the draft of this mark, if there is one, a step of the history. */
  commit(id: string): void {
    const draft = this.#drafts.get(id);
    if (!draft || this.#sent.has(draft)) return;
    this.#sent.add(draft);
    this.#send({ kind: 'mark', ...draft }, () => {
      if (this.#drafts.get(id) === draft) this.#drafts.delete(id);
    });
  }

  commitAll(): void {
    for (const id of this.#drafts.keys()) this.commit(id);
  }

  put(page: PageView, mark: Mark): void {
    this.draft(page, mark);
    this.commit(mark.id);
  }

  add(page: PageView, art: Art, corners: Quad, signature?: true): string {
    const id = crypto.randomUUID();
    this.put(page, { id, corners, art, ...(signature && { signature }) });
    return id;
  }

  remove(page: PageView, id: string): void {
    this.selectedId = undefined;
    this.#send({ kind: 'unmark', page: page.id, id }, () => this.#drafts.delete(id));
  }

  async pointSize(page: PageView, corners: Quad, lettering: Lettering): Promise<number> {
    return (sidesOf(corners, page.seen).height / (await this.sprites.of(lettering)).height) * POINTS_AN_INCH;
  }

  /** The corners that lettering of this size fills, from the same top left corner and on the same slant. */
  async fitted(page: PageView, corners: Quad, lettering: Lettering, points: number): Promise<Quad> {
    const [ems, now] = [await this.sprites.of(lettering), sidesOf(corners, page.seen)];
    const em = points / POINTS_AN_INCH;
    return stretched(corners, [(ems.width * em) / now.width, (ems.height * em) / now.height]);
  }

  #send(edit: Edit, settled: () => void): void {
    const { pages, notices } = this.#studio;
    const announce = (): void => void (notices.announcement = `Last step: ${pages.document.undo ?? 'none'}.`);
    notices.watch(
      pages
        .edit(() => edit)
        .then(announce)
        .finally(settled),
    );
  }
}
