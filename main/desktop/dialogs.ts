import { basename, dirname } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { FaxWork } from '../studio/fax/handlers.ts';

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

export async function askBeforeClosing(window: BrowserWindow, name?: string): Promise<'save' | 'close' | 'stay'> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: name === undefined ? 'Save these pages before closing?' : `Save the changes to ${name} before closing?`,
    detail: 'Your edits are lost if you don’t save them. The files that you added stay as they were.',
    buttons: ['Save', 'Don’t save', 'Cancel'],
    defaultId: 0,
    cancelId: 2,
    noLink: true,
  });
  return (['save', 'close'] as const).at(response) ?? 'stay';
}

/** Gives whether the window may close. */
export async function confirmLeavingFaxes(window: BrowserWindow, work: FaxWork): Promise<boolean> {
  const { sending, receiving, waiting } = work;
  if (sending + receiving + waiting === 0) return true;
  const waits = waiting === 1 ? 'A fax is' : `${waiting} faxes are`;
  const state = sending > 0 ? 'A fax is being sent' : receiving > 0 ? 'A fax is coming in' : `${waits} waiting to go`;
  const effects = [
    sending + receiving > 0 && 'Closing ends the call.',
    receiving > 0 && 'The pages that have come are kept.',
    sending + waiting > 0 && 'What has not gone stays in the outbox, and goes only when Huefax is running again.',
  ];
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `${state}. Close Huefax anyway?`,
    detail: effects.filter(Boolean).join(' '),
    buttons: ['Keep running', 'Close anyway'],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return response === 1;
}

export async function tellNotSaved(window: BrowserWindow, cause: string): Promise<void> {
  await dialog.showMessageBox(window, {
    type: 'error',
    message: 'The document was not saved',
    detail: `${cause}.\nYour work is still here. Try Save as, in another folder.`,
    buttons: ['OK'],
  });
}
