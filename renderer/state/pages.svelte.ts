import type { DocumentView, Edit, PageView } from '../../main/ipc/contract.ts';
import type { Client } from '../client/client.ts';
import { follow, pick, selectionOf, type PickMode, type Selection } from './selection.ts';

/** The document as main last described it, and which of its pages are selected. */
export class Pages {
  readonly #client: Client;
  #lastChange: Promise<unknown> = Promise.resolve();
  #expected = Promise.resolve();
  document: DocumentView;
  selection: Selection = $state.raw(selectionOf([]));
  readonly all: readonly PageView[];
  readonly order: readonly string[];
  readonly selected: readonly string[];
  /** -1 where there are no pages. */
  readonly currentIndex: number;
  readonly current: PageView | undefined;

  constructor(client: Client, document: DocumentView) {
    this.#client = client;
    this.document = $state.raw(document);
    this.all = $derived(this.document.pages);
    this.order = $derived(this.all.map((page) => page.id));
    this.selected = $derived(this.order.filter((id) => this.selection.ids.has(id)));
    this.currentIndex = $derived(this.order.indexOf(this.selection.current ?? ''));
    this.current = $derived(this.all.at(this.currentIndex));
    this.selection = selectionOf(this.order.slice(0, 1));
  }

  show(document: DocumentView): void {
    if (document.revision <= this.document.revision) return;
    const before = this.order;
    this.document = document;
    this.selection = follow(this.selection, before, this.order);
  }

  edit(make: (selected: string[]) => Edit): Promise<void> {
    return this.inTurn(async () => this.show(await this.#client.call('edit', { edit: make([...this.selected]) })));
  }

  /** Changes go one at a time, each made from what the last one left, so quick key presses all count. */
  inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const done = this.#lastChange.then(change);
    this.#lastChange = done.catch(() => undefined);
    return this.expect(done);
  }

  /** Notes work that will change the document, so that `settled` waits for it. */
  expect<Result>(work: Promise<Result>): Promise<Result> {
    this.#expected = Promise.allSettled([this.#expected, work]).then(() => undefined);
    return work;
  }

  /** Resolves once every change so far, and any that these lead to, has been answered. */
  async settled(): Promise<void> {
    const expected = this.#expected;
    await expected;
    if (this.#expected !== expected) await this.settled();
  }

  pick(id: string, how: PickMode): void {
    this.selection = pick(this.selection, this.order, id, how);
  }

  goTo(index: number, how: PickMode = 'only'): void {
    const id = this.order.at(Math.max(0, Math.min(index, this.order.length - 1)));
    if (id !== undefined) this.pick(id, how);
  }

  selectAll(): void {
    this.selection = { ...this.selection, ids: selectionOf(this.order).ids };
  }
}
