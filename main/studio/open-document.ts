import { createHash } from 'node:crypto';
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
      compose: this.present.compose,
      colour: this.present.colour,
      undo: this.#history.past.at(-1)?.label,
      redo: this.#history.future.at(-1)?.label,
      unexported: this.unexported,
    };
  }

  #pageView(page: Page): PageView {
    const { id, index, turns, compose, colour } = page;
    const { file, container, pages } = this.present.sources[page.source];
    const original = pageId(page.source, index);
    const made = recipeOf(this.present, page);
    const recipe = createHash('sha256').update(JSON.stringify(made)).digest('base64url');
    this.#recipes.set(recipe, made);
    const about = { name: file.name, container, pageCount: pages.length };
    return { id, recipe, original, turns, index, compose, colour, file: about, facts: pages[index] };
  }
}
