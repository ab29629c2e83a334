import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withCleaning } from '../../main/clean/cleaning.ts';
import { createEngine } from '../../main/engine/create.ts';
import { CORPUS_PAGES } from '../support/corpus.ts';
import { run } from '../support/outside.ts';
import { mean, type Section } from './report.ts';

const TURNS = [
  [-10, 'white'],
  [-5.7, 'black'],
  [-1.3, 'gray60'],
  [0.6, 'white'],
  [3.4, 'white'],
  [7.9, 'gray60'],
  [10, 'black'],
] as const;
const AT_200_DPI = ['-auto-orient', '-resize', '1700x1700^', '-strip', '-units', 'PixelsPerInch', '-density', '200'];

async function timed<Result>(work: () => Result | Promise<Result>) {
  const start = performance.now();
  return { result: await work(), seconds: (performance.now() - start) / 1000 };
}

export const benchClean: Section = {
  title: `Clean-up: each corpus page at 200 dpi, turned ${TURNS.length} ways by ImageMagick`,
  needs: ['convert', CORPUS_PAGES],
  async measure(folder) {
    const engine = createEngine({ inProcess: true });
    const times = { ours: [], peer: [], rendering: [] };
    async function slantsOf(path: string) {
      const page = { source: { path, name: path }, index: 0, turns: 0 };
      const ours = await timed(() => engine.run('examine', { page }));
      const peer = await timed(() => run('convert', [path, '-deskew', '40%', '-format', '%[deskew:angle]', 'info:']));
      times.ours.push(ours.seconds);
      times.peer.push(peer.seconds);
      const cleaned = withCleaning(page, ours.result);
      return {
        cleaned,
        ours: -(ours.result.edits.straighten ?? 0),
        peer: -Number(Buffer.from(peer.result).toString()),
      };
    }

    const errors = { ours: [], peer: [] };
    const rows = [];
    for (const name of readdirSync(CORPUS_PAGES).filter((file) => /\.(jpg|png)$/.test(file))) {
      const upright = join(folder, `${name}.tif`);
      run('convert', [join(CORPUS_PAGES, name), ...AT_200_DPI, '-compress', 'none', upright]);
      const own = await slantsOf(upright);
      for (const [degrees, lid] of TURNS) {
        const path = join(folder, `${name}${degrees}.jpg`);
        run('convert', [upright, '-background', lid, '-rotate', String(degrees), '+repage', '-quality', '88', path]);
        const found = await slantsOf(path);
        for (const who of ['ours', 'peer']) errors[who].push(Math.abs(found[who] - own[who] - degrees));
        if (degrees === 10) times.rendering.push((await timed(() => engine.thumbnail(found.cleaned, 2200))).seconds);
      }
      const worst = (who: string) => Math.max(...errors[who].slice(-TURNS.length)).toFixed(2);
      rows.push({ name: name.slice(0, 28), value: `worst error ${worst('ours')}°; ImageMagick ${worst('peer')}°` });
    }
    await engine.close();
    const summary = (values: number[]) => `worst ${Math.max(...values).toFixed(2)}°, mean ${mean(values).toFixed(2)}°`;
    const [ours, peer] = [mean(times.ours), mean(times.peer)];
    return [
      ...rows,
      { name: 'all', value: `${summary(errors.ours)}; ImageMagick ${summary(errors.peer)}` },
      {
        name: 'examining a page',
        value: `${ours.toFixed(2)} s, at worst ${Math.max(...times.ours).toFixed(2)} s; -deskew ${peer.toFixed(2)} s; ratio ${(ours / peer).toFixed(2)}`,
      },
      { name: 'drawing it cleaned, as PNG', value: `${mean(times.rendering).toFixed(2)} s` },
    ];
  },
};
