import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Engine } from './engine.ts';
import { runExport } from './export-job.ts';
import { openLocalLane, openWorkerLane } from './lanes.ts';
import { Pool, type LaneKind } from './pool.ts';

/** Each worker holds a few whole pages and its own copy of the picture libraries. */
const MOST_WORKERS = 6;

const NICENESS: Readonly<Record<LaneKind, number>> = { quick: 3, long: 6, background: 12 };

export interface EngineOptions {
  /** Its workers give way to the window's threads where cores are few. */
  readonly givesWay?: boolean;
  /** Works on the calling thread: quicker to start, but it blocks. */
  readonly inProcess?: boolean;
  /** The default is the built one beside this code. */
  readonly workerScript?: string;
}

/** For a window: its first page should not wait for a worker to start. */
export function createWarmEngine(): Engine {
  const engine = createEngine({ givesWay: true });
  // Whatever fails here fails again, and is told of, when a page needs it.
  engine.run('warmUp', undefined).catch(() => undefined);
  return engine;
}

export function createEngine({ givesWay = false, inProcess = false, workerScript }: EngineOptions = {}): Engine {
  const pool = inProcess
    ? new Pool(1, openLocalLane, { oneQueue: true })
    : new Pool(Math.min(MOST_WORKERS, availableParallelism()), (kind) =>
        openWorkerLane(workerScript ?? join(__dirname, 'worker.cjs'), givesWay ? NICENESS[kind] : 0),
      );
  return {
    describe: (source, options) => pool.run('describe', source, options),
    thumbnail: (page, longSide, options) => pool.run('thumbnail', { page, longSide }, options),
    original: (page, settings, options) => pool.run('original', { page, settings }, options),
    preview: (page, settings, options) => pool.run('preview', { page, settings }, options),
    export: (pages, settings, target, options) => runExport(pool, pages, settings, target, options),
    run: (name, input, options) => pool.run(name, input, options),
    close: () => pool.close(),
  };
}
