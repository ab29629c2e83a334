import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodePng } from '../../codec/formats/png.ts';
import { scan } from '../main/clean/sheets.ts';
import { scratchFolder } from '../support/scratch.ts';
import { eventually, openStudio, pageNames, quickHome, seriousViolations, thumbnails } from './window.ts';

test('pages are cleaned up in one step, and blank ones go only when the person agrees', async (context) => {
  const folder = scratchFolder();
  const onLid = { lid: () => [20, 20, 22], bed: { width: 110, height: 135 }, degrees: 4 };
  const scans = { 'front.png': scan(onLid), 'back.png': scan({ ...onLid, art: [] }) };
  for (const [name, picture] of Object.entries(scans)) writeFileSync(join(folder, name), await encodePng(picture, 1));
  const files = Object.keys(scans).map((name) => join(folder, name));
  const { page, chooseMenu } = await openStudio(context, files, quickHome());
  const part = (name: string) => page.getByRole('checkbox', { name });
  const marked = () => page.getByRole('option', { name: /; Blank/ }).count();

  await eventually(() => thumbnails(page).count()).toBe(2);
  await page.getByRole('tab', { name: 'Page', exact: true }).click();
  await thumbnails(page).first().click();
  await chooseMenu('selectAll');
  await page.getByRole('button', { name: 'Clean up', exact: true }).click();
  await eventually(marked).toBe(1);
  await page.getByText('2 pages were cropped to their sheets.').waitFor();

  await thumbnails(page).first().click();
  await part('Straighten 4°').click();
  await eventually(() => part('Straighten').isChecked()).toBe(false);
  await part('Straighten').click();
  await eventually(() => part('Straighten 4°').isChecked()).toBe(true);

  await page.getByRole('button', { name: 'Remove blanks…' }).click();
  await part('Page 2').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByRole('button', { name: 'Cancel' }).click();
  expect(await pageNames(page)).toEqual(['front.png', 'back.png']);
  await page.getByRole('button', { name: 'Remove blanks…' }).click();
  await page.getByRole('button', { name: 'Remove 1 page' }).click();
  await eventually(() => pageNames(page)).toEqual(['front.png']);

  for (let step = 0; step < 4; step++) await chooseMenu('undo');
  await eventually(() => part('Whiten the paper').isChecked()).toBe(false);
  expect([await thumbnails(page).count(), await marked()]).toEqual([2, 0]);
});
