import { SvelteMap } from 'svelte/reactivity';
import type { PageReport, PageView } from '../../main/ipc/contract.ts';
import { messageOf, wasCancelled, type Client } from '../client/client.ts';
import type { Pages } from './pages.svelte.ts';
import type { Settings } from './settings.svelte.ts';

export interface Measured {
  readonly report?: PageReport;
  readonly problem?: string;
}

export interface Totals {
  readonly pending: number;
  readonly failed: number;
  readonly bytes: number;
  readonly seconds: number;
  readonly colours: readonly PageReport['colour'][];
}

/** Codes every page in the background, one at a time, to learn its true size. */
export class Sizes {
  readonly #client: Client;
  readonly #pages: Pages;
  readonly #settings: Settings;
  readonly #known = new SvelteMap<string, Measured>();
  #running: { key: string; controller: AbortController } | undefined = $state.raw();

  constructor(client: Client, pages: Pages, settings: Settings) {
    this.#client = client;
    this.#pages = pages;
    this.#settings = settings;
  }

  /** Under the present settings; absent while it is pending. */
  of(page: PageView): Measured | undefined {
    return this.#known.get(this.#keyOf(page));
  }

  totals(pages: readonly PageView[]): Totals {
    const measured = pages.flatMap((page) => this.of(page) ?? []);
    const reports = measured.flatMap(({ report }) => report ?? []);
    return {
      pending: pages.length - measured.length,
      failed: measured.length - reports.length,
      bytes: reports.reduce((sum, { bytes }) => sum + bytes, 0),
      seconds: reports.reduce((sum, { seconds }) => sum + seconds, 0),
      colours: reports.map(({ colour }) => colour),
    };
  }

  /** Run in an effect: it drops work that is no longer wanted, and starts the next from the page on show. */
  advance(paused: boolean): void {
    const { all, currentIndex } = this.#pages;
    const running = this.#running;
    if (running) {
      if (!all.some((page) => this.#keyOf(page) === running.key)) running.controller.abort();
      return;
    }
    const next = paused ? undefined : [...all.slice(currentIndex), ...all].find((page) => !this.of(page));
    if (next) void this.#measure(next);
  }

  #keyOf(page: PageView): string {
    return page.recipe + this.#settings.key;
  }

  async #measure(page: PageView): Promise<void> {
    const [key, controller] = [this.#keyOf(page), new AbortController()];
    this.#running = { key, controller };
    try {
      const request = { recipe: page.recipe, settings: this.#settings.choices.settings };
      this.#known.set(key, { report: await this.#client.call('measure', request, { signal: controller.signal }) });
    } catch (error) {
      if (!(wasCancelled(error) && controller.signal.aborted)) this.#known.set(key, { problem: messageOf(error) });
    }
    this.#running = undefined;
  }
}
