import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { applyColourEdit, colourEditSchema } from '../../../main/colour/apply.ts';
import { colourPageSchema } from '../../../main/colour/edits.ts';
import { listPalette, listTags } from '../../../main/colour/listing.ts';
import { addSource, EMPTY_DOCUMENT, recipeOf, rotatePages } from '../../../main/document/document.ts';
import { createEngine } from '../../../main/engine/create.ts';
import { planExport } from '../../../main/export/plan.ts';
import type { ExportSettings } from '../../../main/export/settings.ts';
import { scratchFolder } from '../../support/scratch.ts';

export const SMALL = { paper: 'keep', dpi: { x: 200, y: 200 } };
export const T43: ExportSettings = { container: 'tiff', coding: 't43', ...SMALL };

/** A document edited as the window edits it, without the window. */
export async function openFiles(...paths: string[]) {
  const engine = createEngine({ inProcess: true });
  onTestFinished(() => engine.close());
  const folder = scratchFolder();
  let document = EMPTY_DOCUMENT;
  for (const [at, path] of paths.entries()) {
    const file = { path, name: basename(path) };
    document = addSource(document, `file${at}`, { file, ...(await engine.describe(file)) });
  }
  const recipe = (at = 0) => recipeOf(document, document.pages[at]);
  let exports = 0;

  async function write(settings: ExportSettings, at = 0) {
    const { container } = planExport(settings);
    const path = join(folder, `out-${++exports}${container.extensions[0]}`);
    const [report] = (await engine.export([recipe(at)], settings, path)).pages;
    const [page] = await (await container.load()).readBack(readFileSync(path));
    return { path, report, raster: page.decode().raster };
  }

  async function swatches(settings = T43, at = 0) {
    return listPalette(await engine.run('surveyInks', { page: recipe(at), settings }), recipe(at)).swatches;
  }

  return {
    engine,
    recipe,
    write,
    swatches,
    document: () => document,
    /** Gives the first page these edits, as a saved document would. */
    load(stored: unknown) {
      const colour = colourPageSchema.parse(stored);
      document = { ...document, pages: [{ ...document.pages[0], colour }] };
    },
    turn: (turns: number) => void (document = rotatePages(document, [document.pages[0].id], turns)),
    edit(edit: object, at = 0) {
      const parsed = colourEditSchema.parse({ ...edit, page: document.pages[at].id });
      document = JSON.parse(JSON.stringify(applyColourEdit(document, parsed).document));
    },
    async swatch(name: string | RegExp, settings = T43) {
      const all = await swatches(settings);
      const found = all.find((swatch) => (typeof name === 'string' ? swatch.name === name : name.test(swatch.name)));
      if (!found) throw new Error(`no ${name} among ${all.map((swatch) => swatch.name).join('; ')}`);
      return found;
    },
    async tags(settings = T43) {
      const survey = await engine.run('surveyTags', { page: recipe(), settings });
      return { ...survey, ...listTags(survey, recipe()) };
    },
  };
}
