import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { encodePng } from '../../codec/formats/png.ts';
import { CORPUS_PAGES, corpusAtFaxSize } from '../support/corpus.ts';
import { ROOT } from '../support/outside.ts';
import { mean, type Section } from './report.ts';
import { timeCommands, timesBeside } from './timing.ts';

const ROUNDS = 2;
const PNGQUANT = ['env', 'OMP_NUM_THREADS=1', 'pngquant', '--force', '--output', 'out.png', '16', 'in.png'];
const WORK = [
  { name: 'Palette and T.43', settings: { container: 't43', coding: 't43', colour: 'palette' }, target: 1 },
  { name: 'auto colour PDF', settings: { container: 'pdf', coding: 'auto' }, target: 1.5 },
] as const;

/** Bundled, as the product is: tsx names every closure as it is made, which slows the source. */
async function bundledExport() {
  const outDir = join(ROOT, 'node_modules/.cache/huefax-bench');
  const ssr = join(ROOT, 'test/bench/timed-export.ts');
  const rolldownOptions = { output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' } };
  await build({ configFile: false, logLevel: 'error', build: { ssr, outDir, rolldownOptions } });
  return import(pathToFileURL(join(outDir, 'timed-export.mjs')).href);
}

export const colourSpeed: Section = {
  title: 'Colour pages, warm: the mean CPU time over the corpus',
  needs: ['convert', 'pngquant', CORPUS_PAGES],
  async measure(folder) {
    const { timeExport } = await bundledExport();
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
