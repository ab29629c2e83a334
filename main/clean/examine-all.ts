import type { CallOptions, Engine, PageRecipe } from '../engine/engine.ts';
import { mapFewAtOnce } from '../engine/few-at-once.ts';
import type { Cleaning, ShapePart } from './cleaning.ts';

const AT_ONCE = 6;

export interface ExamineOptions extends CallOptions {
  readonly only?: ShapePart;
  readonly onProgress?: (progress: { step: 'checking'; done: number; total: number }) => void;
}

export function examineAll(
  engine: Engine,
  pages: readonly PageRecipe[],
  { only, onProgress, ...options }: ExamineOptions = {},
): Promise<Cleaning[]> {
  let done = 0;
  onProgress?.({ step: 'checking', done, total: pages.length });
  return mapFewAtOnce(pages, AT_ONCE, async (page) => {
    const cleaning = await engine.run('examine', { page, only }, options);
    onProgress?.({ step: 'checking', done: ++done, total: pages.length });
    return cleaning;
  });
}
