import { SvelteMap } from 'svelte/reactivity';
import type { PageView } from '../../main/ipc/contract.ts';
import type { Client } from '../client/client.ts';
import { imageOf, release, type Image } from './images.ts';
import type { Pages } from './pages.svelte.ts';

export interface Thumbnail {
  readonly recipe: string;
  readonly turns: number;
  /** Absent where the page cannot be drawn. */
  readonly image: Image | undefined;
}

/** The most that a scanned PDF gives quickly. It also stands in for the page on show, and must be fit to read there. */
const LONG_SIDE = 512;
const MOST_KEPT = 150;
/** Few, so that the page on show never queues behind many, and pages scrolled past are never drawn. */
const AT_ONCE = 2;

/** Small pictures of the pages in view. */
export class Thumbnails {
  readonly #client: Client;
  readonly #pages: Pages;
  readonly #made = new SvelteMap<string, Thumbnail>();
  #wanted: PageView[] = [];
  #drawing: { readonly id: string; readonly done: Promise<void> }[] = [];

  constructor(client: Client, pages: Pages) {
    this.#client = client;
    this.#pages = pages;
  }

  /** The latest of this page, which may be from before it was last turned. */
  of(page: PageView): Thumbnail | undefined {
    return this.#made.get(page.id);
  }

  /** Gives the function to call when the page leaves the view. */
  want(page: PageView): () => void {
    this.#wanted.push(page);
    queueMicrotask(() => this.#drawNext());
    return () => (this.#wanted = this.#wanted.filter((other) => other !== page));
  }

  /** Settles once the page on show has a stand-in. Slower pictures wait for that, lest they take the cores from it. */
  async standIn(): Promise<void> {
    const page = this.#pages.current;
    if (page && !this.of(page)) await this.#drawingOf(page);
  }

  #drawNext(): void {
    if (this.#drawing.length < AT_ONCE) void this.standIn();
    for (const page of this.#wanted) {
      if (this.#drawing.length >= AT_ONCE) return;
      if (this.of(page)?.recipe !== page.recipe) void this.#drawingOf(page);
    }
  }

  #drawingOf(page: PageView): Promise<void> {
    const begun = this.#drawing.find(({ id }) => id === page.id);
    if (begun) return begun.done;
    const done = this.#draw(page);
    this.#drawing.push({ id: page.id, done });
    return done;
  }

  async #draw({ id, recipe, turns }: PageView): Promise<void> {
    // Why a page cannot be drawn is told where it is shown large.
    const image = await this.#client.call('thumbnail', { recipe, longSide: LONG_SIDE }).then(imageOf, () => undefined);
    this.#forget(id);
    this.#made.set(id, { recipe, turns, image });
    for (const old of this.#made.keys()) {
      if (this.#made.size <= MOST_KEPT) break;
      if (!this.#wanted.some((page) => page.id === old)) this.#forget(old);
    }
    this.#drawing = this.#drawing.filter((other) => other.id !== id);
    this.#drawNext();
  }

  #forget(id: string): void {
    release(this.#made.get(id)?.image);
    this.#made.delete(id);
  }
}
