import type { HttpAnswer, HttpRequest, HttpTransport } from '../escl/http.ts';
import { throwIfCancelled, unlessCancelled } from '../escl/waits.ts';
import { ScanError } from '../scanner.ts';
import type { UsbDevice } from './bus.ts';
import { ippUsbTransport } from './ipp-usb.ts';
import { UsbLink, type UsbWaits } from './link.ts';

export interface UsbSettings extends UsbWaits {
  readonly connectMs: number;
  readonly ippUsbFolder: string;
}

async function routeTo(device: UsbDevice, settings: UsbSettings): Promise<HttpTransport> {
  const daemon = await ippUsbTransport(device, settings.ippUsbFolder, settings.connectMs);
  if (daemon) return daemon;
  const link = await UsbLink.open(device, settings);
  return { exchange: (request) => link.exchange(request), release: () => link.close() };
}

/** Looks for the device afresh after each release, so that one that was plugged in again is found. */
export function usbTransport(find: () => Promise<UsbDevice>, settings: UsbSettings): HttpTransport {
  let route: Promise<HttpTransport> | undefined;
  let released = Promise.resolve();

  async function exchange(request: HttpRequest): Promise<HttpAnswer> {
    throwIfCancelled(request.signal);
    route ??= released.then(find).then((device) => routeTo(device, settings));
    const transport = await unlessCancelled(route, request.signal);
    try {
      return await transport.exchange(request);
    } catch (error) {
      // A pulled cable first shows as a fault of any kind.
      if (error instanceof ScanError && error.fault === 'failed') await find();
      throw error;
    }
  }

  function release(): Promise<void> {
    const held = route;
    route = undefined;
    if (held) released = held.then((transport) => transport.release()).catch(() => undefined);
    return released;
  }

  return { exchange, release };
}
