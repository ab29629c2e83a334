import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { eventually, openStudio, pageNames, quickHome, writeInkPdf } from './window.ts';

test('a crashed renderer is told of, and comes back with the pages, the edits and their undo', async (context) => {
  const folder = scratchFolder();
  const studio = await openStudio(context, [await writeInkPdf(folder, 'inks.pdf', ['red', 'blue'])], quickHome());
  const { app, page } = studio;
  await eventually(() => pageNames(page)).toHaveLength(2);
  await page.getByRole('listbox').press('Control+r');
  await eventually(() => page.evaluate(() => window.huefax.call(9001, 'start', {}).then(JSON.parse))).toMatchObject({
    result: { document: { undo: expect.stringContaining('rotate') } },
  });

  // Playwright cannot go on with a page that has crashed.
  const inPage = (code: string) =>
    app.evaluate(
      ({ BrowserWindow }, code) => BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(code),
      code,
    );
  async function crash(answer: string) {
    await app.evaluate(async ({ BrowserWindow, dialog }, answer) => {
      globalThis.asked = [];
      dialog.showMessageBox = async (_, { message, buttons, cancelId }) => {
        globalThis.asked.push(message);
        return { response: buttons.includes(answer) ? buttons.indexOf(answer) : cancelId };
      };
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const loaded = new Promise((resolve) => webContents.once('did-finish-load', resolve));
      process.kill(webContents.getOSProcessId(), 'SIGKILL');
      await loaded;
    }, answer);
  }
  await crash('Carry on');
  expect(await studio.asked()).toEqual(['The window was ended by the system, but your work is safe']);
  await eventually(() => inPage(`document.querySelectorAll('[role=listbox] [role=option]').length`)).toBe(2);
  const { document } = (await inPage(`huefax.call(9002, 'start', {}).then(JSON.parse)`)).result;
  expect(document).toMatchObject({ undo: expect.stringContaining('rotate'), pages: [{ turns: 1 }, { turns: 0 }] });

  await crash('Close Huefax');
  await eventually(studio.asked).toContain('Save these pages before closing?');
});
