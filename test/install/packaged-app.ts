import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { expect, type TestContext } from 'vitest';
import { display, electronBinary, SANDBOX_SWITCHES } from '../e2e/display.ts';
import { eventually } from '../e2e/window.ts';
import { needs, ROOT } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';

const execute = promisify(execFile);

/** Builds the Linux `dir` target. */
export async function buildApp(context: TestContext, folder: string) {
  const env = { ...process.env, ELECTRON_OVERRIDE_DIST_PATH: dirname(electronBinary(context)) };
  const args = ['run', 'package', '--', '--linux', 'dir', `-c.directories.output=${folder}`];
  await execute('npm', args, { cwd: ROOT, env });
  return join(folder, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
}

/** With the inspect fuse off nothing reaches the main process, so even the system's dialogs are the real ones. */
export async function startApp(context: TestContext, folder: string, files: string[] = [], more = {}) {
  needs(context, 'xdotool');
  const [home, exportFolder] = [scratchFolder(), scratchFolder()];
  const quick = { container: 'pdf', coding: 'indexed', dpi: { x: 100, y: 100 } };
  writeFileSync(join(home, 'settings.json'), JSON.stringify({ version: 1, export: quick, exportFolder }));
  const env = { ...process.env, ...(await display(context)), HUEFAX_HOME: home, GTK_USE_PORTAL: '0', ...more };
  const args = [...SANDBOX_SWITCHES, '--remote-debugging-port=0', ...files];
  const child = spawn(join(folder, 'huefax-studio'), args, { env, cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(child, 'exit');
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  context.onTestFailed(() => console.error(log));
  context.onTestFinished(async () => {
    child.kill();
    const hung = setTimeout(() => child.kill('SIGKILL'), 60_000);
    const outcome = await ended;
    clearTimeout(hung);
    expect(outcome).toEqual([0, null]);
  });

  const address = () => /DevTools listening on (ws:\S+)\n/.exec(log)?.[1];
  await eventually(address).toBeDefined();
  const [browser] = (await chromium.connectOverCDP(address(), { noDefaults: true, timeout: 90_000 })).contexts();
  browser.setDefaultTimeout(90_000);
  const page = browser.pages()[0] ?? (await browser.waitForEvent('page'));
  await page.getByRole('button', { name: 'Add files' }).waitFor();

  const xdotool = async (...args: string[]) => (await execute('xdotool', args, { env, timeout: 90_000 })).stdout.trim();
  let calls = 1e6;
  return {
    page,
    exportFolder,
    log: () => log,
    /** The files that the main process has mapped, its native modules among them. */
    mapped: () => readFileSync(`/proc/${child.pid}/maps`, 'utf8'),
    async call(channel: string, request: object) {
      const answer = await page.evaluate((args) => window.huefax.call(...args), [calls++, channel, request]);
      const reply = typeof answer === 'string' ? JSON.parse(answer) : answer;
      if (!reply.ok) throw new Error(`${channel}: ${reply.failure.message}`);
      return reply.result;
    },
    /** Clicks the last button of a dialog of the system's. A key would go on to the page's own Cancel button. */
    async accept(title: string) {
      const find = () => xdotool('search', '--onlyvisible', '--name', `^${title}$`).catch(() => '');
      await eventually(find).not.toBe('');
      const dialog = await find();
      async function click() {
        const [width, height] = /Geometry: (\d+)x(\d+)/.exec(await xdotool('getwindowgeometry', dialog)).slice(1);
        await xdotool('mousemove', '--window', dialog, `${width - 40}`, `${height - 20}`, 'click', '1', 'sleep', '0.5');
      }
      // One that has only just appeared may drop a click.
      await eventually(() => click().then(find, find)).toBe('');
    },
  };
}
