import { ScanError } from '../../../native/scanner/scanner.ts';
import type { Handlers } from '../../ipc/contract.ts';
import { failureOf } from '../../ipc/dispatch.ts';
import type { SCAN_CHANNELS, ScanProfiles } from '../../ipc/scan.ts';
import { offersOf } from '../../scan/request.ts';
import { Scanners } from '../../scan/scanners.ts';
import { openScannerStore, type KeptScanners } from '../../store/scanners.ts';
import type { HandlerParts } from '../parts.ts';
import { LiveList } from './live-list.ts';
import { ScanRuns } from './run.ts';

export interface Scanning {
  readonly handlers: Pick<Handlers, keyof typeof SCAN_CHANNELS>;
  /** Stops the scanner, and waits until the pages that have come are in the document. */
  close(): Promise<void>;
}

/** A store that cannot be used is no reason not to scan. */
const profilesOf = (kept: Promise<KeptScanners>): Promise<ScanProfiles> =>
  kept.then(
    ({ profiles }) => ({ profiles }),
    (error: unknown) => ({ profiles: [], problem: failureOf(error).message }),
  );

export function startScanning(parts: HandlerParts): Scanning {
  const { engine, document, home } = parts;
  const store = openScannerStore(home);
  const scanners = new Scanners(engine, store);
  const list = new LiveList(store);
  const runs = new ScanRuns(parts, scanners);

  /** A SANE name may hold a path, so the renderer can only choose among those that were found, now or before. */
  async function checkKnown(id: string): Promise<void> {
    if (!id.startsWith('sane:') || list.watched.value.scanners.some((found) => found.id === id)) return;
    if ((await profilesOf(store.read())).profiles.some(({ scanner }) => scanner.id === id)) return;
    throw new ScanError('not-found', 'that scanner was not found; plug it in, and choose it from the list');
  }

  const handlers: Scanning['handlers'] = {
    async searchScanners() {
      await list.search();
    },
    watchScanners: ({ after }, { signal }) => list.watched.after(after, signal),
    describeScanner: ({ id }, { signal }) =>
      checkKnown(id)
        .then(() => scanners.describe(id, signal))
        .then(
          (capabilities) => ({ offers: offersOf(capabilities) }),
          async (error: unknown) => ({ trouble: await scanners.troubleOf(id, error) }),
        ),
    async addScanner({ address }, { signal }) {
      const { id, fault } = await scanners.add(address, signal);
      if (fault) return { trouble: await scanners.troubleOf(id, fault) };
      await list.refresh();
      return { id };
    },
    async forgetScanner({ id }) {
      const { profiles } = await store.forget(id);
      await list.refresh();
      return { profiles };
    },
    async trustScanner({ id, fingerprint }) {
      await store.trust(id, fingerprint);
    },
    scanProfiles: () => profilesOf(store.read()),
    useScanProfile: ({ profile }) => checkKnown(profile.scanner.id).then(() => profilesOf(store.use(profile))),
    removeScanProfile: ({ name }) => profilesOf(store.removeProfile(name)),
    async beginScan(request) {
      await checkKnown(request.profile.scanner.id);
      runs.begin(request);
    },
    async watchScan({ after, document: known }, { signal }) {
      const polled = await runs.watched.after(after, signal);
      return document.revision > known ? { ...polled, document: document.view() } : polled;
    },
    cancelScan() {
      runs.cancel();
    },
  };

  return {
    handlers,
    async close() {
      await Promise.all([runs.close(), list.close()]);
    },
  };
}
