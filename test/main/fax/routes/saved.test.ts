import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseRouteAddress } from '../../../../main/fax/routes/address.ts';
import { SavedRoutes } from '../../../../main/fax/routes/saved.ts';
import { scratchFolder } from '../../../support/scratch.ts';

describe('a route spelled out', () => {
  test.each([
    ['modem:/dev/ttyACM0', { kind: 'modem', path: '/dev/ttyACM0' }],
    ['modem:\\\\?\\COM12', { path: '\\\\?\\COM12' }],
    ['modem:COM3?prefix=9,&ecm=no&rate=9600&pulse', { prefix: '9,', ecm: false, highestBitRate: 9600, pulse: true }],
    ['hylafax://front%20desk@fax.example.com', { user: 'front desk', host: 'fax.example.com', port: 4559 }],
    ['hylafax://office@[::1]:4600?prefix=*70#', { host: '::1', port: 4600, prefix: '*70#' }],
    [
      'smtp://mail.example.com:25?from=office+fax@example.com&gateway=fax.example.com',
      { port: 25, security: 'starttls', from: 'office+fax@example.com', template: '{number}@fax.example.com' },
    ],
    [
      'smtps://office%40example.com@mail.example.com?from=office@example.com&gateway=fax-{number}@example.com&attachment=pdf',
      {
        port: 465,
        security: 'tls',
        user: 'office@example.com',
        template: 'fax-{number}@example.com',
        attachment: 'pdf',
      },
    ],
  ])('%s', (address, settings) => expect(parseRouteAddress(address)).toMatchObject(settings));

  test.each([
    ['nowhere', /no such route/],
    ['modem:', /path is missing/],
    ['modem:COM1?speed=1', /has no "speed"/],
    ['smtp://mail.example.com', /needs \?from=/],
    ['hylafax://office@host:99999', /cannot be read/],
    ['hylafax://office:secret@host', /^(?!.*secret).*HUEFAX_ROUTE_PASSWORD/],
  ])('%s is refused', (address, message) => expect(() => parseRouteAddress(address)).toThrow(message));
});

describe('saved routes', () => {
  const settings = { kind: 'hylafax', host: 'fax.example.com', port: 4559, user: 'office' };
  const vault = {
    seal: (text) => Buffer.from(text).toString('hex'),
    unseal: (sealed) => Buffer.from(sealed, 'hex').toString(),
  };

  test('a password is stored only sealed, and a process without the key store knows that it lacks it', async () => {
    const home = scratchFolder();
    await new SavedRoutes(home, vault).save({ name: 'Office', settings, password: 'sesame' });
    expect(readFileSync(join(home, 'routes.json'), 'utf8')).not.toContain('sesame');
    expect(await new SavedRoutes(home, vault).passwordFor(settings)).toBe('sesame');
    const command = new SavedRoutes(home);
    expect([await command.hasPassword(settings), await command.passwordFor(settings)]).toEqual([true, undefined]);
  });

  test('without a key store it lasts until the program closes, and never reaches the disk', async () => {
    const home = scratchFolder();
    const routes = new SavedRoutes(home);
    await routes.save({ name: 'Office', settings, password: 'sesame' });
    expect([(await routes.read()).routes[0].password, await routes.passwordFor(settings)]).toEqual([
      'for-now',
      'sesame',
    ]);
    expect(readFileSync(join(home, 'routes.json'), 'utf8')).not.toMatch(/sesame|password/i);
  });

  test('it stays through a new name, and does not follow the route to another server', async () => {
    const routes = new SavedRoutes(scratchFolder(), vault);
    await routes.save({ name: 'Office', settings, password: 'sesame' });
    await routes.save({ name: 'Head office', replaces: 'office', settings });
    expect(await routes.passwordFor(settings)).toBe('sesame');
    const elsewhere = { ...settings, host: 'other.example.com' };
    expect(await routes.passwordFor(elsewhere)).toBeUndefined();
    await routes.save({ name: 'Head office', replaces: 'Head office', settings: elsewhere });
    expect((await routes.read()).routes).toEqual([{ name: 'Head office', settings: elsewhere, password: 'none' }]);
  });

  test('names are distinct, and cannot pass for an address', async () => {
    const routes = new SavedRoutes(scratchFolder());
    await routes.save({ name: 'Office', settings });
    await expect(routes.save({ name: 'OFFICE', settings })).rejects.toThrow(/already a route/);
    await expect(routes.save({ name: 'Test', settings })).rejects.toThrow(/cannot be called/);
    await expect(routes.remove('Home')).rejects.toThrow(/no route called/);
  });

  test('changes made at the same time are all kept', async () => {
    const home = scratchFolder();
    await Promise.all(
      Array.from({ length: 8 }, (_, at) => new SavedRoutes(home).save({ name: `Line ${at}`, settings })),
    );
    expect((await new SavedRoutes(home).read()).routes).toHaveLength(8);
  });
});
