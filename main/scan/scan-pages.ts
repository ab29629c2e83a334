import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { ScanError, type ScanCall, type ScannedImage, type Scanner } from '../../native/scanner/scanner.ts';
import type { ScanRequest } from '../../native/scanner/scanner.ts';
import type { Source } from '../document/document.ts';
import type { Engine, PageRecipe } from '../engine/engine.ts';
import { asHuefaxError, withSecondTry } from '../engine/failure.ts';
import { writeWholeFile } from '../files/atomic.ts';
import { requestFor, type ScanWish } from './request.ts';
import { mismatchOf } from './resolution.ts';
import type { RawScan, SettledScan } from './settle.ts';

/** One file of a scan, safe on disk. Only a PDF has more than one page. */
export interface Arrival {
  readonly source: Source;
  /** For each of its pages. */
  readonly sides: readonly { readonly back: boolean; readonly turns: number }[];
}

export interface ScanJob extends ScanCall {
  readonly engine: Engine;
  /** Where the pages are kept. */
  readonly folder: string;
  readonly id: string;
  readonly open: () => Promise<Scanner>;
  readonly wish: ScanWish;
  /** Of the first file, which is named "Scan 1" by default. */
  readonly firstNumber?: number;
  /** Hears of each file in order, while the device reads the next. If it throws, the scan stops. */
  readonly onArrival: (arrival: Arrival) => void;
}

export interface ScanOutcome {
  /** Why it ended early. Every page that came whole has been handed over all the same. */
  readonly fault: ScanError | undefined;
  /** Whole sentences. */
  readonly notes: readonly string[];
}

export const recipesOf = ({ source, sides }: Arrival): PageRecipe[] =>
  sides.map(({ turns }, index) => ({ source: source.file, index, turns }));

export function asScanError(error: unknown, signal?: AbortSignal): ScanError {
  if (error instanceof ScanError) return error;
  if (signal?.aborted) return new ScanError('cancelled', 'the scan was cancelled');
  return new ScanError('failed', error instanceof Error ? error.message : String(error));
}

/** Runs the device once: one page from the glass, or all that is in the feeder. It never rejects. */
export async function scanPages(job: ScanJob): Promise<ScanOutcome> {
  const { engine, folder, wish, signal, onProgress } = job;
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const call = { signal: stopper.signal, onProgress };
  const notes = new Set<string>();
  const { firstNumber = 1 } = job;
  let [arrived, number, sidesSeen] = [firstNumber, firstNumber, 0];
  let fault: ScanError | undefined;
  let settling = Promise.resolve();

  /** Where the disk has no room for a second copy, the page stays as it came and the scan stops. */
  async function filesOf(raw: RawScan): Promise<SettledScan[]> {
    try {
      return await withSecondTry(() => engine.run('settleScan', raw));
    } catch (error) {
      const { code, message } = asHuefaxError(error);
      if (code !== 'io') throw error;
      const { pages } = await engine.describe({ path: raw.path, name: 'the scan' });
      fault ??= new ScanError('failed', message);
      notes.add('A page is kept as the scanner sent it, so check its size.');
      stop();
      return [{ path: raw.path, resolutions: pages.map(() => ({ x: raw.set, y: raw.set })) }];
    }
  }

  // Not cancelled with the scan: a page that has come is kept.
  async function settle(path: string, image: Omit<ScannedImage, 'data'>, request: ScanRequest): Promise<void> {
    const raw = { path, set: image.dpi, area: image.area, fed: request.source !== 'flatbed' };
    for (const settled of await filesOf(raw)) {
      const file = { path: settled.path, name: `Scan ${number++}${extname(settled.path)}` };
      const source = { file, ...(await withSecondTry(() => engine.describe(file))) };
      const sides = settled.resolutions.map((dpi) => {
        const mismatch = mismatchOf(
          Number.parseFloat(wish.options?.resolution ?? '') || (wish.dpi ?? request.dpi),
          dpi,
        );
        if (mismatch !== undefined) notes.add(mismatch);
        const back = request.source === 'duplex' && sidesSeen++ % 2 === 1;
        // The person judges the backs as Huefax shows them, so their wish undoes a quirk's turn.
        return { back, turns: back && (image.upsideDown ?? false) !== (wish.turnBacks ?? false) ? 2 : 0 };
      });
      job.onArrival({ source, sides });
    }
  }

  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    const scanner = await job.open();
    try {
      const request = requestFor(await scanner.capabilities(call), wish, job.id.startsWith('sane:'));
      for await (const { data, ...image } of scanner.scan(request, call)) {
        // Numbered, so that the files sort in order if they are all that is left.
        const path = join(folder, `${String(arrived++).padStart(4, '0')}-${randomUUID()}`);
        await writeWholeFile(path, data);
        // The next page is asked for at once, since some devices give up a job that waits.
        settling = settling
          .then(() => settle(path, image, request))
          .catch(async (error: unknown) => {
            fault ??= new ScanError('failed', `a page could not be kept: ${asScanError(error).message}`);
            sidesSeen++;
            stop();
            await rm(path, { force: true }).catch(() => undefined);
          });
      }
    } finally {
      await scanner.close().catch(() => undefined);
    }
  } catch (error) {
    const met = asScanError(error, stopper.signal);
    await settling;
    fault ??= met;
  }
  await settling;
  signal?.removeEventListener('abort', stop);
  return { fault, notes: [...notes] };
}
