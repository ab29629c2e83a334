import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SCAN_SOURCES, ScanError, type ScanArea, type ScanCall, type ScannedImage } from '../scanner.ts';
import type { Scanner, ScanRequest, ScanSource, SourceCapabilities } from '../scanner.ts';
import { cancelled, noPaper } from './faults.ts';
import { argumentsOf, parseOptions, type SaneOptions } from './options.ts';
import { asReceived } from './pnm.ts';
import { outputOf, runScanimage, type SaneSetup } from './process.ts';
import { areaOf, capabilitiesOf, feederSides, isFeeding, pageSettings, sourceSettings } from './settings.ts';
import type { Setting } from './settings.ts';

const BUSY_WAITS_MS = [1000, 2000, 4000];

interface Plan {
  readonly settings: readonly Setting[];
  readonly feeding: boolean;
  readonly dpi: number;
  readonly area: ScanArea | undefined;
}

/** `device` is SANE's own name, such as `genesys:libusb:001:004`. Nothing is held open between calls. */
export function openSane(device: string, setup: SaneSetup = {}): Scanner {
  // Without a name, scanimage would search the network and take whatever it found first.
  if (device.trim() === '') throw new ScanError('unsupported', 'a name must follow "sane:"; see huefax devices');
  // PNM, because scanimage's other formats fail on three-pass scans and on pages of unknown length.
  const common = [`--device-name=${device}`, '--format=pnm'];
  const listings = new Map<string, SaneOptions>();

  /** Waits, and returns, where the fault is worth another try. */
  async function waitIfBusy(error: unknown, tries: number, { signal, onProgress }: ScanCall): Promise<void> {
    const wait = (setup.busyWaitsMs ?? BUSY_WAITS_MS).at(tries);
    if (!(error instanceof ScanError) || error.fault !== 'busy' || wait === undefined) throw error;
    onProgress?.({ step: 'waiting' });
    await sleep(wait, undefined, { signal }).catch(() => Promise.reject(cancelled()));
  }

  /** Opening a real device takes seconds, so each listing is asked for once. */
  async function optionsAfter(settings: readonly Setting[], call: ScanCall): Promise<SaneOptions> {
    const args = [...common, ...argumentsOf(settings), '--all-options'];
    const key = JSON.stringify(args);
    for (let tries = 0; ; tries++) {
      const known = listings.get(key);
      if (known) return known;
      try {
        listings.set(key, parseOptions(await outputOf(setup, args, call.signal)));
      } catch (error) {
        await waitIfBusy(error, tries, call);
      }
    }
  }

  async function choose(
    source: ScanSource,
    call: ScanCall,
  ): Promise<{ settings: Setting[]; options: SaneOptions } | undefined> {
    const sources = sourceSettings(await optionsAfter([], call));
    const own = sources[source];
    const settings = own ?? (source === 'duplex' ? sources.feeder : undefined);
    if (!settings) return undefined;
    const options = await optionsAfter(settings, call);
    const sides = source === 'flatbed' ? undefined : feederSides(options, source === 'duplex');
    return own || sides ? { settings: [...settings, ...(sides ?? [])], options } : undefined;
  }

  async function planFor(request: ScanRequest, call: ScanCall): Promise<Plan> {
    const chosen = await choose(request.source, call);
    if (!chosen) throw new ScanError('unsupported', `it has no ${request.source} source`);
    const page = pageSettings(chosen.options, request);
    const own = Object.entries(request.options ?? {});
    const plan = { feeding: request.source !== 'flatbed', dpi: request.dpi, area: page.area };
    if (own.length === 0) return { ...plan, settings: [...chosen.settings, ...page.settings] };

    // Any other name could be one of scanimage's own, such as output-file.
    const unknown = own.find(([name]) => !chosen.options.has(name));
    if (unknown)
      throw new ScanError('unsupported', `its driver has no option "${unknown[0]}"; scanimage -A lists them`);
    // A map, so that the person's value takes the place of ours in the order.
    const settings = [...new Map([...chosen.settings, ...page.settings, ...own])];
    const final = await optionsAfter(settings, call);
    const dpi = Number.parseFloat(final.get('resolution')?.value ?? '') || plan.dpi;
    return { settings, feeding: plan.feeding || isFeeding(final), dpi, area: areaOf(final) };
  }

  async function* scanOnce(plan: Plan, { signal, onProgress }: ScanCall): AsyncGenerator<ScannedImage> {
    const folder = await mkdtemp(join(tmpdir(), 'huefax-sane-'));
    const batch = [`--batch=${join(folder.replaceAll('%', '%%'), '%d.pnm')}`, '--batch-print', '--progress'];
    const args = [...common, ...batch, ...(plan.feeding ? [] : ['--batch-count=1']), ...argumentsOf(plan.settings)];
    let { dpi } = plan;
    function onLog(line: string): void {
      dpi = Number(/rounded value of resolution from \S+ to ([\d.]+)/.exec(line)?.[1] ?? dpi);
      const percent = /^Progress: ([\d.]+)%/.exec(line)?.[1];
      if (percent !== undefined) onProgress?.({ step: 'reading', share: Math.min(1, Number(percent) / 100) });
      else if (line.startsWith('Scanning page')) onProgress?.({ step: 'reading' });
    }
    try {
      for await (const path of runScanimage(setup, args, { signal, onLog })) {
        // Some drivers chatter on standard output.
        if (dirname(path) !== folder) continue;
        const data = asReceived(await readFile(path));
        await rm(path);
        if (!data) throw new ScanError('failed', 'it sent a page with nothing in it; try again');
        yield { format: 'pnm', data, dpi, area: plan.area };
      }
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  return {
    async capabilities(call = {}) {
      const sources: Partial<Record<ScanSource, SourceCapabilities>> = {};
      for (const source of SCAN_SOURCES) {
        const chosen = await choose(source, call);
        if (chosen) sources[source] = capabilitiesOf(chosen.options);
      }
      return { name: device, sources };
    },
    async *scan(request, call = {}) {
      const plan = await planFor(request, call);
      let pages = 0;
      for (let tries = 0; ; tries++) {
        try {
          for await (const image of scanOnce(plan, call)) {
            pages++;
            yield image;
          }
          break;
        } catch (error) {
          // In mid-stack a sheet may be half way through, and only the person can tell.
          if (pages === 0) await waitIfBusy(error, tries, call);
          else if (error instanceof ScanError && error.fault === 'no-paper') break;
          else throw error;
        }
      }
      // scanimage ends well on an empty feeder.
      if (pages === 0) throw noPaper();
    },
    close: () => Promise.resolve(),
  };
}
