import type { Delivery, ExportSettings, Progress } from '../../main/ipc/contract.ts';
import { countOf, withFullStop } from '../../main/words.ts';
import { messageOf, wasCancelled } from '../client/client.ts';
import { download as save } from '../client/download.ts';
import { formatBytes } from '../text/format.ts';
import type { Studio } from './studio.svelte.ts';

/** The Export dialog and the job that it starts. */
export class Exporting {
  readonly #studio: Studio;
  #settingsBefore: ExportSettings | undefined;
  #controller: AbortController | undefined = $state.raw();
  open = $state(false);
  progress: Progress | undefined = $state.raw();
  problem: string | undefined = $state();

  constructor(studio: Studio) {
    this.#studio = studio;
  }

  get running(): boolean {
    return this.#controller !== undefined;
  }

  begin(): void {
    this.#settingsBefore = this.#studio.settings.choices.settings;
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
    if (this.#settingsBefore) this.#studio.notices.watch(this.#studio.settings.replace(this.#settingsBefore));
  }

  /** `chosen` is asked once the edits are in, since they may add or remove pages. */
  async run(chosen: () => string[]): Promise<void> {
    if (this.running) return;
    const { signal } = (this.#controller = new AbortController());
    this.problem = undefined;
    try {
      await this.#studio.settled();
      const request = { pages: chosen(), settings: this.#studio.settings.choices.settings };
      const outcome = await this.#studio.client.call('export', request, {
        signal,
        onProgress: (progress) => (this.progress = progress),
      });
      if (!outcome) return;
      this.open = false;
      this.#studio.pages.show(outcome.document);
      this.#announce(outcome.delivery, request.pages.length);
    } catch (error) {
      if (wasCancelled(error)) this.#studio.notices.announcement = 'The export was cancelled';
      else this.problem = withFullStop(messageOf(error));
    } finally {
      this.#controller = this.progress = undefined;
    }
  }

  #announce({ names, bytes, download }: Delivery, pageCount: number): void {
    if (download !== undefined) save(download);
    const files = names.length === 1 ? names[0] : `${names[0]} to ${names[names.length - 1]}`;
    this.#studio.notices.add({
      kind: 'success',
      title: `Exported ${countOf(pageCount, 'page')}`,
      lines: [`${files} · ${formatBytes(bytes)}`],
      action:
        download === undefined
          ? {
              label: 'Show in folder',
              run: () => this.#studio.notices.watch(this.#studio.client.call('revealExport', {})),
            }
          : { label: 'Download again', run: () => save(download) },
    });
  }
}
