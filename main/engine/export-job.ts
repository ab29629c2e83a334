import { HuefaxError } from '../../codec/errors.ts';
import { checkPageCount } from '../../codec/limits.ts';
import { planExport } from '../export/plan.ts';
import type { ExportSettings } from '../export/settings.ts';
import { targetPaths } from '../export/targets.ts';
import { stageFile, type StagedFile } from '../files/atomic.ts';
import { codePages } from './code-pages.ts';
import type { ExportCallOptions, ExportReport, PageRecipe, PageReport, Progress } from './engine.ts';
import { cancellation } from './failure.ts';
import { mapFewAtOnce } from './few-at-once.ts';
import type { Pool } from './pool.ts';
import { Spool } from './spool.ts';

interface WrittenFile {
  readonly file: StagedFile;
  readonly bytes: number;
  readonly pages: readonly { readonly digest: string; readonly report: PageReport }[];
}

/** Codes the pages, writes them beside their targets, decodes what reached the disk, and only then renames it. */
export async function runExport(
  pool: Pool,
  pages: readonly PageRecipe[],
  settings: ExportSettings,
  target: string,
  { onProgress, ...call }: ExportCallOptions = {},
): Promise<ExportReport> {
  if (pages.length === 0) throw new HuefaxError('usage', 'there are no pages to export');
  checkPageCount(pages.length);
  const paths = targetPaths(target, pages.length, planExport(settings).container);
  const pagesOfFile = paths.length === 1 ? [pages] : pages.map((page) => [page]);
  const done = { coding: 0, checking: 0 };
  const count = (step: Progress['step']): void => {
    done[step]++;
    onProgress?.({ step, done: done[step], total: pages.length });
  };

  async function write(file: StagedFile, own: readonly PageRecipe[]): Promise<WrittenFile> {
    const { temporaryPath: path, target } = file;
    const spool = new Spool(target);
    try {
      const expected: WrittenFile['pages'][number][] = [];
      for await (const { coded, digest, report } of codePages(pool, own, settings, call, () => count('coding'))) {
        await spool.add(coded);
        expected.push({ digest, report });
      }
      const bytes = await file.fill(() => pool.run('wrap', { pages: spool.contents, settings, path, target }, call));
      return { file, bytes, pages: expected };
    } finally {
      await spool.discard();
    }
  }

  async function check({ file: { temporaryPath: path, target }, pages: own }: WrittenFile): Promise<void> {
    await mapFewAtOnce(own, pool.size, async ({ digest, report: { dpi } }, index) => {
      await pool.run('check', { settings, path, target, pageCount: own.length, index, digest, dpi }, call);
      count('checking');
    });
  }

  const staged: StagedFile[] = [];
  try {
    for (const path of paths) staged.push(await stageFile(path));
    onProgress?.({ step: 'coding', done: 0, total: pages.length });
    const written = await mapFewAtOnce(staged, pool.size, (file, index) => write(file, pagesOfFile[index]));
    await mapFewAtOnce(written, pool.size, check);
    if (call.signal?.aborted) throw cancellation();
    for (const file of staged) await file.commit();
    return {
      files: written.map(({ bytes }, index) => ({ path: paths[index], bytes })),
      pages: written.flatMap((file) => file.pages.map(({ report }) => report)),
    };
  } finally {
    await Promise.all(staged.map((file) => file.discard()));
  }
}
