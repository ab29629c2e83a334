import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFaxFile } from '../../../codec/formats/files.ts';
import { tiffOf } from '../../../main/fax/inbox/files.ts';
import { summaryOf } from '../../../main/fax/outbox/summary.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { openDesk } from './support.ts';

// The folder is as the first release wrote it, and every later one must open it whole. Never write it afresh.
test('the routes, outbox and inbox of version 1 open, and a job that was waiting goes', async () => {
  const home = scratchFolder();
  cpSync(join(import.meta.dirname, 'version-1'), home, { recursive: true });
  const { desk } = openDesk({}, home);
  expect((await desk.routes.read()).routes).toMatchObject([
    { name: 'Office', settings: { kind: 'modem', path: '/dev/ttyACM0', prefix: '9,', internationalPrefix: '00' } },
    { name: 'Gateway', settings: { kind: 'mail', user: 'office', template: '{number}@fax.example.com' } },
  ]);

  await desk.dispatcher.tick(({ route }) => route.kind === 'test');
  await desk.dispatcher.idle();
  const { items, problems } = await desk.outbox.list();
  expect([problems, ...items.map(summaryOf)]).toMatchObject([
    [],
    { to: '555 0102', state: 'queued', route: 'Gateway', due: '2099-01-01T09:00:00.000Z' },
    { to: '555 0101', state: 'delivered', coding: 'mmr' },
    { to: '555 0100', state: 'delivered', coding: 'jbig', name: 'Accounts', subject: 'Lease' },
  ]);
  expect(await desk.outbox.trace(items[2].id)).toContain('<- MCF');

  const faxes = (await desk.inbox.list()).items;
  expect(faxes.map(({ calledId }) => calledId).sort()).toEqual(['5550100', '5550101']);
  for (const { id, pages } of faxes) {
    const { data } = (await readFaxFile(await tiffOf(desk, id, pages))).pages[0].decode().raster;
    expect([data.length, data.indexOf(255), data.lastIndexOf(255)]).toEqual([16 * 216, 4 * 216, 8 * 216 - 1]);
  }
});
