import { SvelteMap } from 'svelte/reactivity';
import type { PageView } from '../../main/ipc/contract.ts';
import type { Client } from '../client/client.ts';
import { imageOf, release, type Image } from './images.ts';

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
  readonly #made = new SvelteMap<string, Thumbnail>();
  #wanted: PageView[] = [];
  #drawing: string[] = [];

  constructor(client: Client) {
    this.#client = client;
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

  #drawNext(): void {
    for (const page of this.#wanted) {
      if (this.#drawing.length >= AT_ONCE) return;
      if (this.of(page)?.recipe !== page.recipe && !this.#drawing.includes(page.id)) void this.#draw(page);
    }
  }

  async #draw({ id, recipe, turns }: PageView): Promise<void> {
    this.#drawing.push(id);
    // Why a page cannot be drawn is told where it is shown large.
    const image = await this.#client.call('thumbnail', { recipe, longSide: LONG_SIDE }).then(imageOf, () => undefined);
    this.#forget(id);
    this.#made.set(id, { recipe, turns, image });
    for (const old of this.#made.keys()) {
      if (this.#made.size <= MOST_KEPT) break;
      if (!this.#wanted.some((page) => page.id === old)) this.#forget(old);
    }
    this.#drawing = this.#drawing.filter((other) => other !== id);
    this.#drawNext();
  }

  #forget(id: string): void {
    release(this.#made.get(id)?.image);
    this.#made.delete(id);
  }
}
