import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { needs, run, shared } from '../support/outside.ts';
import { fingerprint, parseNetpbm } from '../support/pictures.ts';
import { scratchFolder } from '../support/scratch.ts';
import { blackMarks, darkOverlap, inkMarks } from './marks.ts';
import { dropFiles, eventually, openStudio, pageNames, quickHome, thumbnails, writeInkPdf } from './window.ts';

const SCAN = shared('corpus/pages/form-blue-ink-signature-scan.jpg');
const LOCKED = shared('corpus/ordinary/pdf-password.pdf');
const DAMAGED_FAX = shared('corpus/fax/mh-204x196-bad-line.tif');

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString();

test('a scan and a PDF are arranged, then exported in colour and in black and white', async (context) => {
  needs(context, SCAN, 'mutool', 'tiffinfo', 'tiffcp', 'tifftopnm', 'pngtopam', 'djpeg', 'pamscale');
  const folder = scratchFolder();
  const scan = join(folder, 'scan.jpg');
  copyFileSync(SCAN, scan);
  const studio = await openStudio(context, [scan], quickHome());
  const { page } = studio;
  await eventually(() => pageNames(page)).toEqual(['scan.jpg']);
  rmSync(scan);
  await studio.addFiles([await writeInkPdf(folder, 'inks.pdf', ['red', 'green', 'blue'])]);
  const [red, green, blue] = [1, 2, 3].map((number) => `inks.pdf, page ${number}`);
  await eventually(() => pageNames(page)).toEqual(['scan.jpg', red, green, blue]);

  await thumbnails(page)
    .nth(2)
    .dragTo(thumbnails(page).nth(0), { targetPosition: { x: 40, y: 10 } });
  await eventually(() => pageNames(page)).toEqual([green, 'scan.jpg', red, blue]);
  await thumbnails(page).nth(2).click();
  for (const keys of ['Alt+ArrowUp', 'Control+r', 'Control+r']) await page.keyboard.press(keys);
  await eventually(() => pageNames(page)).toEqual([green, red, 'scan.jpg', blue]);
  await eventually(() => page.getByRole('button', { name: 'Undo rotate page' }).isVisible()).toBe(true);

  await thumbnails(page).nth(0).click();
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Delete');
  await eventually(() => pageNames(page)).toEqual(['scan.jpg', blue]);
  await studio.chooseMenu('undo');
  await eventually(() => pageNames(page)).toEqual([green, red, 'scan.jpg', blue]);
  await eventually(() => page.getByRole('list', { name: 'Palette' }).innerText()).toMatch(/Paper[^]*green/i);
  await thumbnails(page).nth(3).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await eventually(() => pageNames(page)).toEqual([green, red, 'scan.jpg']);

  const pdf = join(folder, 'colour.pdf');
  await studio.startExport('Colour PDF', pdf);
  await page.getByText('colour.pdf ·').waitFor();
  expect(text(run('mutool', ['info', pdf]))).toContain('Pages: 3');
  expect([inkMarks(pdf, 1), inkMarks(pdf, 2)]).toEqual([['green top left'], ['red bottom right']]);
  const shrunk = (grey: Uint8Array) => parseNetpbm(run('pamscale', ['-xysize', '255', '351'], grey));
  const sheet = run('mutool', ['draw', '-q', '-r', '200', '-F', 'pgm', '-o', '-', pdf, '3']);
  // A Letter page is 1700 pixels, in the middle of a fax line of 1728.
  const exported = shrunk(run('pamcut', ['-left', '14', '-width', '1700'], sheet));
  const original = shrunk(run('djpeg', ['-grayscale', SCAN]));
  expect(darkOverlap(original, exported)).toBeGreaterThan(0.8);

  // Typed without its extension.
  await studio.startExport('Any fax gateway', join(folder, 'mono'));
  await page.getByText('mono.tif ·').waitFor();
  const tiff = join(folder, 'mono.tif');
  const info = text(run('tiffinfo', [tiff]));
  expect(info.match(/Image Width: 1728 [^]*?Resolution: 204, 196[^]*?CCITT Group 3/g)).toHaveLength(3);
  const pages = [0, 1, 2].map((index) => {
    run('tiffcp', [`${tiff},${index}`, join(folder, 'one.tif')]);
    return parseNetpbm(run('tifftopnm', [join(folder, 'one.tif')]));
  });
  expect(pages.map(blackMarks)).toEqual(['top left', 'bottom right', 'spread']);

  // The window shows the very pixels and bytes that the file holds.
  const strips = [...text(run('tiffinfo', ['-s', tiff])).matchAll(/^\s+0: \[\s*\d+,\s*(\d+)\]/gm)];
  await page.getByRole('tab', { name: 'Coding' }).click();
  await page.getByText(`${Number(strips[2][1]).toLocaleString('en-GB')} bytes`).waitFor();
  await page.getByText('Coding…').waitFor({ state: 'hidden' });
  const shown = await page.getByRole('img', { name: 'As it will arrive' }).evaluate((image: HTMLImageElement) => {
    const canvas = Object.assign(document.createElement('canvas'), {
      width: image.naturalWidth,
      height: image.naturalHeight,
    });
    canvas.getContext('2d').drawImage(image, 0, 0);
    return canvas.toDataURL().split(',')[1];
  });
  const grey = run('ppmtopgm', [], run('pngtopam', [], Buffer.from(shown, 'base64')));
  expect(fingerprint(parseNetpbm(run('pgmtopbm', ['-threshold'], grey)))).toBe(fingerprint(pages[2]));
  await eventually(() => page.getByRole('contentinfo').innerText()).toMatch(
    /3 pages · black and white · [\d.]+ kB · about \d+ s/,
  );

  // All is exported, so closing asks nothing.
  await studio.answer('Cancel');
  await studio.closeWindow();
  expect(await studio.ended).toBe(0);
  expect(readdirSync(join(studio.home, 'work'))).toEqual([]);
});

test('bad and locked files leave the other pages alone', async (context) => {
  needs(context, LOCKED, DAMAGED_FAX);
  const folder = scratchFolder();
  const good = await writeInkPdf(folder, 'good.pdf', ['red']);
  const [junk, empty] = [join(folder, '<img src=x>.jpg'), join(folder, 'empty.png')];
  writeFileSync(junk, 'This is no picture.');
  writeFileSync(empty, '');
  const { page, addFiles } = await openStudio(context, [good], quickHome());
  await eventually(() => pageNames(page)).toEqual(['good.pdf']);

  await addFiles([junk, LOCKED, empty, join(folder, 'missing.pdf'), DAMAGED_FAX]);
  await page.getByLabel('Password', { exact: true }).fill('wrong');
  await page.keyboard.press('Enter');
  await page.getByText('That password is wrong').waitFor();
  await page.keyboard.type('openpassword');
  await page.keyboard.press('Enter');
  await eventually(() => pageNames(page)).toEqual(['good.pdf', 'pdf-password.pdf', 'mh-204x196-bad-line.tif']);
  expect(await page.getByRole('alert').innerText()).toMatch(
    /3 files could not be added\s+<img src=x>\.jpg: [^]*empty\.png: [^]*missing\.pdf: there is no such file/,
  );
  await thumbnails(page).nth(2).click();
  await page
    .getByRole('main')
    .getByText(/line.* repaired/)
    .waitFor();

  await dropFiles(page, '[role=listbox]', { 'first.pdf': good, 'locked.pdf': LOCKED });
  await page.getByRole('button', { name: 'Skip this file' }).click();
  await dropFiles(page, 'main', { 'last.pdf': good });
  await eventually(() => pageNames(page)).toEqual([
    'first.pdf',
    'good.pdf',
    'pdf-password.pdf',
    'mh-204x196-bad-line.tif',
    'last.pdf',
  ]);
});

test('an export that is refused, fails or is cancelled changes nothing', async (context) => {
  const folder = scratchFolder();
  const studio = await openStudio(
    context,
    [await writeInkPdf(scratchFolder(), 'long.pdf', Array(300).fill('blue'))],
    quickHome(),
  );
  const { page } = studio;
  await page.getByText('300 pages').first().waitFor();
  const target = join(folder, 'precious.pdf');
  writeFileSync(target, 'precious');

  await studio.answer('Cancel');
  await studio.startExport('Black-and-white PDF', join(folder, 'precious'));
  await eventually(studio.asked).toEqual(['Replace the file that is already there?']);

  await studio.startExport('Black-and-white PDF', join(folder, 'gone', 'out.pdf'));
  await page.getByText('its folder does not exist').waitFor();

  await studio.answer('Replace');
  await studio.startExport('Black-and-white PDF', join(folder, 'precious'));
  await page.getByText(/Coding page [2-9]\d* of 300/).waitFor();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await eventually(() => page.getByRole('button', { name: 'Export…' }).isEnabled()).toBe(true);
  expect(readdirSync(folder)).toEqual(['precious.pdf']);
  expect(readFileSync(target, 'utf8')).toBe('precious');

  await page.getByLabel('Only the selected page').check();
  await studio.startExport('Black-and-white PDF', join(folder, 'one.pdf'));
  await page.getByText('Exported 1 page').waitFor();
  expect(existsSync(join(folder, 'one.pdf'))).toBe(true);
});
