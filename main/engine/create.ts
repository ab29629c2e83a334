import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Engine } from './engine.ts';
import { runExport } from './export-job.ts';
import { openLocalLane, openWorkerLane } from './lanes.ts';
import { Pool } from './pool.ts';

/** Each worker holds a few whole pages and its own copy of the picture libraries. */
const MOST_WORKERS = 6;

export interface EngineOptions {
  /** Works on the calling thread: quicker to start, but it blocks. */
  readonly inProcess?: boolean;
  /** The default is the built one beside this code. */
  readonly workerScript?: string;
}

/** For a window: its first page should not wait for a worker to start. */
export function createWarmEngine(): Engine {
  const engine = createEngine();
  // Whatever fails here fails again, and is told of, when a page needs it.
  engine.run('warmUp', undefined).catch(() => undefined);
  return engine;
}

export function createEngine({ inProcess = false, workerScript }: EngineOptions = {}): Engine {
  const pool = inProcess
    ? new Pool(1, openLocalLane, { oneQueue: true })
    : new Pool(Math.min(MOST_WORKERS, availableParallelism()), () =>
        openWorkerLane(workerScript ?? join(__dirname, 'worker.cjs')),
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
