import type { Command } from 'commander';
import { HuefaxError } from '../../codec/errors.ts';
import type { CallOptions, Engine, PageRecipe } from '../engine/engine.ts';
import { printError, showProgress } from './output.ts';

export interface CleanFlags {
  readonly clean?: boolean;
  readonly skipBlank?: boolean;
}

/** What was done to one page, as `--json` gives it. */
export interface CleanReport {
  readonly source: string;
  /** In its source, counted from 1. */
  readonly page: number;
  /** Degrees clockwise. */
  readonly straightened: number;
  readonly cropped: boolean;
  readonly whitened: boolean;
  readonly despeckled: boolean;
  readonly blank: boolean;
  readonly skipped: boolean;
  readonly notes: readonly string[];
}

export interface CleanedPages {
  readonly pages: PageRecipe[];
  /** One for each page that was given, skipped or not. Absent where neither flag was given. */
  readonly cleaned?: readonly CleanReport[];
}

export const addCleanOptions = (command: Command): Command =>
  command
    .option('--clean', 'crop to the sheet, straighten, whiten the paper, remove specks, and tell of blank pages')
    .option('--skip-blank', 'leave out blank pages');

/** Does what the flags ask, and says on standard error what was cropped and which pages are blank. */
export async function cleanAsAsked(
  engine: Engine,
  pages: readonly PageRecipe[],
  { clean = false, skipBlank = false }: CleanFlags,
  options: CallOptions = {},
): Promise<CleanedPages> {
  if (!clean && !skipBlank) return { pages: [...pages] };
  const { withCleaning } = await import('../clean/cleaning.ts');
  const { examineAll } = await import('../clean/examine-all.ts');
  const found = await examineAll(engine, pages, { ...options, onProgress: showProgress }).finally(showProgress);
  const cleaned = found.map((cleaning, at): CleanReport => {
    const { edits, notes } = clean ? cleaning : { edits: {}, notes: [] };
    const { blank } = cleaning;
    const fate = skipBlank ? 'so it is left out.' : 'and is kept; --skip-blank leaves such pages out.';
    return {
      source: pages[at].source.name,
      page: pages[at].index + 1,
      straightened: edits.straighten ?? 0,
      cropped: notes.length > 0,
      whitened: edits.whiten ?? false,
      despeckled: edits.despeckle ?? false,
      blank,
      skipped: blank && skipBlank,
      notes: blank ? [...notes, `The page looks blank, ${fate}`] : notes,
    };
  });
  if (pages.length > 0 && cleaned.every(({ skipped }) => skipped))
    throw new HuefaxError(
      'corrupt',
      'every page looks blank, so nothing was written; leave out --skip-blank to keep them',
    );
  for (const { source, page, notes } of cleaned)
    for (const note of notes) printError(`${source}, page ${page}: ${note}`);
  const kept = pages.flatMap((page, at) => (cleaned[at].skipped ? [] : clean ? withCleaning(page, found[at]) : page));
  return { pages: kept, cleaned };
}
