import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { consignmentOf } from '../../../../main/fax/outbox/consignment.ts';
import { Dispatcher } from '../../../../main/fax/outbox/dispatcher.ts';
import { Outbox } from '../../../../main/fax/outbox/outbox.ts';
import { howItWent, summaryOf } from '../../../../main/fax/outbox/summary.ts';
import { claim, commit } from '../../../../main/fax/outbox/transitions.ts';
import { ownPrefix } from '../../../../main/store/owner.ts';
import { barPage, openDesk, writePages } from '../support.ts';

const BUSY = { state: 'failed', passing: true, confirmed: 0, message: 'the line is busy' };
const delivered = ({ pages }) => ({ state: 'delivered', confirmed: pages.length, message: 'done' });
const untilStopped = (_, { signal }) =>
  new Promise((resolve) => {
    const stopped = () => resolve({ state: 'cancelled', confirmed: 0, message: 'stopped' });
    if (signal.aborted) stopped();
    signal.addEventListener('abort', stopped);
  });

/** Three pages in the queue, and a route that answers each attempt with the next of `script`. */
async function setUp(script, request = {}, server = {}) {
  const { desk, home, engine, queue } = openDesk();
  const { jobs } = await queue(
    writePages(
      home,
      [1, 2, 3].map((seed) => barPage(seed)),
    ),
    request,
  );
  const clock = { now: Date.now() };
  const calls = [];
  const route = {
    async send(consignment, attempt) {
      await attempt.commit();
      const step = script[Math.min(calls.push(consignment), script.length) - 1];
      return typeof step === 'function' ? step(consignment, attempt) : step;
    },
    ...server,
  };
  function another() {
    const outbox = new Outbox(home);
    const parts = { routeFor: async () => route, consignmentOf: (job) => consignmentOf(engine, outbox, job) };
    return new Dispatcher({ outbox, ...parts, now: () => clock.now });
  }
  const dispatcher = another();
  const { id } = jobs[0];
  const job = () => desk.outbox.record(id).read();
  async function after(seconds) {
    clock.now += seconds * 1000;
    await dispatcher.tick();
    await dispatcher.idle();
    return job();
  }
  return { desk, home, id, job, calls, clock, dispatcher, another, after };
}

describe('retrying', () => {
  test('a busy line is tried again after 30, 60 and 120 s, and then no more', async () => {
    const { after, calls } = await setUp([BUSY]);
    const counts = [];
    for (const seconds of [0, 29, 1, 59, 1, 119, 1, 100_000]) counts.push((await after(seconds)).attempts.length);
    expect(counts).toEqual([1, 1, 2, 2, 3, 3, 4, 4]);
    expect(await after(0)).toMatchObject({ state: 'failed', message: 'the line is busy' });
    expect(new Set(calls.map(({ id }) => id)).size).toBe(4);
  });

  test('a fault that will not pass is not tried again', async () => {
    const { after } = await setUp([{ ...BUSY, passing: false }]);
    await after(0);
    expect(await after(10_000)).toMatchObject({ state: 'failed', attempts: [{}] });
  });

  test('pages that were confirmed do not go twice', async () => {
    const { after, calls } = await setUp([{ ...BUSY, confirmed: 2 }, delivered]);
    await after(0);
    const job = await after(30);
    expect([job.state, job.confirmed.length]).toEqual(['delivered', 3]);
    expect(calls.map(({ pages }) => pages.map(({ forms }) => forms[0].file))).toEqual([
      ['page-1.tif', 'page-2.tif', 'page-3.tif'],
      ['page-3.tif'],
    ]);
  });

  test('a page that goes again after it was not answered is owned up to', async () => {
    const { after } = await setUp([{ ...BUSY, confirmed: 2, unanswered: true }, delivered]);
    await after(0);
    expect(howItWent(summaryOf(await after(30)))).toMatch(/a page may have arrived twice/);
  });

  test('some pages and no retry left is partial, and the person can send the rest', async () => {
    const { after, calls, desk, id } = await setUp([{ ...BUSY, confirmed: 1 }, delivered], { retries: 0 });
    expect((await after(0)).state).toBe('partial');
    await desk.retry(id);
    expect((await after(3600)).state).toBe('delivered');
    expect(calls[1].pages).toHaveLength(2);
    await expect(desk.retry(id)).rejects.toThrow(/cannot be sent again: it is delivered/);
  });

  test('a page that has gone from the disk fails the job before anything is dialled', async () => {
    const { after, calls, desk, id } = await setUp([delivered]);
    rmSync(desk.outbox.pathOf(id, 'page-2.tif'));
    expect(await after(0)).toMatchObject({ state: 'failed', message: expect.stringMatching(/page-2.tif is missing/) });
    expect(calls).toEqual([]);
  });

  test('a fault of our own in mid-call leaves the job unknown', async () => {
    const { after } = await setUp([() => Promise.reject(new TypeError('oops'))]);
    await after(0);
    expect(await after(10_000)).toMatchObject({ state: 'unknown', attempts: [{}] });
  });
});

test('a job for later waits for its time', async () => {
  const { after } = await setUp([delivered], { at: Date.now() + 3_600_000 });
  expect([(await after(3000)).state, (await after(600)).state]).toEqual(['queued', 'delivered']);
});

test('five dispatchers on one outbox send each job once', async () => {
  const recipients = ['0100', '0101', '0102', '0103'].map((end) => ({ number: `555-${end}` }));
  const { another, calls, desk } = await setUp([delivered], { recipients });
  const all = Array.from({ length: 5 }, another);
  while ((await desk.outbox.list()).items.some(({ state }) => state !== 'delivered')) {
    await Promise.all(all.map((dispatcher) => dispatcher.tick().then(() => dispatcher.idle())));
  }
  expect(calls.map(({ number }) => number).sort()).toEqual(recipients.map(({ number }) => number));
});

describe('stopping', () => {
  test('Cancel from another process ends the call', async () => {
    const { dispatcher, calls, desk, id, after } = await setUp([untilStopped]);
    await dispatcher.tick();
    await vi.waitUntil(() => calls.length > 0, 60_000);
    await expect(desk.outbox.remove(id)).rejects.toThrow(/still under way/);
    await desk.cancel(id);
    expect((await after(0)).state).toBe('cancelled');
    await desk.outbox.remove(id);
    expect((await desk.outbox.list()).items).toEqual([]);
  });

  test('closing the program puts the job back, and costs no retry', async () => {
    const { dispatcher, calls, job } = await setUp([untilStopped]);
    await dispatcher.tick();
    await vi.waitUntil(() => calls.length > 0, 60_000);
    await dispatcher.close();
    expect(await job()).toMatchObject({ state: 'queued', faults: 0 });
  });
});

describe('after a crash', () => {
  const dead = () => ownPrefix().replace(/\d+-$/, `${spawnSync(process.execPath, ['-v']).pid}-abcdef`);

  test('a job that had not dialled goes', async () => {
    const { desk, id, clock, after } = await setUp([delivered]);
    await desk.outbox.change(id, (job) => claim(job, dead(), clock.now));
    expect([(await after(0)).state, (await after(0)).state]).toEqual(['queued', 'delivered']);
  });

  test('a job that had dialled is unknown until the person decides', async () => {
    const { desk, id, clock, after, calls } = await setUp([delivered]);
    const owner = dead();
    await desk.outbox.change(id, (job) => commit(claim(job, owner, clock.now), owner, undefined));
    expect([(await after(0)).state, (await after(10_000)).state, calls.length]).toEqual(['unknown', 'unknown', 0]);
    await desk.retry(id);
    expect((await after(0)).state).toBe('delivered');
  });

  test('an owner whose id has passed to another process is given up when it shows no life', async () => {
    const { desk, id, clock, after } = await setUp([delivered]);
    const owner = `${ownPrefix()}abcdef`;
    await desk.outbox.change(id, (job) => commit(claim(job, owner, clock.now), owner, undefined));
    expect([(await after(100)).state, (await after(30)).state]).toEqual(['sending', 'unknown']);
  });

  test('a job that a server may have is asked after, not sent again', async () => {
    const follow = vi.fn(async () => ({ state: 'delivered', confirmed: 3, message: 'done' }));
    const { desk, id, clock, after, calls } = await setUp([delivered], {}, { follow });
    const owner = dead();
    await desk.outbox.change(id, (job) => commit(claim(job, owner, clock.now), owner, '7'));
    expect([(await after(0)).state, (await after(1)).state]).toEqual(['handed-over', 'delivered']);
    expect([follow.mock.calls[0][0], calls.length]).toEqual(['7', 0]);
  });

  test('only one process can ever commit an attempt', async () => {
    const { desk, id, clock } = await setUp([]);
    const job = await desk.outbox.change(id, (queued) => claim(queued, 'one', clock.now));
    await desk.outbox.commit(job, 'one', undefined);
    await desk.outbox.change(id, () => ({ ...job, owner: { name: 'two', seen: clock.now } }));
    await expect(desk.outbox.commit(job, 'two', undefined)).rejects.toThrow();
  });
});

test('a damaged job and one from a newer release are named, left alone, and hide no other', async () => {
  const recipients = ['0100', '0101', '0102'].map((end) => ({ number: `555-${end}` }));
  const { desk, home, after } = await setUp([delivered], { recipients });
  const [newer, damaged] = (await desk.outbox.list()).items.map(({ id }) => join(home, 'outbox', id, 'job.json'));
  const text = readFileSync(newer, 'utf8').replace('"version": 1', '"version": 2');
  writeFileSync(newer, text);
  writeFileSync(damaged, '{"version": 1, "id');
  expect((await after(0)).state).toBe('delivered');
  const { items, problems } = await desk.outbox.list();
  expect(items).toHaveLength(1);
  expect(problems.join('\n')).toMatch(/version 2, from a newer Huefax/);
  expect(problems.join('\n')).toMatch(/is damaged/);
  expect(readFileSync(newer, 'utf8')).toBe(text);
});
