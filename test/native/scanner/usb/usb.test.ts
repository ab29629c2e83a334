import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { findUsbScanners, openUsb, watchUsb, type UsbOptions } from '../../../../native/scanner/usb/open.ts';
import { startEsclSimulator, type EsclSimulator } from '../../../support/escl-simulator.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { SimulatedUsbBus, SimulatedUsbDevice } from '../../../support/usb-simulator.ts';
import { FEEDER, FLATBED, QUICK, scanAll, sheet, sheets, until } from '../escl/support.ts';

const PAGE = 4000;

/** The system's own bus and folders are never looked at. */
function optionsFor(...devices: SimulatedUsbDevice[]) {
  const bus = new SimulatedUsbBus(...devices);
  const folders = { ippUsbFolder: scratchFolder(), sysfsFolder: scratchFolder() };
  return { ...QUICK, ...folders, pollMs: 3, drainMs: 60_000, loadBus: async () => bus };
}

async function plugged(
  usb: Partial<SimulatedUsbDevice> = {},
  escl: Partial<EsclSimulator> = {},
  more: UsbOptions = {},
) {
  const simulator = await startEsclSimulator({ flatbed: sheet(9), feeder: sheets(3, PAGE), ...escl });
  const device = new SimulatedUsbDevice({ scanner: simulator, ...usb });
  const options = { ...optionsFor(device), ...more };
  return { simulator, device, options, scanner: openUsb(device.vendorId, device.productId, options) };
}

const ALL = { pages: sheets(3, PAGE), fault: undefined };
const LET_GO = { opened: false, claimed: new Map(), unread: 0 };
const noBus = { loadBus: () => Promise.reject(new Error('getDevices error: /sys/bus/usb not found')) };

describe('scanning', () => {
  test.for([false, true])('claims one interface, speaks as localhost and lets go (chunked: %s)', async (chunked) => {
    const { simulator, device, scanner } = await plugged({}, { chunked, busyTimes: 1, beforeEachPage: [503] });
    expect((await scanner.capabilities()).name).toBe('Simulated Scanner');
    expect(await scanAll(scanner, FEEDER)).toMatchObject(ALL);
    expect(device).toMatchObject({ ...LET_GO, everClaimed: new Set([1]), resets: 0 });
    for (const { headers } of simulator.requests)
      expect([headers.host, headers.connection]).toEqual(['localhost', undefined]);
  });

  test('short and empty packets change nothing', async () => {
    const lengths = fc.array(fc.integer({ min: 1, max: 512 }), { maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(lengths, async (some) => {
        const cycle = [...some, 0, 1, 512, 512, 511];
        const { scanner } = await plugged({ packetLength: (number) => cycle[number % cycle.length] });
        expect(await scanAll(scanner, FEEDER)).toMatchObject(ALL);
      }),
      { numRuns: 5 },
    );
  });

  test('a pause on a packet boundary loses nothing', async () => {
    const { simulator, scanner } = await plugged();
    const page = sheet(1, 4000);
    const first = 1024 - `HTTP/1.1 200 OK\r\nContent-Length: ${page.length}\r\n\r\n`.length;
    simulator.intercept = ({ url }, response) => {
      if (!url?.endsWith('NextDocument')) return false;
      for (const name of ['Server', 'Date', 'Connection']) response.removeHeader(name);
      response.writeHead(200, { 'Content-Length': page.length }).write(page.subarray(0, first));
      setTimeout(() => response.end(page.subarray(first)), 40);
      return true;
    };
    expect((await scanAll(scanner, FLATBED)).pages).toEqual([page]);
  });

  test('stalls are cleared, both ways, but not for ever', async () => {
    const { device, scanner } = await plugged({ stalls: (_, number) => number % 4 === 0 });
    expect(await scanAll(scanner, FEEDER)).toMatchObject(ALL);
    expect(device.haltsCleared).toBeGreaterThan(10);
    device.stalls = (direction) => direction === 'out';
    expect((await scanAll(scanner, FLATBED)).error?.message).toMatch(/keeps stalling/);
    expect(device).toMatchObject(LET_GO);
  });

  test("an earlier program's leftovers are drained", async () => {
    const { device, scanner } = await plugged();
    device.leaveUnread(1, `HTTP/1.1 500 Stale\r\n\r\n${'x'.repeat(2000)}`);
    expect(await scanAll(scanner, FEEDER)).toMatchObject(ALL);
  });

  test('unplugging in the middle of a page keeps the earlier ones, and plugging in again goes on', async () => {
    const { simulator, device, scanner } = await plugged({}, { holdAtSheet: 2 });
    device.onPacket = () => simulator.holding && device.unread < 600 && device.unplug();
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(1, PAGE), fault: 'unplugged' });
    expect((await scanAll(scanner, FEEDER)).fault).toBe('unplugged');
    Object.assign(device, { plugged: true, onPacket() {} });
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ ...ALL, pages: ALL.pages.slice(1) });
  });

  test('a jam keeps the earlier pages', async () => {
    const { scanner } = await plugged({}, { jamAtSheet: 3 });
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(2, PAGE), fault: 'jammed' });
  });

  test('Cancel deletes the job on a second interface, and reads the page to its end', async () => {
    const { simulator, device, scanner } = await plugged({}, { holdAtSheet: 2 });
    const controller = new AbortController();
    const result = scanAll(scanner, FEEDER, controller);
    await until(() => simulator.holding);
    controller.abort();
    await until(() => simulator.jobs[0].state === 'Canceled');
    simulator.resume();
    expect(await result).toMatchObject({ pages: sheets(1, PAGE), fault: 'cancelled' });
    expect(device).toMatchObject({ ...LET_GO, everClaimed: new Set([1, 2]), resets: 0 });
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ ...ALL, pages: ALL.pages.slice(1) });
  });

  test('Cancel resets the only interface where its page never ends', async () => {
    const { simulator, device, scanner } = await plugged({ heldByOthers: [2] }, { holdAtSheet: 1 }, { drainMs: 200 });
    const controller = new AbortController();
    const result = scanAll(scanner, FEEDER, controller);
    await until(() => simulator.holding && device.unread === 0);
    controller.abort();
    expect([(await result).fault, simulator.jobs[0].state, device.resets]).toEqual(['cancelled', 'Canceled', 1]);
    expect(device).toMatchObject(LET_GO);
  });

  test("an interface that the kernel's printer driver holds is left to it", async () => {
    const { device, scanner } = await plugged({ heldByOthers: [1] });
    expect(await scanAll(scanner, FEEDER)).toMatchObject(ALL);
    expect(device.everClaimed).toEqual(new Set([2]));
  });

  test.for([
    [{ permitted: false }, {}, 'no-permission', /no permission/],
    [{ heldByOthers: [1, 2] }, {}, 'busy', /another program/],
    [{ plugged: false }, {}, 'not-found', /not plugged in/],
    [{ kinds: [[[0xff, 0, 0]]] }, {}, 'unsupported', /SANE/],
    [{}, noBus, 'no-usb', /no USB bus/],
  ] as const)('%j has its own message', async ([usb, options, fault, message]) => {
    const { device, scanner } = await plugged(usb as object, {}, options);
    await expect(scanner.capabilities()).rejects.toMatchObject({ fault, message: expect.stringMatching(message) });
    expect(device).toMatchObject(LET_GO);
  });
});

describe('ipp-usb', () => {
  const record = (folder: string, serial: string, daemon: EsclSimulator) =>
    writeFileSync(
      join(folder, `03f0-0c2a-${serial}-HP-Simulated-MFP.state`),
      `; HP Simulated MFP\n[device]\nhttp-port       = ${new URL(daemon.url).port}\ndns-sd-name     = "HP"\n`,
    );

  test("where it holds the device, that device's own port is used", async () => {
    const { simulator, device, scanner, options } = await plugged({ heldByOthers: [1, 2], permitted: false });
    const twin = await startEsclSimulator();
    record(options.ippUsbFolder, 'SN-0', twin);
    record(options.ippUsbFolder, 'SN-1', simulator);
    expect(await scanAll(scanner, FEEDER)).toMatchObject(ALL);
    expect([device.bytesRead, twin.requests]).toEqual([0, []]);
    expect((await findUsbScanners(options)).scanners).toEqual([
      { id: 'usb:03f0:0c2a', name: 'HP Simulated MFP', backEnd: 'usb' },
    ]);
  });

  test('a file left by a daemon that has gone is passed over', async () => {
    const { scanner, options } = await plugged();
    const gone = await startEsclSimulator();
    record(options.ippUsbFolder, 'SN-1', gone);
    await gone.stop();
    expect(await scanAll(scanner, FEEDER)).toMatchObject(ALL);
  });
});

describe('finding', () => {
  const device = (productName: string, vendorId: number, productId: number, fields: Partial<SimulatedUsbDevice> = {}) =>
    new SimulatedUsbDevice({ productName, vendorId, productId, ...fields });
  const own = [[0xff, 0xff, 0xff]];

  test('lists scanners and nothing else, claiming none', async () => {
    const devices = [
      device('MFC-L2750DW', 0x04f9, 1),
      device('MFC-L2750DW', 0x04f9, 1),
      device('Epson ET-2750', 0x04b8, 2, { abilities: undefined }),
      device('CanoScan', 0x04a9, 0x190d, { kinds: [own] }),
      device('Printer only', 0x03f0, 4, { abilities: 1 }),
      device('Keyboard', 0x03f0, 5, { kinds: [[[3, 1, 1]], own] }),
      device('Camera', 0x04a9, 6, { kinds: [[[6, 1, 1]]] }),
      device('Serial cable', 0x0403, 7, { kinds: [own] }),
    ];
    const { scanners, problems } = await findUsbScanners(optionsFor(...devices));
    expect(scanners.map(({ id, name, problem }) => [id, name, problem])).toEqual([
      ['usb:04f9:0001', 'Brother MFC-L2750DW', undefined],
      ['usb:04b8:0002', 'Epson ET-2750', undefined],
      ['usb:04a9:190d', 'Canon CanoScan', expect.stringContaining('SANE')],
    ]);
    expect(scanners.map(({ needsSane }) => needsSane)).toEqual([undefined, undefined, true]);
    expect(problems).toEqual([expect.stringContaining('More than one Brother')]);
    for (const each of devices) expect(each).toMatchObject({ opened: false, everClaimed: new Set() });
  });

  test('a scanner that may not be opened is known by its descriptors, and says so', async () => {
    const locked = { permitted: false };
    const options = optionsFor(new SimulatedUsbDevice(locked), device('Mouse', 0x046d, 1, locked));
    mkdirSync(join(options.sysfsFolder, '1-2'));
    const descriptors = '1201000200000040f0032a0c000101020301' + '09022000010100c001' + '090401010207010400';
    writeFileSync(join(options.sysfsFolder, '1-2', 'descriptors'), Buffer.from(descriptors, 'hex'));
    expect((await findUsbScanners(options)).scanners).toMatchObject([
      { id: 'usb:03f0:0c2a', problem: expect.stringMatching(/^You have no permission.*\.$/) },
    ]);
  });

  test('with no descriptors to go by, the name decides', async () => {
    const locked = ['OfficeJet Pro 9010', 'Keyboard'].map((name, id) => device(name, 0x03f0, id, { permitted: false }));
    expect((await findUsbScanners(optionsFor(...locked))).scanners).toMatchObject([{ name: 'HP OfficeJet Pro 9010' }]);
  });

  test('with no bus there is a problem, and nothing to watch', async () => {
    const onChange = vi.fn();
    const stop = watchUsb(onChange, noBus);
    expect(await findUsbScanners(noBus)).toEqual({ scanners: [], problems: [expect.stringContaining('no USB bus')] });
    stop();
    expect(onChange).not.toHaveBeenCalled();
  });

  test('plugging and unplugging are reported until watching stops', async () => {
    const options = optionsFor();
    const bus = await options.loadBus();
    const [onChange, stoppedAtOnce] = [vi.fn(), vi.fn()];
    watchUsb(stoppedAtOnce, options)();
    const stop = watchUsb(onChange, options);
    await new Promise(setImmediate);
    for (const type of ['connect', 'disconnect']) bus.dispatchEvent(new Event(type));
    stop();
    bus.dispatchEvent(new Event('connect'));
    expect([onChange.mock.calls.length, stoppedAtOnce.mock.calls.length]).toEqual([2, 0]);
  });
});
