import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { BLACK, BLUE, find, pixelAt, pngOf, RED, WHITE } from '../main/compose/support.ts';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { chooseCoding, exporter } from './exporting.ts';
import { renderPdfPage } from './marks.ts';
import { eventually, openStudio, pageNames, quickHome, thumbnails, writeInkPdf } from './window.ts';

const DPI = { x: 100, y: 100 };
const PENCIL = [190, 190, 190];

/** Four inches by three: a blue left half, and on the right a red square and a pencil line. */
function card(x: number, y: number) {
  if (x < 200) return BLUE;
  if (x >= 300 && x < 350 && y >= 50 && y < 100) return RED;
  return x >= 250 && x < 350 && y >= 200 && y < 204 ? PENCIL : WHITE;
}

/** A white disc on nothing. */
function logo() {
  const alphaAt = (at: number) => (Math.hypot((at % 100) - 50, at / 100 - 50) < 40 ? 255 : 0);
  const data = Uint8Array.from({ length: 100 * 100 * 4 }, (_, at) => (at % 4 === 3 ? alphaAt(at >> 2) : 255));
  return encode({ width: 100, height: 100, data });
}

test('pages are duplicated, cropped and corrected by keyboard, put on paper, and adjusted', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  writeFileSync(join(folder, 'card.png'), pngOf(400, 300, card, DPI));
  writeFileSync(join(folder, 'logo.png'), logo());
  const studio = await openStudio(context, [join(folder, 'card.png')], quickHome({ dpi: DPI, paper: 'keep' }));
  const { page } = studio;
  const exported = exporter(studio);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel);
  const lastStep = (label: RegExp) =>
    eventually(() => page.getByRole('button', { name: /^Undo/ }).getAttribute('title')).toMatch(label);
  async function press(key: string, times = 1) {
    for (let count = 0; count < times; count++) await page.keyboard.press(key);
  }

  await page.getByRole('tab', { name: 'Page', exact: true }).click();
  for (const count of [2, 3, 4]) {
    await button('Duplicate').click();
    await eventually(() => pageNames(page)).toHaveLength(count);
  }
  await thumbnails(page).last().click();
  await button('Blank page').click();
  await eventually(() => pageNames(page)).toEqual([...Array(4).fill('card.png'), 'Blank page']);

  // A step is 2.5 mm, or nearly ten pixels.
  await thumbnails(page).nth(0).click();
  await press('k');
  await eventually(focused).toBe('Part to keep');
  await press('Shift+ArrowLeft', 20);
  await press('Shift+ArrowUp', 10);
  await press('ArrowRight', 20);
  await press('Enter');
  await lastStep(/crop/);

  await thumbnails(page).nth(1).click();
  await press('Shift+K');
  await eventually(focused).toMatch(/^Top left/);
  await press('ArrowRight', 22);
  await press('Tab', 3);
  await press('ArrowRight', 22);
  await press('Enter');
  await lastStep(/correct/);

  await thumbnails(page).nth(2).click();
  await page.getByLabel('Paper', { exact: true }).selectOption({ label: 'A4' });
  await page.getByLabel('Margins').selectOption('25');
  await page.getByLabel('Brightness').fill('-60');
  await lastStep(/brightness/);

  await thumbnails(page).nth(3).click();
  await studio.chooseFile(join(folder, 'logo.png'));
  await press('i');
  await eventually(focused).toBe('Picture');
  await press('ArrowLeft', 10);
  await lastStep(/change picture/);

  const path = await exported();
  const [cropped, corrected, onPaper, marked, blank] = [1, 2, 3, 4, 5].map((at) => renderPdfPage(path, at, 100));
  expect([cropped.width, cropped.height, find(cropped, RED).left]).toEqual(
    [203, 202, 103].map((at) => expect.closeTo(at, -0.6)),
  );
  expect([find(corrected, BLUE).count, find(corrected, RED).count > 2000]).toEqual([0, true]);
  // A4 goes on the fax sheet, which is a little wider.
  expect([onPaper.width, onPaper.height].sort((a, b) => a - b)).toEqual(
    [864, 1170].map((at) => expect.closeTo(at, -0.6)),
  );
  expect(Math.min(...pixelAt(onPaper, 90, 90))).toBeGreaterThan(250);
  expect(find(onPaper, PENCIL, 12).count).toBeLessThan(find(onPaper, [150, 150, 150], 25).count);
  // In the disc, and in a corner of the picture.
  expect([pixelAt(marked, 66, 150), pixelAt(marked, 58, 108)]).toEqual([
    WHITE,
    BLUE.map((part) => expect.closeTo(part, -1)),
  ]);
  expect(find(blank, WHITE).count).toBe(blank.width * blank.height);

  await chooseCoding(page, { Coding: 'MMR' });
  await page.getByRole('tab', { name: 'Page', exact: true }).click();
  const pencilAt = async (threshold: string) => {
    await page.getByRole('slider', { name: 'Threshold' }).fill(threshold);
    await page.getByText(`${threshold} %`, { exact: true }).waitFor();
    return pixelAt(renderPdfPage(await exported(), 4, 100), 300, 202);
  };
  expect([await pencilAt('90'), await pencilAt('50')]).toEqual([BLACK, WHITE]);
});

test('a long list has items only near the view, and can still be scrolled, walked and dropped on', async (context) => {
  const folder = scratchFolder();
  const long = await writeInkPdf(folder, 'long.pdf', Array(300).fill('blue'));
  const { page } = await openStudio(context, [long], quickHome());
  const list = page.getByRole('listbox', { name: 'Pages' });
  const item = (number: number) => list.locator(`[aria-posinset="${number}"]`);
  async function isInView(number: number) {
    const [box, frame] = [await item(number).boundingBox(), await list.boundingBox()];
    return box.y >= frame.y && box.y + box.height <= frame.y + frame.height;
  }
  await item(1).locator('img').waitFor();
  expect(await item(1).getAttribute('aria-setsize')).toBe('300');
  expect(await thumbnails(page).count()).toBeLessThan(50);
  expect(await thumbnails(page).locator('img').count()).toBeLessThan(20);

  await list.evaluate((element) => (element.scrollTop = element.scrollHeight));
  await item(300).locator('img').waitFor();
  expect([await isInView(300), await item(1).locator('img').count(), await item(2).count()]).toEqual([true, 0, 0]);
  expect(await list.getAttribute('aria-activedescendant')).toBe(await item(1).getAttribute('id'));

  await item(300).dragTo(item(299), { targetPosition: { x: 40, y: 10 } });
  await eventually(async () => (await pageNames(page)).slice(-2)).toEqual(['long.pdf, page 300', 'long.pdf, page 299']);

  await list.press('Home');
  await eventually(() => isInView(1)).toBe(true);
  await list.press('Shift+End');
  const heightOfLast = async () => (await item(300).boundingBox()).height;
  const upright = await heightOfLast();
  await list.press('Control+r');
  await eventually(heightOfLast).toBeLessThan(upright - 10);
  await list.press('Control+z');
  await eventually(heightOfLast).toBeCloseTo(upright, 0);
  expect(await isInView(300)).toBe(true);
});
