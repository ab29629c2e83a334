import type { SerialPort } from 'serialport';
import { PortError, type ModemPort } from './port.ts';

/** Well above the fastest fax rate. A USB modem ignores it. */
const BAUD_RATE = 115_200;
const READABLE_OR_WRITABLE = 0b11;
const POLL_INTERVAL = 50;

/** The library gives no error codes, only the system's words. */
export function explainOpenFailure(path: string, error: unknown, platform: string = process.platform): PortError {
  const said = (error instanceof Error ? error.message : String(error)).replace(/^Error:? /, '');
  const words = said.replace(path, '');
  // Windows denies access to a port that is open elsewhere.
  if (/cannot lock|busy|temporarily unavailable|access denied/i.test(words)) {
    return new PortError('in-use', `another program is using the modem at ${path}; close that program, or wait for it`);
  }
  if (/permission denied|not permitted/i.test(words)) {
    const remedy = platform === 'linux' ? '; join the group that owns it, usually "dialout", and log in again' : '';
    return new PortError('no-permission', `you are not allowed to use the modem at ${path}${remedy}`);
  }
  if (/no such (file|device)|not found|not configured/i.test(words)) {
    return new PortError('missing', `there is no modem at ${path}; plug it in, or choose another`);
  }
  return new PortError('other', `${path} cannot be opened as a serial port: ${said}`);
}

/**
 * On Unix the library polls only for the event last asked for, so a read can leave a blocked write asleep for good,
 * and a blocked write keeps us deaf. While a write waits, this asks for both.
 */
function keepPolling(serial: SerialPort): () => void {
  const port = serial.port as
    { readonly isOpen: boolean; readonly poller?: { poll(events: number): void } } | undefined;
  const timer = setInterval(() => {
    if (port?.isOpen) port.poller?.poll(READABLE_OR_WRITABLE);
  }, POLL_INTERVAL);
  return () => clearInterval(timer);
}

/** Opens and locks a serial port. Throws a `PortError`. */
export async function openSerialPort(path: string): Promise<ModemPort> {
  let serial: SerialPort;
  try {
    const library = await import('serialport');
    // The system's XON and XOFF stay off: it would take those bytes out of received pages.
    serial = new library.SerialPort({ path, baudRate: BAUD_RATE, rtscts: true, lock: true, autoOpen: false });
    await new Promise<void>((resolve, reject) => serial.open((error) => (error ? reject(error) : resolve())));
  } catch (error) {
    throw explainOpenFailure(path, error);
  }

  let isClosed = false;
  const failWrites = new Set<(error: Error) => void>();
  const lost = new Promise<void>((resolve) => {
    const lose = (): void => {
      for (const fail of failWrites) fail(new Error('the port has closed'));
      if (!isClosed) resolve();
    };
    serial.on('error', lose).on('close', lose);
  });

  return {
    listen(onData, onGone) {
      serial.on('data', onData);
      void lost.then(onGone);
    },
    write(bytes) {
      // The library would hold the bytes until the port opened again.
      if (!serial.isOpen) return Promise.reject(new Error('the port has closed'));
      return new Promise((resolve, reject) => {
        const stopPolling = keepPolling(serial);
        const finish = (error?: Error | null): void => {
          stopPolling();
          failWrites.delete(finish);
          if (error) reject(error);
          else resolve();
        };
        failWrites.add(finish);
        serial.write(Buffer.from(bytes), finish);
      });
    },
    async close() {
      isClosed = true;
      if (!serial.isOpen) return;
      // Closing waits for unsent bytes, which a stuck modem never takes.
      if (failWrites.size > 0) await new Promise((resolve) => serial.flush(resolve));
      await new Promise((resolve) => serial.close(resolve));
    },
  };
}
