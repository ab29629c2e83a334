import { rm } from 'node:fs/promises';
import { ScanError, type FoundScanner, type ScannerSearch } from '../scanner.ts';
import { writeLocalConfig } from './local-config.ts';
import { outputOf, type SaneSetup } from './process.ts';

export interface SaneSearch extends SaneSetup {
  /** False keeps SANE's own back ends off the network. */
  readonly discovery: boolean;
  readonly signal?: AbortSignal;
}

const SEARCH_SILENCE_MS = 60_000;
/** The mark tells our lines from a driver's chatter. */
const LINE_FORMAT = 'device\t%d\t%v\t%m\t%t%n';

function scannersIn(listing: string): FoundScanner[] {
  return listing.split('\n').flatMap((line) => {
    const [mark, device, vendor = '', model = '', kind = ''] = line.split('\t');
    // Web cameras answer through the v4l back end.
    if (mark !== 'device' || !device || device.startsWith('v4l:') || /camera/i.test(kind)) return [];
    const isPlaceholder = /^(noname|unknown|escl|wsd)$/i.test(vendor) || model.startsWith(vendor);
    const name = (isPlaceholder ? model : `${vendor} ${model}`).replaceAll('_', ' ').trim();
    return { id: `sane:${device}`, name: name || device, backEnd: 'sane' as const };
  });
}

export async function findSaneScanners({ discovery, signal, ...setup }: SaneSearch): Promise<ScannerSearch> {
  const { env = process.env, silenceMs = SEARCH_SILENCE_MS } = setup;
  const local = discovery ? undefined : await writeLocalConfig(env);
  try {
    const own = { ...setup, silenceMs, env: local === undefined ? env : { ...env, SANE_CONFIG_DIR: local } };
    return {
      scanners: scannersIn(await outputOf(own, [`--formatted-device-list=${LINE_FORMAT}`], signal)),
      problems: [],
    };
  } catch (error) {
    if (!(error instanceof ScanError)) throw error;
    const opening = error.fault === 'not-installed' ? '' : 'SANE could not list its scanners: ';
    return { scanners: [], problems: [`${opening}${error.message}.`] };
  } finally {
    if (local !== undefined) await rm(local, { recursive: true, force: true });
  }
}
