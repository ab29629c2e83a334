import type { Catalogue, Choices, ExportSettings, Field } from '../../main/ipc/contract.ts';
import type { Client } from '../client/client.ts';
import type { Pages } from './pages.svelte.ts';

/** Equal for equal settings, whatever the order of their keys. */
export function keyOf(value: unknown): string {
  return JSON.stringify([value], (_, part: unknown) =>
    typeof part === 'object' && part !== null && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => a.localeCompare(b)))
      : part,
  );
}

/** The export settings, which the preview follows. Main alone knows which go together. */
export class Settings {
  readonly #client: Client;
  readonly #pages: Pages;
  readonly catalogue: Catalogue;
  choices: Choices;
  readonly key: string;
  readonly preset: Catalogue['presets'][number] | undefined;

  constructor(client: Client, pages: Pages, catalogue: Catalogue, choices: Choices) {
    this.#pages = pages;
    this.#client = client;
    this.catalogue = catalogue;
    this.choices = $state.raw(choices);
    this.key = $derived(keyOf(this.choices.settings));
    this.preset = $derived(catalogue.presets.find(({ settings }) => keyOf(settings) === this.key));
  }

  replace(settings: ExportSettings): Promise<void> {
    return this.#change(() => settings);
  }

  set(key: Field['key'], value: Field['value']): Promise<void> {
    return this.#change((settings) => ({ ...settings, [key]: value }));
  }

  codingLabel(id: string): string {
    return this.catalogue.codings.find((coding) => coding.id === id)?.label ?? id.toUpperCase();
  }

  #change(next: (settings: ExportSettings) => ExportSettings): Promise<void> {
    return this.#pages.inTurn(async () => {
      const { choices, document } = await this.#client.call('choose', { settings: next(this.choices.settings) });
      this.choices = choices;
      this.#pages.show(document);
    });
  }
}
