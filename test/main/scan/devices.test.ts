import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { discoveryIsOn, findersFor, listScanners } from '../../../main/scan/find.ts';
import { offersOf, requestFor } from '../../../main/scan/request.ts';
import { fingerprintFor, NOTHING_KEPT, openScannerStore } from '../../../main/store/scanners.ts';
import { LiveList } from '../../../main/studio/scan/live-list.ts';
import { FIRST_CHOICES, fitted } from '../../../renderer/scan/fit.ts';
import { pairSides } from '../../../renderer/scan/pairs.ts';
import { scratchFolder } from '../../support/scratch.ts';

const VERSION_1 = join(import.meta.dirname, 'scanners-1.json');
const found = (id: string, name: string, more = {}) => ({ id, name, backEnd: id.split(':')[0], ...more });
const listed = (scanners, kept = NOTHING_KEPT) => listScanners(kept, [{ scanners, problems: [] }]);

test('tests run without discovery, and then nothing looks at the network', () => {
  expect(discoveryIsOn()).toBe(false);
  expect(discoveryIsOn({})).toBe(true);
  expect(Object.keys(findersFor(false))).toEqual(['usb', 'sane']);
});

test('discovery replaces neither a typed address nor its name', () => {
  const typed = { id: 'escl:http://192.0.2.7/eSCL', name: 'Office 400' };
  const discovered = [found(typed.id, 'Renamed'), found('escl:http://192.0.2.1/eSCL', typed.name)];
  expect(listed(discovered, { ...NOTHING_KEPT, added: [typed] })).toMatchObject([
    { ...typed, added: true },
    { id: 'escl:http://192.0.2.1/eSCL' },
    { id: 'demo' },
  ]);
});

test('a device that several back ends see is listed by the one that works', () => {
  const scanners = listed([
    found('usb:04a9:1865', 'Canon PIXMA MG3600 Series'),
    found('usb:04a9:190f', 'Canon LiDE 220', { needsSane: true, problem: 'SANE' }),
    found('usb:04b8:0142', 'Epson Perfection V33', { needsSane: true, problem: 'SANE' }),
    found('sane:airscan:e0:Canon MG3600 series (USB)', 'Canon MG3600 series (USB)'),
    found('sane:airscan:w1:Canon MG3650', 'Canon MG3650'),
    found('sane:pixma:04A91865', 'CANON Canon PIXMA MG3600'),
    found('sane:genesys:libusb:001:004', 'Canon LiDE 220'),
  ]);
  expect(scanners.map(({ id, problem }) => [id, problem])).toEqual([
    ['usb:04a9:1865', undefined],
    ['usb:04b8:0142', expect.stringContaining('Install its driver')],
    ['sane:airscan:w1:Canon MG3650', undefined],
    ['sane:pixma:04A91865', expect.stringContaining('ipp-usb')],
    ['sane:genesys:libusb:001:004', undefined],
    ['demo', undefined],
  ]);
});

test('the list grows as back ends answer, outlives one that fails, and follows a plug', async () => {
  const bus = [];
  let plug, answer;
  let watching = true;
  const finders = {
    network: () => new Promise((resolve) => (answer = resolve)),
    usb: async () => ({ scanners: [...bus], problems: [] }),
    sane: () => Promise.reject(new Error('broken')),
  };
  const list = new LiveList(openScannerStore(scratchFolder()), finders, async (onChange) => {
    plug = onChange;
    return () => (watching = false);
  });
  onTestFinished(() => list.close());
  async function until(holds) {
    for (let after = -1; ;) {
      const { revision, value } = await list.watched.after(after, new AbortController().signal);
      if (holds(value)) return value;
      after = revision;
    }
  }
  await list.search();
  expect(await until(({ problems }) => problems.length > 0)).toMatchObject({
    searching: true,
    scanners: [{ id: 'demo' }],
  });
  answer({ scanners: [found('escl:http://192.0.2.7/eSCL', 'Far')], problems: [] });
  await until(({ searching }) => !searching);
  bus.push(found('usb:03f0:0c2a', 'Near'));
  plug();
  const { scanners } = await until(({ scanners }) => scanners.length === 3);
  expect(scanners.map(({ name }) => name)).toEqual(['Far', 'Near', 'Demo scanner']);
  await list.close();
  expect(watching).toBe(false);
});

test('version 1 of scanners.json opens whole, and changes keep the rest', async () => {
  const home = scratchFolder();
  copyFileSync(VERSION_1, join(home, 'scanners.json'));
  const store = openScannerStore(home);
  const kept = await store.read();
  expect({ version: 1, ...kept }).toEqual(JSON.parse(readFileSync(VERSION_1, 'utf8')));
  const [contracts] = kept.profiles;
  expect(fingerprintFor(kept, contracts.scanner.id)).toBe('AB:CD:EF');
  expect(fingerprintFor(kept, 'escl:https://127.0.0.1:844/eSCL')).toBeUndefined();

  await store.use({ ...contracts, name: undefined, dpi: 100 });
  await store.use({ ...contracts, name: undefined, dpi: 600 });
  const { profiles } = await store.use({ ...contracts, dpi: 300 });
  expect(profiles.map(({ name, dpi }) => [name, dpi])).toEqual([
    ['Contracts', 300],
    [undefined, 600],
  ]);
  expect(await store.forget(contracts.scanner.id)).toEqual(NOTHING_KEPT);
});

test('a newer scanners.json is refused by name and left as it is', async () => {
  const home = scratchFolder();
  writeFileSync(join(home, 'scanners.json'), '{"version":2}');
  await expect(openScannerStore(home).add('demo', 'x')).rejects.toThrow(/scanners.json.*version 2, from a newer/);
  expect(readFileSync(join(home, 'scanners.json'), 'utf8')).toBe('{"version":2}');
});

const FEEDER_ONLY = {
  name: 'Sheet-fed',
  sources: { feeder: { modes: ['grey', 'bw'], resolutions: [200, 400], largest: { width: 215.8, height: 3000 } } },
} as const;

test('only what the device can do is offered or asked', () => {
  const offers = offersOf(FEEDER_ONLY);
  expect(offers.map(({ source }) => source)).toEqual(['feeder', 'manual']);
  expect(offers[0].sizes.map(({ id }) => id)).toEqual(['auto', 'a4', 'letter', 'legal', 'a5', 'b5']);
  const wanted = { ...FIRST_CHOICES, source: 'duplex', size: 'a3' } as const;
  expect(fitted(wanted, offers)).toMatchObject({ source: 'manual', mode: 'grey', dpi: 400, size: 'auto' });

  const area = { width: 215.8, height: 355.6 };
  expect(requestFor(FEEDER_ONLY, {}, false)).toMatchObject({ source: 'feeder', mode: 'grey', dpi: 400, area });
  expect(() => requestFor(FEEDER_ONLY, { source: 'flatbed' }, false)).toThrow('it has no flatbed; choose feeder');
  expect(() => requestFor(FEEDER_ONLY, { mode: 'colour' }, false)).toThrow('choose grey or bw');
  expect(() => requestFor(FEEDER_ONLY, { area: { width: 297, height: 420 } }, false)).toThrow('at most 216 x 3000 mm');
});

test.each([
  ['135', '642', true, '12 34 56'],
  ['135', '246', false, '12 34 56'],
  ['135', '64', true, '1- 34 56'],
  ['13', '42x', true, '12 34 -x'],
])('the fronts %s pair with the backs %s', (fronts, backs, reversed, sheets) => {
  const pairs = pairSides([...fronts], [...backs], reversed);
  expect(pairs.map(({ front = '-', back = '-' }) => front + back).join(' ')).toBe(sheets);
});
