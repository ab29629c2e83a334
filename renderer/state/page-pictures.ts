import type { PagePreview, Picture } from '../../main/ipc/contract.ts';
import { PictureSlot, type PictureRequest } from './picture-slot.svelte.ts';
import type { Studio } from './studio.svelte.ts';

/** The large pictures of the page on show. Each is fetched only while something needs it. */
export interface PagePictures {
  /** On its paper, without its colour edits, to compare with. */
  readonly original: PictureSlot<{ picture: Picture }>;
  readonly fax: PictureSlot<PagePreview>;
  readonly blackAndWhite: PictureSlot<PagePreview>;
}

export function followCurrentPage(studio: Studio): PagePictures {
  const { client, colour, pages, settings } = studio;

  const preview = (view: 'fax' | 'bw') => (): PictureRequest<PagePreview> | undefined => {
    const request = studio.view === view ? colour.asked : undefined;
    const blackAndWhite = view === 'bw';
    return request && colour.about((signal) => client.call('preview', { ...request, blackAndWhite }, { signal }));
  };

  function original(): PictureRequest<{ picture: Picture }> | undefined {
    const { view, compare } = studio;
    const isNeeded = view === 'tags' || colour.picking !== undefined || (compare && (view === 'fax' || view === 'bw'));
    const request = isNeeded ? colour.asked : undefined;
    if (!request) return undefined;
    return {
      ...colour.about(async (signal) => ({ picture: await client.call('original', request, { signal }) })),
      key: `${settings.key} ${pages.currentIndex} ${pages.all.length}`,
    };
  }

  return {
    blackAndWhite: new PictureSlot(preview('bw')),
    fax: new PictureSlot(preview('fax')),
    original: new PictureSlot(original),
  };
}
