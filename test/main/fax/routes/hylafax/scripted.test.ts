import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { describe, expect, it } from 'vitest';
import { hylafaxRoute } from '../../../../../main/fax/routes/hylafax/route.ts';
import { consignmentOf, listen, loopbackNetwork, watchedAttempt } from '../server-support.ts';

const TICKET = '7:3:job-1';
const HANG_UP = (socket) => void socket.destroy();

/** Answers as hfaxd does, but for `answers`: the start of a command, and a reply, a function, or a list of them. */
async function scripted(answers = {}, { password, network: changes, ...settings } = {}) {
  const commands = [];
  const pieces = [];
  let uploaded;
  const upload = new Promise((resolve) => (uploaded = resolve));
  const dataPort = await listen((socket) => socket.on('data', (piece) => pieces.push(piece)).on('end', uploaded));
  const script = {
    greeting: '130 Warning, no inverse address mapping.\r\n220 fax server (HylaFAX) ready.',
    USER: '230-Welcome\r\n    to the fax server\r\n230 Logged in.',
    PASV: `227 Entering passive mode (192,0,2,1,${dataPort >> 8},${dataPort & 255})`,
    EPSV: `229 Entering Extended Passive Mode (|||${dataPort}|)`,
    STOT: async (socket) => {
      socket.write('150 FILE: /tmp/doc7.tif (Opening new data connection).\r\n');
      await upload;
      return '226 Transfer complete.';
    },
    JNEW: '200 New job created: jobid: 7 groupid: 7.',
    ...job('READY', 0, ''),
    ...answers,
  };
  const port = await listen((socket) => {
    const respond = async (answer = '200 Done.') => {
      const next = Array.isArray(answer) ? (answer.length > 1 ? answer.shift() : answer[0]) : answer;
      const reply = typeof next === 'function' ? await next(socket) : next;
      if (reply !== undefined) socket.write(`${reply}\r\n`);
    };
    respond(script.greeting);
    createInterface(socket)
      .on('error', () => undefined)
      .on('line', (line) => {
        commands.push(line);
        respond(script[line] ?? script[line.split(' ')[0]]);
      });
  });
  const network = loopbackNetwork(changes);
  const named = { kind: 'hylafax', host: '127.0.0.1', port, user: 'office', ...settings };
  const route = hylafaxRoute(named, password, network);
  const send = async (attempt = watchedAttempt(), file = {}) => route.send(await consignmentOf({}, file), attempt);
  return { route, send, commands, network, file: () => Buffer.concat(pieces) };
}

function job(state, pages, status, external = '5550100') {
  return {
    'JPARM STATE': `213 ${state}`,
    'JPARM JOBINFO': '213 job-1',
    'JPARM EXTERNAL': `213 ${external}`,
    'JPARM NPAGES': `213 ${pages}`,
    'JPARM STATUS': `213 ${status}`,
  };
}

const failure = (passing, message) => ({ state: 'failed', passing, message: expect.stringMatching(message) });

describe('sending', () => {
  it.each([{}, { PASV: '502 Not implemented.' }])('uploads to the named host alone, given %j', async (answers) => {
    const { route, network, commands, file } = await scripted(answers);
    const consignment = await consignmentOf();
    const attempt = watchedAttempt(() => expect(commands).not.toContain('JSUBM'));
    expect(await route.send(consignment, attempt)).toMatchObject({ state: 'handed-over', ticket: '7:1:job-1' });
    expect(network.hosts).toEqual(['127.0.0.1', '127.0.0.1']);
    expect(file()).toEqual(readFileSync(consignment.file.path));
  });

  it.each([
    [{ greeting: '421 Too many users.' }, true, /Too many users/],
    [{ greeting: HANG_UP }, true, /closed the connection/],
    [{ greeting: 'x'.repeat(70_000) }, false, /does not answer as HylaFAX/],
    [{ USER: '530 User office access denied.' }, false, /access denied/],
    [{ PASV: '227 Entering passive mode (127,0,0,1,999,999)' }, false, /does not answer as HylaFAX/],
    [{ STOT: '553 No room.' }, false, /No room/],
    [{ STOT: '150 FILE: /tmp/doc7.tif (Opening).\r\n452 Disk full.' }, true, /Disk full/],
    [{ STOT: '150 FILE: "x (Opening).' }, false, /does not answer as HylaFAX/],
    [{ JNEW: HANG_UP }, true, /closed the connection/],
    [{ 'JPARM DIALSTRING "5550100"': '503 Permission denied.' }, false, /DIALSTRING/],
  ])('fails uncommitted on answer %#', async (answers, passing, message) => {
    const attempt = watchedAttempt();
    expect(await (await scripted(answers)).send(attempt)).toMatchObject(failure(passing, message));
    expect(attempt.commits).toEqual([]);
  });

  it('gives up on a silent server, or stops at Cancel', async () => {
    const silent = await scripted({ greeting: () => undefined }, { network: { patience: 50 } });
    expect(await silent.send()).toMatchObject(failure(true, /did not answer/));
    const attempt = watchedAttempt();
    const { send } = await scripted({ STOT: () => attempt.stop.abort() });
    expect((await send(attempt)).state).toBe('cancelled');
  });

  it('hears the answer to a submission, though Cancel comes first', async () => {
    const attempt = watchedAttempt();
    const { send } = await scripted({ JSUBM: () => attempt.stop.abort() ?? '200 Job 7 submitted.' });
    expect((await send(attempt)).state).toBe('handed-over');
  });

  it('does not submit where the commitment cannot be recorded', async () => {
    const { send, commands } = await scripted();
    expect((await send(watchedAttempt(() => Promise.reject(new Error('full'))))).state).toBe('failed');
    expect(commands).not.toContain('JSUBM');
  });

  it.each([
    ['460 No scheduler.', job('SUSPENDED', 0, ''), { state: 'failed', passing: true }, true],
    ['460 No scheduler.', { ...job('SUSPENDED', 0, ''), JDELE: '504 Locked.' }, { state: 'handed-over' }, true],
    ['460 Unspecified.', job('FAILED', 0, 'REJECT: blocked'), failure(false, /REJECT: blocked/), false],
    ['460 Late.', job('ACTIVE', 0, ''), { state: 'handed-over' }, false],
    [HANG_UP, {}, { state: 'handed-over', ticket: '7:1:job-1' }, false],
    [HANG_UP, job('SUSPENDED', 0, '', ''), { state: 'failed', passing: true }, true],
    [HANG_UP, { JOB: '500 Cannot set job 7; job does not exist.' }, { state: 'unknown' }, false],
    [HANG_UP, { greeting: ['220 Ready.', HANG_UP] }, { state: 'unknown', ticket: '7:1:job-1' }, false],
  ])('finds out what became of doubtful submission %#', async (JSUBM, answers, outcome, deleted) => {
    const { send, commands } = await scripted({ JSUBM, ...answers });
    expect(await send()).toMatchObject(outcome);
    expect(commands.includes('JDELE 7')).toBe(deleted);
    expect(commands.filter((command) => command === 'JSUBM')).toHaveLength(1);
  });

  it.each([{ type: 'pdf' }, { coding: 'jbig' }])('refuses %j before it connects', async (file) => {
    const { send, network } = await scripted();
    expect(await send(undefined, file)).toMatchObject(failure(false, /only black-and-white fax TIFF/));
    expect(network.hosts).toEqual([]);
  });

  it('refuses a number that the server would dial as another', async () => {
    const [{ route }, { route: prefixed }] = [await scripted(), await scripted({}, { prefix: '9,' })];
    expect(() => route.checkNumber('+1 202 555 0100')).not.toThrow();
    expect(() => route.checkNumber('9w555 0100')).toThrow(/as a 9/);
    expect(() => prefixed.checkNumber('+1 202 555 0100')).toThrow(/plus sign/);
  });
});

describe('logging in', () => {
  it.each([{ user: 'office\r\nJNEW' }, { password: 'x\nJNEW' }, { password: `${'x'.repeat(505)}JNEW` }])(
    'lets no text add a command (%#)',
    async (settings) => {
      const { route, commands } = await scripted({ USER: '331 Password required.' }, settings);
      await expect(route.test()).rejects.toMatchObject({ code: 'usage', message: expect.not.stringMatching(/JNEW/) });
      expect(commands.join()).not.toContain('JNEW');
    },
  );

  it('hides a password that the server repeats', async () => {
    const answers = { USER: '331 Password required.', PASS: `500 'PASS "guess\\"work"': Syntax error.` };
    const attempt = watchedAttempt();
    const outcome = await (await scripted(answers, { password: 'guess"work' })).send(attempt);
    expect(outcome).toMatchObject(failure(false, /Syntax error/));
    expect(JSON.stringify([outcome, attempt.trace])).not.toContain('guess');
  });

  it('tells an FTP server from HylaFAX', async () => {
    const { route } = await scripted({ JOB: '500 Unknown command.' });
    await expect(route.test()).rejects.toThrow(/does not answer as HylaFAX/);
  });
});

describe('following a job of three pages', () => {
  it.each([
    ['DONE', 3, '', 'delivered'],
    ['DONE', 3, 'Busy signal detected', 'delivered'],
    ['DONE', 1, 'The call dropped prematurely', 'failed'],
    ['DONE', 0, '', 'unknown'],
    ['FAILED', 2, 'Remote fax disconnected prematurely', 'failed'],
    ['FAILED', 0, 'Conversion failed\\\nof the file', 'failed'],
    ['FAILED', 2, 'No response to EOP repeated 3 tries', 'unknown'],
    ['FAILED', 3, 'Kill time expired', 'unknown'],
    ['FAILED', 1, 'Job aborted by request', 'cancelled'],
    ['SLEEPING', 1, 'Busy signal detected', 'handed-over'],
    ['SUSPENDED', 0, '', 'handed-over'],
  ])('takes %s with %i pages and %j as %s', async (state, confirmed, status, expected) => {
    const { route, commands } = await scripted(job(state, confirmed, status));
    const outcome = await route.follow(TICKET);
    expect(outcome).toMatchObject({ state: expected, confirmed });
    expect(outcome.passing).toBeFalsy();
    expect(commands).not.toContain('JDELE 7');
  });

  it('says which page is in doubt after a call that broke', async () => {
    const { route } = await scripted(job('FAILED', 1, 'No response to PPS repeated 3 times.'));
    expect((await route.follow(TICKET)).message).toMatch(/page 2 may have arrived, but no later one/);
  });

  it('reads again a job that ends while it is being read', async () => {
    const moved = { 'JPARM NPAGES': ['500 Cannot access job state; job deleted by another party.', '213 3'] };
    const { route } = await scripted({ ...job('DONE', 3, ''), ...moved });
    expect((await route.follow(TICKET)).state).toBe('delivered');
  });

  it('throws where the server will not tell, or will not stop the job', async () => {
    await expect((await scripted({ JOB: '500 Permission denied.' })).route.follow(TICKET)).rejects.toThrow(/denied/);
    await expect((await scripted({ JKILL: '460 Failed.' })).route.recall(TICKET)).rejects.toThrow(/to stop job 7/);
    await expect((await scripted()).route.follow('7\r\nJNEW:1:x')).rejects.toThrow(/not the ticket/);
  });

  it('reports a job that ended before it could be recalled', async () => {
    const answers = { ...job('', 3, ''), 'JPARM STATE': ['213 ACTIVE', '213 DONE'], JKILL: '504 Already done.' };
    expect((await (await scripted(answers)).route.recall(TICKET)).state).toBe('delivered');
  });
});
