import { readdir, readFile, realpath } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export interface FoundModem {
  readonly id: `modem:${string}`;
  readonly path: string;
  readonly name: string;
}

/** A serial port as the system lists it. */
export interface ListedPort {
  readonly path: string;
  readonly manufacturer?: string;
  readonly product?: string;
  /** Windows has this in place of the product. */
  readonly friendlyName?: string;
  /** Four hexadecimal digits, of a USB device. */
  readonly vendorId?: string;
  readonly productId?: string;
}

/** By USB vendor and product, for those whose own names say little. */
const KNOWN_MODEMS: Readonly<Partial<Record<string, string>>> = {
  '0baf:0303': 'USRobotics USR5637',
  '0803:3095': 'Zoom 3095',
};
/** Makers of modems and their chips: Conexant, USRobotics, Zoom, Multi-Tech and Agere. */
const MODEM_VENDORS = ['0572', '0baf', '0803', '06e0', '047e'];

const tidy = (text: string | undefined): string => (text ?? '').replace(/[\p{Cc}\s]+/gu, ' ').trim();

function nameOf(port: ListedPort): string {
  const known = KNOWN_MODEMS[`${port.vendorId ?? ''}:${port.productId ?? ''}`.toLowerCase()];
  if (known) return known;
  const maker = tidy(port.manufacturer);
  const product = tidy(port.product ?? port.friendlyName?.replace(/\(COM\d+\)/, ''));
  if (product.toLowerCase().includes(maker.toLowerCase()) && product) return product;
  return `${maker} ${product || 'USB serial device'}`.trim();
}

const isSurelyModem = (port: ListedPort): boolean =>
  MODEM_VENDORS.includes(port.vendorId?.toLowerCase() ?? '') || /modem|fax/i.test(nameOf(port));

/** Linux's USB serial ports, from sysfs: the library's list needs udevadm, and leaves out the product's name. */
export async function listLinuxPorts(ttyFolder = '/sys/class/tty'): Promise<ListedPort[]> {
  const names = (await readdir(ttyFolder)).filter((name) => /^tty(ACM|USB)\d+$/.test(name));
  return Promise.all(
    names.map(async (name) => {
      const path = `/dev/${name}`;
      // The USB device is above the port's interface, and a converter's port is one further down.
      let folder = await realpath(join(ttyFolder, name, 'device')).catch(() => undefined);
      for (let up = 0; folder !== undefined && up < 2; up++) {
        const device: string = (folder = dirname(folder));
        const [vendorId, productId, manufacturer, product] = await Promise.all(
          ['idVendor', 'idProduct', 'manufacturer', 'product'].map((file) =>
            readFile(join(device, file), 'utf8').then(tidy, () => undefined),
          ),
        );
        if (vendorId) return { path, vendorId, productId, manufacturer, product };
      }
      return { path };
    }),
  );
}

async function listSystemPorts(): Promise<readonly ListedPort[]> {
  if (process.platform === 'linux') return listLinuxPorts();
  const { SerialPort } = await import('serialport');
  return SerialPort.list();
}

/**
 * The USB serial ports, known modems first. A converter may have a modem behind it, so none is left out. No port is
 * opened, since an AT command could upset some other device.
 */
export async function findModems(
  listPorts: () => Promise<readonly ListedPort[]> = listSystemPorts,
): Promise<{ modems: FoundModem[]; problems: string[] }> {
  let ports: readonly ListedPort[];
  try {
    ports = await listPorts();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return { modems: [], problems: [`Serial ports could not be listed (${reason}). Type the modem's port instead.`] };
  }
  const modems = ports
    .filter((port) => port.vendorId !== undefined || /ttyACM|ttyUSB|usbmodem/.test(port.path) || isSurelyModem(port))
    .sort(
      (a, b) =>
        Number(isSurelyModem(b)) - Number(isSurelyModem(a)) || a.path.localeCompare(b.path, 'en', { numeric: true }),
    )
    .map((port): FoundModem => {
      // On macOS the tty device waits for a carrier before it opens, and its cu twin does not.
      const path = port.path.replace(/^\/dev\/tty\./, '/dev/cu.');
      return { id: `modem:${path}`, path, name: nameOf(port) };
    });
  return { modems, problems: [] };
}
