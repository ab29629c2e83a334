import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine } from '../../main/engine/create.ts';
import { CORPUS_PAGES } from '../support/corpus.ts';
import { run } from '../support/outside.ts';
import { mean, type Section } from './report.ts';

/** The peer gets only the first: it does not look for a sheet on a lid. */
const TURNS = [
  [-10, 'white'],
  [-1.3, 'gray60'],
  [4.4, 'white'],
  [10, 'black'],
] as const;
const AT_150_DPI = ['-auto-orient', '-scale', '1275x1275^', '-strip', '-units', 'PixelsPerInch', '-density', '150'];

async function timed(work: () => number | Promise<number>) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const slant = await work();
  const { user, system } = process.cpuUsage(used);
  return { slant, seconds: (performance.now() - start) / 1000, processor: (user + system) / 1e6 };
}

const summary = (errors: number[]) => `worst ${Math.max(...errors).toFixed(2)}°, mean ${mean(errors).toFixed(2)}°`;

export const clean: Section = {
  title: `Clean-up: the error in slant on each corpus page at 150 dpi, turned ${TURNS.length} ways by ImageMagick`,
  needs: ['convert', CORPUS_PAGES],
  async measure(folder) {
    const engine = createEngine({ inProcess: true });
    const ours = (path: string) =>
      timed(async () => {
        const { edits } = await engine.run('examine', { page: { source: { path, name: path }, index: 0, turns: 0 } });
        return -(edits.straighten ?? 0);
      });
    const peer = (path: string) =>
      timed(
        () =>
          -Number(
            Buffer.from(run('convert', [path, '-deskew', '40%', '-format', '%[deskew:angle]', 'info:'])).toString(),
          ),
      );

    const [rows, ourRuns, peerRuns] = [[], [], []];
    for (const name of readdirSync(CORPUS_PAGES).filter((file) => /\.(jpg|png)$/.test(file))) {
      const upright = join(folder, `${name}.jpg`);
      run('convert', [join(CORPUS_PAGES, name), ...AT_150_DPI, '-quality', '92', upright]);
      const [own, ownByPeer] = [await ours(upright), await peer(upright)];
      for (const [degrees, lid] of TURNS) {
        const path = join(folder, `${name}${degrees}.jpg`);
        run('convert', [upright, '-background', lid, '-rotate', String(degrees), '+repage', path]);
        const found = await ours(path);
        ourRuns.push({ ...found, error: Math.abs(found.slant - own.slant - degrees) });
        if (degrees !== TURNS[0][0]) continue;
        const theirs = await peer(path);
        peerRuns.push({
          error: Math.abs(theirs.slant - ownByPeer.slant - degrees),
          ratio: found.seconds / theirs.seconds,
        });
      }
      rows.push({ name: name.slice(0, 28), value: summary(ourRuns.slice(-TURNS.length).map(({ error }) => error)) });
    }
    await engine.close();
    const seconds = ourRuns.map(({ processor }) => processor);
    return [
      ...rows,
      { name: 'all', value: summary(ourRuns.map(({ error }) => error)) },
      { name: 'ImageMagick -deskew', value: summary(peerRuns.map(({ error }) => error)) },
      {
        name: 'decoding and examining',
        value:
          `${mean(seconds).toFixed(2)} s of processor time a page, at worst ${Math.max(...seconds).toFixed(2)} s; ` +
          `ratio to -deskew ${mean(peerRuns.map(({ ratio }) => ratio)).toFixed(2)}`,
      },
    ];
  },
};
