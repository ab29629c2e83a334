import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Inbox } from '../../../../main/fax/inbox/inbox.ts';
import { Outbox } from '../../../../main/fax/outbox/outbox.ts';
import { startHuefax } from '../../../support/cli.ts';
import { seededRandom } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { startSmtp } from '../../../support/smtp.ts';
import { barPage, openDesk, writePages } from '../../fax/support.ts';

const KILLS_A_ROUTE = 25;
const NUMBERS = ['5550100', '5550101'];

/** As if the five seconds had passed after which a dead process's lock is broken. */
function ageLocks(home: string) {
  const names = existsSync(home) ? readdirSync(home, { recursive: true }) : [];
  for (const name of names.filter((path) => path.endsWith('.lock'))) utimesSync(join(home, name), 0, 0);
}

/** `copiesOf` counts, at the far end, the copies of each job of a home. */
async function killAndRecover(via: string, seed: number, copiesOf) {
  const folder = scratchFolder();
  writePages(folder, [barPage(1)]);
  const args = ['send', 'pages.tif', '--via', via, ...NUMBERS.flatMap((number) => ['--to', number])];
  const send = (home: string, moment = 0) =>
    startHuefax(folder, args, { HUEFAX_HOME: home, KILL_AT: String(moment) }, [
      '-r',
      join(import.meta.dirname, 'kill-at.cjs'),
    ]);
  const whole = await send(join(folder, 'whole'));
  expect(whole.status, whole.stderr).toBe(0);
  let moments = Number(/moments: (\d+)/.exec(whole.stderr)[1]);

  const random = seededRandom(seed + Number(process.env.HUEFAX_SEED ?? 0));
  const seen = new Set();
  for (let kills = 0, run = 0; kills < KILLS_A_ROUTE; run++) {
    const home = join(folder, `home-${run}`);
    // One moment in each of 25 equal stretches, so that no part of the work goes unvisited.
    const killed = await send(home, 1 + Math.floor(((kills + random()) / KILLS_A_ROUTE) * moments));
    if (killed.signal !== 'SIGKILL') {
      moments = Number(/moments: (\d+)/.exec(killed.stderr)[1]);
      continue;
    }
    kills++;
    const outbox = new Outbox(home);
    const before = (await outbox.list()).items;
    seen.add(before.length === 0 ? 'not queued' : 'queued');
    ageLocks(home);
    await openDesk({}, home).finish();

    const { items, problems } = await outbox.list();
    expect([items.map(({ id }) => id), problems]).toEqual([before.map(({ id }) => id), []]);
    for (const job of items) {
      seen.add(job.state);
      const copies = await copiesOf(job, home);
      if (job.state === 'unknown') expect(copies).toBeLessThanOrEqual(1);
      else expect([job.state, copies]).toEqual([via === 'test' ? 'delivered' : 'handed-over', 1]);
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining(['not queued', 'queued', 'unknown']));
}

test('killed at 25 moments on the test line, no job is lost and none is sent twice', { timeout: 600_000 }, () =>
  killAndRecover('test', 1, async ({ number }, home) => {
    const { items } = await new Inbox(home).list();
    return items.filter(({ calledId }) => calledId === number).length;
  }),
);

test('killed at 25 moments while mailing, no job is lost and none is sent twice', { timeout: 600_000 }, async () => {
  const { url, mails } = await startSmtp();
  await killAndRecover(url, 2, ({ id }) => mails.filter(({ raw }) => raw.includes(id)).length);
});
