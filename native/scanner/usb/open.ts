import { withMaker } from '../escl/capabilities.ts';
import { esclScanner } from '../escl/client.ts';
import { waitsFrom, type EsclWaits } from '../escl/waits.ts';
import { printable } from '../escl/xml.ts';
import { ScanError, type FoundScanner, type Scanner, type ScannerSearch } from '../scanner.ts';
import { devicesOn, idsOf, readable, type LoadBus, type UsbDevice } from './bus.ts';
import { usbFault } from './faults.ts';
import { ippUsbTransport } from './ipp-usb.ts';
import {
  isIppOverUsb,
  kindsInSysfs,
  kindsOf,
  mayBeScanner,
  namedLikeScanner,
  onlyPrints,
  SCANNER_MAKERS,
} from './kinds.ts';
import type { UsbWaits } from './link.ts';
import { usbTransport, type UsbSettings } from './transport.ts';

export interface UsbOptions extends Partial<EsclWaits>, Partial<UsbWaits> {
  /** Stands in for the `usb` package. */
  readonly loadBus?: LoadBus;
  /** Where the ipp-usb daemon records each device's port. */
  readonly ippUsbFolder?: string;
  /** Where Linux describes the devices. */
  readonly sysfsFolder?: string;
}

const BASE = { secure: false, host: 'localhost', port: 80, path: '/eSCL' };
const HUB = 9;
const EVENTS = ['connect', 'disconnect'] as const;

const settingsFrom = (options: UsbOptions): UsbSettings => ({
  pollMs: options.pollMs ?? 250,
  drainMs: options.drainMs ?? 5_000,
  connectMs: waitsFrom(options).connectMs,
  ippUsbFolder: options.ippUsbFolder ?? '/var/ipp-usb/dev',
});

const sentence = (clause: string): string => `${clause[0].toUpperCase()}${clause.slice(1)}.`;

function nameOf(device: UsbDevice): string {
  const maker = SCANNER_MAKERS.get(device.vendorId) ?? readable(() => device.manufacturerName) ?? '';
  return printable(withMaker(maker, readable(() => device.productName) ?? `USB device ${idsOf(device).join(':')}`));
}

async function listingOf(device: UsbDevice, options: UsbOptions): Promise<FoundScanner | undefined> {
  if (device.deviceClass === HUB) return undefined;
  let kinds;
  let locked: ScanError | undefined;
  try {
    kinds = kindsOf(device.configurations);
  } catch (error) {
    locked = usbFault(error);
    kinds = await kindsInSysfs(device, options.sysfsFolder ?? '/sys/bus/usb/devices');
  }
  const found = { id: `usb:${idsOf(device).join(':')}`, name: nameOf(device), backEnd: 'usb' } as const;
  if (locked) {
    const { ippUsbFolder, connectMs } = settingsFrom(options);
    if (await ippUsbTransport(device, ippUsbFolder, connectMs)) return found;
  }
  if (kinds.some(isIppOverUsb)) {
    if (locked) return { ...found, problem: sentence(locked.message) };
    return (await onlyPrints(device)) ? undefined : found;
  }
  // Beyond Linux, a device that cannot be opened shows nothing but its names.
  if (locked && kinds.length === 0 && namedLikeScanner(found.name))
    return { ...found, problem: sentence(locked.message) };
  if (!mayBeScanner(device.vendorId, found.name, kinds)) return undefined;
  return {
    ...found,
    needsSane: true,
    problem: 'It does not speak IPP over USB, so it scans only through a SANE driver.',
  };
}

/** Ids are `usb:VID:PID`, each in four lower-case hexadecimal digits. No interface is claimed. */
export async function findUsbScanners(options: UsbOptions = {}): Promise<ScannerSearch> {
  let devices;
  try {
    ({ devices } = await devicesOn(options.loadBus));
  } catch {
    return { scanners: [], problems: ['USB scanners could not be looked for: this computer has no USB bus to reach.'] };
  }
  const scanners = new Map<string, FoundScanner>();
  const problems: string[] = [];
  for (const device of devices) {
    const found = await listingOf(device, options);
    if (!found) continue;
    if (!scanners.has(found.id)) scanners.set(found.id, found);
    else problems.push(`More than one ${found.name} is plugged in, and only the first is used.`);
  }
  return { scanners: [...scanners.values()], problems };
}

/** The device is held only while a call runs, so it can print in between. */
export function openUsb(vendorId: number, productId: number, options: UsbOptions = {}): Scanner {
  let seen = false;
  async function find(): Promise<UsbDevice> {
    const { devices } = await devicesOn(options.loadBus);
    const device = devices.find((each) => each.vendorId === vendorId && each.productId === productId);
    if (!device) throw new ScanError(seen ? 'unplugged' : 'not-found', 'it is not plugged in, or is switched off');
    seen = true;
    return device;
  }
  const settings = settingsFrom(options);
  // With only one interface free, deleting a job has to wait until its page has drained.
  const tidyMs = options.tidyMs ?? settings.drainMs + waitsFrom({}).tidyMs;
  return esclScanner(usbTransport(find, settings), BASE, waitsFrom({ ...options, tidyMs }));
}

/** Calls `onChange` when any device comes or goes. Returns the way to stop. Without a bus it never calls. */
export function watchUsb(onChange: () => void, options: UsbOptions = {}): () => void {
  const listener = (): void => onChange();
  let stopped = false;
  let forget = (): void => undefined;
  // The devices are listed first because, with no bus, the package throws from a listener where none can catch it.
  devicesOn(options.loadBus).then(
    ({ bus }) => {
      if (stopped) return;
      for (const event of EVENTS) bus.addEventListener(event, listener);
      forget = () => EVENTS.forEach((event) => bus.removeEventListener(event, listener));
    },
    () => undefined,
  );
  return () => {
    stopped = true;
    forget();
  };
}
