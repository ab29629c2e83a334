import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { huefax } from '../support/cli.ts';
import { randomBitmap, toPbm } from '../support/pictures.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSmtp } from '../support/smtp.ts';
import { openInBrowser } from './browser.ts';
import { eventually, openStudio, pageNames, quickHome, seriousViolations } from './window.ts';

/** Making a page's colour forms takes ten seconds of a core, and this only ends a hang. */
const CODING = { timeout: 280_000 };

const button = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true });

/** A digest of a picture's pixels, and the quarter that holds most of each of the demo letter's inks. */
const pixelsOf = (picture: Locator) =>
  picture.evaluate(async (image: HTMLImageElement) => {
    const [width, height] = [image.naturalWidth, image.naturalHeight];
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const counts = { red: [0, 0, 0, 0], blue: [0, 0, 0, 0], yellow: [0, 0, 0, 0] };
    for (let at = 0; at < width * height; at++) {
      const [r, g, b] = [data[4 * at], data[4 * at + 1], data[4 * at + 2]];
      const quarter = (at % width < width / 2 ? 0 : 1) + (at < (width * height) / 2 ? 0 : 2);
      if (r > g + 110 && r > b + 110) counts.red[quarter]++;
      if (b > r + 90 && b > g + 70) counts.blue[quarter]++;
      if (r > 220 && g > 220 && b < 150) counts.yellow[quarter]++;
    }
    const quarters = ['top left', 'top right', 'bottom left', 'bottom right'];
    const inks = Object.entries(counts).flatMap(([ink, count]) =>
      Math.max(...count) > 500 ? `${ink} ${quarters[count.indexOf(Math.max(...count))]}` : [],
    );
    return { width, inks, digest: new Uint8Array(await crypto.subtle.digest('SHA-256', data)).join() };
  });

test(
  'a scanned page goes over the test line in colour, and what arrives is what was previewed',
  { timeout: 900_000 },
  async (context) => {
    const studio = await openStudio(context, [], quickHome({ paper: 'keep' }));
    const { app, page, home } = studio;
    const dialog = page.getByRole('dialog');
    await app.evaluate(({ BrowserWindow, Notification }) => {
      BrowserWindow.getAllWindows()[0].isFocused = () => false;
      Notification.isSupported = () => true;
      Notification.prototype.show = function () {
        globalThis.notified = this.title;
      };
    });

    await button(page, 'Scan pages').click();
    await dialog.getByRole('radio', { name: /^Demo scanner/, checked: true }).waitFor();
    await dialog.getByLabel('Scan from').selectOption('flatbed');
    await dialog.getByLabel('Resolution').selectOption('150');
    await button(dialog, 'Scan').click();
    await page.getByText('1 page scanned').waitFor();

    await page.keyboard.press('Control+Enter');
    await dialog.getByText('This is only a test.').waitFor();
    await page.keyboard.type('(202) 555-O143\n');
    await dialog.getByText('"O" cannot be dialled').waitFor();
    await dialog.getByLabel('Fax number').fill('(202) 555-0143');
    await dialog.getByText('Only pretends to dial 2025550143').waitFor();
    await dialog.getByLabel('Name', { exact: true }).fill('<i>Accounts</i>');
    const inColour = dialog.getByRole('img', { name: 'Page 1 in colour' });
    await inColour.waitFor(CODING);
    const previewed = await pixelsOf(inColour);
    expect(previewed).toMatchObject({ width: 1728, inks: ['red bottom right', 'blue bottom left', 'yellow top left'] });
    expect((await pixelsOf(dialog.getByRole('img', { name: 'Page 1 in black and white' }))).inks).toEqual([]);
    await dialog.getByText('will not show in black and white').first().waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await button(dialog, 'Send a test').click();

    await button(page, 'Inbox (1)').waitFor(CODING);
    await eventually(() => app.evaluate(() => globalThis.notified)).toBe('Test: came back to your inbox');
    await button(page, 'Outbox').click();
    await dialog.getByRole('heading', { name: 'To <i>Accounts</i>' }).waitFor();
    await dialog.getByText('1 page went in colour').waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await dialog.getByRole('tab', { name: 'Inbox' }).click();
    await button(dialog, 'Add to document').click();
    await eventually(() => pageNames(page)).toEqual(['Scan 1.jpg', expect.stringMatching(/^Received /)]);
    // Beside the Fax view, the original is shown with every pixel.
    await page.getByRole('tab', { name: 'Fax', exact: true }).click();
    await eventually(() =>
      pixelsOf(page.getByRole('main').getByRole('img', { name: 'Original', exact: true })),
    ).toEqual(previewed);

    writeFileSync(join(home, 'note.pbm'), toPbm(randomBitmap(96, 48, 1)));
    const later = ['--at', '2099-01-01T09:00', '--no-wait'];
    const queued = huefax(home, ['send', 'note.pbm', '--to', '555-0144', '--via', 'test', ...later], {
      HUEFAX_HOME: home,
    });
    expect(queued.status).toBe(0);
    await button(page, 'Outbox (1)').waitFor();
    await studio.answer('Keep running');
    await studio.closeWindow();
    await eventually(() => studio.asked()).toEqual(['A fax is waiting to go. Close Huefax anyway?']);
    await studio.chooseMenu('outbox');
    await button(dialog, 'Cancel the fax').click();
    await dialog.getByRole('radio', { name: /Test: cancelled/ }).waitFor();
  },
);

test('in a browser, a route is set up and a contact is faxed by e-mail', async (context) => {
  const smtp = await startSmtp({ password: 'sesame' });
  const folder = scratchFolder();
  writeFileSync(join(folder, 'note.pbm'), toPbm(randomBitmap(96, 48, 1)));
  writeFileSync(join(folder, 'contacts.csv'), 'Name,Fax\nOrders,202-555-0101\nStores,\n');
  const { page } = await openInBrowser(context, folder, [join(folder, 'note.pbm')]);
  page.on('dialog', () => {});
  const dialog = page.getByRole('dialog');

  await button(page, 'Send').click();
  await button(dialog, 'Set up a route…').click();
  await dialog.getByRole('button', { name: /^E-mail to fax/ }).click();
  const fields = { 'Fax service': 'fax.example.com', 'Your address': 'office@example.com', 'Mail server': '127.0.0.1' };
  const login = { Port: String(smtp.port), 'User name': 'office', Password: 'sesame' };
  for (const [label, text] of Object.entries({ ...fields, ...login })) {
    await dialog.getByLabel(label, { exact: true }).fill(text);
  }
  await dialog.getByText('lasts only until Huefax closes').waitFor();
  await button(dialog, 'Test').click();
  await dialog.getByText('It took the password').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await button(dialog, 'Save').click();

  await dialog.getByText('E-mail ends at “handed over”').waitFor();
  await button(dialog, 'Address book…').click();
  await dialog.locator('input[type=file]').setInputFiles(join(folder, 'contacts.csv'));
  await dialog.getByText('Added 1 contact, and left out 1.').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await page.getByRole('dialog', { name: 'Send a fax' }).waitFor();
  await page.keyboard.type('ord\n');
  await dialog.getByText('Goes to 2025550101@fax.example.com').waitFor();
  await page.keyboard.press('Enter');

  await page.getByText('Fax to Orders: handed over').waitFor();
  expect(smtp.mails.map(({ to }) => to)).toEqual([['2025550101@fax.example.com']]);
  await button(page, 'Open the outbox').click();
  await button(dialog, 'Save report…').click();
  await eventually(() => readdirSync(folder).join()).toMatch(/Fax report [\d -]+\.pdf/);
});
