import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SavedRoutes } from '../../../../main/fax/routes/saved.ts';
import { FAR_FAX_ID, FAR_FAX_NEEDS, startFarFax, writeFarFaxTiff } from '../../../support/far-fax.ts';
import { needs } from '../../../support/outside.ts';
import { randomBitmap } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { startSmtp } from '../../../support/smtp.ts';
import { startOffice } from './support.ts';

const reversed = (text: string) => [...text].reverse().join('');

test('a number is checked for its route, with what will be dialled', async () => {
  const { call, home } = await startOffice();
  const routes = new SavedRoutes(home);
  await routes.save({ name: 'Desk', settings: { kind: 'modem', path: join(home, 'gone'), prefix: '9,' } });
  await routes.save({ name: 'Mail', settings: (await startSmtp()).settings });
  const check = (route: string, number: string) => call('checkFaxNumber', { route, number });
  expect(await check('Desk', 'Fax: (202) 555-0143')).toEqual({ target: '9,2025550143' });
  expect((await check('Desk', '+1 202 555 0143')).problem).toContain('international prefix');
  expect(await check('Mail', '+1 202 555 0143')).toEqual({ target: '12025550143@fax.example.com' });
  expect(await check('test', '')).toEqual({ problem: 'The fax number is empty.' });
});

test('the test line is the usual route only until there is another', async () => {
  const { call, send, ended } = await startOffice();
  expect((await call('faxRoutes')).usual).toBe('test');
  const { settings, mails } = await startSmtp();
  for (const name of ['First', 'Second']) await call('saveRoute', { name, settings });
  const job = await ended((await send({ route: 'Second' }))[0]);
  expect([job.verdict, job.tone, mails.length]).toEqual(['Handed over', 'info', 1]);
  expect(job.lines.join()).toContain('no proof that it arrived');
  await send({ route: 'test', time: Date.now() + 3_600_000 });
  expect((await call('faxRoutes')).usual).toBe('Second');
  expect((await call('removeRoute', { name: 'Second' })).usual).toBe('First');
});

test.for([
  { vault: undefined, kept: 'for-now' },
  { vault: { seal: reversed, unseal: reversed }, kept: 'saved' },
])('a password that is $kept reaches neither the renderer nor a file', async ({ vault, kept }) => {
  const { settings } = await startSmtp({ password: 'sesame' });
  const { call, home, studio } = await startOffice({ vault });
  expect(await call('hasKeyStore')).toBe(kept === 'saved');
  await expect(call('testRoute', { settings, password: 'wrong' })).rejects.toMatchObject({ code: 'password' });
  const view = await call('saveRoute', { name: 'Mail', settings, password: 'sesame' });
  expect(view.routes[0]).toMatchObject({ password: kept, lacksPassword: false });
  expect(JSON.stringify(view)).not.toMatch(/sesame|emases/);
  expect(readFileSync(join(home, 'routes.json'), 'utf8')).not.toContain('sesame');
  expect(await call('testRoute', { settings })).toContain('It took the password');

  const other = await startSmtp({ password: 'sesame' });
  await expect(call('testRoute', { settings: other.settings })).rejects.toThrow('needs the password');
  expect(other.logins).toEqual([]);

  await studio.close();
  const next = await startOffice({ home, vault });
  expect((await next.call('faxRoutes')).routes[0].lacksPassword).toBe(kept === 'for-now');
});

test('a file cannot be named as a modem, and the refusal does not tell whether it exists', async () => {
  const { call, home } = await startOffice();
  writeFileSync(join(home, 'letter.txt'), 'Dear reader');
  for (const path of [join(home, 'letter.txt'), join(home, 'absent'), home, 'COM1/../letter.txt']) {
    const settings = { kind: 'modem', path };
    await expect(call('testRoute', { settings })).rejects.toThrow(/^there is no modem at that port/);
    await expect(call('saveRoute', { name: 'Desk', settings })).rejects.toThrow(/^there is no modem at that port/);
  }
  expect(readFileSync(join(home, 'letter.txt'), 'utf8')).toBe('Dear reader');
});

test("the sender's number is taken as people write it", async () => {
  const { call } = await startOffice();
  const { sender } = await call('setFaxSender', { name: ' Front office ', number: '+1 (202) 555-0100' });
  expect(sender).toEqual({ name: 'Front office', stationId: '+1 202 555 0100' });
  await expect(call('setFaxSender', { name: '', number: 'Front office' })).rejects.toThrow('no digits');
});

test('a modem that is set to answer takes a call from spandsp, can still be tested, and tells when it is gone', async (context) => {
  needs(context, ...FAR_FAX_NEEDS);
  const tiff = await writeFarFaxTiff(scratchFolder(), 'page', [randomBitmap(1728, 20, 1)]);
  const far = await startFarFax(['--send', tiff, '--speed', '8']);
  const idle = await startFarFax(['--busy', '--repeat']);
  onTestFinished(async () => void (await Promise.all([far.stop(), idle.stop()])));
  const { call, until, told, studio } = await startOffice();
  const [calling, quiet] = [far, idle].map(({ path }) => ({ kind: 'modem', path, answer: true }));
  await call('saveRoute', { name: 'Calling', settings: calling });

  await until(({ answering }) => answering.some(({ inCall }) => inCall));
  expect((await studio.faxing.work()).receiving).toBe(1);
  await expect(call('testRoute', { settings: calling })).rejects.toThrow('is receiving a fax');
  // Neither may break off the call.
  await call('setFaxSender', { name: '', number: '555-0199' });
  await call('saveRoute', { name: 'Quiet', settings: quiet });
  const fax = await until(({ faxes }) => faxes.find(({ settled }) => settled));
  expect(fax).toMatchObject({ verdict: 'Received', party: FAR_FAX_ID, pages: 1, test: false });
  expect(told).toMatchObject([{ box: 'inbox', title: `A fax came from ${FAR_FAX_ID}` }]);

  expect(await call('testRoute', { settings: quiet })).toContain('Class 1');
  await idle.stop();
  await until(({ answering }) => answering.some(({ route, problem }) => route === 'Quiet' && problem));
  await call('saveRoute', { name: 'Quiet', replaces: 'Quiet', settings: { ...quiet, answer: false } });
  await until(({ answering }) => answering.every(({ route }) => route !== 'Quiet'));
});
