import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PDFDocument, rgb } from 'pdf-lib';
import { _electron, type Page } from 'playwright-core';
import { expect, onTestFinished, vi, type TestContext } from 'vitest';
import { ROOT } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { display, electronBinary, SANDBOX_SWITCHES } from './display.ts';

// These only end a hang: a whole story in a real window is slow on a busy machine.
vi.setConfig({ testTimeout: 300_000 });
const PATIENCE = { timeout: 90_000 };

export const eventually = <Value>(read: () => Value | Promise<Value>) => expect.poll(read, PATIENCE);

/** Runs an Electron application, and fails the test if its page logs an error, as a breach of the CSP does. */
export async function launchElectron(context: TestContext, args: string[], env: Record<string, string> = {}) {
  const app = await _electron.launch({
    executablePath: electronBinary(context),
    args: [...SANDBOX_SWITCHES, ...args],
    chromiumSandbox: true,
    env: { ...process.env, ...(await display(context)), ...env },
  });
  const child = app.process();
  const ended = new Promise((resolve) => child.once('exit', resolve));
  const errors: string[] = [];
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) {
      await app.evaluate(
        ({ dialog }) => void (dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false })),
      );
      await app.close();
    }
    expect(errors).toEqual([]);
  });
  const page = await app.firstWindow();
  page.setDefaultTimeout(PATIENCE.timeout);
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return { app, page, ended };
}

/** A home whose export settings are quick to code. */
export function quickHome(more: object = { dpi: { x: 100, y: 100 } }) {
  const home = scratchFolder();
  const settings = { version: 1, export: { container: 'pdf', coding: 'indexed', ...more } };
  writeFileSync(join(home, 'settings.json'), JSON.stringify(settings));
  return home;
}

/** The real window. Only the system's own dialogs, which no test can click, are stood in for. */
export async function openStudio(context: TestContext, files: string[] = [], home = scratchFolder()) {
  const { app, page, ended } = await launchElectron(context, [ROOT, ...files], { HUEFAX_HOME: home });
  await page.getByRole('button', { name: 'Add files' }).waitFor();
  return {
    app,
    page,
    home,
    ended,
    async addFiles(filePaths: string[]) {
      await app.evaluate(
        ({ dialog }, filePaths) => void (dialog.showOpenDialog = async () => ({ canceled: false, filePaths })),
        filePaths,
      );
      await page.getByRole('button', { name: 'Add files' }).click();
    },
    /** Names this file in the system's Open and Save dialogs to come. */
    chooseFile: (path: string) =>
      app.evaluate(({ dialog }, filePath) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, path),
    async startExport(preset: string, filePath: string) {
      await app.evaluate(
        ({ dialog }, filePath) => void (dialog.showSaveDialog = async () => ({ canceled: false, filePath })),
        filePath,
      );
      if (!(await page.getByRole('dialog').isVisible()))
        await page.getByRole('button', { name: 'Export', exact: true }).click();
      await page.getByRole('radio', { name: new RegExp(`^${preset}`) }).click();
      await page.getByRole('button', { name: 'Export…' }).click();
    },
    /** Presses this button in the message boxes to come. */
    answer: (button: string) =>
      app.evaluate(({ dialog }, button) => {
        globalThis.asked = [];
        dialog.showMessageBox = async (_, { message, buttons }) => {
          globalThis.asked.push(message);
          return { response: buttons.indexOf(button), checkboxChecked: false };
        };
      }, button),
    asked: () => app.evaluate(() => globalThis.asked),
    chooseMenu: (id: string) =>
      app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id),
    closeWindow: () =>
      app.evaluate(({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close())),
  };
}

/** What axe-core rates serious or critical in the window as it stands, in light and in dark. */
export async function seriousViolations(page: Page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const found: string[] = [];
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
    for (const { id, nodes } of violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))) {
      found.push(...nodes.map(({ html, failureSummary }) => `${colorScheme}, ${id}: ${html} ${failureSummary}`));
    }
  }
  return found;
}

/** A page's notes come with its size, and move the sheet up. Wait for this before aiming at a place on it. */
export const measured = (page: Page) => page.locator('footer .totals[aria-busy=false]').waitFor();

export const thumbnails = (page: Page) => page.getByRole('listbox', { name: 'Pages' }).getByRole('option');

/** Where each page came from, as a screen reader is told. */
export const pageNames = (page: Page) =>
  thumbnails(page).evaluateAll((items) => items.map((item) => /^Page \d+: ([^;]*)/.exec(item.ariaLabel)[1]));

export async function dropFiles(page: Page, selector: string, paths: Record<string, string>, clientY = 0) {
  const files = Object.entries(paths).map(([name, path]) => ({ name, bytes: [...readFileSync(path)] }));
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const { name, bytes } of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, files);
  await page.dispatchEvent(selector, 'drop', { dataTransfer, clientY });
}

export const INKS = { red: [200, 20, 20], green: [10, 110, 40], blue: [20, 40, 190] };

/** A4 pages, each with a thick frame of one ink in its top left quarter. */
export async function writeInkPdf(folder: string, name: string, inks: (keyof typeof INKS)[]) {
  const pdf = await PDFDocument.create();
  for (const ink of inks) {
    const [r, g, b] = INKS[ink].map((part) => part / 255);
    pdf
      .addPage([595, 842])
      .drawRectangle({ x: 60, y: 600, width: 150, height: 150, borderWidth: 8, borderColor: rgb(r, g, b) });
  }
  writeFileSync(join(folder, name), await pdf.save());
  return join(folder, name);
}
