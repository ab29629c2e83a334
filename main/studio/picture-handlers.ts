import { hasColourEdits } from '../colour/edit-facts.ts';
import type { Engine, PagePreview, Picture } from '../engine/engine.ts';
import { blackAndWhiteTwin } from '../export/catalogue.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { Handlers } from '../ipc/contract.ts';
import type { OpenDocument } from './open-document.ts';
import { SharedWork } from './shared-work.ts';

const CACHE_BYTES = 96 * 2 ** 20;

type PictureHandlers = Pick<Handlers, 'thumbnail' | 'original' | 'preview' | 'measure'>;

export const keyOf = (recipe: string, settings: ExportSettings): string =>
  JSON.stringify([recipe, Object.entries(settings).sort(([a], [b]) => a.localeCompare(b))]);

export function pictureHandlers(engine: Engine, document: OpenDocument): PictureHandlers {
  const pictures = new SharedWork<Picture>(CACHE_BYTES, ({ png }) => png.length);
  const previews = new SharedWork<PagePreview>(CACHE_BYTES, ({ picture }) => picture.png.length);
  const code = (
    recipe: string,
    settings: ExportSettings,
    caller: AbortSignal,
    background: boolean,
  ): Promise<PagePreview> =>
    previews.get(keyOf(recipe, settings), caller, (signal) =>
      engine.preview(document.recipe(recipe), settings, { signal, background }),
    );

  return {
    thumbnail({ recipe, longSide }, call) {
      const page = document.recipe(recipe);
      return pictures.get(`${recipe} ${longSide}`, call.signal, (signal) =>
        hasColourEdits(page)
          ? engine.run('colouredThumbnail', { page, longSide }, { signal })
          : engine.thumbnail(page, longSide, { signal }),
      );
    },
    original: ({ recipe, settings }, call) =>
      pictures.get(keyOf(recipe, settings), call.signal, (signal) =>
        engine.original(document.recipe(recipe), settings, { signal }),
      ),
    preview: ({ recipe, settings, blackAndWhite }, { signal }) =>
      code(recipe, blackAndWhite ? blackAndWhiteTwin(settings) : settings, signal, false),
    async measure({ recipe, settings }, { signal }) {
      const preview = await code(recipe, settings, signal, true);
      const { width, height, dpi, coding, colour, bytes, seconds, notes, choice, layers } = preview;
      return { width, height, dpi, coding, colour, bytes, seconds, notes, choice, layers };
    },
  };
}
