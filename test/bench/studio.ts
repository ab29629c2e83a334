import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PDFDocument, rgb, StandardFonts } from 'pdf-lib';
import { _electron, type Page } from 'playwright-core';
import { display, electronBinary, SANDBOX_SWITCHES, type Context } from '../e2e/display.ts';
import { isPresent, ROOT } from '../support/outside.ts';
import { benchColourEdit } from './colour-edit.ts';
import { SCAN, scannedPdf } from './long-files.ts';
import type { Section } from './report.ts';

const PAGES = 200;
/** A brisk turn of the wheel: about ten pages a second. */
const SCROLL = { pixelsPerSecond: 1800, seconds: 4 };

async function typedPdf() {
  const pdf = await PDFDocument.create();
  const font = await pdf.embedFont(StandardFonts.TimesRoman);
  for (let number = 1; number <= PAGES; number++) {
    const page = pdf.addPage([595, 842]);
    page.drawText(`Delivery note ${number}`, { x: 60, y: 770, size: 22, font, color: rgb(0.1, 0.2, 0.7) });
    for (let line = 0; line < 48; line++) {
      const text = `${number}.${line} The goods listed here were packed, weighed and handed to the carrier in good order.`;
      page.drawText(text, { x: 60, y: 730 - 14 * line, size: 11, font });
    }
  }
  return pdf.save();
}

/** Timed inside the page, from the click to the first frame that shows each thing. */
const OPEN = `(async () => {
  const start = performance.now();
  [...document.querySelectorAll('button')].find((button) => button.textContent.includes('Choose files')).click();
  const shown = async (selector) => {
    while (!document.querySelector(selector)?.naturalWidth) await new Promise(requestAnimationFrame);
    return performance.now() - start;
  };
  return {
    firstPage: await shown('main:has([role=tablist]) img'),
    sharp: await shown('main:has([role=tablist]) img:not([alt=""])'),
  };
})()`;

const SCROLL_LIST = `(async () => {
  const list = document.querySelector('[role=listbox][aria-label=Pages]');
  const frame = () => new Promise(requestAnimationFrame);
  const [gaps, start] = [[], await frame()];
  for (let last = start; last - start < ${SCROLL.seconds * 1000}; ) {
    const now = await frame();
    gaps.push(now - last);
    list.scrollTop = ((last = now) - start) * ${SCROLL.pixelsPerSecond / 1000};
  }
  const { top, bottom } = list.getBoundingClientRect();
  const inView = [...list.querySelectorAll('[role=option]')].filter((item) => {
    const box = item.getBoundingClientRect();
    return box.bottom > top && box.top < bottom;
  });
  const stopped = performance.now();
  while (!inView.every((item) => item.querySelector('img')?.naturalWidth)) await frame();
  return { gaps: gaps.sort((a, b) => a - b), filled: performance.now() - stopped };
})()`;

const seconds = (ms: number) => `${(ms / 1000).toFixed(2)} s`;

async function measure(page: Page, kind: string) {
  const { firstPage, sharp } = await page.evaluate<{ firstPage: number; sharp: number }>(OPEN);
  const { gaps, filled } = await page.evaluate<{ gaps: number[]; filled: number }>(SCROLL_LIST);
  const at = (share: number) => gaps[Math.floor((gaps.length - 1) * share)].toFixed(0);
  const name = `${PAGES}-page ${kind} PDF`;
  return [
    { name: `${name}: first page on screen (target 2 s)`, value: seconds(firstPage) },
    { name: `${name}: first page at its full resolution`, value: seconds(sharp) },
    { name: `${name}: frame time in scrolling, median / 95th percentile`, value: `${at(0.5)} / ${at(0.95)} ms` },
    { name: `${name}: thumbnails in view drawn, after scrolling stops`, value: seconds(filled) },
  ];
}

async function inFreshWindow(context: Context, folder: string, kind: string, pdf: Uint8Array) {
  const path = join(folder, `${kind}.pdf`);
  writeFileSync(path, pdf);
  const app = await _electron.launch({
    executablePath: electronBinary(context),
    args: [...SANDBOX_SWITCHES, ROOT],
    chromiumSandbox: true,
    env: { ...process.env, ...(await display(context)), HUEFAX_HOME: join(folder, kind) },
  });
  try {
    await app.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
    }, path);
    const page = await app.firstWindow();
    await page.getByRole('button', { name: 'Choose files' }).waitFor();
    // Nobody chooses a file sooner than this.
    await page.waitForTimeout(1500);
    return await Promise.race([measure(page, kind), page.waitForTimeout(120_000).then(() => context.skip('it hung'))]);
  } finally {
    await app.close();
  }
}

/** A long PDF in the real window, with the default settings, so every page is being measured in the background. */
async function benchLongPdfs(): Promise<{ name: string; value: string }[]> {
  const folder = mkdtempSync(join(tmpdir(), 'huefax-bench-'));
  const tidying = [() => rmSync(folder, { recursive: true, force: true })];
  const context = {
    skip(note: string): never {
      throw new Error(note);
    },
    onTestFinished: (tidy: () => void) => void tidying.unshift(tidy),
  };
  try {
    const typed = await inFreshWindow(context, folder, 'typed', await typedPdf());
    return isPresent(SCAN)
      ? [...typed, ...(await inFreshWindow(context, folder, 'scanned', await scannedPdf(SCAN, PAGES)))]
      : typed;
  } catch (error) {
    return [{ name: `${PAGES}-page PDF in the studio`, value: `not measured: ${error.message.split('\n')[0]}` }];
  } finally {
    for (const tidy of tidying) tidy();
  }
}

export const studio: Section = {
  title: 'The real window',
  needs: ['Xvfb'],
  measure: async () => [...(await benchLongPdfs()), ...(await benchColourEdit())],
};
