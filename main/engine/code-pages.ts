import type { FinishedPage } from '../export/code-page.ts';
import { isFinished, type PreparedPage } from '../export/prepare.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { Sheet } from '../export/sheet.ts';
import type { CallOptions, PageRecipe } from './engine.ts';
import { mapFewAtOnce } from './few-at-once.ts';
import type { Pool } from './pool.ts';

/** Pages that share a dictionary. It does not depend on the number of cores, so every machine writes the same file. */
const BATCH_PAGES = 16;

function batchesOf<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** For progress: where `auto` had to judge a page, that took longer than its coding will. */
const isMostlyDone = (page: PreparedPage): boolean => isFinished(page) || page.choice !== undefined;

/** Codes pages side by side, holding the sheets of only one batch for each lane at a time. */
export async function* codePages(
  pool: Pool,
  pages: readonly PageRecipe[],
  settings: ExportSettings,
  call: CallOptions,
  onPageCoded: () => void,
): AsyncGenerator<FinishedPage> {
  async function prepare(page: PageRecipe): Promise<PreparedPage> {
    const prepared = await pool.run('prepare', { page, settings }, call);
    if (isMostlyDone(prepared)) onPageCoded();
    return prepared;
  }

  async function finish(batch: readonly PreparedPage[]): Promise<FinishedPage[]> {
    const sheets = batch.filter((page): page is Sheet => !isFinished(page));
    const together = sheets.length > 0 ? await pool.run('codeTogether', { sheets, settings }, call) : [];
    sheets.filter((sheet) => !isMostlyDone(sheet)).forEach(onPageCoded);
    return batch.map((page) => (isFinished(page) ? page : together[sheets.indexOf(page)]));
  }

  for (const round of batchesOf(pages, BATCH_PAGES * pool.size)) {
    const prepared = await mapFewAtOnce(round, pool.size, prepare);
    yield* (await mapFewAtOnce(batchesOf(prepared, BATCH_PAGES), pool.size, finish)).flat();
  }
}
