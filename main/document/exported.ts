import { samePages, type Document, type Page } from './document.ts';

/** What has been exported, to know whether closing would lose work. */
export interface Exported {
  /** Each page as it was last written, by its id. */
  readonly pages: Readonly<Partial<Record<string, Page>>>;
  /** The document's pages at the last export: putting them in order is work too. */
  readonly arrangement: readonly Page[];
}

export const NOTHING_EXPORTED: Exported = { pages: {}, arrangement: [] };

export function markExported(exported: Exported, document: Document, written: readonly Page[]): Exported {
  const pages = { ...exported.pages, ...Object.fromEntries(written.map((page) => [page.id, page])) };
  return { pages, arrangement: document.pages };
}

export function hasUnexportedWork(exported: Exported, { pages }: Document): boolean {
  if (pages.length === 0) return false;
  const written = pages.flatMap((page) => exported.pages[page.id] ?? []);
  return !samePages(pages, written) || !samePages(pages, exported.arrangement);
}
