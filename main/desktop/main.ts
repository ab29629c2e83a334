import { join, resolve } from 'node:path';
import { app, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { createWarmEngine } from '../engine/create.ts';
import { failureOf } from '../ipc/dispatch.ts';
import { huefaxHome } from '../store/home.ts';
import { openPreferences } from '../store/preferences.ts';
import { createWorkFolder } from '../store/work-folder.ts';
import { WINDOW_READY } from '../studio/run-electron.ts';
import { createStudio, type Studio } from '../studio/studio.ts';
import { recoverFromCrashes } from './crash.ts';
import { createDesktopHost } from './desktop-host.ts';
import { askBeforeClosing, confirmLeavingFaxes, tellNotSaved } from './dialogs.ts';
import { installMenu } from './menu.ts';
import { confineRenderers, serveRenderer, STUDIO_URL } from './security.ts';
import { connect, tell } from './transport.ts';
import { createWindow, rememberWindow } from './window.ts';

const home = huefaxHome();
const earlyFiles = process.argv
  .slice(1)
  .filter((argument) => !argument.startsWith('-'))
  // Unpackaged, the first is the project's folder.
  .slice(process.defaultApp ? 1 : 0)
  .map((path) => resolve(path));
let openFiles = (paths: readonly string[]): void => void earlyFiles.push(...paths);
let endWithoutAsking = (): void => app.exit();

/** Gives whether the window may close. */
async function settleUnsavedWork(window: BrowserWindow, studio: Studio): Promise<boolean> {
  const unsaved = studio.unsavedWork();
  const answer = unsaved ? await askBeforeClosing(window, unsaved.name) : 'close';
  if (answer !== 'save') return answer === 'close';
  try {
    const context = { signal: new AbortController().signal, onProgress: () => undefined };
    await studio.handlers.saveDocument({ ask: false }, context);
  } catch (error) {
    await tellNotSaved(window, failureOf(error).message);
  }
  return studio.unsavedWork() === undefined;
}

function askOnClose(window: BrowserWindow, studio: Studio, end: () => void): void {
  let asking = false;
  const decide = async (): Promise<void> => {
    asking = true;
    try {
      if ((await confirmLeavingFaxes(window, await studio.faxing.work())) && (await settleUnsavedWork(window, studio)))
        end();
    } finally {
      asking = false;
    }
  };
  window.on('close', (event) => {
    event.preventDefault();
    if (!asking) void decide();
  });
}

async function openStudio(): Promise<void> {
  const [preferences, work] = await Promise.all([openPreferences(home), createWorkFolder(home), app.whenReady()]);
  serveRenderer();
  const window = createWindow(preferences);
  const menu = installMenu({
    run: (command) => tell(window, { kind: 'command', command }),
    openFile: (path) => openFiles([path]),
    preferences,
  });
  const host = createDesktopHost(window, preferences, menu);
  const studio = createStudio({ engine: createWarmEngine(), host, work, preferences, home });
  connect(window, studio.handlers);

  studio.offerFiles(earlyFiles);
  openFiles = (paths) => {
    if (window.isDestroyed()) return;
    studio.offerFiles(paths);
    tell(window, { kind: 'files-waiting' });
    if (window.isMinimized()) window.restore();
    window.focus();
  };

  const end = (unsaved: 'keep' | 'discard'): void => {
    if (window.isDestroyed()) return;
    app.releaseSingleInstanceLock();
    rememberWindow(window, preferences);
    window.destroy();
    void studio.close(unsaved).finally(() => app.quit());
  };
  endWithoutAsking = () => end('keep');
  askOnClose(window, studio, () => end('discard'));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, endWithoutAsking);

  await window.loadURL(STUDIO_URL).catch((error: unknown) => {
    if (!window.isDestroyed()) throw error;
  });
  if (window.isDestroyed()) return;
  recoverFromCrashes(window);
  if (process.connected) process.send?.(WINDOW_READY);
}

app.setPath('userData', join(home, 'window'));
confineRenderers();
app.on('open-file', (event, path) => {
  event.preventDefault();
  openFiles([path]);
});
// The paths come as data, since Chromium reorders a command line and adds to it.
app.on('second-instance', (_event, _argv, _folder, data) => {
  openFiles(z.object({ files: z.array(z.string()) }).safeParse(data).data?.files ?? []);
});
// Quitting waits for the studio to close.
app.on('window-all-closed', () => undefined);
// The launcher hangs up on Ctrl-C.
process.on('disconnect', () => endWithoutAsking());

// One window for each home folder: a second start hands its files to the first.
if (app.requestSingleInstanceLock({ files: earlyFiles })) {
  openStudio().catch((error: unknown) => {
    console.error(error);
    app.exit(1);
  });
} else {
  app.exit();
}
