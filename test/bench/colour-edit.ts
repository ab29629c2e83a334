import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type Page } from 'playwright-core';
import { display, electronBinary, SANDBOX_SWITCHES } from '../e2e/display.ts';
import { ROOT } from '../support/outside.ts';

const COLOURS = ['#1d46b4', '#0b7a3b', '#6f2c91', '#b45f06', '#008080', '#a01060', '#406000'];
const PATIENCE_MS = 180_000;

/** Timed inside the page: from the field's change until the frame that holds a pixel of the new colour has been drawn. */
const edit = (scope: string, hex: string) => `(async () => {
  const wanted = [1, 3, 5].map((at) => parseInt('${hex}'.slice(at, at + 2), 16));
  const paint = CanvasRenderingContext2D.prototype.putImageData;
  const drawn = new Promise((resolve) => {
    CanvasRenderingContext2D.prototype.putImageData = function (picture, x, y) {
      paint.call(this, picture, x, y);
      if (this.canvas.dataset.shows !== 'edits') return;
      requestAnimationFrame(() => setTimeout(() => {
        const [now, { data }] = [performance.now(), picture];
        for (let at = 0; at < data.length; at += 4)
          if (data[at] === wanted[0] && data[at + 1] === wanted[1] && data[at + 2] === wanted[2]) return resolve(now);
      }));
    };
  });
  const field = document.querySelector('${scope} input[aria-label=Hex]');
  field.value = '${hex}';
  const start = performance.now();
  field.dispatchEvent(new Event('change', { bubbles: true }));
  const end = await Promise.race([drawn, new Promise((_, reject) => setTimeout(reject, 20000, new Error('an edit never showed')))]);
  CanvasRenderingContext2D.prototype.putImageData = paint;
  return end - start;
})()`;

/** Edits follow each other at a person's pace, so all but the first meet the workers still coding the last. */
async function timeEdits(page: Page, name: string, scope: string) {
  const times: number[] = [];
  for (const hex of COLOURS) {
    await page.waitForTimeout(700);
    times.push(await page.evaluate<number>(edit(scope, hex)));
  }
  times.sort((a, b) => a - b);
  const [median, slowest] = [times[times.length >> 1], times[times.length - 1]].map(Math.round);
  return { name: `${name} on screen, A4, median / slowest (target 100 ms)`, value: `${median} / ${slowest} ms` };
}

async function measure(page: Page) {
  page.setDefaultTimeout(PATIENCE_MS);
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await page.getByRole('tab', { name: 'Palette' }).click();
  await page
    .getByRole('list', { name: 'Palette' })
    .getByRole('button', { name: /^Black/ })
    .first()
    .click();
  await page.mouse.move(0, 0);
  await page.getByRole('img', { name: 'As it will arrive' }).waitFor();
  const palette = await timeEdits(page, 'Palette edit of all the text', 'aside');

  await page.getByRole('tab', { name: 'Tags' }).click();
  await page.getByRole('application').focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  return [palette, await timeEdits(page, 'Tag edit of one word', 'main')];
}

/** The built-in sample in the real window, with the default settings. */
export async function benchColourEdit(): Promise<{ name: string; value: string }[]> {
  const home = mkdtempSync(join(tmpdir(), 'huefax-bench-'));
  const tidying: (() => unknown)[] = [() => rmSync(home, { recursive: true, force: true })];
  const context = {
    skip(note: string): never {
      throw new Error(note);
    },
    onTestFinished: (tidy: () => void) => void tidying.unshift(tidy),
  };
  try {
    const app = await _electron.launch({
      executablePath: electronBinary(context),
      args: [...SANDBOX_SWITCHES, ROOT],
      chromiumSandbox: true,
      env: { ...process.env, ...(await display(context)), HUEFAX_HOME: home },
    });
    tidying.unshift(() => app.close());
    await app.evaluate(({ dialog }) => {
      dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
    });
    return await measure(await app.firstWindow());
  } catch (error) {
    return [{ name: 'Palette and tag edits in the studio', value: `not measured: ${error.message.split('\n')[0]}` }];
  } finally {
    for (const tidy of tidying) await tidy();
  }
}
