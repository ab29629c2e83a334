import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';
import { createWarmEngine } from '../engine/create.ts';
import { huefaxHome } from '../store/home.ts';
import { openPreferences } from '../store/preferences.ts';
import { createWorkFolder } from '../store/work-folder.ts';
import { createBrowserHost } from './browser-host.ts';
import { BUILT } from './built.ts';
import { findElectron } from './electron-binary.ts';
import { runElectron } from './run-electron.ts';
import { serveStudio } from './server.ts';
import { createStudio } from './studio.ts';

export interface LaunchOptions {
  readonly browser: boolean;
  readonly files: readonly string[];
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const OPENERS: Readonly<Partial<Record<string, string>>> = { darwin: 'open', win32: 'explorer.exe' };

function hasDisplay(): boolean {
  return ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

function openInBrowser(url: string): void {
  const opener = spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true });
  // The address is on screen anyway.
  opener.on('error', () => undefined).unref();
}

/** Resolves when the window has closed, or with the reason that there can be none. */
async function showWindow(files: readonly string[], signal: AbortSignal): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display';
  const onDownloading = (): void => {
    if (process.stderr.isTTY) process.stderr.write('Downloading Electron, this once…\n');
  };
  const binary = await findElectron({ project: BUILT.project, signal, onDownloading });
  if (signal.aborted) return undefined;
  if ('problem' in binary) return binary.problem;
  const outcome = await runElectron(binary.path, [BUILT.project, ...files], signal);
  if (!outcome.started) return outcome.problem;
  if (outcome.crash !== undefined) throw new HuefaxError('internal', `the studio's window failed: ${outcome.crash}`);
  return undefined;
}

async function serve(files: readonly string[], problem: string | undefined, signal: AbortSignal): Promise<void> {
  const home = huefaxHome();
  const host = createBrowserHost();
  const [preferences, work] = await Promise.all([openPreferences(home), createWorkFolder(home)]);
  const studio = createStudio({ engine: createWarmEngine(), host, work, preferences });
  try {
    studio.offerFiles(files);
    const server = await serveStudio({ handlers: studio.handlers, host, rendererFolder: BUILT.renderer });
    const lead = problem === undefined ? 'The studio is' : `${problem}, so the studio is`;
    process.stdout.write(`${lead} at ${server.url} (Ctrl-C ends it)\n`);
    // Faxes go and come whether or not a tab is open.
    studio.faxing.wake();
    if (hasDisplay() && process.stdout.isTTY) openInBrowser(server.url);
    if (!signal.aborted) await once(signal, 'abort');
    await server.close();
  } finally {
    await studio.close();
  }
}

/** Opens the studio in its own window, or else serves it to a browser. Resolves when it has ended. */
export async function launchStudio({ browser, files }: LaunchOptions): Promise<void> {
  const paths = files.map((file) => resolve(file));
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    const problem = browser ? undefined : await showWindow(paths, stopping.signal);
    if (browser || problem !== undefined) await serve(paths, problem, stopping.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}
