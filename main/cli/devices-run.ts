import { HuefaxError } from '../../codec/errors.ts';
import { findModems } from '../../native/modem/find.ts';
import { ScanError } from '../../native/scanner/scanner.ts';
import { createEngine } from '../engine/create.ts';
import { asHuefaxError } from '../engine/failure.ts';
import { ask, discoveryIsOn, findersFor, listScanners } from '../scan/find.ts';
import { Scanners } from '../scan/scanners.ts';
import { huefaxHome } from '../store/home.ts';
import { fingerprintFor, NOTHING_KEPT, openScannerStore, type ScannerStore } from '../store/scanners.ts';
import type { DevicesFlags } from './devices.ts';
import { untilInterrupted } from './interruption.ts';
import { printable, printError, printJson, printLine, showStatus } from './output.ts';
import { failureOfScanner, reportFailure } from './scanner-faults.ts';

interface Device {
  readonly id: string;
  readonly name: string;
  readonly problem?: string;
}

async function addScanner(store: ScannerStore, address: string, fingerprint: string | undefined): Promise<void> {
  const engine = createEngine({ inProcess: true });
  const scanners = new Scanners(engine, store);
  try {
    if (fingerprint !== undefined) await scanners.trust(address, fingerprint);
    const { fault } = await scanners.add(address);
    if (fault) throw fault;
  } finally {
    await engine.close();
  }
}

async function forgetScanner(store: ScannerStore, id: string): Promise<void> {
  const kept = await store.read();
  const ids = [...kept.added, ...kept.profiles.map(({ scanner }) => scanner)].map((scanner) => scanner.id);
  if (!ids.includes(id) && fingerprintFor(kept, id) === undefined) {
    throw new HuefaxError('usage', `${id}: nothing is remembered of that scanner; huefax devices gives the ids`);
  }
  await store.forget(id);
}

function printGroup(title: string, devices: readonly Device[]): void {
  const width = Math.max(0, ...devices.map(({ id }) => printable(id).length));
  printLine(devices.length === 0 ? `${title}: none found` : `${title}:`);
  for (const { id, name, problem } of devices) {
    printLine(`  ${printable(id).padEnd(width)}  ${id === 'demo' ? `${name} (built in: feeds sample sheets)` : name}`);
    if (problem !== undefined) printLine(`  ${' '.repeat(width)}  ${problem}`);
  }
}

export async function listDevices({ discovery, add, trust, forget, json }: DevicesFlags): Promise<void> {
  if (trust !== undefined && add === undefined) throw new HuefaxError('usage', '--trust goes with --add');
  const store = openScannerStore(huefaxHome());
  if (forget !== undefined) await forgetScanner(store, forget);
  try {
    if (add !== undefined) await addScanner(store, add, trust);
  } catch (error) {
    if (!(error instanceof ScanError)) throw error;
    const failure = failureOfScanner(add ?? '', error);
    reportFailure(failure);
    if (json) printJson({ error: failure });
    return;
  }

  const problems: string[] = [];
  const kept = await store.read().catch((error: unknown) => {
    problems.push(`${asHuefaxError(error).message}.`);
    return NOTHING_KEPT;
  });
  const finders = Object.values(findersFor(discovery && discoveryIsOn()));
  showStatus('Looking for devices');
  const [{ modems, problems: ofModems }, ...searches] = await untilInterrupted(async (signal) => {
    const found = await Promise.all([findModems(), ...finders.map((finder) => ask(finder, signal))] as const);
    if (signal.aborted) throw new HuefaxError('cancelled', 'the search was cancelled');
    return found;
  }).finally(showStatus);
  const scanners = listScanners(kept, searches).map(({ id, name, backEnd, problem, added = false }) => {
    return { id, name, backEnd, added, problem };
  });
  problems.push(...searches.flatMap((search) => search.problems), ...ofModems);

  if (json) {
    printJson({ scanners, modems, problems });
    return;
  }
  printGroup('Scanners', scanners);
  printGroup('Modems', modems);
  problems.forEach(printError);
  if (scanners.length === 1) {
    printLine('No real scanner was found. Switch it on and connect it, or give its address with --add.');
  }
}
