import type { Command } from 'commander';
import { HuefaxError } from '../../codec/errors.ts';
import { createEngine } from '../engine/create.ts';
import type { Engine, ExportReport, PageRecipe } from '../engine/engine.ts';
import { planExport } from '../export/plan.ts';
import type { ExportSettings } from '../export/settings.ts';
import { targetPaths } from '../export/targets.ts';
import { writeFileAtomically } from '../files/atomic.ts';
import { countOf, formatSeconds } from '../words.ts';
import { parsePageRanges, passwordOption, type PageRange } from './arguments.ts';
import { addCleanOptions, cleanAsAsked, type CleanFlags } from './clean-options.ts';
import { addExportOptions, settingsFrom, type ExportFlags } from './export-options.ts';
import { choosePages, readInputs, renumbered, withStoredSettings } from './inputs.ts';
import { untilInterrupted } from './interruption.ts';
import { dpiPair, printError, printJson, printLine, showProgress } from './output.ts';

export interface ConvertFlags extends ExportFlags, CleanFlags {
  readonly pages?: readonly PageRange[];
  readonly password?: string;
  readonly json?: boolean;
  readonly allowUnredacted?: boolean;
  readonly changes?: string;
}

function printReport(
  { files, pages }: ExportReport,
  recipes: readonly PageRecipe[],
  container: string,
  json: boolean,
  more: object,
): void {
  pages.forEach(({ notes }, i) => {
    const { source, index } = recipes[i];
    for (const { text } of notes) printError(`${source.name}, page ${index + 1}: ${text}`);
  });
  const seconds = pages.reduce((sum, page) => sum + page.seconds, 0);
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  if (json) {
    printJson({
      container,
      files,
      bytes,
      seconds,
      pages: pages.map((page) => ({ ...page, dpi: dpiPair(page.dpi) })),
      ...more,
    });
    return;
  }
  const name = files.length === 1 ? files[0].path : `${files[0].path} to ${files[files.length - 1].path}`;
  const codings = [...new Set(pages.map(({ coding }) => coding))].join(' and ');
  const onTheLine = codings === 'none' ? '' : `, ${codings}, about ${formatSeconds(seconds)} at 14,400 bit/s`;
  printLine(`${name}: ${countOf(pages.length, 'page')}, ${countOf(bytes, 'byte')}${onTheLine}`);
}

async function writeChanges(
  engine: Engine,
  pages: readonly PageRecipe[],
  settings: ExportSettings,
  paths: readonly string[],
): Promise<void> {
  for (const [index, path] of paths.entries()) {
    const { changes } = await engine.preview(pages[index], settings);
    if (changes) await writeFileAtomically(path, changes.png);
  }
}

function changesPaths({ changes }: ConvertFlags, { lossySymbols }: ExportSettings, pageCount: number): string[] {
  if (changes === undefined) return [];
  if (!lossySymbols) throw new HuefaxError('usage', '--changes goes with --lossy-symbols');
  if (!/\.png$/i.test(changes)) throw new HuefaxError('usage', `${changes}: the name must end in .png`);
  return targetPaths(changes, pageCount, planExport({ container: 'png' }).container);
}

/** A script would send the result unseen. */
async function refuseLostRedactions(problems: readonly string[]): Promise<void> {
  const { NOT_REDACTED } = await import('../document/file/format.ts');
  const lost = problems.find((problem) => problem.endsWith(NOT_REDACTED));
  if (lost) throw new HuefaxError('corrupt', `${lost} Give --allow-unredacted to convert it all the same.`);
}

/** Chooses, cleans, exports and reports the pages as the flags ask. `json` is added to what `--json` prints. */
export async function writePages(
  engine: Engine,
  all: readonly PageRecipe[],
  settings: ExportSettings,
  flags: ConvertFlags,
  { problems = [], json }: { readonly problems?: readonly string[]; readonly json?: object } = {},
): Promise<void> {
  const chosen = flags.pages ? choosePages(all, flags.pages) : all;
  const { pages: kept, cleaned } = await untilInterrupted((signal) => cleanAsAsked(engine, chosen, flags, { signal }));
  const pages = renumbered(kept);
  const changes = changesPaths(flags, settings, pages.length);
  const report = await untilInterrupted((signal) =>
    engine.export(pages, settings, flags.output, { signal, onProgress: showProgress }),
  ).finally(showProgress);
  await writeChanges(engine, pages, settings, changes);
  const more = { ...(problems.length > 0 && { problems }), ...(cleaned && { cleaned }), ...json };
  printReport(report, pages, settings.container, flags.json ?? false, more);
}

async function convert(inputs: string[], flags: ConvertFlags): Promise<void> {
  const given = await settingsFrom(flags);
  const local = createEngine({ inProcess: true });
  const workers = createEngine();
  try {
    const { pages: all, stored, problems } = await readInputs(local, inputs, flags.password);
    if (problems.length > 0 && !flags.allowUnredacted) await refuseLostRedactions(problems);
    problems.forEach(printError);
    const settings = stored ? withStoredSettings(given, stored, flags.preset !== undefined) : given;
    const { length } = flags.pages ? choosePages(all, flags.pages) : all;
    await writePages(length > 1 ? workers : local, all, settings, flags, { problems });
  } finally {
    await Promise.all([local.close(), workers.close()]);
  }
}

/** Those that `writePages` reads. */
export function addConvertOptions(command: Command): Command {
  return addCleanOptions(addExportOptions(command))
    .option('--changes <file.png>', 'with --lossy-symbols: also write each page with its changed pixels in colour')
    .option('--pages <list>', 'such as 1,3-5, counted through all the inputs', parsePageRanges)
    .option('--json', 'print the result as JSON');
}

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('turn pictures, PDFs, fax files and .huefax documents into a fax file, a PDF or pictures')
    .argument('<IN...>', 'recognised by their content');
  addConvertOptions(command)
    .option('--allow-unredacted', 'convert a damaged .huefax document even if it has lost its edits')
    .addOption(passwordOption())
    .action(convert);
}
