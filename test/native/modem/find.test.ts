import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findModems, listLinuxPorts } from '../../../native/modem/find.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('names USB ports, with modems first, and leaves out the rest', async () => {
  const { modems, problems } = await findModems(async () => [
    { path: '/dev/ttyS0' },
    { path: '/dev/ttyACM0', vendorId: '2341', productId: '0043', manufacturer: 'Arduino' },
    { path: '/dev/ttyACM10', vendorId: '0572', productId: '1340', manufacturer: 'Conexant', product: 'USB\nModem' },
    { path: '/dev/ttyACM2', vendorId: '0BAF', productId: '0303', manufacturer: 'U.S.Robotics' },
    { path: '/dev/tty.usbmodem14101' },
    { path: 'COM4', manufacturer: 'Lenovo', friendlyName: 'Lenovo USB Modem (COM4)' },
  ]);
  expect(problems).toEqual([]);
  expect(modems.map(({ id, name }) => `${id} ${name}`)).toEqual([
    'modem:/dev/ttyACM2 USRobotics USR5637',
    'modem:/dev/ttyACM10 Conexant USB Modem',
    'modem:COM4 Lenovo USB Modem',
    'modem:/dev/cu.usbmodem14101 USB serial device',
    'modem:/dev/ttyACM0 Arduino USB serial device',
  ]);
});

test('says why nothing could be listed', async () => {
  expect(await findModems(() => Promise.reject(new Error('no sysfs')))).toEqual({
    modems: [],
    problems: [expect.stringContaining('no sysfs')],
  });
});

test("reads Linux's sysfs", async () => {
  const root = scratchFolder();
  function plugIn(name: string, device: string, below: string, files: Record<string, string>) {
    mkdirSync(join(root, device, below), { recursive: true });
    mkdirSync(join(root, 'tty', name), { recursive: true });
    symlinkSync(join(root, device, below), join(root, 'tty', name, 'device'));
    for (const [file, text] of Object.entries(files)) writeFileSync(join(root, device, file), `${text}\n`);
  }
  plugIn('ttyACM0', '1-2', '1-2:1.0', {
    idVendor: '0572',
    idProduct: '1340',
    manufacturer: 'Conexant',
    product: 'USB Modem',
  });
  plugIn('ttyUSB0', '1-3', '1-3:1.0/ttyUSB0', { idVendor: '0403', idProduct: '6001', product: 'FT232R USB UART' });
  plugIn('ttyS0', 'platform', 'serial8250', {});
  expect((await findModems(() => listLinuxPorts(join(root, 'tty')))).modems).toEqual([
    { id: 'modem:/dev/ttyACM0', path: '/dev/ttyACM0', name: 'Conexant USB Modem' },
    { id: 'modem:/dev/ttyUSB0', path: '/dev/ttyUSB0', name: 'FT232R USB UART' },
  ]);
});
