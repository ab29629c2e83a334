import { ScanError } from '../scanner.ts';

/** The part of the `usb` package's WebUSB interface that is used, with its timeouts. */
export interface UsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  readonly deviceClass: number;
  /** Reading any of these five may open the device, and so may throw. */
  readonly manufacturerName?: string | null;
  readonly productName?: string | null;
  readonly serialNumber?: string | null;
  readonly configuration?: UsbConfiguration | null;
  readonly configurations: readonly UsbConfiguration[];
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(value: number): Promise<void>;
  claimInterface(number: number): Promise<void>;
  releaseInterface(number: number): Promise<void>;
  selectAlternateInterface(number: number, setting: number): Promise<void>;
  clearHalt(direction: 'in' | 'out', endpoint: number): Promise<void>;
  controlTransferIn(setup: UsbSetup, length: number): Promise<UsbInResult>;
  controlTransferOut(setup: UsbSetup, data: Uint8Array): Promise<UsbOutResult>;
  transferIn(endpoint: number, length: number, timeout: number): Promise<UsbInResult>;
  transferOut(endpoint: number, data: Uint8Array, timeout: number): Promise<UsbOutResult>;
}

export interface UsbConfiguration {
  readonly configurationValue: number;
  readonly interfaces: readonly { readonly interfaceNumber: number; readonly alternates: readonly UsbAlternate[] }[];
}

export interface UsbKind {
  readonly interfaceClass: number;
  readonly interfaceSubclass: number;
  readonly interfaceProtocol: number;
}

export interface UsbAlternate extends UsbKind {
  readonly alternateSetting: number;
  readonly endpoints: readonly UsbEndpoint[];
}

export interface UsbEndpoint {
  readonly endpointNumber: number;
  readonly direction: 'in' | 'out';
  readonly type: string;
  readonly packetSize: number;
}

export interface UsbSetup {
  readonly requestType: 'standard' | 'class';
  readonly recipient: 'device' | 'interface' | 'other';
  readonly request: number;
  readonly value: number;
  readonly index: number;
}

export interface UsbInResult {
  readonly status: string;
  readonly data?: DataView;
}

export interface UsbOutResult {
  readonly status: string;
  readonly bytesWritten: number;
}

export interface UsbBus {
  getDevices(): Promise<readonly UsbDevice[]>;
  addEventListener(type: 'connect' | 'disconnect', listener: () => void): void;
  removeEventListener(type: 'connect' | 'disconnect', listener: () => void): void;
}

export type LoadBus = () => Promise<UsbBus>;

/** The package's declarations are WebUSB's, which lack the timeouts that its transfers take. */
const loadSystemBus: LoadBus = async () => (await import('usb')).usb as unknown as UsbBus;

export async function devicesOn(load = loadSystemBus): Promise<{ bus: UsbBus; devices: readonly UsbDevice[] }> {
  try {
    const bus = await load();
    return { bus, devices: await bus.getDevices() };
  } catch {
    throw new ScanError('no-usb', 'this computer has no USB bus that Huefax can reach; connect by network instead');
  }
}

/** For a property that throws where the device cannot be opened. */
export function readable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const hex = (id: number): string => id.toString(16).padStart(4, '0');
export const idsOf = ({ vendorId, productId }: UsbDevice): [string, string] => [hex(vendorId), hex(productId)];
