import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { PDFDocument, StandardFonts } from 'pdf-lib';
import { expect, test } from 'vitest';
import { BLACK, BLUE, find } from '../main/compose/support.ts';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { renderPdfPage } from './marks.ts';
import { eventually, measured, openStudio, pageNames, quickHome, seriousViolations, writeInkPdf } from './window.ts';

/** In fractions of the form. */
const SECRET = { left: 0.42, top: 0.29, right: 0.58, bottom: 0.31 };
const SIGNATURE_SPOT = [0.5, 0.8];

async function writeForm(folder) {
  const pdf = await PDFDocument.create();
  const [page, font] = [pdf.addPage([595, 842]), await pdf.embedFont(StandardFonts.Helvetica)];
  page.drawText('Claim form', { x: 70, y: 760, size: 22, font });
  page.drawText('Account', { x: 70, y: 584, size: 14, font });
  page.drawText('12-34 567890', { x: 255, y: 584, size: 14, font });
  page.drawText('Signed', { x: 70, y: 160, size: 14, font });
  writeFileSync(join(folder, 'form.pdf'), await pdf.save());
  return join(folder, 'form.pdf');
}

/** The automatic coding, at a resolution that makes it quick. */
const autoHome = () => quickHome({ coding: 'auto', dpi: { x: 100, y: 100 } });

/** Where the form lies on a sheet that MuPDF drew at 100 dpi, which may be a little wider. */
const formOn = (sheet) => ({ margin: (sheet.width - 827) / 2, width: 827, height: 1169 });

function expectRedacted(sheet) {
  const { margin, width, height } = formOn(sheet);
  const [left, top] = [Math.round(margin + SECRET.left * width), Math.round(SECRET.top * height)];
  const under = {
    ...sheet,
    width: Math.round((SECRET.right - SECRET.left) * width),
    height: Math.round((SECRET.bottom - SECRET.top) * height),
    data: sheet.data.subarray(top * sheet.stride + left * 3),
  };
  expect(find(under, BLACK, 40).count).toBe(under.width * under.height);
  expect(find(sheet, BLACK, 60).top).toBeLessThan(100);
}

function expectSignedAndRedacted(path) {
  const sheet = renderPdfPage(path, 1, 100);
  const { margin, width, height } = formOn(sheet);
  expectRedacted(sheet);
  const ink = find(sheet, BLUE, 50);
  expect(ink.count).toBeGreaterThan(150);
  expect(((ink.left + ink.right) / 2 - margin) / width).toBeCloseTo(SIGNATURE_SPOT[0], 1);
  expect((ink.top + ink.bottom) / 2 / height).toBeCloseTo(SIGNATURE_SPOT[1], 1);
  expect(ink.bottom - ink.top).toBeLessThan(90);
}

async function dragOver(page, element, points) {
  await measured(page);
  const { x, y, width, height } = await element.boundingBox();
  for (const [at, [across, down]] of points.entries()) {
    await page.mouse.move(x + across * width, y + down * height, { steps: 3 });
    if (at === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

test('a form is signed and redacted with the mouse, and the redaction is made permanent', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  const form = await writeForm(folder);
  const { page, home, chooseFile } = await openStudio(context, [form], autoHome());
  const button = (name) => page.getByRole('button', { name, exact: true });
  const sheet = page.getByRole('img', { name: 'Original' });

  await button('Sign').click();
  const scribble = [0.1, 0.3, 0.5, 0.7, 0.9].map((across, at) => [across, at % 2 ? 0.2 : 0.8]);
  await dragOver(page, page.getByRole('img', { name: /^Pad/ }), scribble);
  expect(await seriousViolations(page)).toEqual([]);
  await button('Place').click();
  await page.getByRole('button', { name: /^Put it/ }).click({ position: { x: 100, y: 100 } });
  const [placed, paper] = [await button('Signature').boundingBox(), await sheet.boundingBox()];
  const middle = [(placed.x + placed.width / 2 - paper.x) / paper.width, 100 / paper.height];
  await dragOver(page, sheet, [middle, SIGNATURE_SPOT]);

  await button('Redact').click();
  await dragOver(page, sheet, [
    [SECRET.left - 0.02, SECRET.top - 0.01],
    [SECRET.right + 0.02, SECRET.bottom + 0.01],
  ]);
  await page.getByText('The .huefax document still holds what is under the boxes.').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await chooseFile(join(folder, 'signed.pdf'));
  await button('Export').click();
  await button('Export…').click();
  await eventually(() => existsSync(join(folder, 'signed.pdf'))).toBe(true);
  expectSignedAndRedacted(join(folder, 'signed.pdf'));

  const copies = () =>
    filesUnder(home).filter((path) => path.endsWith('.pdf') && readFileSync(path).equals(readFileSync(form)));
  expect(copies()).not.toEqual([]);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await button('Make permanent…').click();
  expect(await seriousViolations(page)).toEqual([]);
  await button('Make permanent').click();
  await page.getByText('The redactions are permanent').waitFor();
  expect(await pageNames(page)).toEqual(['form (redacted).png']);
  expect(await button('Undo').isDisabled()).toBe(true);
  expect(copies()).toEqual([]);

  await button('Sign').click();
  await button('Use signature 1').waitFor();
});

test('a form is signed, dated and redacted by keyboard alone; pages are then arranged', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  const { page, chooseFile, addFiles, chooseMenu } = await openStudio(context, [await writeForm(folder)], autoHome());
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.tagName);
  async function press(key, times = 1) {
    for (let count = 0; count < times; count++) await page.keyboard.press(key);
  }
  async function pressFor(key, wanted) {
    await press(key);
    await eventually(focused).toMatch(wanted);
  }
  await eventually(() => pageNames(page)).toEqual(['form.pdf']);

  await pressFor('t', /^Put text/);
  await pressFor('Enter', 'Text on the page');
  await page.keyboard.type('2 May');
  await pressFor('Enter', 'Text: 2 May');
  await pressFor('Delete', 'Page 1');
  await pressFor('s', 'INPUT');
  await page.keyboard.type('Signature');
  await pressFor('Enter', /^Put it/);
  await pressFor('Enter', 'Signature');
  await press('ArrowDown', 36);
  await pressFor('r', /^Put a redaction/);
  await pressFor('Enter', 'Redaction');
  await press('ArrowUp', 24);
  await press('Shift+ArrowDown');

  await chooseFile(join(folder, 'signed.pdf'));
  await press('Control+e');
  await page.getByRole('dialog').waitFor();
  await press('Enter');
  await eventually(() => existsSync(join(folder, 'signed.pdf'))).toBe(true);
  expectSignedAndRedacted(join(folder, 'signed.pdf'));
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  await addFiles([await writeInkPdf(folder, 'inks.pdf', ['red', 'green', 'blue'])]);
  await eventually(() => pageNames(page)).toHaveLength(4);
  for (const [command, action] of [
    ['interleave', 'Interleave'],
    ['coverPage', 'Add cover page'],
    ['headerLine', 'Add header line'],
    ['toolStamp', 'Cancel'],
  ]) {
    await chooseMenu(command);
    await page.getByRole('dialog').waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByRole('dialog').getByRole('button', { name: action, exact: true }).press('Enter');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
  const inks = [3, 1, 2].map((number) => `inks.pdf, page ${number}`);
  await eventually(() => pageNames(page)).toEqual(['Cover page', 'form.pdf', ...inks]);
});

/** All in one task of the window, so that main has answered none of the keys when the last is pressed. */
const pressAtOnce = (page, presses: KeyboardEventInit[]) =>
  page.evaluate(async (presses) => {
    for (const press of presses) {
      for (const type of ['keydown', 'keyup']) {
        document.activeElement.dispatchEvent(new KeyboardEvent(type, { ...press, bubbles: true, cancelable: true }));
        await Promise.resolve();
      }
    }
    document.querySelector<HTMLFormElement>('dialog form')?.requestSubmit();
  }, presses);

test('Export and Save take the page as it is shown, though main has not yet heard of it', async (context) => {
  needs(context, 'mutool');
  const folder = scratchFolder();
  const { page, chooseFile } = await openStudio(context, [await writeForm(folder)], autoHome());
  await eventually(() => pageNames(page)).toEqual(['form.pdf']);
  await page.keyboard.press('r');
  await page.getByRole('button', { name: /^Put a redaction/ }).press('Enter');
  await page.getByRole('button', { name: 'Redaction', exact: true }).focus();
  await chooseFile(join(folder, 'redacted.pdf'));
  const moves = [...Array(24).fill({ key: 'ArrowUp' }), { key: 'ArrowDown', shiftKey: true }];
  await pressAtOnce(page, [...moves, { key: 'e', ctrlKey: true }]);
  await page.getByText('Exported 1 page').first().waitFor();
  expectRedacted(renderPdfPage(join(folder, 'redacted.pdf'), 1, 100));

  await page.keyboard.press('t');
  await page.getByRole('button', { name: /^Put text/ }).press('Enter');
  await page.getByRole('textbox', { name: 'Text on the page' }).fill('Still being typed');
  await chooseFile(join(folder, 'typed.huefax'));
  await page.keyboard.press('Control+s');
  await eventually(() => existsSync(join(folder, 'typed.huefax'))).toBe(true);
  const saved = unzipSync(readFileSync(join(folder, 'typed.huefax')));
  expect(strFromU8(saved['document.json'])).toContain('Still being typed');
});
