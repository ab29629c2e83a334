import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app, dialog, shell, type BrowserWindow } from 'electron';
import type { PreferenceStore } from '../store/preferences.ts';
import { diskDestination, targetPaths } from '../studio/disk-destination.ts';
import type { Host } from '../studio/host.ts';
import { confirmReplacing } from './dialogs.ts';
import { updateMenu } from './menu.ts';

const firstThatExists = (...folders: (string | undefined)[]): string =>
  folders.find((folder) => folder !== undefined && existsSync(folder)) ?? app.getPath('documents');

export function createDesktopHost(window: BrowserWindow, preferences: PreferenceStore): Host {
  let lastExport: string | undefined;
  return {
    desktop: true,
    async pickFiles() {
      // No filter by extension: files are recognised by their content, and fax servers name theirs anything.
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        title: 'Add files',
        buttonLabel: 'Add',
        defaultPath: firstThatExists(preferences.get().openFolder),
        properties: ['openFile', 'multiSelections'],
      });
      if (canceled || filePaths.length === 0) return [];
      preferences.update({ openFolder: dirname(filePaths[0]) });
      return filePaths;
    },
    async chooseDestination(plan) {
      const { exportFolder, openFolder } = preferences.get();
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: plan.fileCount > 1 ? `Export ${plan.fileCount} numbered files` : 'Export',
        buttonLabel: 'Export',
        defaultPath: join(firstThatExists(exportFolder, openFolder), plan.stem + plan.extension),
        filters: [{ name: plan.kind, extensions: [plan.extension.slice(1)] }],
        properties: ['createDirectory'],
      });
      if (canceled || !filePath) return undefined;
      preferences.update({ exportFolder: dirname(filePath) });
      lastExport = targetPaths(filePath, plan)[0];
      return diskDestination(
        {
          path: filePath,
          // On Linux, whether the dialog asks depends on the desktop, and Electron may add the extension afterwards.
          replaceConfirmed: process.platform !== 'linux',
          confirmReplacing: (paths) => confirmReplacing(window, paths),
        },
        plan,
      );
    },
    revealExport() {
      if (lastExport !== undefined) shell.showItemInFolder(lastExport);
    },
    showState: updateMenu,
  };
}
