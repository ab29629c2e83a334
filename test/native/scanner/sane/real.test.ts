import { expect, test, type TestContext } from 'vitest';
import { findSaneScanners } from '../../../../native/scanner/sane/find.ts';
import { openSane } from '../../../../native/scanner/sane/open.ts';
import { drawnPage, startEsclSimulator } from '../../../support/escl-simulator.ts';
import { needs } from '../../../support/outside.ts';
import { sha256 } from '../../../support/pictures.ts';
import { saneSandbox } from '../../../support/sane.ts';
import { scanAll } from './support.ts';

// These run the real scanimage, with SANE's own test back end.

const setupOf = (context: TestContext) => ({ env: { ...process.env, ...saneSandbox(context) }, busyWaitsMs: [1] });
const openTest = (context: TestContext) => openSane('test', setupOf(context));
const headerOf = ({ data }) =>
  /^(P\d)\n(?:#.*\n)?(\d+ \d+)\n(255|65535)?/
    .exec(Buffer.from(data).toString('latin1', 0, 80))
    .slice(1)
    .join(' ')
    .trim();

test.for([true, false])('the test devices are listed, with discovery %s', async (discovery, context) => {
  const { scanners, problems } = await findSaneScanners({ discovery, ...setupOf(context) });
  expect(problems).toEqual([]);
  expect(scanners.map(({ id }) => id).sort()).toEqual(['sane:pnm:0', 'sane:pnm:1', 'sane:test:0']);
  expect(scanners).toContainEqual({ id: 'sane:test:0', name: 'frontend-tester', backEnd: 'sane' });
});

test('capabilities are read from the driver', async (context) => {
  const can = {
    modes: ['colour', 'grey', 'bw'],
    resolutions: [75, 100, 150, 200, 300, 400, 600, 1200],
    largest: { width: 360, height: 360 },
  };
  expect((await openTest(context).capabilities()).sources).toEqual({ flatbed: can, feeder: can });
  const { sources } = await openSane('pnm:0', setupOf(context)).capabilities();
  expect(sources).toMatchObject({
    flatbed: { modes: ['colour'], resolutions: expect.arrayContaining([75, 135, 300]) },
  });
});

test.for([
  [{ mode: 'colour' }, 'P6 100 200 255'],
  [{ mode: 'grey' }, 'P5 100 200 255'],
  [{ mode: 'bw' }, 'P4 100 200'],
  [{ options: { depth: '16' } }, 'P6 100 200 65535'],
  [{ options: { 'ppl-loss': '7' } }, 'P6 93 200 255'],
] as const)('%j gives %s', async ([request, header], context) => {
  const { images, message } = await scanAll(openTest(context), { area: { width: 25.5, height: 50.9 }, ...request });
  expect(message).toBeUndefined();
  expect(images.map(headerOf)).toEqual([header]);
});

test('three passes give the same picture as one, and progress is told', async (context) => {
  const [scanner, shares] = [openTest(context), []];
  const one = await scanAll(scanner, {}, { onProgress: ({ share }) => shares.push(share) });
  const three = await scanAll(scanner, { options: { 'three-pass': 'yes' } });
  expect(sha256(three.images[0].data)).toBe(sha256(one.images[0].data));
  expect(shares.at(-1)).toBe(1);
});

test('a page of unknown length comes whole, and claims no area', async (context) => {
  const { images } = await scanAll(openTest(context), { options: { 'hand-scanner': 'yes' } });
  expect(images.map(headerOf)).toEqual(['P6 433 669 255']);
  expect(images[0]).toMatchObject({ dpi: 100, area: undefined });
});

test('the resolution is the one that the driver settled on', async (context) => {
  const area = { width: 5, height: 5 };
  expect((await scanAll(openTest(context), { dpi: 5000, area })).images).toMatchObject([{ dpi: 1200, area }]);
  const { images } = await scanAll(openTest(context), { options: { resolution: '50', x: '10' } });
  expect(images).toMatchObject([{ dpi: 50, area: { width: 10, height: 50.8 } }]);
});

test('the feeder gives its ten sheets', async (context) => {
  const { images, fault } = await scanAll(openTest(context), { source: 'feeder' });
  expect([images.length, fault]).toEqual([10, undefined]);
});

test.for([
  ['JAMMED', 'jammed'],
  ['NO_DOCS', 'no-paper'],
  ['COVER_OPEN', 'cover-open'],
  ['DEVICE_BUSY', 'busy'],
  ['IO_ERROR', 'unplugged'],
  ['ACCESS_DENIED', 'no-permission'],
  ['CANCELLED', 'cancelled'],
  ['NO_MEM', 'failed'],
  ['EOF', 'failed'],
])('the status %s is the fault %s, and gives no page', async ([status, fault], context) => {
  const scanner = openSane('test', { ...setupOf(context), graceMs: 1000 });
  for (const source of ['flatbed', 'feeder'] as const) {
    const options = { 'read-return-value': `SANE_STATUS_${status}` };
    expect(await scanAll(scanner, { source, options })).toMatchObject({ images: [], fault });
  }
});

test('Cancel in mid-page gives no part of that page', async (context) => {
  const cancelling = new AbortController();
  const options = { 'read-limit': 'yes', 'read-limit-size': '1', 'read-delay': 'yes', 'read-delay-duration': '200000' };
  const call = { signal: cancelling.signal, onProgress: ({ share }) => share !== undefined && cancelling.abort() };
  const scanner = openSane('test', { ...setupOf(context), graceMs: 1000 });
  expect(await scanAll(scanner, { dpi: 600, options }, call)).toMatchObject({ images: [], fault: 'cancelled' });
});

test('through the real sane-airscan driver, both sides come, and a jam follows the earlier pages', async (context) => {
  needs(context, 'airscan-discover');
  const device = await startEsclSimulator({ feeder: ['red', 'green', 'blue'].map(drawnPage), jamAtSheet: 3 });
  const scanner = openSane('airscan:e0:Simulator', { env: { ...process.env, ...saneSandbox(context, device.url) } });
  expect(Object.keys((await scanner.capabilities()).sources)).toEqual(['flatbed', 'feeder', 'duplex']);
  const { images, fault } = await scanAll(scanner, { source: 'duplex' });
  expect([images.map(headerOf), fault]).toEqual([['P6 100 200 255', 'P6 100 200 255'], 'jammed']);
  expect(device.jobs[0].settings.source).toBe('duplex');
});

test('what cannot be done is named', async (context) => {
  const scanner = openTest(context);
  expect(await scanAll(scanner, { source: 'duplex' })).toMatchObject({ fault: 'unsupported' });
  expect((await scanAll(scanner, { options: { 'output-file': 'x' } })).message).toContain('no option "output-file"');
  const refused = await scanAll(scanner, { options: { mode: 'Sepia' } });
  expect(refused).toMatchObject({ fault: 'unsupported', message: expect.stringContaining('--mode') });
  expect(await scanAll(openSane('test:7', setupOf(context)))).toMatchObject({ fault: 'not-found' });
  expect(() => openSane(' ')).toThrow('a name must follow');
});
