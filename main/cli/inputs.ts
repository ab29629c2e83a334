import { HuefaxError } from '../../codec/errors.ts';
import { recipeOf } from '../document/document.ts';
import { isDocumentFile } from '../document/file/signature.ts';
import type { Engine, PageRecipe } from '../engine/engine.ts';
import { naming } from '../engine/failure.ts';
import { choicesFor, withWhatFits } from '../export/catalogue.ts';
import { planExport } from '../export/plan.ts';
import type { ExportSettings } from '../export/settings.ts';
import { countOf } from '../words.ts';
import type { PageRange } from './arguments.ts';

export interface Inputs {
  readonly pages: readonly PageRecipe[];
  /** The export settings of the first document that has any. */
  readonly stored: ExportSettings | undefined;
  /** What damaged documents lack. */
  readonly problems: readonly string[];
}

export async function readInputs(engine: Engine, paths: readonly string[], password?: string): Promise<Inputs> {
  const pages: PageRecipe[] = [];
  const problems: string[] = [];
  let stored: ExportSettings | undefined;
  for (const path of paths) {
    if (await isDocumentFile(path)) {
      const { readDocument } = await import('../document/file/read.ts');
      const { document, settings, problems: own } = await naming(path, () => readDocument(engine, path, password));
      pages.push(...document.pages.map((page) => recipeOf(document, page)));
      problems.push(...own.map((problem) => `${path}: ${problem}`));
      stored ??= settings && choicesFor(settings).settings;
    } else {
      const source = { path, name: path, password };
      for (const index of (await engine.describe(source)).pages.keys()) pages.push({ source, index, turns: 0 });
    }
  }
  return { pages, stored, problems };
}

/** Pages are numbered through all the inputs. A falling range, such as 3-1, reverses them. */
export function choosePages(all: readonly PageRecipe[], ranges: readonly PageRange[]): PageRecipe[] {
  return ranges.flatMap(({ first, last = all.length }) => {
    const highest = Math.max(first, last);
    if (highest > all.length) {
      throw new HuefaxError(
        'usage',
        `--pages asks for page ${highest}, but the input has ${countOf(all.length, 'page')}`,
      );
    }
    return first <= last ? all.slice(first - 1, last) : all.slice(last - 1, first).reverse();
  });
}

/** Header lines and covers count the pages that go out, as they do in the window. */
export const renumbered = (pages: readonly PageRecipe[]): PageRecipe[] =>
  pages.map((page, at) => (page.place ? { ...page, place: { number: at + 1, count: pages.length } } : page));

/** What was given wins. A preset stands in for all that is stored about the output, as it does in the window. */
export function withStoredSettings(given: ExportSettings, stored: ExportSettings, byPreset: boolean): ExportSettings {
  if (byPreset) return withWhatFits(given, { container: given.container, inputDpi: stored.inputDpi });
  // In another kind of file the stored coding may not exist, but its colour still holds.
  const isElsewhere = given.container !== stored.container && given.coding === undefined;
  return withWhatFits(given, { colour: isElsewhere ? planExport(stored).colour : undefined, ...stored });
}
