import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { BAND, BLACK, BLUE, FIRST_WORD, FORM, GREEN, hexOf, OTHER_WORDS, pixelsIn } from '../main/colour/form.ts';
import { RED, reddish, shareNear, STAMP, writeForm } from '../main/colour/form.ts';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { exporter } from './exporting.ts';
import { renderPdfPage } from './marks.ts';
import { eventually, measured, openStudio, seriousViolations } from './window.ts';

/** Presses Tab, or Shift+Tab, until the control with this name has the focus. */
async function tabTo(page: Page, name: RegExp, keys = 'Tab') {
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press(keys);
    if (name.test(await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent)))
      return;
  }
  throw new Error(`${keys} never reaches ${name}`);
}

async function typeColour(page: Page, colour: number[]) {
  await tabTo(page, /^Hex$/);
  await page.keyboard.type(hexOf(colour));
  await page.keyboard.press('Enter');
}

test('a red stamp is made blue and a word is retagged, by keyboard and by pointer', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  // The default colour PDF, but on no more paper than the small form needs.
  const home = scratchFolder();
  const settings = { container: 'pdf', coding: 'auto', paper: 'keep', dpi: { x: 200, y: 200 } };
  writeFileSync(join(home, 'settings.json'), JSON.stringify({ version: 1, export: settings }));
  const studio = await openStudio(context, [await writeForm(folder)], home);
  const { page } = studio;
  const palette = page.getByRole('list', { name: 'Palette' });
  const tags = page.getByRole('list', { name: 'Tags' });
  const exportFile = exporter(studio);
  async function exported() {
    const picture = renderPdfPage(await exportFile(), 1, 200);
    return (box) => pixelsIn(picture, box);
  }

  await page.getByRole('tab', { name: 'Palette' }).waitFor();
  await page.keyboard.press('6');
  await palette.waitFor();
  await page.keyboard.press('6');
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await eventually(focused).toContain('Paper');
  for (let presses = 0; presses < 4 && !(await focused()).includes('Red'); presses++)
    await page.keyboard.press('ArrowDown');
  await page.locator('canvas[data-shows=lit]').waitFor();
  await typeColour(page, BLUE);
  await eventually(() => palette.innerText()).toMatch(/Blue\s+was red/);
  expect(await seriousViolations(page)).toEqual([]);

  await tabTo(page, /^\s*Paper|was red/, 'Shift+Tab');
  await page.keyboard.press('5');
  await eventually(() => tags.innerText()).toContain('Blue');
  await tabTo(page, /^Symbols/, 'Shift+Tab');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Enter');
  await typeColour(page, GREEN);
  await eventually(() => page.getByRole('list', { name: 'T.45 runs' }).textContent()).toContain('Green');
  expect(await seriousViolations(page)).toEqual([]);

  const byKeys = await exported();
  expect([shareNear(byKeys(STAMP), BLUE) > 0.15, reddish(byKeys(STAMP))]).toEqual([true, 0]);
  expect([shareNear(byKeys(FIRST_WORD), GREEN) > 0.12, shareNear(byKeys(FIRST_WORD), BLACK)]).toEqual([true, 0]);
  expect([shareNear(byKeys(OTHER_WORDS), BLACK) > 0.1, shareNear(byKeys(OTHER_WORDS), GREEN)]).toEqual([true, 0]);

  await studio.chooseMenu('undo');
  await studio.chooseMenu('undo');
  await eventually(() => tags.innerText()).toContain('Red');
  await measured(page);
  const sheet = await page.getByRole('application').boundingBox();
  const at = (x: number, y: number) =>
    [sheet.x + (sheet.width * x) / FORM.width, sheet.y + (sheet.height * y) / FORM.height] as const;
  await page.mouse.move(...at(OTHER_WORDS.left, OTHER_WORDS.top));
  await page.mouse.down();
  await page.mouse.move(...at(OTHER_WORDS.right, OTHER_WORDS.bottom));
  await page.mouse.up();
  await page.getByRole('region', { name: 'Tags' }).getByLabel('Hex').fill(hexOf(GREEN));
  await page.keyboard.press('Enter');
  await eventually(() => tags.innerText()).toContain('Green');
  await page.getByRole('button', { name: 'Pick an ink' }).click();
  const picker = page.getByRole('button', { name: /^Pick an ink\. / });
  await measured(page);
  const { width } = await picker.boundingBox();
  await picker.click({ position: { x: (width * 75) / FORM.width, y: (width * 75) / FORM.width } });
  await page.getByRole('heading', { name: /^Edit .*yellow/ }).waitFor();
  await page.getByRole('button', { name: 'Drop to paper' }).click();
  await eventually(() => palette.innerText()).toContain('dropped');

  const byPointer = await exported();
  expect(shareNear(byPointer(OTHER_WORDS), GREEN)).toBeGreaterThan(0.1);
  expect(shareNear(byPointer(FIRST_WORD), GREEN)).toBe(0);
  expect(shareNear(byPointer(STAMP), RED)).toBeGreaterThan(0.15);
  expect(shareNear(byPointer(BAND), [255, 255, 255], 6)).toBe(1);

  writeFileSync(
    join(folder, 'two.gpl'),
    'GIMP Palette\r\nName: Two\r\n#\r\n255 255 255\tWhite\r\n 20  60 200\tBlue\r\n',
  );
  await page.locator('input[accept=".gpl,.act"]').setInputFiles(join(folder, 'two.gpl'));
  await eventually(() => palette.innerText()).not.toContain('Red');
  await studio.chooseFile(join(folder, 'saved.gpl'));
  await page.getByRole('button', { name: 'Save .gpl' }).click();
  await page.getByText('Saved 2 colours').waitFor();
  expect(readFileSync(join(folder, 'saved.gpl'), 'utf8')).toMatch(/#\n255 255 255\tPaper\n 20 {2}60 200\tBlue\n$/);

  await page.getByRole('tab', { name: 'Layers' }).click();
  await eventually(() => page.getByRole('list', { name: 'Layers' }).innerText()).toMatch(/Mask\s+JBIG2 · \d/);
  await studio.chooseMenu('compareCodings');
  await page.getByText(/^Chosen because/).waitFor();
  await page.getByRole('list', { name: 'Codings' }).getByRole('button', { name: /^MMR/ }).waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await page
    .getByRole('list', { name: 'Codings' })
    .getByRole('button', { name: /^JBIG2/ })
    .click();
  await page.getByLabel('Symbols').selectOption({ label: 'Lossy (changes pixels)' });
  await page.getByRole('button', { name: 'Show changed pixels' }).click();
  await page.getByRole('img', { name: 'The pixels that lossy symbols changed' }).waitFor();
});
