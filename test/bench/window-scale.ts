import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, type ElectronApplication } from 'playwright-core';
import { display, electronBinary, SANDBOX_SWITCHES } from '../e2e/display.ts';
import { ROOT } from '../support/outside.ts';
import { growthRows, LONG_FILES_NEED, longFaxes, longScans, PAGE_COUNTS } from './long-files.ts';
import type { Row, Section } from './report.ts';

const PATIENCE_MS = 900_000;

/** Notes the longest wait between ticks, and the most that the thread itself worked in one, which a busy machine leaves alone. */
const WATCH_MAIN = `{
  const { readFileSync } = process.mainModule.require('node:fs');
  const clocks = () => [performance.now(), parseInt(readFileSync('/proc/thread-self/schedstat')) / 1e6];
  let last = clocks();
  globalThis.stall = [0, 0];
  void setInterval(() => {
    const now = clocks();
    stall = stall.map((most, i) => Math.max(most, now[i] - last[i]));
    last = now;
  }, 10);
}`;

const WATCH_RENDERER = `{
  let last = performance.now();
  globalThis.stall = 0;
  setInterval(() => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  }, 10);
}`;

const SCROLL_TO_THE_END = `(async () => {
  const list = document.querySelector('[role=listbox][aria-label=Pages]');
  for (let step = 1; step <= 60; step++) {
    list.scrollTop = (list.scrollHeight * step) / 60;
    await new Promise(requestAnimationFrame);
  }
})()`;

/** Of all its processes, with shared pages counted once. */
async function megabytesOf(app: ElectronApplication) {
  const ids = await app.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid));
  const kilobytes = ids.map((id) => Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))[1]));
  return kilobytes.reduce((total, each) => total + each, 0) / 1024;
}

async function story(app: ElectronApplication, input: string, output: string) {
  const page = await app.firstWindow();
  page.setDefaultTimeout(PATIENCE_MS);
  await app.evaluate(
    ({ dialog }, [input, output]) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [input] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: output });
      dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
    },
    [input, output],
  );
  // Playwright's search by role would itself stall a long list, so these go by attributes and text.
  const button = (text: string) => page.locator('button', { hasText: text }).last();
  const menu = (id: string) =>
    app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);
  const steps = {
    async opening() {
      await button('Choose files').click();
      await page.locator('main:has([role=tablist]) img:not([alt=""])').first().waitFor();
    },
    scrolling: () => page.evaluate(SCROLL_TO_THE_END),
    async editing() {
      for (const id of ['selectAll', 'rotateRight', 'undo', 'remove', 'undo']) {
        await menu(id);
        await page.waitForTimeout(400);
      }
    },
    async exporting() {
      await menu('export');
      await button('Export…').click();
      await page.getByText(/long-out\.\w+ ·/).waitFor();
    },
  };
  await button('Choose files').waitFor();
  // Nobody chooses a file sooner than this.
  await page.waitForTimeout(1500);
  await Promise.all([app.evaluate(WATCH_MAIN), page.evaluate(WATCH_RENDERER)]);
  const [stalls, start] = [[], performance.now()];
  for (const [step, perform] of Object.entries(steps)) {
    await perform();
    const [main, worked] = await app.evaluate(() => globalThis.stall.splice(0, 2, 0, 0));
    const renderer = await page.evaluate<number>('[stall, (stall = 0)][0]');
    stalls.push({ step, main, worked, renderer });
  }
  return { time: performance.now() - start, stalls };
}

async function inFreshWindow(home: string, input: string, settings: { container: string }) {
  const tidying: (() => unknown)[] = [];
  const context = {
    skip(note: string): never {
      throw new Error(note);
    },
    onTestFinished: (tidy: () => void) => void tidying.unshift(tidy),
  };
  mkdirSync(home);
  writeFileSync(join(home, 'settings.json'), JSON.stringify({ version: 1, export: settings }));
  try {
    const app = await _electron.launch({
      executablePath: electronBinary(context),
      args: [...SANDBOX_SWITCHES, ROOT],
      chromiumSandbox: true,
      env: { ...process.env, ...(await display(context)), HUEFAX_HOME: home },
    });
    let memory = 0;
    // A process may end between being listed and being read.
    const sample = async () => (memory = Math.max(await megabytesOf(app).catch(() => 0), memory));
    const sampler = setInterval(sample, 250);
    tidying.unshift(
      () => clearInterval(sampler),
      () => app.close(),
    );
    return { ...(await story(app, input, join(home, `long-out.${settings.container}`))), memory };
  } finally {
    for (const tidy of tidying) await tidy();
  }
}

async function rowsFor(folder: string, name: string, inputs: string[], settings): Promise<Row[]> {
  const runs = [];
  for (const [i, input] of inputs.entries())
    runs.push(await inFreshWindow(join(folder, `${name} ${i}`), input, settings));
  const stalls = runs.at(-1).stalls.map(({ step, main, worked, renderer }) => ({
    name: `${name}: ${step} ${PAGE_COUNTS.at(-1)}`,
    value:
      `longest stall: main ${main.toFixed(0)} ms (${worked.toFixed(0)} at work), renderer ${renderer.toFixed(0)} ms ` +
      `(at most 100)${Math.max(main, renderer) > 100 ? ' MISSED' : ''}`,
  }));
  return [...growthRows(name, runs), ...stalls];
}

export const windowScale: Section = {
  title: 'The real window, from 50 pages to 500',
  needs: ['Xvfb', '/proc/self/smaps_rollup', ...LONG_FILES_NEED],
  measure: async (folder) => [
    ...(await rowsFor(folder, 'MMR', longFaxes(folder), { container: 'tiff', coding: 'mmr' })),
    ...(await rowsFor(folder, 'Colour', await longScans(folder), { container: 'pdf', coding: 'jpeg', paper: 'keep' })),
  ],
};
