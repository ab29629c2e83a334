import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { HuefaxError } from '../../codec/errors.ts';
import { seenPage } from '../compose/seen.ts';
import {
  EMPTY_DOCUMENT,
  pageId,
  recipeOf,
  sameWork,
  usedSources,
  type Document,
  type Page,
} from '../document/document.ts';
import { applyEdit, type Edit } from '../document/edits.ts';
import { hasUnexportedWork, markExported, NOTHING_EXPORTED } from '../document/exported.ts';
import { checkStorable } from '../document/file/format.ts';
import { removeFiles } from '../document/file/unpack.ts';
import { record, startHistory, undo, type History } from '../document/history.ts';
import type { PageRecipe } from '../engine/engine.ts';
import { PRESETS } from '../export/presets.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { SourceFile } from '../import/source.ts';
import type { DocumentView, PageView } from '../ipc/contract.ts';
import { failureOf } from '../ipc/dispatch.ts';
import type { Autosave, DocumentFile, Work } from '../store/autosave.ts';

/** The document that the studio has open, and the view of it that the renderer gets: no paths, no passwords. */
export class OpenDocument {
  #history = startHistory(EMPTY_DOCUMENT);
  #exported = NOTHING_EXPORTED;
  #revision = 0;
  readonly #recipes = new Map<string, PageRecipe>();
  /** Most edits, and every undo, leave pages that have been worked out before. */
  #seen = new WeakMap<Page, PageView['seen']>();
  /** Every private copy that the history may need. */
  readonly #copies = new Set<SourceFile>();
  readonly #autosave: Autosave | undefined;
  #autosaveProblem: string | undefined;
  #settings: ExportSettings;
  #file: DocumentFile = {};
  /** What its file holds, where that is known to be whole. */
  #saved: Work | undefined;

  constructor(settings = PRESETS[0].settings, autosave?: Autosave) {
    this.#settings = settings;
    this.#autosave = autosave;
  }

  get present(): Document {
    return this.#history.present;
  }

  get revision(): number {
    return this.#revision;
  }

  get settings(): ExportSettings {
    return this.#settings;
  }

  get work(): Work {
    return { document: this.present, settings: this.#settings, file: this.#file };
  }

  /** Pages that never were a document are safe enough once they are exported. */
  get unsaved(): boolean {
    return this.#differsFromFile && (this.#file.name !== undefined || hasUnexportedWork(this.#exported, this.present));
  }

  get #differsFromFile(): boolean {
    const saved = this.#saved;
    if (this.present.pages.length === 0) return false;
    return !saved || !sameWork(saved.document, this.present) || !isDeepStrictEqual(saved.settings, this.#settings);
  }

  change(label: string, next: Document): void {
    this.#step(record(this.#history, label, next));
  }

  /** Puts these steps in the place of the last `count`, for work that grows a page at a time. */
  replaceSteps(count: number, steps: readonly (readonly [label: string, next: Document])[]): void {
    let history = this.#history;
    for (let undone = 0; undone < count; undone++) history = undo(history);
    this.#step(steps.reduce((sofar, [label, next]) => record(sofar, label, next), history));
  }

  edit(edit: Edit): void {
    this.#step(applyEdit(this.#history, edit));
  }

  choose(settings: ExportSettings): void {
    this.#settings = settings;
    this.#changed();
  }

  markExported(document: Document, written: readonly Page[]): void {
    this.#exported = markExported(this.#exported, document, written);
    this.#revision++;
  }

  markSaved(work: Work): void {
    this.#saved = work;
    this.#file = work.file;
    this.#changed();
  }

  /** Starts afresh from this work. The history goes, and so does each private copy that the work does not use. */
  async replace(work: Work, isSaved: boolean): Promise<void> {
    const { document, settings, file } = work;
    const sources = Object.fromEntries(usedSources(document).map((id) => [id, document.sources[id]]));
    const used = new Set(Object.values(sources).map((source) => source.file.path));
    const all = [...this.#copies, ...Object.values(document.sources).map((source) => source.file)];
    this.#history = startHistory({ ...document, sources });
    this.#exported = NOTHING_EXPORTED;
    this.#settings = settings;
    this.#file = file;
    this.#saved = isSaved ? work : undefined;
    this.#recipes.clear();
    this.#seen = new WeakMap();
    this.#copies.clear();
    this.#changed();
    await removeFiles(all.filter(({ path }) => !used.has(path)));
  }

  /** A change that cannot be undone, and leaves no trace of what was before it. */
  forget(next: Document): Promise<void> {
    checkStorable(next, this.present);
    return this.replace({ ...this.work, document: next }, false);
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
      name: this.#file.name,
      unsaved: this.unsaved,
      autosaveProblem: this.#autosaveProblem,
    };
  }

  #step(history: History<Document>): void {
    checkStorable(history.present, this.present);
    this.#history = history;
    this.#changed();
  }

  #changed(): void {
    this.#revision++;
    for (const { file } of Object.values(this.present.sources)) this.#copies.add(file);
    try {
      if (this.#differsFromFile) this.#autosave?.keep(this.work);
      else this.#autosave?.clear();
      this.#autosaveProblem = undefined;
    } catch (error) {
      // A full disk is no reason to refuse the edit.
      this.#autosaveProblem = failureOf(error).message;
    }
  }

  #pageView(page: Page): PageView {
    const { id, index, turns, compose, colour } = page;
    const { file, container, pages } = this.present.sources[page.source];
    const original = pageId(page.source, index);
    const made = recipeOf(this.present, page);
    const recipe = createHash('sha256').update(JSON.stringify(made)).digest('base64url');
    this.#recipes.set(recipe, made);
    const seen = this.#seen.get(page) ?? seenPage(pages[index], page);
    this.#seen.set(page, seen);
    const about = { name: file.name, container, pageCount: pages.length };
    return { id, recipe, original, turns, index, compose, colour, file: about, facts: pages[index], seen };
  }
}
