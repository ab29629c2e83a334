import type { Delivery, ExportSettings, Progress } from '../../main/ipc/contract.ts';
import { countOf, withFullStop } from '../../main/words.ts';
import { messageOf, wasCancelled, type Client } from '../client/client.ts';
import { download as save } from '../client/download.ts';
import { formatBytes } from '../text/format.ts';
import type { Notices } from './notices.svelte.ts';
import type { Pages } from './pages.svelte.ts';
import type { Settings } from './settings.svelte.ts';

/** The Export dialog and the job that it starts. */
export class Exporting {
  readonly #client: Client;
  readonly #pages: Pages;
  readonly #settings: Settings;
  readonly #notices: Notices;
  #settingsBefore: ExportSettings | undefined;
  #controller: AbortController | undefined = $state.raw();
  open = $state(false);
  progress: Progress | undefined = $state.raw();
  problem: string | undefined = $state();

  constructor(client: Client, pages: Pages, settings: Settings, notices: Notices) {
    this.#client = client;
    this.#pages = pages;
    this.#settings = settings;
    this.#notices = notices;
  }

  get running(): boolean {
    return this.#controller !== undefined;
  }

  begin(): void {
    this.#settingsBefore = this.#settings.choices.settings;
    this.problem = undefined;
    this.open = true;
  }

  /** Stops the job if there is one; otherwise leaves the dialog, and the settings as they were before it. */
  cancel(): void {
    if (this.#controller) {
      this.#controller.abort();
      return;
    }
    this.open = false;
    if (this.#settingsBefore) this.#notices.watch(this.#settings.replace(this.#settingsBefore));
  }

  async run(pages: readonly string[]): Promise<void> {
    if (this.running) return;
    const { signal } = (this.#controller = new AbortController());
    this.problem = undefined;
    try {
      const request = { pages: [...pages], settings: await this.#settings.settled() };
      const outcome = await this.#client.call('export', request, {
        signal,
        onProgress: (progress) => (this.progress = progress),
      });
      if (!outcome) return;
      this.open = false;
      this.#pages.show(outcome.document);
      this.#announce(outcome.delivery, pages.length);
    } catch (error) {
      if (wasCancelled(error)) this.#notices.announcement = 'The export was cancelled';
      else this.problem = withFullStop(messageOf(error));
    } finally {
      this.#controller = this.progress = undefined;
    }
  }

  #announce({ names, bytes, download }: Delivery, pageCount: number): void {
    if (download !== undefined) save(download);
    const files = names.length === 1 ? names[0] : `${names[0]} to ${names[names.length - 1]}`;
    this.#notices.add({
      kind: 'success',
      title: `Exported ${countOf(pageCount, 'page')}`,
      lines: [`${files} · ${formatBytes(bytes)}`],
      action:
        download === undefined
          ? { label: 'Show in folder', run: () => this.#notices.watch(this.#client.call('revealExport', {})) }
          : { label: 'Download again', run: () => save(download) },
    });
  }
}
