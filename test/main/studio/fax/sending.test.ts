import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { PDFDocument } from 'pdf-lib';
import { expect, test } from 'vitest';
import { FaxDesk } from '../../../../main/fax/desk.ts';
import { fingerprint } from '../../../support/pictures.ts';
import { startOffice, TO } from './support.ts';

const HOUR = 3_600_000;

test('a test fax arrives as it was previewed, is never called delivered, and can be opened and saved', async () => {
  const { call, addPage, send, ended, until, told, downloaded } = await startOffice();
  const pages = await addPage();
  const preview = await call('previewFax', { route: 'test', pages, at: 0, inColour: false });
  const [id] = await send({ pages, recipients: [{ ...TO, name: '<b>Accounts</b>' }] });

  const job = await ended(id);
  expect(job).toMatchObject({ state: 'delivered', party: '<b>Accounts</b>', verdict: 'Test: came back to your inbox' });
  expect(job.lines[0]).toContain('nothing leaves this computer');
  expect(told).toMatchObject([{ box: 'inbox', title: job.verdict }]);
  expect(await call('faxTrace', { box: 'outbox', id })).toMatch(/DCS.*MCF/s);
  const report = await PDFDocument.load(downloaded(await call('saveFaxReport', { id })));
  expect(report.getPageCount()).toBe(1);

  const fax = await until(({ faxes }) => faxes.find(({ settled }) => settled));
  expect(fax).toMatchObject({ test: true, seen: false, pages: 1, verdict: 'Received' });
  await call('markFaxSeen', { id: fax.id });
  expect((await until()).faxes[0].seen).toBe(true);
  const opened = await call('openFax', { id: fax.id });
  expect(opened.document.pages[1].file.name).toMatch(/^Received \d{4}-\d\d-\d\d \d{4}\.tif$/);
  const settings = { container: 'png', paper: 'keep' };
  const { picture } = await call('preview', {
    recipe: opened.document.pages[1].recipe,
    settings,
    blackAndWhite: false,
  });
  expect(picture.width).toBe(1728);
  expect(fingerprint(decode(picture.png))).toEqual(fingerprint(decode(preview.picture.png)));

  expect(downloaded(await call('saveFax', { id: fax.id, type: 'tiff' })).toString('latin1', 0, 3)).toBe('II*');
  const saved = await PDFDocument.load(downloaded(await call('saveFax', { id: fax.id, type: 'pdf' })));
  expect(saved.getPage(0).getWidth()).toBeCloseTo((1728 / 204) * 72, 0);
  for (const record of [
    { box: 'inbox', id: fax.id },
    { box: 'outbox', id },
  ]) {
    expect((await call('faxPicture', record)).picture.png.length).toBeGreaterThan(100);
    await call('removeFax', record);
  }
  expect(await until()).toMatchObject({ jobs: [], faxes: [] });
});

test('faxes for later wait, outlast the studio, and can be cancelled or sent at once', async () => {
  const first = await startOffice();
  await expect(first.send({ time: Date.now() - HOUR })).rejects.toThrow('that time has passed');
  const [one, two] = await first.send({ time: Date.now() + HOUR, recipients: [TO, { number: '555-0144', name: '' }] });
  expect(await first.studio.faxing.work()).toEqual({ sending: 0, waiting: 2, receiving: 0 });
  await first.studio.close();

  const { call, ended, told } = await startOffice({ home: first.home });
  await expect(call('removeFax', { box: 'outbox', id: one })).rejects.toThrow('cancel it first');
  await call('changeJob', { id: one, action: 'cancel' });
  await call('changeJob', { id: two, action: 'retry' });
  expect([(await ended(one)).state, (await ended(two)).state]).toEqual(['cancelled', 'delivered']);
  expect(told.map(({ id }) => id)).toEqual([two]);
  const { value } = await call('watchFaxes', { after: -1, newest: 1 });
  expect([value.jobs.map(({ id }) => id), value.older.outbox]).toEqual([[two], 1]);
});

test('a job that another process left in mid-call is put to the person, and not sent again', async () => {
  const { call, send, ended, until, home, engine } = await startOffice();
  const [id] = await send({ time: Date.now() + HOUR });
  await new FaxDesk({ home, engine }).outbox.change(id, (job) => ({
    ...job,
    state: 'sending',
    owner: { name: 'elsewhere-1-abcdef', seen: 1 },
    attempts: [{ began: 1, committed: true }],
  }));
  expect(await ended(id)).toMatchObject({ state: 'unknown', undecided: true, tone: 'warning', canRetry: true });
  await call('changeJob', { id, action: 'leave' });
  expect(await until()).toMatchObject({ jobs: [{ state: 'unknown', undecided: false, attempts: 1 }], faxes: [] });
});

test('a cover is previewed as page 0 and goes in front', async () => {
  const { call, addPage, send, ended } = await startOffice();
  const pages = await addPage();
  const cover = { from: 'Front office', subject: 'Order', note: 'Please confirm.' };
  const costOf = (at: number, cover?: object) =>
    call('measureFax', { route: 'test', pages, at, cover, inColour: false });
  const [front, behind] = [await costOf(0, { ...cover, to: TO }), await costOf(1, { ...cover, to: TO })];
  expect(behind).toEqual(await costOf(0));
  expect(front.bytes).not.toBe(behind.bytes);
  await expect(costOf(1)).rejects.toThrow('no such page');
  const [id] = await send({ pages, cover });
  expect(await ended(id)).toMatchObject({ confirmed: 2, subject: 'Order' });
});

test('nothing is queued for a bad number, a spelt-out route or a cancelled call', async () => {
  const { call, addPage, send, until, home } = await startOffice();
  await expect(send({ recipients: [TO, { number: '555 0143\rATH', name: '' }] })).rejects.toThrow('several lines');
  await expect(send({ route: `modem:${join(home, 'port')}` })).rejects.toThrow('there is no route called');
  const order = { route: 'test', recipients: [TO], colour: 'bw', pages: await addPage() };
  await expect(call('sendFax', order, AbortSignal.abort())).rejects.toMatchObject({ code: 'cancelled' });
  await expect(call('faxTrace', { box: 'outbox', id: '../work' })).rejects.toThrow('is not the id');
  expect((await until()).jobs).toEqual([]);
  expect(existsSync(join(home, 'port'))).toBe(false);
});
