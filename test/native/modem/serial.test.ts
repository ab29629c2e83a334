import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { explainOpenFailure, openSerialPort } from '../../../native/modem/serial.ts';
import { FAR_FAX_NEEDS, startFarFax } from '../../support/far-fax.ts';
import { needs } from '../../support/outside.ts';
import { scratchFolder } from '../../support/scratch.ts';

const PATIENTLY = { timeout: 60_000 };

test('a path that is missing, or is no serial port, is told so', async () => {
  const path = join(scratchFolder(), 'busy');
  await expect(openSerialPort(path)).rejects.toMatchObject({
    reason: 'missing',
    message: expect.stringContaining(path),
  });
  writeFileSync(path, '');
  await expect(openSerialPort(path)).rejects.toMatchObject({ reason: 'other' });
});

test.each([
  ['Error: Permission denied, cannot open /dev/ttyACM0', 'no-permission', /dialout/],
  ['Error: Device or resource busy, cannot open /dev/ttyACM0', 'in-use', /another program/],
  ['Opening COM3: Access denied', 'in-use', /another program/],
  ['Opening COM3: File not found', 'missing', /plug it in/],
])('"%s" means %s', (words, reason, message) => {
  expect(explainOpenFailure('/dev/ttyACM0', new Error(words), 'linux')).toMatchObject({
    reason,
    message: expect.stringMatching(message),
  });
});

test('a port carries bytes, is locked until closed, and tells when its device goes', async (context) => {
  needs(context, ...FAR_FAX_NEEDS);
  const far = await startFarFax(['--busy']);
  context.onTestFinished(far.stop);
  const onGone = vi.fn();
  const first = await openSerialPort(far.path);
  first.listen(() => undefined, onGone);
  await expect(openSerialPort(far.path)).rejects.toMatchObject({ reason: 'in-use' });
  await first.close();

  const port = await openSerialPort(far.path);
  let heard = '';
  port.listen((bytes) => (heard += Buffer.from(bytes).toString()), onGone);
  await port.write(Buffer.from('AT\r'));
  await vi.waitFor(() => expect(heard).toContain('OK'), PATIENTLY);
  expect(onGone).not.toHaveBeenCalled();

  await far.stop();
  await vi.waitFor(() => expect(onGone).toHaveBeenCalledOnce(), PATIENTLY);
  await expect(port.write(Buffer.from('AT\r'))).rejects.toThrow();
  await port.close();
});
