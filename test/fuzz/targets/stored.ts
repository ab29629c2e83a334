// The JSON files under HUEFAX_HOME, from the copies of version 1 that other tests keep.
import { mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { unpackDocument } from '../../../main/document/file/unpack.ts';
import { openAddressBook } from '../../../main/fax/address-book/book.ts';
import { searchContacts } from '../../../main/fax/address-book/search.ts';
import { Inbox } from '../../../main/fax/inbox/inbox.ts';
import { Outbox } from '../../../main/fax/outbox/outbox.ts';
import { summaryOf } from '../../../main/fax/outbox/summary.ts';
import { reportOf } from '../../../main/fax/report/content.ts';
import { SavedRoutes } from '../../../main/fax/routes/saved.ts';
import { routeLabel } from '../../../main/fax/routes/settings.ts';
import { Autosave } from '../../../main/store/autosave.ts';
import { openPreferences } from '../../../main/store/preferences.ts';
import { openScannerStore } from '../../../main/store/scanners.ts';
import { openSignatures } from '../../../main/store/signatures.ts';
import { mutatedJson } from '../../support/mutate.ts';
import { ROOT } from '../../support/outside.ts';
import { texts, type Target } from '../case.ts';

const kept = (...paths: string[]) => paths.map((path) => readFileSync(join(ROOT, 'test/main', path)));
const json = (value: object) => texts(JSON.stringify(value));
const manifest = () =>
  JSON.parse(Buffer.from(unzipSync(kept('document/version-1.huefax')[0])['document.json']).toString());

const stored = (file: string, samples: Target['samples'], read: (home: string) => Promise<unknown>): Target => ({
  samples,
  mutate: mutatedJson,
  read(data, { folder }) {
    const home = join(folder, 'home');
    rmSync(home, { recursive: true, force: true });
    mkdirSync(dirname(join(home, file)), { recursive: true });
    writeFileSync(join(home, file), data);
    return read(home);
  },
  quick: 16,
});

const JOBS = ['22e88fd575', 'a41b8987ee', 'a89b420574'].map((id) => `fax/version-1/outbox/${id}/job.json`);
const DRAWING = { kind: 'strokes', paths: [[0, 0, 1, 1]], weight: 0.01, colour: [0, 0, 0] };

export const STORED: Record<string, Target> = {
  'settings.json': stored(
    'settings.json',
    () => json({ version: 1, export: manifest().export, view: 'bw', recent: ['a.huefax'] }),
    async (home) => (await openPreferences(home)).get(),
  ),
  'signatures.json': stored(
    'signatures.json',
    () => json({ version: 1, signatures: [{ id: 'a', aspect: 2, drawing: DRAWING }] }),
    (home) => openSignatures(home).list(),
  ),
  'scanners.json': stored(
    'scanners.json',
    () => kept('scan/scanners-1.json'),
    (home) => openScannerStore(home).read(),
  ),
  'routes.json': stored(
    'routes.json',
    () => kept('fax/version-1/routes.json'),
    async (home) => (await new SavedRoutes(home).read()).routes.map(({ settings }) => routeLabel(settings)),
  ),
  'address-book.json': stored(
    'address-book.json',
    () => kept('fax/address-book/version-1.json'),
    async (home) => searchContacts(await openAddressBook(home).list(), '555 a'),
  ),
  'job.json': stored(
    'outbox/0123456789/job.json',
    () => kept(...JOBS),
    async (home) => {
      const job = await new Outbox(home).record('0123456789').read();
      return [summaryOf(job), reportOf(job)];
    },
  ),
  'fax.json': stored(
    'inbox/0123456789/fax.json',
    () => kept('fax/version-1/inbox/400b8a1b28/fax.json'),
    (home) => new Inbox(home).record('0123456789').read(),
  ),
  autosave: stored(
    'autosave/left/document.json',
    () => json({ ...manifest(), autosave: { version: 1, name: 'Order.huefax' } }),
    async (home) => {
      utimesSync(join(home, 'autosave/left'), 0, 0);
      const autosave = new Autosave(home);
      await autosave.claimLeftWork().finally(() => autosave.close());
      for (const work of autosave.left) await unpackDocument(autosave.archiveOf(work), home);
    },
  ),
};
