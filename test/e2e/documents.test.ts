import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { huefax } from '../support/cli.ts';
import { needs, ROOT, run } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { electronBinary, SANDBOX_SWITCHES } from './display.ts';
import { inkMarks } from './marks.ts';
import { eventually, openStudio, pageNames, quickHome, seriousViolations, thumbnails, writeInkPdf } from './window.ts';

const [RED, GREEN, BLUE] = [1, 2, 3].map((number) => `inks.pdf, page ${number}`);

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

test('work outlives a kill; saved, opened again and converted, it gives the same bytes', async (context) => {
  needs(context, 'mutool', 'qpdf');
  const folder = scratchFolder();
  const locked = join(folder, 'locked.pdf');
  run('qpdf', ['--encrypt', 'sesame', 'owner', '256', '--', await writeInkPdf(folder, 'plain.pdf', ['green']), locked]);
  const inks = await writeInkPdf(folder, 'inks.pdf', ['red', 'green', 'blue']);
  const unlock = async (page: Page) => {
    await page.getByLabel('Password', { exact: true }).fill('sesame');
    await press(page, 'Enter');
  };

  const first = await openStudio(context, [inks, locked], quickHome());
  await unlock(first.page);
  await eventually(() => pageNames(first.page)).toEqual([RED, GREEN, BLUE, 'locked.pdf']);
  await thumbnails(first.page).nth(1).click();
  await press(first.page, 'Delete', 'Control+r', 'Control+r', 'Alt+ArrowUp');
  const arranged = [BLUE, RED, 'locked.pdf'];
  await eventually(() => pageNames(first.page)).toEqual(arranged);
  first.app.process().kill('SIGKILL');
  await first.ended;
  for (const original of [inks, locked]) rmSync(original);

  const studio = await openStudio(context, [], first.home);
  const { page } = studio;
  await eventually(() => page.getByRole('dialog', { name: 'Recover your work?' }).innerText()).toMatch(
    /inks\.pdf\s+3 pages/,
  );
  expect(await seriousViolations(page)).toEqual([]);
  await press(page, 'Enter');
  await page.getByRole('dialog', { name: 'Password needed' }).waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await unlock(page);
  await eventually(() => pageNames(page)).toEqual(arranged);

  const [fromWindow, document] = [join(folder, 'window.pdf'), join(folder, 'Order.huefax')];
  await press(page, 'Control+n');
  await page.getByRole('dialog', { name: 'Save these pages first?' }).waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await studio.chooseFile(join(folder, 'Order'));
  await press(page, 'Enter');
  await page.getByRole('list', { name: 'Recent files' }).waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  expect(readdirSync(join(studio.home, 'autosave'))).toEqual([]);

  await page.getByRole('button', { name: /^Order\.huefax/ }).click();
  await unlock(page);
  await eventually(() => pageNames(page)).toEqual(arranged);
  expect(await page.title()).toBe('Order.huefax – Huefax');
  await page.getByRole('img', { name: 'As it will arrive' }).waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await studio.chooseFile(fromWindow);
  await press(page, 'Control+e');
  await page.getByRole('dialog', { name: 'Export' }).waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByRole('button', { name: 'Export…' }).click();
  await page.getByText('Exported 3 pages').waitFor();
  expect([1, 2, 3].map((number) => inkMarks(fromWindow, number))).toEqual([
    ['blue bottom right'],
    ['red top left'],
    ['green top left'],
  ]);
  const env = { HUEFAX_HOME: scratchFolder(), HUEFAX_PASSWORD: 'sesame' };
  expect(huefax(folder, ['convert', document, '-o', 'command.pdf'], env)).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(folder, 'command.pdf')).equals(readFileSync(fromWindow))).toBe(true);

  await page.getByRole('listbox', { name: 'Pages' }).press('Delete');
  await eventually(() => page.title()).toBe('• Order.huefax – Huefax');
  await studio.answer('Save');
  await studio.closeWindow();
  expect(await studio.ended).toBe(0);
  expect(readdirSync(join(studio.home, 'autosave'))).toEqual([]);
  expect(huefax(folder, ['convert', document, '-o', 'two.pdf', '--json'], env).json().pages).toHaveLength(2);
});

test('a second start hands over its file; a picture is pasted; the pages are printed', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  const studio = await openStudio(context, [], quickHome());
  const { app, page } = studio;
  await writeInkPdf(folder, 'inks.pdf', ['red', 'green']);
  const DISPLAY = await app.evaluate(() => process.env.DISPLAY);
  const second = spawn(electronBinary(context), [...SANDBOX_SWITCHES, ROOT, 'inks.pdf'], {
    cwd: folder,
    env: { ...process.env, DISPLAY, HUEFAX_HOME: studio.home },
    stdio: 'ignore',
    signal: context.signal,
  });
  expect(await once(second, 'exit')).toEqual([0, null]);
  await eventually(() => pageNames(page)).toEqual([RED, GREEN]);
  expect(await app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('recent-0').label)).toMatch(
    /^inks\.pdf/,
  );

  const blue = await writeInkPdf(folder, 'blue.pdf', ['blue']);
  const png = [...run('mutool', ['draw', '-q', '-r', '72', '-F', 'png', '-o', '-', blue])];
  await app.evaluate(
    ({ clipboard, nativeImage }, png) => clipboard.writeImage(nativeImage.createFromBuffer(Buffer.from(png))),
    png,
  );
  await press(page, 'Control+v');
  await eventually(() => pageNames(page)).toEqual([RED, GREEN, 'Pasted picture.png']);

  // No test can answer the system's print dialog, so Chromium prints what it would have been given to a PDF.
  await page.evaluate(() => void (window.print = () => (globalThis.printed = true)));
  await press(page, 'Control+p');
  await eventually(() => page.evaluate(() => globalThis.printed)).toBe(true);
  const printed = join(folder, 'printed.pdf');
  const bytes = await app.evaluate(async ({ BrowserWindow }) => [
    ...(await BrowserWindow.getAllWindows()[0].webContents.printToPDF({ pageSize: 'A4' })),
  ]);
  writeFileSync(printed, Buffer.from(bytes));
  expect(Buffer.from(run('mutool', ['info', printed])).toString()).toContain('Pages: 3');
  expect([1, 2, 3].map((number) => inkMarks(printed, number))).toEqual([
    ['red top left'],
    ['green top left'],
    ['blue top left'],
  ]);
});
