import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { UsbConfiguration, UsbDevice, UsbKind } from './bus.ts';
import type { PipeLayout } from './pipe.ts';

const [PRINTER, MASS_STORAGE, VENDOR_SPECIFIC] = [7, 8, 0xff];
const [INTERFACE_DESCRIPTOR, PRINTER_DESCRIPTOR, GET_DESCRIPTOR] = [4, 0x21, 6];
const CAN_SCAN = 2;

/** Makers whose devices with a protocol of their own are mostly scanners. */
export const SCANNER_MAKERS = new Map([
  [0x03f0, 'HP'],
  [0x040a, 'Kodak'],
  [0x043d, 'Lexmark'],
  [0x0482, 'Kyocera'],
  [0x04a7, 'Visioneer'],
  [0x04a9, 'Canon'],
  [0x04b8, 'Epson'],
  [0x04c5, 'Fujitsu'],
  [0x04f9, 'Brother'],
  [0x055f, 'Mustek'],
  [0x05da, 'Microtek'],
  [0x0638, 'Avision'],
  [0x07b3, 'Plustek'],
  [0x0924, 'Xerox'],
  [0x1083, 'Canon'],
]);

export const isIppOverUsb = (kind: UsbKind): boolean =>
  kind.interfaceClass === PRINTER && kind.interfaceSubclass === 1 && kind.interfaceProtocol === 4;

export const namedLikeScanner = (name: string): boolean =>
  /scan|\b(MF[CP]|DCP)\b|(desk|office)jet|^(Canon|Epson|HP)\b.*\bseries\b/i.test(name) && !/bar ?code/i.test(name);

/** USB has no class for scanners, so this is a guess. It leaves out a maker's keyboards, cameras and modems. */
export function mayBeScanner(vendorId: number, name: string, kinds: readonly UsbKind[]): boolean {
  const classes = kinds.map((kind) => kind.interfaceClass);
  return (
    classes.includes(VENDOR_SPECIFIC) &&
    classes.every((each) => [VENDOR_SPECIFIC, PRINTER, MASS_STORAGE].includes(each)) &&
    (SCANNER_MAKERS.has(vendorId) || namedLikeScanner(name))
  );
}

/** IPP over USB is often an alternate setting of the plain printer interface. */
export function pipesOf({ interfaces }: UsbConfiguration): PipeLayout[] {
  return interfaces.flatMap(({ interfaceNumber, alternates }) =>
    alternates
      .filter(isIppOverUsb)
      .flatMap(({ alternateSetting, endpoints }) => {
        const [input, output] = ['in', 'out'].map((way) =>
          endpoints.find(({ type, direction, packetSize }) => type === 'bulk' && direction === way && packetSize > 0),
        );
        return input && output ? [{ interfaceNumber, alternateSetting, input, output }] : [];
      })
      .slice(0, 1),
  );
}

export const kindsOf = (configurations: readonly UsbConfiguration[]): UsbKind[] =>
  configurations.flatMap(({ interfaces }) => interfaces.flatMap(({ alternates }) => alternates));

function kindsIn(descriptors: Buffer): UsbKind[] {
  const kinds: UsbKind[] = [];
  for (let at = 0; at + 8 <= descriptors.length && descriptors[at] > 0; at += descriptors[at]) {
    if (descriptors[at + 1] !== INTERFACE_DESCRIPTOR) continue;
    const [interfaceClass, interfaceSubclass, interfaceProtocol] = descriptors.subarray(at + 5, at + 8);
    kinds.push({ interfaceClass, interfaceSubclass, interfaceProtocol });
  }
  return kinds;
}

/** The package must open a device to describe it. Linux shows the descriptors to those who may not, too. */
export async function kindsInSysfs({ vendorId, productId }: UsbDevice, folder: string): Promise<UsbKind[]> {
  for (const name of await readdir(folder).catch(() => [])) {
    const descriptors = await readFile(join(folder, name, 'descriptors')).catch(() => Buffer.alloc(0));
    if (descriptors.length < 12) continue;
    if (descriptors.readUInt16LE(8) === vendorId && descriptors.readUInt16LE(10) === productId) {
      return kindsIn(descriptors);
    }
  }
  return [];
}

/** True only where the device says so: some have no such descriptor, or leave it blank. */
export async function onlyPrints(device: UsbDevice): Promise<boolean> {
  try {
    await device.open();
    const value = PRINTER_DESCRIPTOR << 8;
    const setup = { requestType: 'standard', recipient: 'device', request: GET_DESCRIPTOR, value, index: 0 } as const;
    const abilities = (await device.controlTransferIn(setup, 255)).data?.getUint16(6, true) ?? 0;
    return abilities !== 0 && (abilities & CAN_SCAN) === 0;
  } catch {
    return false;
  } finally {
    await device.close().catch(() => undefined);
  }
}
