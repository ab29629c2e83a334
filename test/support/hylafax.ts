import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as pause } from 'node:timers/promises';
import type { HylafaxRoute } from '../../main/fax/routes/settings.ts';
import { needs, shared } from './outside.ts';
import { scratchFolder } from './scratch.ts';

const SERVER = shared('tools/hylafax-server');
/**
 * faxq 6.0.7 runs its scheduler a second after it hears of the modem, and never starts a job that comes within the same
 * second of the clock as that run, whoever submits it.
 */
const SCHEDULER_DEAF_MILLISECONDS = 3000;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/**
 * Debian's hfaxd and faxq on 127.0.0.1, until the test ends; skips the test where they cannot run. Without `farEnd`
 * there is no modem, and jobs stay queued. With it (far-fax's options, or none), they are sent into `received`.
 */
export async function startHylafax(context, { password, farEnd }: { password?: string; farEnd?: string[] } = {}) {
  needs(context, SERVER, '/usr/sbin/hfaxd', ...(farEnd ? ['gcc', '/usr/include/spandsp'] : []));
  if (process.getuid?.() !== 0) context.skip('needs root, since hfaxd changes its root folder');
  const port = await freePort();
  const received = join(scratchFolder(context), 'received.tif');
  const options = [
    ...(password ? ['--password', password] : []),
    ...(farEnd ? ['--deliver', received, ...farEnd] : []),
  ];
  const child = spawn(SERVER, [String(port), ...options], { stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  context.onTestFinished(async () => {
    child.kill();
    await exited;
  });
  /** far-fax's own account of each call. */
  const calls = [];
  let errors = '';
  const spool = await new Promise<string>((resolve, reject) => {
    let ready = false;
    const check = () => {
      const path = /^spool: (.+)\n/m.exec(errors)?.[1];
      if (ready && path) resolve(path);
    };
    child.stderr.on('data', (text) => {
      errors += text;
      check();
    });
    createInterface(child.stdout).on('line', (line) => {
      if (line.startsWith('{')) calls.push(JSON.parse(line));
      ready ||= line === 'ready';
      check();
    });
    exited.then(() => reject(new Error(`HylaFAX did not start: ${errors}`)), reject);
  });
  if (farEnd) await pause(SCHEDULER_DEAF_MILLISECONDS);
  const settings: HylafaxRoute = { kind: 'hylafax', host: '127.0.0.1', port, user: 'office' };
  return { port, settings, url: `hylafax://office@127.0.0.1:${port}`, spool, received, calls };
}
