import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { hylafaxRoute } from '../../../../../main/fax/routes/hylafax/route.ts';
import { startHylafax } from '../../../../support/hylafax.ts';
import { needs } from '../../../../support/outside.ts';
import { fingerprint } from '../../../../support/pictures.ts';
import { barredPage, consignmentOf, loopbackNetwork, pagesByLibtiff, watchedAttempt } from '../server-support.ts';

const LONG = { timeout: 100_000, interval: 200 };

const verdict = (route, ticket) =>
  vi.waitUntil(async () => {
    const outcome = await route.follow(ticket);
    return outcome.state !== 'handed-over' && outcome;
  }, LONG);

describe("Debian's hfaxd", () => {
  it('delivers two pages pixel for pixel, and we say so', async (context) => {
    needs(context, 'tiffcp', 'tifftopnm');
    const { settings, received, calls } = await startHylafax(context, { farEnd: [] });
    const route = hylafaxRoute(settings, undefined);
    const pages = [barredPage(1), barredPage(2)];
    const attempt = watchedAttempt();
    // From a file in MMR the far end gets the first page a row short, through HylaFAX's own client too.
    const { state, ticket } = await route.send(await consignmentOf({}, { pages, coding: 'mh' }), attempt);
    expect([state, attempt.commits]).toEqual(['handed-over', [ticket]]);
    expect(attempt.trace.filter((line) => /^received: [45]/.test(line))).toEqual([]);
    expect(await verdict(route, ticket)).toMatchObject({ state: 'delivered', confirmed: 2 });
    await vi.waitUntil(() => calls.length > 0, LONG);
    expect(pagesByLibtiff(readFileSync(received))).toEqual(pages.map(fingerprint));
    expect((await route.recall(ticket)).state).toBe('delivered');
  });

  it('fails on a busy line, and we give its reason', async (context) => {
    const { settings } = await startHylafax(context, { farEnd: ['--busy'] });
    const route = hylafaxRoute(settings, undefined);
    const { ticket } = await route.send(await consignmentOf(), watchedAttempt());
    const message = expect.stringMatching(/0 of 1 page \(Busy signal/);
    expect(await verdict(route, ticket)).toEqual({ state: 'failed', confirmed: 0, passing: false, message });
  });

  it('stores text as text, stops a job, and forgets it', async (context) => {
    const { settings, spool } = await startHylafax(context);
    const route = hylafaxRoute({ ...settings, prefix: '9,' }, undefined);
    const changes = {
      toName: 'Accounts" \\042\r\nJPARM DIALSTRING 5550101\\',
      fromName: 'Büro ÿ 請求書',
      subject: '📠'.repeat(400),
      retries: 2,
    };
    const { ticket } = await route.send(await consignmentOf(changes), watchedAttempt());
    expect(await route.follow(ticket)).toMatchObject({ state: 'handed-over', ticket });
    expect((await route.follow(ticket.replace('job-1', 'job-2'))).state).toBe('unknown');
    expect((await route.recall(ticket.replace('job-1', 'job-2'))).state).toBe('unknown');
    expect((await route.follow(ticket)).state).toBe('handed-over');
    expect(await route.recall(ticket)).toMatchObject({ state: 'cancelled', confirmed: 0 });
    expect((await route.follow(ticket)).state).toBe('cancelled');
    const file = join(spool, 'doneq', readdirSync(join(spool, 'doneq'))[0]);
    expect(readFileSync(file, 'utf8').split('\n')).toEqual(
      expect.arrayContaining([
        'number:9,5550100',
        'receiver:Accounts" \\042 JPARM DIALSTRING 5550101\\',
        'sender:Büro ÿ 請求書',
        `regarding:${'📠'.repeat(100)}`,
        'maxdials:3',
        'resolution:196',
      ]),
    );
    rmSync(file);
    expect((await route.follow(ticket)).state).toBe('unknown');
  });

  it('cannot send a job after we have called it never submitted', async (context) => {
    const { settings, spool } = await startHylafax(context);
    const route = hylafaxRoute(settings, undefined);
    let meanwhile;
    const attempt = watchedAttempt(async (ticket) => (meanwhile = await route.follow(ticket)));
    const outcome = await route.send(await consignmentOf(), attempt);
    expect(meanwhile).toMatchObject({ state: 'failed', passing: true });
    expect(outcome.state).not.toBe('handed-over');
    expect(readdirSync(join(spool, 'sendq')).filter((name) => name.startsWith('q'))).toEqual([]);
  });

  it('keeps nothing of a job that is cancelled before it is submitted', async (context) => {
    const { settings, spool } = await startHylafax(context);
    const attempt = watchedAttempt(() => attempt.stop.abort());
    expect((await hylafaxRoute(settings, undefined).send(await consignmentOf(), attempt)).state).toBe('cancelled');
    await vi.waitUntil(() => !readdirSync(join(spool, 'sendq')).some((name) => name.startsWith('q')), LONG);
    expect(attempt.trace).not.toContain('sent: JSUBM');
  });

  it('takes the right password only, and we warn where it leaves this computer', async (context) => {
    const password = '-a "b\\,c';
    const { settings } = await startHylafax(context, { password });
    const attempt = watchedAttempt();
    expect(await hylafaxRoute(settings, password).test(attempt)).toMatch(/\(HylaFAX .* as office\.$/);
    const remote = loopbackNetwork({ isLoopback: () => false });
    expect(await hylafaxRoute(settings, password, remote).test()).toMatch(/clear text/);
    await expect(hylafaxRoute(settings, undefined).test()).rejects.toMatchObject({ code: 'password' });
    const outcome = await hylafaxRoute(settings, 'guesswork').send(await consignmentOf(), attempt);
    expect(outcome).toMatchObject({ state: 'failed', passing: false, message: expect.stringMatching(/password/) });
    expect(attempt.trace.filter((line) => line.includes('PASS'))).toEqual(Array(2).fill('sent: PASS (hidden)'));
    expect(attempt.commits).toEqual([]);
  });
});
