import { HuefaxError } from '../../../codec/errors.ts';
import { onlyBlank } from '../../clean/cleaning.ts';
import { recipeOf, type Document, type Page } from '../../document/document.ts';
import type { RequestOf } from '../../ipc/contract.ts';
import { failureOf } from '../../ipc/dispatch.ts';
import type { ScanRun } from '../../ipc/scan.ts';
import { wishOf } from '../../scan/request.ts';
import { scanPages, type Arrival } from '../../scan/scan-pages.ts';
import type { Scanners } from '../../scan/scanners.ts';
import type { HandlerParts } from '../parts.ts';
import { ScanSteps } from './scan-steps.ts';
import { Watched } from './watched.ts';

/** A driver may tell of every row. */
const SHARE_STEPS = 50;

const nextNumber = ({ sources }: Document): number =>
  Object.values(sources).reduce(
    (next, { file }) => Math.max(next, 1 + Number(/^Scan (\d{1,6})\./.exec(file.name)?.[1] ?? 0)),
    1,
  );

/**
 * Scans into the open document. Each page is added, and so autosaved, before it is examined. Clean-up goes on behind
 * the scanner, so that nobody waits for it to clear a jam or turn a stack.
 */
export class ScanRuns {
  readonly watched = new Watched<ScanRun | undefined>(undefined);
  readonly #parts: HandlerParts;
  readonly #scanners: Scanners;
  #steps: ScanSteps | undefined;
  #stopScanner = new AbortController();
  #stopCleaning = new AbortController();
  #scanning = Promise.resolve();
  #cleaning = Promise.resolve();

  constructor(parts: HandlerParts, scanners: Scanners) {
    this.#parts = parts;
    this.#scanners = scanners;
  }

  begin(request: RequestOf<'beginScan'>): void {
    const { profile, turnedOver, resumed } = request;
    const { step = 'ended', uncleaned = 0 } = this.watched.value ?? {};
    if (step !== 'ended') throw new HuefaxError('usage', 'a scan is already running');
    const sameStack = turnedOver || resumed ? this.#steps : undefined;
    this.#steps = sameStack ?? new ScanSteps(this.#parts.document, profile.clean ? 'clean up' : 'check');
    this.#stopScanner = new AbortController();
    this.watched.set({ profile, step: 'connecting', pages: [], uncleaned, notes: [] });
    this.#scanning = this.#scan(request, this.#steps, this.#stopScanner.signal);
  }

  /** Stops the scanner or, once that has ended, the clean-up. */
  cancel(): void {
    if (this.watched.value?.step !== 'ended') {
      this.#stopScanner.abort();
      return;
    }
    this.#stopCleaning.abort();
    this.#stopCleaning = new AbortController();
  }

  /** Waits until the pages that have come are in the document. */
  async close(): Promise<void> {
    this.#stopScanner.abort();
    this.#stopCleaning.abort();
    await this.#scanning;
    await this.#cleaning;
  }

  #update(changes: (run: ScanRun) => Partial<ScanRun>): void {
    const run = this.watched.value;
    if (run) this.watched.set({ ...run, ...changes(run) });
  }

  async #scan(
    { profile, turnedOver, resumed }: RequestOf<'beginScan'>,
    steps: ScanSteps,
    signal: AbortSignal,
  ): Promise<void> {
    const { engine, document, workFolder: folder } = this.#parts;
    const { id } = profile.scanner;
    const { fault, notes } = await scanPages({
      ...{ engine, folder, id, signal },
      open: () => this.#scanners.open(id, signal),
      wish: { ...wishOf(profile, turnedOver), resumed },
      firstNumber: nextNumber(document.present),
      onProgress: ({ step, share: exact }) => {
        const share = exact === undefined ? undefined : Math.round(exact * SHARE_STEPS) / SHARE_STEPS;
        const run = this.watched.value;
        if (run?.step !== 'ended' && (step !== run?.step || share !== run.share)) this.#update(() => ({ step, share }));
      },
      onArrival: (arrival) => this.#take(arrival, steps, profile.clean),
    });
    const trouble = fault && (await this.#scanners.troubleOf(id, fault));
    this.#update((run) => ({ step: 'ended', share: undefined, trouble, notes: [...notes, ...run.notes] }));
  }

  #take(arrival: Arrival, steps: ScanSteps, clean: boolean): void {
    const { engine, document } = this.#parts;
    const added = steps.add(arrival);
    const [asItCame, { signal }] = [document.present, this.#stopCleaning];
    this.#update(({ pages, uncleaned }) => ({
      pages: [...pages, ...added.map(({ id }, at) => ({ id, back: arrival.sides[at].back }))],
      uncleaned: uncleaned + added.length,
    }));
    const examine = async (page: Page): Promise<void> => {
      try {
        const found = await engine.run('examine', { page: recipeOf(asItCame, page) }, { signal });
        steps.clean(page, clean ? found : onlyBlank(found));
      } catch (error) {
        const why = signal.aborted ? 'clean-up was cancelled' : failureOf(error).message;
        this.#update(({ notes }) => ({ notes: [...new Set([...notes, `Not every page was cleaned up: ${why}.`])] }));
      }
      this.#update(({ uncleaned }) => ({ uncleaned: uncleaned - 1 }));
    };
    for (const page of added) this.#cleaning = this.#cleaning.then(() => examine(page));
  }
}
