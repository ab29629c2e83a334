import { readdir, readFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { HttpTransport } from '../escl/http.ts';
import { networkTransport } from '../escl/network.ts';
import { idsOf, readable, type UsbDevice } from './bus.ts';

const LOOPBACK = '127.0.0.1';

/** The daemon keeps a file VID-PID-SERIAL-MODEL.state for each device that it has ever served. */
async function recordedPorts(device: UsbDevice, folder: string): Promise<number[]> {
  // Another device of the same model has another port.
  const serial = readable(() => device.serialNumber)?.replace(/[^\w-]/gu, '-') ?? '';
  const prefix = [...idsOf(device), serial].join('-');
  const ports: number[] = [];
  for (const name of (await readdir(folder).catch(() => [])).sort()) {
    if (!name.endsWith('.state') || !(name.startsWith(serial ? `${prefix}-` : prefix) || name === `${prefix}.state`)) {
      continue;
    }
    const state = await readFile(join(folder, name), 'utf8').catch(() => '');
    const port = Number(/^[ \t]*http-port[ \t]*=[ \t]*(\d+)/m.exec(state)?.[1]);
    if (port > 0 && port <= 0xffff) ports.push(port);
  }
  return ports;
}

function listens(port: number, timeout: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host: LOOPBACK, port, timeout });
    for (const event of ['connect', 'error', 'timeout']) {
      socket.on(event, () => {
        socket.destroy();
        resolve(event === 'connect');
      });
    }
  });
}

/** The way through the ipp-usb daemon, if it serves this device now: its files outlive it. */
export async function ippUsbTransport(
  device: UsbDevice,
  folder: string,
  connectMs: number,
): Promise<HttpTransport | undefined> {
  for (const port of await recordedPorts(device, folder)) {
    if (!(await listens(port, connectMs))) continue;
    const network = networkTransport(connectMs);
    return {
      exchange: (request) =>
        network.exchange({
          ...request,
          to: { secure: false, host: LOOPBACK, port, path: request.to.path },
          // The daemon redirects any other name to this one.
          hostHeader: `localhost:${port}`,
        }),
      release: () => network.release(),
    };
  }
  return undefined;
}
