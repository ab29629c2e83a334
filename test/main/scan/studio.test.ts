import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drawnPage, startEsclSimulator } from '../../support/escl-simulator.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { pageNamesOf, startStudio } from '../document/support.ts';

const sheets = (count: number) => Array.from({ length: count }, () => drawnPage('navy'));
const CHOICES = { source: 'feeder', mode: 'colour', dpi: 100, size: 'a5', clean: false, turnBacks: false };

async function scanningStudio(id: string, home?: string) {
  const studio = await startStudio(home);
  async function until(holds) {
    for (let after = -1; ;) {
      const { revision, value, document } = await studio.call('watchScan', { after, document: -1 });
      if (holds(value)) return { ...value, document };
      after = revision;
    }
  }
  const begin = (choices = {}, more = {}) => {
    const profile = { scanner: { id, name: 'Scanner' }, ...CHOICES, ...choices };
    return studio.call('beginScan', { profile, turnedOver: false, resumed: false, ...more });
  };
  const ended = () => until(({ step, uncleaned }) => step === 'ended' && uncleaned === 0);
  const scan = (choices?: object, more?: object) => begin(choices, more).then(ended);
  return { ...studio, until, begin, ended, scan, undo: () => studio.call('edit', { edit: { kind: 'undo' } }) };
}

const autosaved = (home: string) =>
  readdirSync(join(home, 'autosave'), { recursive: true }).filter((name) => String(name).endsWith('.png'));

test('each page is autosaved as it arrives, and Cancel keeps it', async () => {
  const device = await startEsclSimulator({ feeder: sheets(3), holdAtSheet: 3 });
  const { home, begin, until, ended, call } = await scanningStudio(`escl:${device.url}`);
  await begin();
  await until(({ pages }) => pages.length === 2);
  expect(autosaved(home)).toHaveLength(2);
  await expect(begin()).rejects.toThrow('already running');
  await call('cancelScan');
  const { trouble, document } = await ended();
  expect([trouble.fault, pageNamesOf(document)]).toEqual(['cancelled', ['Scan 1.png', 'Scan 2.png']]);
});

test('closing the studio in mid-stack leaves the pages to recover', async () => {
  const device = await startEsclSimulator({ feeder: sheets(2), holdAtSheet: 2 });
  const { home, begin, until, studio } = await scanningStudio(`escl:${device.url}`);
  await begin();
  await until(({ pages }) => pages.length === 1);
  await studio.close();
  expect(autosaved(home)).toHaveLength(1);
});

test.each([
  ['jammed', { jamAtSheet: 2 }],
  ['unplugged', { dropAtSheet: 2 }],
])('a scanner that is %s keeps the earlier page, and goes on', async (fault, fields) => {
  const device = await startEsclSimulator({ feeder: sheets(3), ...fields });
  const { scan } = await scanningStudio(`escl:${device.url}`);
  expect(await scan()).toMatchObject({ trouble: { fault }, pages: [{}] });
  device.clearJam();
  const { trouble, document } = await scan({}, { resumed: true });
  expect([trouble, pageNamesOf(document)]).toEqual([undefined, ['Scan 1.png', 'Scan 2.png', 'Scan 3.png']]);
});

test('a damaged page stops the scan, and the page before it stays', async () => {
  const damaged = async (settings) => (await drawnPage('red')(settings)).fill(0, 16, 24);
  const device = await startEsclSimulator({ feeder: [...sheets(1), damaged] });
  const { trouble, document } = await (await scanningStudio(`escl:${device.url}`)).scan();
  expect([trouble.fault, document.pages.length]).toEqual(['failed', 1]);
});

test('a wrong resolution is reported, and the true one outlasts saving and reopening', async () => {
  const device = await startEsclSimulator({ sendsDpi: 100 });
  const { scan, save } = await scanningStudio(`escl:${device.url}`);
  const { notes } = await scan({ source: 'flatbed', dpi: 600 });
  expect(notes).toEqual([expect.stringContaining('asked for 600 dpi and sent 100 dpi')]);
  const { document } = await (await startStudio()).open(await save());
  expect(document.pages[0].facts).toMatchObject({ width: 583, dpi: { x: 100, y: 100 } });
});

test('the demo’s sheets are straightened, its blank backs are only marked, and all is two steps', async () => {
  const { scan, undo } = await scanningStudio('demo');
  const { document } = await scan({ source: 'duplex', size: 'auto', clean: true, turnBacks: true });
  expect(document.pages.map(({ turns }) => turns)).toEqual([0, 2, 0, 2, 0, 2]);
  expect(document.pages.map(({ compose }) => compose.blank ?? false)).toEqual([false, true, false, false, false, true]);
  const angles = [0, 2, 4].map((at) => document.pages[at].compose.straighten);
  [-1.3, 1.8, -0.9].forEach((angle, at) => expect(Math.abs(angles[at] - angle)).toBeLessThan(0.2));
  expect(document.undo).toBe('clean up 6 pages');
  const asScanned = await undo();
  expect([asScanned.undo, asScanned.pages.map(({ compose }) => compose)]).toEqual([
    'scan 6 pages',
    Array(6).fill(undefined),
  ]);
  expect((await undo()).pages).toEqual([]);
});

test('an edit in mid-scan is kept, as a step of its own', async () => {
  const device = await startEsclSimulator({ feeder: sheets(2), holdAtSheet: 2 });
  const { begin, until, ended, call, undo } = await scanningStudio(`escl:${device.url}`);
  await begin();
  const { pages } = await until(({ pages }) => pages.length === 1);
  await call('edit', { edit: { kind: 'rotate', pages: [pages[0].id], turns: 1 } });
  await expect.poll(() => device.holding, { timeout: 60_000 }).toBe(true);
  device.resume();
  expect((await ended()).document.pages.map(({ turns }) => turns)).toEqual([1, 0]);
  expect(await undo()).toMatchObject({ undo: 'rotate page', pages: [{ turns: 1 }] });
});

test('a certificate is trusted only when asked, for one device, and a new one is noticed', async () => {
  const [device, other] = [await startEsclSimulator({ secure: true }), await startEsclSimulator({ secure: true })];
  const id = `escl:${device.url}`;
  const { call, scan } = await scanningStudio(id);
  const address = new URL(device.url).origin;
  const { certificate } = (await call('addScanner', { address })).trouble;
  expect(certificate).toEqual({ id, fingerprint: device.fingerprint, changed: false });
  expect(device.requests).toEqual([]);
  await call('trustScanner', { id, fingerprint: certificate.fingerprint });
  expect(await call('addScanner', { address })).toEqual({ id });
  const { scanners } = (await call('watchScanners', { after: -1 })).value;
  expect(scanners[0]).toMatchObject({ id, name: 'Simulated Scanner', added: true });
  expect((await scan({ source: 'flatbed' })).pages).toHaveLength(1);
  expect((await call('describeScanner', { id: `escl:${other.url}` })).trouble.fault).toBe('untrusted');
  device.replaceCertificate();
  expect((await scan()).trouble.certificate).toEqual({ id, fingerprint: device.fingerprint, changed: true });
});

test('a damaged list of scanners is told of, and does not stop a scan', async () => {
  const [home, device] = [scratchFolder(), await startEsclSimulator()];
  writeFileSync(join(home, 'scanners.json'), '{"version":1,');
  const { call, scan } = await scanningStudio(`escl:${device.url}`, home);
  expect(await call('scanProfiles')).toEqual({ profiles: [], problem: expect.stringContaining('damaged') });
  expect((await scan({ source: 'flatbed' })).pages).toHaveLength(1);
  expect((await call('addScanner', { address: 'not an address' })).trouble.message).toContain('not an address');
});
