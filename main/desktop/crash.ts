import { dialog, type BrowserWindow, type RenderProcessGoneDetails } from 'electron';

const WHAT_HAPPENED: Readonly<Partial<Record<RenderProcessGoneDetails['reason'], string>>> = {
  oom: 'ran out of memory',
  killed: 'was ended by the system',
  'launch-failed': 'could not be started',
};

async function askToReopen(window: BrowserWindow, { reason, exitCode }: RenderProcessGoneDetails): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `The window ${WHAT_HAPPENED[reason] ?? 'crashed'}, but your work is safe`,
    detail:
      'Your pages and edits are as you left them, and scans and faxes carry on. An export or import that was ' +
      `under way has stopped, and anything that you were still typing must be typed again. (Code ${exitCode})`,
    buttons: ['Carry on', 'Close Huefax'],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  if (window.isDestroyed()) return;
  // Also before closing, which the person may yet cancel.
  window.reload();
  if (response === 1) window.close();
}

/** The document lives in this process, so a new page loses nothing. Asking first keeps a crash from looping. */
export function recoverFromCrashes(window: BrowserWindow): void {
  window.webContents.on('render-process-gone', (_, details) => {
    if (details.reason !== 'clean-exit' && !window.isDestroyed()) void askToReopen(window, details);
  });
}
