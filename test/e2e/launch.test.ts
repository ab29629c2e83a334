import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hexOf } from '../main/colour/form.ts';
import { pngOf } from '../main/compose/support.ts';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { openInBrowser, startCommand } from './browser.ts';
import { display, electronBinary } from './display.ts';
import { inkMarks } from './marks.ts';
import { eventually, INKS, pageNames, thumbnails, writeInkPdf } from './window.ts';

test.runIf(process.platform === 'linux').for([
  ['There is no display', '', undefined],
  ['ELECTRON_OVERRIDE_DIST_PATH holds no Electron', ':77', undefined],
  [
    'Electron did not start (its sandbox helper lacks the rights it needs)',
    ':77',
    'The SUID sandbox helper binary was found',
  ],
])('one line says "%s", and the studio is served', async ([reason, DISPLAY, lastWords]) => {
  const runtime = scratchFolder();
  if (lastWords)
    writeFileSync(join(runtime, 'electron'), `#!/bin/sh\necho '${lastWords}' >&2\nexit 133\n`, { mode: 0o755 });
  const command = startCommand([], { DISPLAY, WAYLAND_DISPLAY: '', ELECTRON_OVERRIDE_DIST_PATH: runtime });
  const url = await command.url();
  expect(await (await fetch(url)).text()).toContain('<title>Huefax</title>');
  await command.interrupt();
  expect(command.output()).toBe(`${reason}, so the studio is at ${url} (Ctrl-C ends it)\n`);
});

test.runIf(process.platform === 'linux')(
  'the command opens its files in the window, and Ctrl-C ends it',
  async (context) => {
    const runtime = join(electronBinary(context), '..');
    const file = await writeInkPdf(scratchFolder(), 'inks.pdf', ['red']);
    const command = startCommand([file], { ...(await display(context)), ELECTRON_OVERRIDE_DIST_PATH: runtime });
    const work = join(command.home, 'work');
    await eventually(() => (existsSync(work) ? readdirSync(work, { recursive: true }).join() : '')).toContain('.pdf');
    await command.interrupt();
    expect(command.output()).toBe('');
  },
);

test('in a browser, files come by upload and exports, palettes and documents go by download', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  const { page } = await openInBrowser(context, folder, [await writeInkPdf(folder, 'Prüfung.pdf', ['red'])]);
  await eventually(() => pageNames(page)).toEqual(['Prüfung.pdf']);

  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Add files' }).click();
  await (await chooser).setFiles(await writeInkPdf(folder, 'upload.pdf', ['blue']));
  await eventually(() => pageNames(page)).toEqual(['Prüfung.pdf', 'upload.pdf']);
  await page.getByRole('button', { name: 'Rotate right' }).dblclick();
  await page.getByRole('img', { name: 'As it will arrive' }).waitFor();
  await page.keyboard.press('Control+e');
  await page.getByRole('button', { name: 'Download' }).click();
  const download = join(folder, 'Prüfung fax.pdf');
  await eventually(() => existsSync(download) && [inkMarks(download, 1), inkMarks(download, 2)]).toEqual([
    ['red top left'],
    ['blue bottom right'],
  ]);

  await thumbnails(page).first().click();
  await page.getByRole('list', { name: 'Palette' }).getByRole('button', { name: /^Red/ }).click();
  await page.getByLabel('Hex').fill(hexOf(INKS.green));
  await page.keyboard.press('Enter');
  await page.getByText('was red').waitFor();
  await page.getByRole('button', { name: 'Save .gpl' }).click();
  await eventually(() => readdirSync(folder)).toContain('Prüfung.gpl');
  await thumbnails(page).last().click();
  const picture = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Picture', exact: true }).click();
  await (
    await picture
  ).setFiles({ name: 'logo.png', mimeType: '', buffer: Buffer.from(pngOf(100, 100, () => INKS.red)) });
  await page.getByLabel('Make white transparent').waitFor();
  rmSync(download);
  await page.keyboard.press('Control+e');
  await page.getByRole('button', { name: 'Download' }).click();
  await eventually(() => existsSync(download) && [inkMarks(download, 1), inkMarks(download, 2)]).toEqual([
    ['green top left'],
    ['red spread', 'blue bottom right'],
  ]);

  await page.reload();
  await eventually(() => pageNames(page)).toEqual(['Prüfung.pdf', 'upload.pdf']);

  await page.keyboard.press('Control+s');
  await eventually(() => existsSync(join(folder, 'Prüfung.huefax'))).toBe(true);
  await page.keyboard.press('Delete');
  await eventually(() => pageNames(page)).toEqual(['upload.pdf']);
  await page.locator('input[type=file][multiple]').setInputFiles(join(folder, 'Prüfung.huefax'));
  await page.getByRole('button', { name: 'Don’t save' }).click();
  await eventually(() => pageNames(page)).toEqual(['Prüfung.pdf', 'upload.pdf']);
});
