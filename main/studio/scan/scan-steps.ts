import { randomUUID } from 'node:crypto';
import { applyCleaning, type Cleaning } from '../../clean/cleaning.ts';
import { addSource, pageId, rotatePages, samePage, type Document, type Page } from '../../document/document.ts';
import { stepLabel } from '../../document/edits.ts';
import type { Arrival } from '../../scan/scan-pages.ts';
import type { OpenDocument } from '../open-document.ts';

interface Steps {
  /** Before these steps. */
  readonly base: Document;
  readonly scanned: Document;
  readonly cleanings: ReadonlyMap<string, Cleaning>;
}

/**
 * Puts a scan's pages into the document as they come. However many there are, they make two steps of the history:
 * one Undo shows them as the scanner sent them, and another takes them out. An edit meanwhile starts two new steps.
 */
export class ScanSteps {
  readonly #document: OpenDocument;
  readonly #cleaningVerb: string;
  #last: (Steps & { readonly result: Document; readonly count: number }) | undefined;

  constructor(document: OpenDocument, cleaningVerb: string) {
    this.#document = document;
    this.#cleaningVerb = cleaningVerb;
  }

  add({ source, sides }: Arrival): Page[] {
    const id = randomUUID();
    const turned = sides.flatMap(({ turns }, index) => (turns === 0 ? [] : pageId(id, index)));
    this.#take((steps) => ({ ...steps, scanned: rotatePages(addSource(steps.scanned, id, source), turned, 2) }));
    return this.#document.present.pages.filter((page) => page.source === id);
  }

  /** A page that has been edited since it came is left alone, since what was found may no longer fit it. */
  clean(page: Page, cleaning: Cleaning): void {
    const now = this.#document.present.pages.find(({ id }) => id === page.id);
    if (!now || !samePage({ ...page, turns: now.turns }, now)) return;
    if (applyCleaning(this.#document.present, page.id, cleaning) === this.#document.present) return;
    this.#take((steps) => ({ ...steps, cleanings: new Map(steps.cleanings).set(page.id, cleaning) }));
  }

  #take(change: (steps: Steps) => Steps): void {
    const { present } = this.#document;
    const last = this.#last?.result === present ? this.#last : undefined;
    const { base, scanned, cleanings } = change(last ?? { base: present, scanned: present, cleanings: new Map() });
    const result = [...cleanings].reduce((next, [id, cleaning]) => applyCleaning(next, id, cleaning), scanned);
    const steps = [
      ...(scanned === base ? [] : [[stepLabel('scan', scanned.pages.length - base.pages.length), scanned] as const]),
      ...(result === scanned ? [] : [[stepLabel(this.#cleaningVerb, cleanings.size), result] as const]),
    ];
    this.#document.replaceSteps(last?.count ?? 0, steps);
    this.#last = { base, scanned, cleanings, result, count: steps.length };
  }
}
