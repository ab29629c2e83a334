import { EMPTY_DOCUMENT, samePages, sameWork, type Document, type Page } from './document.ts';

/** What has been exported, to know whether closing would lose work. */
export interface Exported {
  /** Each page as it was last written, by its id. */
  readonly pages: Readonly<Partial<Record<string, Page>>>;
  /** The document at the last export: the order of its pages, and what holds for them all, are work too. */
  readonly document: Document;
}

export const NOTHING_EXPORTED: Exported = { pages: {}, document: EMPTY_DOCUMENT };

export function markExported(exported: Exported, document: Document, written: readonly Page[]): Exported {
  const earlier = sameWork({ ...exported.document, pages: [] }, { ...document, pages: [] }) ? exported.pages : {};
  const pages = { ...earlier, ...Object.fromEntries(written.map((page) => [page.id, page])) };
  return { pages, document };
}

export function hasUnexportedWork(exported: Exported, document: Document): boolean {
  const { pages } = document;
  if (pages.length === 0) return false;
  const written = pages.flatMap((page) => exported.pages[page.id] ?? []);
  return !samePages(pages, written) || !sameWork(document, exported.document);
}
