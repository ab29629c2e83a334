import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { HuefaxError } from '../../codec/errors.ts';
import { ScanError } from '../../native/scanner/scanner.ts';
import { createEngine } from '../engine/create.ts';
import type { Engine, PageRecipe } from '../engine/engine.ts';
import { asHuefaxError } from '../engine/failure.ts';
import { isBelievable } from '../export/layout.ts';
import { planExport } from '../export/plan.ts';
import type { ExportSettings } from '../export/settings.ts';
import { targetPaths } from '../export/targets.ts';
import { stageFile } from '../files/atomic.ts';
import { recipesOf, scanPages, type ScanOutcome } from '../scan/scan-pages.ts';
import { isScannerId, Scanners } from '../scan/scanners.ts';
import { huefaxHome } from '../store/home.ts';
import { openScannerStore } from '../store/scanners.ts';
import { countOf } from '../words.ts';
import { writePages } from './convert.ts';
import { settingsFrom } from './export-options.ts';
import { untilInterrupted } from './interruption.ts';
import { printError, printJson, showStatus } from './output.ts';
import type { ScanFlags } from './scan.ts';
import { failureOfScanner, reportFailure } from './scanner-faults.ts';

interface Scanned extends ScanOutcome {
  readonly pages: readonly PageRecipe[];
}

/** Whatever can be known to fail does so before any paper moves. */
async function checkBeforehand(flags: ScanFlags, settings: ExportSettings): Promise<void> {
  const { device, source, manualDuplex, turnBacks, output } = flags;
  const refuse = (message: string): HuefaxError => new HuefaxError('usage', message);
  if (!isScannerId(device))
    throw refuse(`${device}: an id is demo, sane:NAME, escl:URL or usb:VID:PID; see huefax devices`);
  if (manualDuplex && (source ?? 'feeder') !== 'feeder') throw refuse('--manual-duplex goes with --source feeder');
  if (turnBacks && !manualDuplex && source !== 'duplex')
    throw refuse('--turn-backs goes with --source duplex or --manual-duplex');
  if (flags.trust !== undefined && !device.startsWith('escl:')) throw refuse('--trust goes with an escl: device');
  if (flags.changes !== undefined && !settings.lossySymbols) throw refuse('--changes goes with --lossy-symbols');
  const { container } = planExport(settings);
  const [first] = targetPaths(output, 1, container);
  const mayGiveSeveral = manualDuplex === true || (source ?? 'flatbed') !== 'flatbed';
  if (mayGiveSeveral && !flags.pages && !container.multipage && first === output) {
    const [extension] = container.extensions;
    throw refuse(`${output}: a ${extension} file holds one page, and a feeder gives several; put %d in the name`);
  }
  await (await stageFile(first)).discard();
}

/** Gives false where the input ends or the person cancels. */
function stackIsTurned(fronts: number, signal: AbortSignal): Promise<boolean> {
  printError(`${countOf(fronts, 'front')} scanned. Turn the whole stack over, load it top edge first and press Enter.`);
  const input = createInterface({ input: process.stdin, signal });
  return new Promise<boolean>((resolve) => {
    input.once('line', () => resolve(true)).once('close', () => resolve(false));
  }).finally(() => {
    input.close();
    process.stdin.destroy();
  });
}

async function scanStack(engine: Engine, folder: string, flags: ScanFlags, signal: AbortSignal): Promise<Scanned> {
  const { device: id, scanDpi: dpi, scanMode: mode, scanSize: area, option: options, manualDuplex, turnBacks } = flags;
  const scanners = new Scanners(engine, openScannerStore(huefaxHome()));
  const source = manualDuplex ? 'feeder' : flags.source;

  async function run(turnedOver: boolean, firstNumber: number): Promise<Scanned> {
    const pages: PageRecipe[] = [];
    const outcome = await scanPages({
      ...{ engine, folder, id, signal, firstNumber },
      async open() {
        if (flags.trust !== undefined) await scanners.trust(id, flags.trust, signal);
        return scanners.open(id, signal);
      },
      wish: { source, mode, dpi, area, options, turnBacks, turnedOver },
      onArrival: (arrival) => pages.push(...recipesOf(arrival)),
      onProgress({ step, share }) {
        const percent = share === undefined ? '' : `, ${Math.round(share * 100)} %`;
        showStatus(
          step === 'waiting' ? 'Waiting for the scanner' : `Scanning page ${firstNumber + pages.length}${percent}`,
        );
      },
    }).finally(showStatus);
    return { ...outcome, pages };
  }

  const fronts = await run(false, 1);
  if (!manualDuplex || fronts.fault) return fronts;
  if (!(await stackIsTurned(fronts.pages.length, signal))) {
    return { ...fronts, fault: new ScanError('cancelled', 'the backs were not scanned') };
  }
  const { pages, fault, notes: backNotes } = await run(true, fronts.pages.length + 1);
  const backs = pages.map((page) => (turnBacks ? { ...page, turns: 2 } : page));
  const notes = [...new Set([...fronts.notes, ...backNotes])];
  if (backs.length === fronts.pages.length) {
    return { pages: fronts.pages.flatMap((front, at) => [front, backs[backs.length - 1 - at]]), fault, notes };
  }
  const counts = `${countOf(fronts.pages.length, 'front')} and ${countOf(backs.length, 'back')} came`;
  const unpaired = `${fault ? `${fault.message}. ` : ''}${counts}, so they are left in the order of scanning`;
  return { pages: [...fronts.pages, ...backs], fault: new ScanError(fault?.fault ?? 'failed', unpaired), notes };
}

/** Layout doubts the resolution of a very coarse or very small picture, unless it is told. */
async function withTrueDpi(
  engine: Engine,
  [{ source }]: readonly PageRecipe[],
  settings: ExportSettings,
): Promise<ExportSettings> {
  const [page] = (await engine.describe(source)).pages;
  return page.dpi && !isBelievable(page, page.dpi) ? { inputDpi: page.dpi, ...settings } : settings;
}

export async function scan(flags: ScanFlags): Promise<void> {
  const settings = await settingsFrom(flags);
  await checkBeforehand(flags, settings);
  const folder = await mkdtemp(join(tmpdir(), 'huefax-scan-'));
  const engine = createEngine();
  let isNeeded = false;
  try {
    const { pages, fault, notes } = await untilInterrupted((signal) => scanStack(engine, folder, flags, signal));
    const error = fault && failureOfScanner(flags.device, fault);
    const scanned = { device: flags.device, scanned: pages.length, notes, error };
    for (const note of notes) printError(`${flags.device}: ${note}`);
    if (error) reportFailure(error);
    if (pages.length === 0) {
      if (flags.json) printJson({ ...scanned, files: [], pages: [] });
      return;
    }
    const told = await withTrueDpi(engine, pages, settings);
    isNeeded = true;
    await writePages(engine, pages, told, flags, { json: scanned }).catch((failure: unknown) => {
      const { code, message } = asHuefaxError(failure);
      throw new HuefaxError(code, `${message}. The scanned pages are kept in ${folder}, for huefax convert`);
    });
    isNeeded = false;
  } finally {
    await engine.close();
    if (!isNeeded) await rm(folder, { recursive: true, force: true });
  }
}
