import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { app, dialog, safeStorage, shell, type BrowserWindow } from 'electron';
import { DOCUMENT_EXTENSION } from '../document/file/signature.ts';
import type { PreferenceStore } from '../store/preferences.ts';
import { diskDestination, targetPaths } from '../studio/disk-destination.ts';
import type { Host, SavePlan } from '../studio/host.ts';
import { confirmReplacing } from './dialogs.ts';
import type { StudioMenu } from './menu.ts';
import { notifier } from './notify.ts';
import { vaultOn } from './vault.ts';

const DOCUMENTS = { name: 'Huefax documents', extensions: [DOCUMENT_EXTENSION.slice(1)] };
// On Linux, whether the dialog asks depends on the desktop, and Electron may add the extension afterwards.
const DIALOG_CONFIRMS_REPLACING = process.platform !== 'linux';

const firstThatExists = (...folders: (string | undefined)[]): string =>
  folders.find((folder) => folder !== undefined && existsSync(folder)) ?? app.getPath('documents');

export function createDesktopHost(window: BrowserWindow, preferences: PreferenceStore, menu: StudioMenu): Host {
  let lastExport: string | undefined;

  async function chooseDocumentPath({ name, path }: SavePlan): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title: 'Save as',
      defaultPath: path ?? join(firstThatExists(preferences.get().openFolder), name),
      filters: [DOCUMENTS],
      properties: ['createDirectory'],
    });
    if (canceled || !filePath) return undefined;
    preferences.update({ openFolder: dirname(filePath) });
    const target = filePath.toLowerCase().endsWith(DOCUMENT_EXTENSION) ? filePath : filePath + DOCUMENT_EXTENSION;
    const agreed = !existsSync(target) || target === path || (DIALOG_CONFIRMS_REPLACING && target === filePath);
    return agreed || (await confirmReplacing(window, [target])) ? target : undefined;
  }

  return {
    desktop: true,
    vault: vaultOn(safeStorage),
    notify: notifier(window),
    async pickFiles(kind) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        defaultPath: firstThatExists(preferences.get().openFolder),
        // No filter on adding: files are recognised by their content, and fax servers name theirs anything.
        ...(kind === 'document'
          ? { title: 'Open', filters: [DOCUMENTS, { name: 'All files', extensions: ['*'] }], properties: ['openFile'] }
          : { title: 'Add files', buttonLabel: 'Add', properties: ['openFile', 'multiSelections'] }),
      });
      if (canceled || filePaths.length === 0) return [];
      preferences.update({ openFolder: dirname(filePaths[0]) });
      return filePaths;
    },
    async saveDocument(plan) {
      const path = (plan.ask ? undefined : plan.path) ?? (await chooseDocumentPath(plan));
      if (path === undefined) return undefined;
      await plan.write(path);
      return { path, delivery: { names: [basename(path)], bytes: (await stat(path)).size } };
    },
    showRecent(path) {
      app.addRecentDocument(path);
      menu.rebuild();
    },
    async chooseDestination(plan) {
      const { verb = 'Export' } = plan;
      const { exportFolder, openFolder } = preferences.get();
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: plan.fileCount > 1 ? `${verb} ${plan.fileCount} numbered files` : verb,
        buttonLabel: verb,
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
          replaceConfirmed: DIALOG_CONFIRMS_REPLACING,
          confirmReplacing: (paths) => confirmReplacing(window, paths),
        },
        plan,
      );
    },
    revealExport() {
      if (lastExport !== undefined) shell.showItemInFolder(lastExport);
    },
    showState: menu.update,
  };
}
