import { join, resolve } from 'node:path';
import { app, type BrowserWindow } from 'electron';
import { createEngine } from '../engine/create.ts';
import { huefaxHome } from '../store/home.ts';
import { openPreferences } from '../store/preferences.ts';
import { createWorkFolder } from '../store/work-folder.ts';
import { WINDOW_READY } from '../studio/run-electron.ts';
import { createStudio } from '../studio/studio.ts';
import { createDesktopHost } from './desktop-host.ts';
import { askBeforeClosing } from './dialogs.ts';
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
let openFile = (path: string): void => void earlyFiles.push(path);
let endWithoutAsking = (): void => app.exit();

function askOnClose(window: BrowserWindow, hasUnexportedWork: () => boolean, end: () => void): void {
  let asking = false;
  const decide = async (): Promise<void> => {
    asking = true;
    const answer = hasUnexportedWork() ? await askBeforeClosing(window) : 'close';
    asking = false;
    if (answer === 'close') end();
    if (answer === 'export') tell(window, { kind: 'command', command: 'export' });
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
  const host = createDesktopHost(window, preferences);
  const studio = createStudio({ engine: createEngine(), host, work, preferences });
  connect(window, studio.handlers);
  installMenu((command) => tell(window, { kind: 'command', command }), preferences);

  studio.offerFiles(earlyFiles);
  openFile = (path) => {
    studio.offerFiles([path]);
    tell(window, { kind: 'files-waiting' });
  };

  endWithoutAsking = () => {
    if (window.isDestroyed()) return;
    rememberWindow(window, preferences);
    window.destroy();
    void studio.close().finally(() => app.quit());
  };
  askOnClose(window, () => studio.hasUnexportedWork(), endWithoutAsking);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, endWithoutAsking);

  await window.loadURL(STUDIO_URL).catch((error: unknown) => {
    if (!window.isDestroyed()) throw error;
  });
  if (window.isDestroyed()) return;
  // The document lives in this process, so a page that crashed loses nothing.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed' && !window.isDestroyed()) window.reload();
  });
  if (process.connected) process.send?.(WINDOW_READY);
}

app.setPath('userData', join(home, 'window'));
confineRenderers();
app.on('open-file', (event, path) => {
  event.preventDefault();
  openFile(path);
});
// Quitting waits for the studio to close.
app.on('window-all-closed', () => undefined);
// The launcher hangs up on Ctrl-C.
process.on('disconnect', () => endWithoutAsking());

openStudio().catch((error: unknown) => {
  console.error(error);
  app.exit(1);
});
