import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { srgbToLab } from '../../codec/colour/lab.ts';
import { findReader } from '../../codec/formats/readers.ts';
import { apart } from '../../codec/page/planes.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import { BAND, BLACK, BLUE, FIRST_WORD, FORM, GREEN, hexOf, OTHER_WORDS, pixelsIn } from '../main/colour/form.ts';
import { RED, reddish, shareNear, STAMP, writeForm, YELLOW } from '../main/colour/form.ts';
import { openFiles, SMALL } from '../main/colour/session.ts';
import { needs } from '../support/outside.ts';
import { sha256 } from '../support/pictures.ts';
import { scratchFolder } from '../support/scratch.ts';
import { chooseCoding, exporter } from './exporting.ts';
import { renderPdfPage } from './marks.ts';
import { eventually, measured, openStudio, pageNames, quickHome, seriousViolations } from './window.ts';

const WHITE = [255, 255, 255];

function controls(page: Page) {
  const list = page.getByRole('list', { name: 'Palette' });
  return {
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    swatch: (name: RegExp) => list.getByRole('button', { name }).first(),
    listed: () => list.innerText(),
  };
}

const rasterIn = async (path: string) => {
  const data = readFileSync(path);
  return (await (await findReader(data).read(data)).pages[0].decode()).raster;
};

test('inks are typed, split, merged, locked and loaded, for two pages at once', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  const forms = [await writeForm(folder), await writeForm(folder, 'other.pdf', [198, 34, 44])];
  const studio = await openStudio(context, forms, quickHome(SMALL));
  const { page } = studio;
  const { button, swatch, listed } = controls(page);
  const exported = exporter(studio);
  const sheets = async () => {
    const path = await exported();
    return [1, 2].map((number) => renderPdfPage(path, number, 200)).map((sheet) => (box) => pixelsIn(sheet, box));
  };

  await swatch(/^Black/).click();
  await button('Split').click();
  await eventually(() => page.evaluate(() => document.activeElement.ariaPressed)).toBe('true');
  await button('Reset palette').click();

  await swatch(/^Red/).click();
  await button('Lock').click();
  await page.getByRole('img', { name: 'locked' }).waitFor();
  // As Photoshop writes it: 256 entries, then how many of them count, and no transparent one.
  const table = Buffer.concat([Buffer.from([WHITE, GREEN, YELLOW].flat())], 772);
  table.writeUInt32BE(0x0003ffff, 768);
  await page.locator('input[accept=".gpl,.act"]').setInputFiles({ name: 'three.act', mimeType: '', buffer: table });
  await eventually(listed).toContain('Green');
  await studio.chooseFile(join(folder, 'saved.act'));
  await button('Save .act').click();
  await page.getByText('Saved 4 colours').waitFor();
  expect([...readFileSync(join(folder, 'saved.act')).subarray(0, 3)]).toEqual(WHITE);
  const [loaded, untouched] = await sheets();
  expect(shareNear(loaded(FIRST_WORD), GREEN)).toBeGreaterThan(0.1);
  expect(shareNear(loaded(STAMP), RED)).toBeGreaterThan(0.15);
  expect(shareNear(untouched(FIRST_WORD), BLACK)).toBeGreaterThan(0.1);

  await button('Reset palette').click();
  await eventually(listed).toContain('Black');
  await page.getByLabel('Palette for').selectOption('document');
  await swatch(/^Red/).click();
  // BLUE, under D50.
  for (const [axis, value] of Object.entries({ 'L*': 31, 'a*': 31, 'b*': -78 })) {
    await page.getByLabel(axis, { exact: true }).fill(String(value));
    await page.keyboard.press('Enter');
  }
  await eventually(listed).toMatch(/Blue\s+was red/);
  await swatch(/yellow/i).click();
  await page.getByLabel('The colour to merge into').selectOption({ label: 'Blue' });
  await button('Merge into').click();
  await eventually(listed).toContain('merged');
  for (const sheet of await sheets()) {
    expect([shareNear(sheet(STAMP), BLUE) > 0.15, reddish(sheet(STAMP))]).toEqual([true, 0]);
    expect(shareNear(sheet(BAND), BLUE)).toBe(1);
  }

  await button('Restore').click();
  await page.getByRole('combobox', { name: 'Black & white' }).selectOption('pattern');
  await eventually(listed).toContain('prints as a pattern');
  await swatch(/^Blue/).click();
  await page.getByRole('combobox', { name: 'Black & white' }).selectOption('dropped');
  await eventually(listed).toContain('does not print');
  await chooseCoding(page, { Coding: 'MMR' });
  const [mono] = await sheets();
  expect(shareNear(mono(STAMP), WHITE)).toBe(1);
  expect(shareNear(mono(BAND), WHITE)).toBeGreaterThan(0.3);
  expect(shareNear(mono(BAND), WHITE)).toBeLessThan(0.97);
});

test('a T.43 file keeps its indices, and a tagged file its mask, when their colours are changed', async (context) => {
  const form = await openFiles(await writeForm(scratchFolder()));
  const palettised = await form.write({ container: 'tiff', coding: 't43', ...SMALL });
  const tagged = await form.write({ container: 'tiff', coding: 'tags', ...SMALL });
  const home = quickHome({ container: 'tiff', coding: 't43', paper: 'keep' });
  const studio = await openStudio(context, [palettised.path], home);
  const { page } = studio;
  const { button, swatch, listed } = controls(page);
  const exported = exporter(studio);

  await page.getByRole('heading', { name: "The file's own colours" }).waitFor();
  await swatch(/^Red/).click();
  await page.getByLabel('Hex').fill(hexOf(GREEN));
  await page.keyboard.press('Enter');
  await eventually(listed).toContain('was red');
  await page.getByLabel('T.43 table').selectOption('12');
  const repainted = await rasterIn(await exported('tif'));
  expect(sha256(repainted.data)).toBe(sha256(palettised.raster.data));
  expect(shareNear(pixelsIn(toRgb(repainted), STAMP), GREEN, 3)).toBeGreaterThan(0.15);
  // The steps of an 8-bit table are 0.39 in L*, and more in a* and b*.
  expect(Math.min(...repainted.palette.map((entry) => apart(entry, srgbToLab(GREEN))))).toBeLessThan(0.05);

  await studio.chooseMenu('remove');
  await studio.addFiles([tagged.path]);
  await eventually(() => pageNames(page)).toEqual(['out-2.tif']);
  await chooseCoding(page, { Coding: 'Colour tags' });
  await page.getByRole('tab', { name: 'Tags' }).click();
  await page.getByRole('heading', { name: "The file's own tags" }).waitFor();
  const surface = page.getByRole('application');
  const selected = (count: string) => page.getByRole('heading', { name: `${count} selected` }).waitFor();
  async function at(x: number, y: number) {
    await measured(page);
    const scale = ((await surface.boundingBox()).width / tagged.raster.width) * (200 / 72);
    const margin = (tagged.raster.width * (72 / 200) - FORM.width) / 2;
    return { position: { x: (margin + x) * scale, y: y * scale } };
  }
  // The "e" of "due", of which the line has four.
  await surface.click(await at(125, 32));
  await selected('1 symbol');
  await button('Same shape').click();
  await selected('4 symbols');
  await button('Same ink').click();
  await selected('29 symbols');
  await surface.dblclick(await at(39, 32));
  await selected('5 symbols');
  await page.getByRole('region', { name: 'Tags' }).getByLabel('Hex').fill(hexOf(GREEN));
  await page.keyboard.press('Enter');
  await eventually(() => page.getByRole('list', { name: 'Tags' }).innerText()).toContain('Green');
  const retagged = await rasterIn(await exported('tif'));
  const inked = (raster) =>
    sha256(
      raster.overlays.reduce(
        (all, { mask }) => all.map((byte, at) => byte | mask.data[at]),
        new Uint8Array(raster.overlays[0].mask.data.length),
      ),
    );
  expect(inked(retagged)).toBe(inked(tagged.raster));
  expect(shareNear(pixelsIn(toRgb(retagged), FIRST_WORD), GREEN)).toBeGreaterThan(0.12);
  expect(shareNear(pixelsIn(toRgb(retagged), OTHER_WORDS), GREEN)).toBe(0);

  const { position: from } = await at(STAMP.left, STAMP.top);
  await surface.dragTo(surface, {
    sourcePosition: from,
    targetPosition: (await at(STAMP.right, STAMP.bottom)).position,
  });
  await button('Mark as picture').click();
  await button('Clear 1 region').waitFor();
  await eventually(() => page.getByRole('list', { name: 'Tags' }).innerText()).not.toContain('Red');
  expect(await seriousViolations(page)).toEqual([]);
});
