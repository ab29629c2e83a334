import { withCompose } from '../compose/apply.ts';
import type { ComposePage } from '../compose/edits.ts';
import { withPages, type Document } from '../document/document.ts';

/** The parts of clean-up that change a page's shape. */
export const SHAPE_PARTS = ['crop', 'straighten'] as const;
export type ShapePart = (typeof SHAPE_PARTS)[number];

/** What examining a page found. */
export interface Cleaning {
  /** To lay over the page's own. A field that is there but undefined is cleared. */
  readonly edits: Pick<ComposePage, 'corners' | 'straighten' | 'crop' | 'whiten' | 'despeckle' | 'blank'>;
  readonly blank: boolean;
  /** Whole sentences that say what was cut off. */
  readonly notes: readonly string[];
}

/** For a person who wants to be told of blank pages, but not to have them cleaned up. */
export const onlyBlank = ({ blank }: Cleaning): Cleaning => ({
  edits: { blank: blank || undefined },
  blank,
  notes: [],
});

/** A page of a document, or a recipe, with the edits. */
export const withCleaning = <Page extends { readonly compose?: ComposePage }>(page: Page, { edits }: Cleaning): Page =>
  withCompose(page, edits);

/** Gives the same document where there is no such page, or nothing to change. */
export function applyCleaning(document: Document, pageId: string, cleaning: Cleaning): Document {
  return withPages(
    document,
    document.pages.map((page) => (page.id === pageId ? withCleaning(page, cleaning) : page)),
  );
}
