import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { Outbox } from '../../../../main/fax/outbox/outbox.ts';
import { startHuefax } from '../../../support/cli.ts';
import { FAR_FAX_ID, FAR_FAX_NEEDS, readFarFaxTiff, startFarFax, writeFarFaxTiff } from '../../../support/far-fax.ts';
import { startHylafax } from '../../../support/hylafax.ts';
import { needs, run } from '../../../support/outside.ts';
import { fingerprint } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { MAIL_USER, smtpRefusal, startSmtp } from '../../../support/smtp.ts';
import { barPage, writePages } from '../../fax/support.ts';

const PAGES = [barPage(1), barPage(2)];
const SEND = ['send', 'pages.tif', '--to', '555-0100'];
const SLOWLY = { timeout: 100_000, interval: 100 };

function setUp(context?, pages = PAGES) {
  const folder = scratchFolder(context);
  writePages(folder, pages);
  const home = join(folder, 'home');
  const huefax = (args: string[], env = {}) => startHuefax(folder, args, { HUEFAX_HOME: home, ...env }, [], context);
  const jobs = async () => (await new Outbox(home).list()).items;
  return { folder, home, huefax, jobs, file: (name: string) => join(folder, name) };
}

async function farFax(context, ...args: string[]) {
  needs(context, ...FAR_FAX_NEEDS);
  const far = await startFarFax([...args, '--speed', '10']);
  context.onTestFinished(far.stop);
  return { ...far, via: ['--via', `modem:${far.path}`] };
}

test('a fax over the test line is delivered, listed, traced, reported and removed', async () => {
  const { huefax, file } = setUp();
  const sent = await huefax([...SEND, '--via', 'test', '--json']);
  expect([sent.status, sent.stderr]).toEqual([0, '']);
  const { id, seconds, ...rest } = sent.json();
  expect(rest).toMatchObject({ state: 'delivered', pages: 2, coding: 'jbig' });
  expect(seconds).toBeGreaterThan(5);
  expect((await huefax(['outbox'])).stdout).toContain(
    `${id} to 555-0100 by the test line (colour): delivered, 2 pages`,
  );
  expect((await huefax(['outbox', 'trace', id.slice(0, 4)])).stdout).toContain('<- DIS');
  expect((await huefax(['outbox', 'retry', id])).status).toBe(2);
  await huefax(['outbox', 'report', id, '-o', 'report.pdf']);
  expect(readFileSync(file('report.pdf'), 'latin1')).toMatch(/^%PDF/);
  await huefax(['outbox', 'remove', id]);
  expect((await huefax(['outbox', 'list', '--json'])).json()).toEqual([]);
});

test('jobs wait for their time, can be cancelled, and go by a saved route to a name in the address book', async () => {
  const { huefax } = setUp();
  await huefax(['contacts', 'add', 'Accounts', '555 0101']);
  const { url, mails } = await startSmtp();
  expect((await huefax(['routes', 'add', 'Gateway', url])).status).toBe(0);
  const later = (await huefax([...SEND, '--via', 'gateway', '--at', '+2h', '--no-wait', '--json'])).json();
  await huefax(['send', 'pages.tif', '--to', 'accounts', '--via', 'Gateway', '--no-wait']);
  const ran = await huefax(['outbox', 'run', '--json']);
  expect([ran.status, ...ran.json().map(({ state }) => state)]).toEqual([0, 'handed-over', 'queued']);
  expect(mails.map(({ to }) => to)).toEqual([['5550101@fax.example.com']]);
  expect((await huefax(['outbox', 'cancel', later.id, '--json'])).json()).toMatchObject([{ state: 'cancelled' }]);
});

test.for([
  [['--to', '555;ATH', '--via', 'test'], /555;ATH/],
  [['--to', '5550100', '--via', 'nowhere'], /no such route/],
  [['--to', '5550100', '--via', 'test', '--at', 'soon'], /Give a time/],
  [['--to', '5550100', '--via', 'hylafax://office@127.0.0.1:1', '--colour', 'only'], /only a modem/],
])('send %j is wrong usage, and queues nothing', async ([args, message]) => {
  const { huefax, jobs } = setUp();
  const { status, json } = await huefax(['send', 'pages.tif', ...args, '--json']);
  expect([status, json().error.message, await jobs()]).toEqual([2, expect.stringMatching(message), []]);
});

test('a modem that is not there fails at once, and says so', async () => {
  const { huefax, file } = setUp();
  const { status, stderr, json } = await huefax([...SEND, '--via', `modem:${file('ttyNone')}`, '--json']);
  expect([status, json().state, json().attempts]).toEqual([1, 'failed', 1]);
  expect(stderr).toMatch(/^huefax: .*ttyNone.*\n$/);
});

describe('by e-mail', () => {
  test('libtiff reads what the server got, and the password is on no disk', async (context) => {
    needs(context, 'tifftopnm', 'tiffcp', 'tiffinfo');
    const { huefax, file, home } = setUp();
    const { url, mails } = await startSmtp({ password: 'open sesame' });
    const args = [...SEND, '--via', `${url}&user=${MAIL_USER}`, '--json', '--trace'];
    const { status, stderr, json } = await huefax(args, { HUEFAX_ROUTE_PASSWORD: 'open sesame' });
    expect([status, json().state, json().coding]).toEqual([0, 'handed-over', 'mh']);
    writeFileSync(file('got.tif'), mails[0].parts.find(({ headers }) => /tiff/.test(headers['Content-Type'])).data);
    expect((await readFarFaxTiff(file('got.tif'))).map(fingerprint)).toEqual(PAGES.map(fingerprint));
    const stored = readdirSync(home, { recursive: true }).filter((name) => /\.(json|txt)$/.test(name));
    const text = stderr + stored.map((name) => readFileSync(join(home, name), 'utf8')).join();
    expect([stored.length, /sesame|c2VzYW1l|NlbW|Nlc2FtZ/.test(text)]).toEqual([2, false]);
  });

  test('a job waits for its password rather than failing without it', async () => {
    const { huefax } = setUp();
    const { url, logins } = await startSmtp({ password: 'sesame' });
    const password = { HUEFAX_ROUTE_PASSWORD: 'sesame' };
    await huefax([...SEND, '--via', `${url}&user=${MAIL_USER}`, '--no-wait'], password);
    const without = await huefax(['outbox', 'run']);
    expect([without.status, without.stderr, logins]).toEqual([1, expect.stringMatching(/queued.*password/), []]);
    expect((await huefax(['outbox', 'run'], password)).stdout).toContain('handed-over');
  });

  test.for([
    [451, 3],
    [550, 1],
  ])('the answer %i is tried %i times', async ([code, tries]) => {
    const { huefax } = setUp();
    const { url, mails } = await startSmtp({ onMessage: () => smtpRefusal(code, 'Not now') });
    const { status, json } = await huefax([...SEND, '--via', url, '--retries', '2', '--retry-wait', '0', '--json']);
    expect([status, json().state, mails.length]).toEqual([1, 'failed', tries]);
  });
});

// These mostly wait for the line.
describe.concurrent('with other programs at the far end', () => {
  test('spandsp gets the pages exactly, while another Huefax is waiting for calls on the modem', async (context) => {
    const { huefax, file } = setUp(context);
    const far = await farFax(context, '--receive', file('got.tif'));
    const listener = huefax(['receive', ...far.via, '-o', 'in.tif', '--trace']);
    await new Promise((resolve) => listener.child.stderr.once('data', resolve));
    const { status, stderr, json } = await huefax([...SEND, ...far.via, '--retries', '0', '--json']);
    expect([status, stderr]).toEqual([0, '']);
    expect(json()).toMatchObject({ state: 'delivered', pages: 2, coding: 'mmr', stationId: FAR_FAX_ID });
    listener.child.kill('SIGINT');
    await far.nextReport();
    expect((await readFarFaxTiff(file('got.tif'))).map(fingerprint)).toEqual(PAGES.map(fingerprint));
  });

  test('a busy line is tried as often as asked, and then has failed', async (context) => {
    const { huefax } = setUp(context);
    const far = await farFax(context, '--busy', '--repeat');
    const { status, json } = await huefax([...SEND, ...far.via, '--retries', '1', '--retry-wait', '0', '--json']);
    expect([status, json()]).toMatchObject([
      1,
      { state: 'failed', attempts: 2, message: expect.stringMatching(/busy/) },
    ]);
  });

  test('a hang-up in the second page is partial', async (context) => {
    const { huefax, file } = setUp(context, [barPage(1), barPage(2, { height: 2200 })]);
    const far = await farFax(
      context,
      '--receive',
      file('got.tif'),
      '--max-rate',
      '4800',
      '--no-ecm',
      '--hang-up-after',
      '27',
    );
    const { status, json } = await huefax([...SEND, ...far.via, '--retries', '0', '--json']);
    expect([status, json()]).toMatchObject([1, { state: 'partial', pages: 2, confirmed: 1 }]);
  });

  test('Ctrl-C in a call cancels the job', async (context) => {
    const { huefax, file, jobs } = setUp(context);
    const far = await farFax(context, '--receive', file('got.tif'));
    const sending = huefax([...SEND, ...far.via, '--json']);
    await vi.waitUntil(async () => (await jobs())[0]?.attempts[0]?.committed, SLOWLY);
    sending.child.kill('SIGINT');
    const { status, json } = await sending;
    expect([status, json().state]).toEqual([1, 'cancelled']);
  });

  test('receive writes what spandsp sent, and libtiff reads it', async (context) => {
    const { huefax, file, folder } = setUp(context);
    needs(context, ...FAR_FAX_NEEDS);
    const far = await farFax(context, '--send', await writeFarFaxTiff(folder, 'far', PAGES));
    const { status, json } = await huefax(['receive', ...far.via, '-o', 'in.tif', '--once', '--json']);
    expect([status, json()]).toMatchObject([0, { state: 'received', pages: 2, stationId: FAR_FAX_ID }]);
    expect((await readFarFaxTiff(file('in.tif'))).map(fingerprint)).toEqual(PAGES.map(fingerprint));
  });

  test('receive writes the complete pages of a broken call, and exits 1', async (context) => {
    const { huefax, file, folder } = setUp(context);
    needs(context, ...FAR_FAX_NEEDS);
    const tiff = await writeFarFaxTiff(folder, 'far', [PAGES[0], barPage(2, { height: 2200 })]);
    const far = await farFax(context, '--send', tiff, '--max-rate', '4800', '--no-ecm', '--hang-up-after', '27');
    const { status, json } = await huefax(['receive', ...far.via, '-o', 'in.tif', '--once', '--json']);
    expect([status, json()]).toMatchObject([1, { state: 'partial', pages: 1 }]);
    expect((await readFarFaxTiff(file('in.tif'))).map(fingerprint)).toEqual([fingerprint(PAGES[0])]);
  });

  test("send waits for HylaFAX's own verdict", async (context) => {
    const { huefax } = setUp(context);
    const { url, received } = await startHylafax(context, { farEnd: [] });
    const { status, json } = await huefax([...SEND, '--via', url, '--json']);
    expect([status, json()]).toMatchObject([0, { state: 'delivered', pages: 2, confirmed: 2 }]);
    await vi.waitFor(
      async () => expect((await readFarFaxTiff(received)).map(fingerprint)).toEqual(PAGES.map(fingerprint)),
      SLOWLY,
    );
  });

  test('a job that HylaFAX holds is cancelled from another process', async (context) => {
    const { huefax, jobs } = setUp(context);
    const { url } = await startHylafax(context);
    const sending = huefax([...SEND, '--via', url, '--json']);
    await vi.waitUntil(async () => (await jobs())[0]?.state === 'handed-over', SLOWLY);
    expect((await huefax(['outbox', 'cancel', (await jobs())[0].id])).status).toBe(0);
    expect((await sending).json().state).toBe('cancelled');
  });
});

test('receive numbers later calls, and replaces no file', async (context) => {
  needs(context, 'pdfinfo');
  const { huefax, file } = setUp();
  writeFileSync(file('in.pdf'), 'mine');
  const listener = huefax(['receive', '--via', 'test', '-o', 'in.pdf', '--json']);
  // A call that came before it began to listen is not its own.
  while (!existsSync(file('in-3.pdf'))) await huefax([...SEND, '--via', 'test']);
  listener.child.kill('SIGINT');
  const { status, json } = await listener;
  expect([status, json()[0].files, readFileSync(file('in.pdf'), 'utf8')]).toEqual([0, ['in-2.pdf'], 'mine']);
  expect(Buffer.from(run('pdfinfo', [file('in-2.pdf')])).toString()).toMatch(/Pages: +2/);
});
