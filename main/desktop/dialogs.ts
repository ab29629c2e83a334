import { basename, dirname } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';

const NAMES_SHOWN = 8;

export async function confirmReplacing(window: BrowserWindow, paths: readonly string[]): Promise<boolean> {
  const names = paths.slice(0, NAMES_SHOWN).map((path) => basename(path));
  if (paths.length > NAMES_SHOWN) names.push(`and ${paths.length - NAMES_SHOWN} more`);
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message:
      paths.length === 1
        ? 'Replace the file that is already there?'
        : `Replace ${paths.length} files that are already there?`,
    detail: `In ${dirname(paths[0])}:\n${names.join('\n')}`,
    buttons: ['Replace', 'Cancel'],
    defaultId: 1,
    cancelId: 1,
    noLink: true,
  });
  return response === 0;
}

export async function askBeforeClosing(window: BrowserWindow): Promise<'export' | 'close' | 'stay'> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Export the pages before closing?',
    detail: 'They have not been exported as they are now. The files that you added stay as they were.',
    buttons: ['Export…', 'Close without exporting', 'Cancel'],
    defaultId: 0,
    cancelId: 2,
    noLink: true,
  });
  return (['export', 'close'] as const).at(response) ?? 'stay';
}
