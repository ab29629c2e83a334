import { isDeepStrictEqual } from 'node:util';
import { showsPlace } from '../compose/place.ts';
import type { PageRecipe } from '../engine/engine.ts';
import type { SourceFile, SourcePage } from '../import/source.ts';

/** An added file. `file.path` is the private copy, which never changes. */
export interface Source {
  readonly file: SourceFile;
  readonly container: string;
  readonly pages: readonly SourcePage[];
}

export interface Page {
  /** Stays the same through every edit. */
  readonly id: string;
  readonly source: string;
  readonly index: number;
  /** Quarter turns clockwise, 0 to 3. */
  readonly turns: number;
  readonly compose?: PageRecipe['compose'];
  readonly colour?: PageRecipe['colour'];
}

/** Originals and what was done to them, as plain data. Every function here leaves its argument as it was. */
export interface Document {
  readonly sources: Readonly<Record<string, Source>>;
  readonly pages: readonly Page[];
  readonly compose?: PageRecipe['documentCompose'];
  readonly colour?: PageRecipe['documentColour'];
}

export const EMPTY_DOCUMENT: Document = { sources: {}, pages: [] };

export function insertPages(pages: readonly Page[], inserted: readonly Page[], before: string | undefined): Page[] {
  const found = pages.findIndex((page) => page.id === before);
  const at = found < 0 ? pages.length : found;
  return [...pages.slice(0, at), ...inserted, ...pages.slice(at)];
}

export function samePage(a: Page, b: Page): boolean {
  return a === b || isDeepStrictEqual(a, b);
}

export function samePages(a: readonly Page[], b: readonly Page[]): boolean {
  return a.length === b.length && a.every((page, at) => samePage(page, b[at]));
}

/** An edit that changes nothing returns the same document, so that it takes no step of the history. */
export function withPages(document: Document, pages: readonly Page[]): Document {
  return samePages(document.pages, pages) ? document : { ...document, pages };
}

export function pageId(source: string, index: number): string {
  return `${source}-${index}`;
}

/** Puts all the source's pages ahead of the page `before`, or last where there is no such page. */
export function addSource(document: Document, id: string, source: Source, before?: string): Document {
  const added = source.pages.map((_, index) => ({ id: pageId(id, index), source: id, index, turns: 0 }));
  return {
    ...document,
    sources: { ...document.sources, [id]: source },
    pages: insertPages(document.pages, added, before),
  };
}

/** Gathers the pages, in their present order, ahead of the page `before`, which may be one of them. */
export function movePages(document: Document, ids: readonly string[], before?: string): Document {
  const chosen = new Set(ids);
  const from = document.pages.findIndex((page) => page.id === before);
  const anchor = from < 0 ? undefined : document.pages.slice(from).find((page) => !chosen.has(page.id));
  const moving = document.pages.filter((page) => chosen.has(page.id));
  const staying = document.pages.filter((page) => !chosen.has(page.id));
  return withPages(document, insertPages(staying, moving, anchor?.id));
}

/** Moves each page one place earlier (-1) or later (1), as far as there is room. */
export function nudgePages(document: Document, ids: readonly string[], by: -1 | 1): Document {
  const chosen = new Set(ids);
  const pages = by < 0 ? [...document.pages] : [...document.pages].reverse();
  for (let at = 1; at < pages.length; at++) {
    if (chosen.has(pages[at].id) && !chosen.has(pages[at - 1].id)) {
      [pages[at - 1], pages[at]] = [pages[at], pages[at - 1]];
    }
  }
  return withPages(document, by < 0 ? pages : pages.reverse());
}

export function rotatePages(document: Document, ids: readonly string[], turns: number): Document {
  const chosen = new Set(ids);
  return withPages(
    document,
    document.pages.map((page) => (chosen.has(page.id) ? { ...page, turns: (page.turns + turns) & 3 } : page)),
  );
}

export function removePages(document: Document, ids: readonly string[]): Document {
  const chosen = new Set(ids);
  return withPages(
    document,
    document.pages.filter((page) => !chosen.has(page.id)),
  );
}

export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** The sources whose ids stand anywhere in the edits that hold for this page. */
export function assetsOf(document: Document, page?: Page): string[] {
  const named = stringsIn([page?.compose, page?.colour, document.compose, document.colour]);
  return [...new Set(named)].filter((id) => Object.hasOwn(document.sources, id));
}

/** In the order of their first use. */
export function usedSources(document: Document): string[] {
  const ownEdits = { ...document, compose: undefined, colour: undefined };
  const ofPages = document.pages.flatMap((page) => [page.source, ...assetsOf(ownEdits, page)]);
  return [...new Set([...ofPages, ...assetsOf(document)])];
}

/** Whether the two give the same pages, whatever unused sources they hold. */
export function sameWork(a: Document, b: Document): boolean {
  return samePages(a.pages, b.pages) && isDeepStrictEqual([a.compose, a.colour], [b.compose, b.colour]);
}

/** `among` are the pages that go out together, which give the page its number. */
export function recipeOf(document: Document, page: Page, among: readonly Page[] = document.pages): PageRecipe {
  const { source, index, turns, compose, colour } = page;
  const assets = assetsOf(document, page).map((id) => [id, document.sources[id].file] as const);
  return {
    source: document.sources[source].file,
    index,
    turns,
    ...(compose && { compose }),
    ...(colour && { colour }),
    ...(document.compose && { documentCompose: document.compose }),
    ...(document.colour && { documentColour: document.colour }),
    ...(showsPlace(document, page) && { place: { number: among.indexOf(page) + 1, count: among.length } }),
    ...(assets.length > 0 && { assets: Object.fromEntries(assets) }),
  };
}
