import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { CLI } from '../support/cli.ts';
import { eventually, launchElectron, quickHome } from './window.ts';

/** Chromium with no preload, which saves downloads beside this script. */
const PLAIN_BROWSER = `
  const { app, BrowserWindow, session } = require('electron');
  app.setPath('userData', __dirname + '/profile');
  app.whenReady().then(() => {
    session.defaultSession.setSpellCheckerLanguages([]);
    session.defaultSession.on('will-download', (_, item) => item.setSavePath(__dirname + '/' + item.getFilename()));
    const window = new BrowserWindow({ width: 1200, height: 800, webPreferences: { spellcheck: false } });
    window.webContents.on('will-prevent-unload', (event) => event.preventDefault());
    window.loadURL(process.env.STUDIO_URL);
  });`;

/** Runs `huefax studio` until the test ends. */
export function startCommand(args: string[], env: Record<string, string> = {}, home = quickHome()) {
  const child = spawn(process.execPath, [CLI, 'studio', ...args], {
    env: { ...process.env, HUEFAX_HOME: home, ...env },
  });
  const exit = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await exit;
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  return {
    home,
    output: () => output,
    async url() {
      await eventually(() => output).toContain('\n');
      return /http:\S+/.exec(output)[0];
    },
    async interrupt() {
      child.kill('SIGINT');
      expect(await exit).toEqual([0, null]);
      expect(readdirSync(join(home, 'work'))).toEqual([]);
    },
  };
}

/** The studio in a browser tab, whose downloads go to `folder`. */
export async function openInBrowser(context: TestContext, folder: string, files: string[] = [], home = quickHome()) {
  const command = startCommand(['--browser', ...files], {}, home);
  writeFileSync(join(folder, 'browser.cjs'), PLAIN_BROWSER);
  return launchElectron(context, [join(folder, 'browser.cjs')], { STUDIO_URL: await command.url() });
}
