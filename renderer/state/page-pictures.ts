import type { PagePreview, Picture } from '../../main/ipc/contract.ts';
import { PictureSlot } from './picture-slot.svelte.ts';
import type { Studio } from './studio.svelte.ts';

/** A4 at 300 dpi. */
const SOURCE_LONG_SIDE = 3508;

/** The large pictures of the page on show. Each is fetched only while something needs it. */
export interface PagePictures {
  /** As it came. */
  readonly source: PictureSlot<{ picture: Picture }>;
  /** On its paper, to compare with. */
  readonly original: PictureSlot<{ picture: Picture }>;
  readonly fax: PictureSlot<PagePreview>;
  readonly blackAndWhite: PictureSlot<PagePreview>;
}

export function followCurrentPage(studio: Studio): PagePictures {
  const { client, pages } = studio;
  const slot = <Result extends { picture: Picture }>(
    needed: () => boolean,
    key: () => string,
    fetch: (recipe: string, signal: AbortSignal) => Promise<Result>,
  ): PictureSlot<Result> =>
    new PictureSlot(() => {
      const subject = pages.current?.recipe;
      return subject !== undefined && needed()
        ? { subject, key: key(), fetch: (signal) => fetch(subject, signal) }
        : undefined;
    });
  const settingsKey = (): string => studio.settings.key;
  const preview = (blackAndWhite: boolean) => (recipe: string, signal: AbortSignal) =>
    client.call('preview', { recipe, settings: studio.settings.choices.settings, blackAndWhite }, { signal });

  return {
    source: slot(
      () => studio.view === 'original',
      () => '',
      async (recipe, signal) => ({
        picture: await client.call('thumbnail', { recipe, longSide: SOURCE_LONG_SIDE }, { signal }),
      }),
    ),
    blackAndWhite: slot(() => studio.view === 'bw', settingsKey, preview(true)),
    fax: slot(() => studio.view === 'fax' || studio.panel === 'palette', settingsKey, preview(false)),
    original: slot(
      () => studio.view !== 'original' && studio.compare,
      settingsKey,
      async (recipe, signal) => ({
        picture: await client.call('original', { recipe, settings: studio.settings.choices.settings }, { signal }),
      }),
    ),
  };
}
