import { onlyBlank } from '../../clean/cleaning.ts';
import { recipeOf, type Document, type Page } from '../../document/document.ts';
import type { RequestOf } from '../../ipc/contract.ts';
import { failureOf } from '../../ipc/dispatch.ts';
import type { ScanRun } from '../../ipc/scan.ts';
import { wishOf } from '../../scan/request.ts';
import { scanPages } from '../../scan/scan-pages.ts';
import type { Scanners } from '../../scan/scanners.ts';
import type { HandlerParts } from '../parts.ts';
import { ScanSteps } from './scan-steps.ts';

/** A driver may tell of every row. */
const SHARE_STEPS = 50;

const nextNumber = ({ sources }: Document): number =>
  1 + Math.max(0, ...Object.values(sources).map(({ file }) => Number(/^Scan (\d{1,6})\./.exec(file.name)?.[1] ?? 0)));

interface RunParts extends Pick<HandlerParts, 'engine' | 'document' | 'workFolder'> {
  readonly scanners: Scanners;
  /** Stops the device. The pages that have come are still cleaned. */
  readonly cancelled: AbortSignal;
  /** The studio is closing, and clean-up need not be waited for. */
  readonly closing: AbortSignal;
  readonly show: (run: ScanRun) => void;
}

/** Scans into the open document. Each page is added, and so autosaved, before it is examined. */
export async function runScan(
  { engine, document, workFolder, scanners, cancelled, closing, show }: RunParts,
  { profile, turnedOver, resumed }: RequestOf<'beginScan'>,
): Promise<void> {
  const { id } = profile.scanner;
  const steps = new ScanSteps(document, profile.clean ? 'clean up' : 'mark blank');
  let run: ScanRun = { profile, step: 'connecting', pages: [], notes: [] };
  let examining = Promise.resolve();
  const update = (changes: Partial<ScanRun> = {}): void => show((run = { ...run, ...changes }));

  async function examine(page: Page, asItCame: Document): Promise<void> {
    try {
      const found = await engine.run('examine', { page: recipeOf(asItCame, page) }, { signal: closing });
      steps.clean(page, profile.clean ? found : onlyBlank(found));
      update();
    } catch (error) {
      update({ notes: [...run.notes, `A page is kept as it came, without clean-up: ${failureOf(error).message}.`] });
    }
  }

  const { fault, notes } = await scanPages({
    engine,
    folder: workFolder,
    id,
    open: () => scanners.open(id, cancelled),
    wish: { ...wishOf(profile, turnedOver), resumed },
    firstNumber: nextNumber(document.present),
    signal: cancelled,
    onProgress({ step, share: exact }) {
      const share = exact === undefined ? undefined : Math.round(exact * SHARE_STEPS) / SHARE_STEPS;
      if (step !== run.step || share !== run.share) update({ step, share });
    },
    onArrival(arrival) {
      const [pages, asItCame] = [steps.add(arrival), document.present];
      update({ pages: [...run.pages, ...pages.map((page, at) => ({ id: page.id, back: arrival.sides[at].back }))] });
      for (const page of pages) examining = examining.then(() => examine(page, asItCame));
    },
  });
  update({ step: 'finishing', share: undefined });
  await examining;
  const trouble = fault && (await scanners.troubleOf(id, fault));
  update({ step: 'ended', trouble, notes: [...notes, ...run.notes] });
}
