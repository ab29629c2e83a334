import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas } from '@napi-rs/canvas';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { startEsclSimulator } from '../support/escl-simulator.ts';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { openInBrowser } from './browser.ts';
import { inkMarks } from './marks.ts';
import { eventually, INKS, openStudio, pageNames, quickHome, seriousViolations } from './window.ts';

/** A4 at 100 dpi, with a frame of this ink in its top left quarter, or with nothing. */
function sheet(ink?: keyof typeof INKS) {
  const canvas = createCanvas(827, 1169);
  const context = canvas.getContext('2d');
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.strokeStyle = ink ? `rgb(${INKS[ink].join()})` : 'white';
  context.lineWidth = 12;
  context.strokeRect(90, 120, 200, 200);
  return canvas.toBuffer('image/png');
}

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const scans = (...numbers: number[]) => numbers.map((number) => `Scan ${number}.png`);

test('three sheets are scanned through a jam and exported, and the next scan takes one click', async (context) => {
  needs(context, 'mutool');
  const feeder = [sheet('red'), sheet('green'), sheet('blue')];
  const device = await startEsclSimulator({ secure: true, feeder, jamAtSheet: 3 });
  const { app, page, home, chooseFile, chooseMenu } = await openStudio(context, [], quickHome());
  expect(await app.evaluate(() => process.env.HUEFAX_NO_DISCOVERY)).toBe('1');

  await button(page, 'Scan pages').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('radio', { name: /^Demo scanner/, checked: true }).waitFor();
  await dialog.getByLabel('Address of a network scanner').fill(device.url);
  await page.keyboard.press('Enter');
  await button(page, 'Trust and add').click();
  await dialog.getByRole('radio', { name: /^Simulated Scanner/, checked: true }).waitFor();
  const choices = (label: string) => dialog.getByLabel(label).getByRole('option').allTextContents();
  await eventually(() => choices('Resolution')).toEqual([100, 200, 300, 600].map((dpi) => `${dpi} dpi`));
  expect(await choices('Paper size')).not.toContain('Legal');
  await dialog.getByLabel('Scan from').selectOption('feeder');
  expect(await choices('Paper size')).toContain('Legal');
  await dialog.getByLabel('Resolution').selectOption('100');
  await dialog.getByLabel('Paper size').selectOption('a4');
  await dialog.getByLabel('Save as').fill('Orders');
  expect(await seriousViolations(page)).toEqual([]);
  await page.keyboard.press('Enter');

  await page.getByRole('dialog', { name: 'The paper has jammed' }).getByText('from sheet 3').waitFor();
  expect(await pageNames(page)).toEqual(scans(1, 2));
  expect(await seriousViolations(page)).toEqual([]);
  device.clearJam();
  await page.keyboard.press('Enter');
  await page.getByText('3 pages scanned').waitFor();

  const path = join(scratchFolder(), 'orders.pdf');
  await chooseFile(path);
  await button(page, 'Export').click();
  await button(page, 'Export…').click();
  await eventually(() => existsSync(path)).toBe(true);
  expect([1, 2, 3].flatMap((number) => inkMarks(path, number))).toEqual([
    'red top left',
    'green top left',
    'blue top left',
  ]);

  await dialog.waitFor({ state: 'detached' });
  Object.assign(device, { feeder: [sheet('red'), sheet('blue')], holdAtSheet: 5 });
  await button(page, 'Scan').click();
  await page.getByText('Scanning page 2…').waitFor();
  await chooseMenu('stopScan');
  await button(page, 'Stop here').click();
  expect(await pageNames(page)).toEqual(scans(1, 2, 3, 4));
  const { profiles } = JSON.parse(readFileSync(join(home, 'scanners.json'), 'utf8'));
  expect(profiles).toMatchObject([{ name: 'Orders', source: 'feeder', dpi: 100 }]);
});

test('in a browser, both sides are scanned by hand, and a blank back goes only when the person agrees', async (context) => {
  const device = await startEsclSimulator({ feeder: [sheet('red'), sheet('blue')] });
  const home = quickHome();
  const scanner = { id: `escl:${device.url}`, name: 'Front office' };
  const profile = { scanner, source: 'manual', mode: 'colour', dpi: 100, size: 'a4', clean: false, turnBacks: false };
  writeFileSync(
    join(home, 'scanners.json'),
    JSON.stringify({ version: 1, added: [], trusted: [], profiles: [profile] }),
  );
  const { page } = await openInBrowser(context, home, [], home);
  page.on('dialog', () => undefined);

  await page.locator('button[title*="Front office"]').click();
  await page.getByRole('dialog', { name: 'Now turn the stack over' }).waitFor();
  device.feeder = [sheet(), sheet('green')];
  await page.keyboard.press('Enter');
  await page.getByLabel('The backs are upside down').check();
  expect(await seriousViolations(page)).toEqual([]);
  await button(page, 'Put in order').click();
  await page.getByRole('dialog', { name: 'Remove the blank pages?' }).getByLabel('Page 4').waitFor();
  expect(await pageNames(page)).toEqual(scans(1, 4, 2, 3));
  await button(page, 'Remove 1 page').click();
  await eventually(() => pageNames(page)).toEqual(scans(1, 4, 2));
  await eventually(() => JSON.parse(readFileSync(join(home, 'scanners.json'), 'utf8')).profiles[0].turnBacks).toBe(
    true,
  );
});
