import { HuefaxError } from '../../codec/errors.ts';
import { EMPTY_DOCUMENT, pageId, recipeOf, type Document, type Page } from '../document/document.ts';
import { applyEdit, type Edit } from '../document/edits.ts';
import { hasUnexportedWork, markExported, NOTHING_EXPORTED } from '../document/exported.ts';
import { record, startHistory } from '../document/history.ts';
import type { PageRecipe } from '../engine/engine.ts';
import type { DocumentView, PageView } from '../ipc/contract.ts';

/** The document that the studio has open, and the view of it that the renderer gets: no paths, no passwords. */
export class OpenDocument {
  #history = startHistory(EMPTY_DOCUMENT);
  #exported = NOTHING_EXPORTED;
  #revision = 0;
  readonly #recipes = new Map<string, PageRecipe>();

  get present(): Document {
    return this.#history.present;
  }

  get unexported(): boolean {
    return hasUnexportedWork(this.#exported, this.present);
  }

  change(label: string, next: Document): void {
    this.#history = record(this.#history, label, next);
    this.#revision++;
  }

  edit(edit: Edit): void {
    this.#history = applyEdit(this.#history, edit);
    this.#revision++;
  }

  markExported(document: Document, written: readonly Page[]): void {
    this.#exported = markExported(this.#exported, document, written);
    this.#revision++;
  }

  recipe(handle: string): PageRecipe {
    const recipe = this.#recipes.get(handle);
    if (!recipe) throw new HuefaxError('usage', 'there is no such page');
    return recipe;
  }

  view(): DocumentView {
    return {
      revision: this.#revision,
      pages: this.present.pages.map((page) => this.#pageView(page)),
      undo: this.#history.past.at(-1)?.label,
      redo: this.#history.future.at(-1)?.label,
      unexported: this.unexported,
    };
  }

  #pageView(page: Page): PageView {
    const { id, index, turns } = page;
    const { file, container, pages } = this.present.sources[page.source];
    const original = pageId(page.source, index);
    const recipe = `${original}-${turns}`;
    this.#recipes.set(recipe, recipeOf(this.present, page));
    const about = { name: file.name, container, pageCount: pages.length };
    return { id, recipe, original, turns, index, file: about, facts: pages[index] };
  }
}
