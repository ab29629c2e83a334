import { createHash } from 'node:crypto';
import type { CodingTrial, LayersView, TagRuns } from '../../colour/codings.ts';
import { bringsColour, paletteEditsOf } from '../../colour/edit-facts.ts';
import { keptInks } from '../../colour/inks.ts';
import { hexOf, listPalette, listTags } from '../../colour/listing.ts';
import type { InkSurvey, TagSurvey } from '../../colour/survey.ts';
import type { PageRecipe } from '../../engine/engine.ts';
import { blackAndWhiteTwin } from '../../export/catalogue.ts';
import type { ExportSettings } from '../../export/settings.ts';
import type { COLOUR_CHANNELS } from '../../ipc/colour.ts';
import type { Handlers } from '../../ipc/contract.ts';
import type { HandlerParts } from '../parts.ts';
import { keyOf } from '../picture-handlers.ts';
import { SharedWork } from '../shared-work.ts';
import { readPalette, savePalette } from './palette-files.ts';

const CACHE_BYTES = 48 * 2 ** 20;
const SMALL_RESULTS = 100;

export function colourHandlers(parts: HandlerParts): Pick<Handlers, keyof typeof COLOUR_CHANNELS> {
  const { engine, document } = parts;
  const inks = new SharedWork<InkSurvey>(CACHE_BYTES, ({ map }) => map.spans.length);
  const tags = new SharedWork<TagSurvey>(CACHE_BYTES, ({ map, symbols }) => map.spans.length + symbols.length * 400);
  const layers = new SharedWork<LayersView>(CACHE_BYTES, (view) => view.foreground.png.length * 2);
  const runs = new SharedWork<TagRuns>(SMALL_RESULTS, () => 1);
  const trials = new SharedWork<CodingTrial[]>(SMALL_RESULTS, () => 1);

  /** Of all that decides which pixels have which ink. A mere change of colour keeps it, and so needs no worker. */
  function surveyKey(recipe: PageRecipe, settings: ExportSettings): string {
    const facts = Object.values(document.present.sources).find(({ file }) => file.path === recipe.source.path);
    const gainsColour = facts?.pages[recipe.index].colour === 'bw' && bringsColour(recipe);
    const uncoloured = { ...recipe, colour: undefined, documentColour: undefined };
    const cuts = [paletteEditsOf(recipe).cuts, recipe.colour?.regions, keptInks(recipe, settings.colours), gainsColour];
    return createHash('sha256')
      .update(keyOf(JSON.stringify([uncoloured, cuts]), settings))
      .digest('base64url');
  }

  return {
    async palette({ recipe, settings: chosen, blackAndWhite, have }, call) {
      const [page, settings] = [document.recipe(recipe), blackAndWhite ? blackAndWhiteTwin(chosen) : chosen];
      const key = surveyKey(page, settings);
      const found = await inks.get(key, call.signal, (signal) =>
        engine.run('surveyInks', { page, settings }, { signal }),
      );
      const listing = { key, ...listPalette(found, page) };
      if (have === key) return listing;
      const cloud = found.cloud.map(({ colour, share }) => ({ a: colour[1], b: colour[2], hex: hexOf(colour), share }));
      return { ...listing, survey: { origin: found.origin, map: found.map, cloud } };
    },
    async tags({ recipe, settings, have }, call) {
      const page = document.recipe(recipe);
      const key = surveyKey(page, settings);
      const found = await tags.get(key, call.signal, (signal) =>
        engine.run('surveyTags', { page, settings }, { signal }),
      );
      return { key, ...listTags(found, page), ...(have !== key && { survey: found }) };
    },
    layers: ({ recipe, settings, chosen }, call) =>
      layers.get(keyOf(recipe, settings), call.signal, (signal) =>
        engine.run('layers', { page: document.recipe(recipe), settings, chosen }, { signal }),
      ),
    tagRuns: ({ recipe, settings }, call) =>
      runs.get(keyOf(recipe, settings), call.signal, (signal) =>
        engine.run('tagRuns', { page: document.recipe(recipe), settings }, { signal }),
      ),
    compareCodings: ({ recipe, settings }, call) =>
      trials.get(keyOf(recipe, { ...settings, coding: undefined, colour: undefined }), call.signal, (signal) =>
        engine.run('compareCodings', { page: document.recipe(recipe), settings }, { signal }),
      ),
    readPalette,
    savePalette: (request) => savePalette(parts, request),
  };
}
