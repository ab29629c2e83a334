import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodePng } from '../../codec/formats/png.ts';
import { codeSheets, wrapPages } from '../../main/export/code-page.ts';
import { planExport } from '../../main/export/plan.ts';
import { isFinished, preparePage } from '../../main/export/prepare.ts';
import { CORPUS_PAGES, corpusAtFaxSize } from '../support/corpus.ts';
import { renderedPage } from '../support/rendered.ts';
import { mean, type Section } from './report.ts';
import { timeCommands, timesBeside } from './timing.ts';

const ROUNDS = 3;
const PNGQUANT = ['env', 'OMP_NUM_THREADS=1', 'pngquant', '--force', '--output', 'out.png', '16', 'in.png'];
const WORK = [
  { name: 'Palette and T.43', settings: { container: 't43', coding: 't43', colour: 'palette' }, target: 1 },
  { name: 'auto colour PDF', settings: { container: 'pdf', coding: 'auto' }, target: 1.5 },
] as const;

/** From pixels to the file's bytes. CPU time of all threads, with the kernel's, since fresh memory costs there. */
async function timeExport(content, settings) {
  const plan = planExport({ ...settings, paper: 'keep' });
  const before = process.cpuUsage();
  const prepared = await preparePage(renderedPage(content), plan);
  const [{ coded }] = isFinished(prepared) ? [prepared] : await codeSheets([prepared], plan);
  await wrapPages([coded], plan);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

export const colourSpeed: Section = {
  title: 'Colour pages, warm: the mean CPU time over the corpus',
  needs: ['convert', 'pngquant', CORPUS_PAGES],
  async measure(folder) {
    const pages: number[][] = [];
    for (const { page } of corpusAtFaxSize()) {
      writeFileSync(join(folder, 'in.png'), encodePng(page, 0));
      const best = [Infinity, ...WORK.map(() => Infinity)];
      for (let round = 0; round < ROUNDS; round++) {
        const times = [timeCommands(folder, [PNGQUANT]).cpu];
        for (const { settings } of WORK) times.push(await timeExport(page, settings));
        times.forEach((time, column) => (best[column] = Math.min(best[column], time)));
      }
      pages.push(best);
    }
    const meanOf = (column: number) => mean(pages.map((times) => times[column]));
    return WORK.map(({ name, target }, i) => timesBeside(name, meanOf(i + 1), 'pngquant 16', meanOf(0), target));
  },
};
