import type { ScannerSearch } from '../../../native/scanner/scanner.ts';
import { failureOf } from '../../ipc/dispatch.ts';
import type { ScannerList } from '../../ipc/scan.ts';
import { ask, discoveryIsOn, findersFor, listScanners, type Finders } from '../../scan/find.ts';
import { NOTHING_KEPT, type ScannerStore } from '../../store/scanners.ts';
import { Watched } from './watched.ts';

type FinderName = keyof Finders;
/** Gives the way to stop watching. */
export type PlugWatcher = (onChange: () => void) => Promise<() => void>;

/** A device that has just been plugged in needs a moment for its permissions, and announces itself more than once. */
const PLUG_SETTLES_MS = 700;
const FINDER_ORDER: readonly FinderName[] = ['network', 'usb', 'sane'];

const watchUsbPlugs: PlugWatcher = async (onChange) =>
  (await import('../../../native/scanner/usb/open.ts')).watchUsb(onChange);

/** The dialog's list of scanners, which grows as each back end answers. Nothing is looked for until it is asked. */
export class LiveList {
  readonly watched = new Watched<ScannerList>({ scanners: [], problems: [], searching: true });
  readonly #store: ScannerStore;
  readonly #finders: Finders;
  readonly #watchPlugs: PlugWatcher;
  readonly #closing = new AbortController();
  readonly #found = new Map<FinderName, ScannerSearch>();
  readonly #searching = new Map<FinderName, Promise<void>>();
  #kept = NOTHING_KEPT;
  #storeProblems: string[] = [];
  #stopWatching: Promise<() => void> | undefined;
  #plugTimer: NodeJS.Timeout | undefined;

  constructor(store: ScannerStore, finders = findersFor(discoveryIsOn()), watchPlugs = watchUsbPlugs) {
    this.#store = store;
    this.#finders = finders;
    this.#watchPlugs = watchPlugs;
  }

  /** Resolves once the search has begun. */
  async search(): Promise<void> {
    this.#stopWatching ??= this.#watchPlugs(() => this.#plugged()).catch(() => () => undefined);
    await this.#readStore();
    this.#begin(FINDER_ORDER);
  }

  async refresh(): Promise<void> {
    await this.#readStore();
    this.#show();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    clearTimeout(this.#plugTimer);
    (await this.#stopWatching)?.();
    await Promise.all(this.#searching.values());
  }

  async #readStore(): Promise<void> {
    try {
      [this.#kept, this.#storeProblems] = [await this.#store.read(), []];
    } catch (error) {
      this.#storeProblems = [`${failureOf(error).message}.`];
    }
  }

  #begin(names: readonly FinderName[]): void {
    for (const name of names) {
      const finder = this.#finders[name];
      if (!finder || this.#searching.has(name) || this.#closing.signal.aborted) continue;
      const done = ask(finder, this.#closing.signal).then((search) => {
        this.#found.set(name, search);
        this.#searching.delete(name);
        this.#show();
      });
      this.#searching.set(name, done);
    }
    this.#show();
  }

  #plugged(): void {
    clearTimeout(this.#plugTimer);
    this.#plugTimer = setTimeout(() => {
      // A search that is under way may have missed it. With the dialog closed, the next opening looks anyway.
      if (this.#searching.size > 0) this.#plugged();
      else if (this.watched.isWatched) this.#begin(['usb', 'sane']);
    }, PLUG_SETTLES_MS);
  }

  #show(): void {
    const searches = FINDER_ORDER.flatMap((name) => this.#found.get(name) ?? []);
    this.watched.set({
      scanners: listScanners(this.#kept, searches),
      problems: [...this.#storeProblems, ...searches.flatMap(({ problems }) => problems)],
      searching: this.#searching.size > 0,
    });
  }
}
