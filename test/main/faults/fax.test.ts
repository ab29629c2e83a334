import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { asItStands } from '../../../main/fax/inbox/take-call.ts';
import { killWorkerIn } from '../../support/dying-workers.ts';
import { atEachWrite, DISK_FAULTS, failingDisk } from '../../support/failing-disk.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { barPage, openDesk, writePages } from '../fax/support.ts';

function office() {
  const { desk, home, queue, finish } = openDesk();
  const pages = writePages(scratchFolder(), [barPage(1), barPage(2)]);
  const tick = () => desk.dispatcher.tick().then(() => desk.dispatcher.idle());
  const faxes = async () => (await desk.inbox.list()).items.map(asItStands);
  const order = (more = {}) =>
    queue(pages, { via: 'test:bw', colour: 'bw', look: { paper: 'keep' }, retries: 0, ...more });
  return { desk, home, order, tick, finish, faxes };
}

describe.for(DISK_FAULTS)('where $says', ({ code, says }) => {
  test('an order is queued for all its recipients or for none', async () => {
    const { desk, home, order } = office();
    const attempt = () => order({ recipients: [{ number: '555 0100' }, { number: '555 0101' }] });
    const writes = await atEachWrite(failingDisk(home, code), attempt, async ({ message }) => {
      expect([message, await desk.outbox.list()]).toEqual([expect.stringContaining(says), { items: [], problems: [] }]);
    });
    expect(writes).toBeGreaterThan(10);
    expect(readdirSync(join(home, 'outbox/.scratch'))).toEqual([]);
  });

  test('a job is held up with the reason, and then goes once', async () => {
    const { desk, home, order, tick, finish, faxes } = office();
    const disk = failingDisk(join(home, 'outbox'), code);
    for (let writes = 0, sent = 1; ; writes++, sent++) {
      const [{ id }] = (await order()).jobs;
      disk.failAfter(writes);
      await tick();
      disk.mend();
      const heldUp = desk.dispatcher.holdUps.get(id);
      await finish();
      const { state, message } = await desk.outbox.record(id).read();
      if (state !== 'delivered') {
        expect([state, message]).toEqual(['failed', expect.stringContaining(says)]);
        await desk.retry(id);
        await finish();
      }
      expect((await faxes()).map(({ pages }) => pages.length)).toEqual(Array(sent).fill(2));
      if (disk.refusals === 0) return expect(writes).toBeGreaterThan(3);
      expect(heldUp).toContain(says);
    }
  });

  test('the far end is told of no page that the inbox lacks', async () => {
    const { desk, home, order, finish, faxes } = office();
    const disk = failingDisk(join(home, 'inbox'), code);
    for (let writes = 0; ; writes++) {
      const [{ id }] = (await order()).jobs;
      disk.failAfter(writes);
      await finish();
      disk.mend();
      const [job, [fax]] = [await desk.outbox.record(id).read(), await faxes()];
      expect(fax?.pages.length ?? 0).toBe(job.confirmed.length);
      expect(job.state).toBe(['failed', 'partial', 'delivered'][job.confirmed.length]);
      if (disk.refusals === 0) return expect(fax.state).toBe('received');
      if (!fax) continue;
      expect([fax.state, fax.message]).toEqual(['partial', expect.stringContaining(says)]);
      for (const page of fax.pages) expect((await desk.inbox.linePage(fax.id, page)).data.length).toBe(page.bytes);
      await desk.inbox.remove(fax.id);
    }
  });
});

describe('where a worker dies', () => {
  test('as an order is coded, nothing is queued', async () => {
    const { desk, order } = office();
    killWorkerIn('lineForms');
    await expect(order()).rejects.toThrow('the worker stopped');
    expect((await desk.outbox.list()).items).toEqual([]);
  });

  test.for(['recodeForLine', 'judgeReceived'])('in a call (%s), another takes over', async (task) => {
    const { order, finish, faxes } = office();
    await order();
    killWorkerIn(task);
    expect(await finish()).toMatchObject([{ state: 'delivered' }]);
    expect(await faxes()).toMatchObject([{ state: 'received', pages: [{}, {}] }]);
  });

  test('again and again in a call, the job says so and can go later', async () => {
    const { desk, order, finish } = office();
    const [{ id }] = (await order()).jobs;
    killWorkerIn('recodeForLine', 2);
    expect(await finish()).toMatchObject([{ state: 'failed', message: expect.stringContaining('the worker stopped') }]);
    await desk.retry(id);
    expect(await finish()).toMatchObject([{ state: 'delivered' }]);
  });
});
