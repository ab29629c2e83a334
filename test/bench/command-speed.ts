import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI } from '../support/cli.ts';
import { ccittPage, toPbm } from '../support/pictures.ts';
import { CCITT_TIFF_NEEDS, ccittTiff, growthRows, LONG_FILES_NEED, longFaxes, longScans } from './long-files.ts';
import type { Row, Section } from './report.ts';
import { inTurns, timeCommands, timesBeside } from './timing.ts';

const huefax = (...args: string[]) => [process.execPath, CLI, ...args];

export const command: Section = {
  title: 'The whole command, by the clock',
  needs: ['bash', ...CCITT_TIFF_NEEDS],
  measure(folder) {
    function race(name: string, target: number, rounds: number, ours: string[], peerName: string, peer: string[]): Row {
      const runs = inTurns(
        rounds,
        [ours, peer].map((words) => () => timeCommands(folder, [words])),
      );
      const best = (kind) => runs.map((times) => Math.min(...times.map((time) => time[kind])));
      const [wall, cpu] = [best('wall'), best('cpu')];
      const { value } = timesBeside(name, wall[0], peerName, wall[1], target);
      return { name, value: `${value}; in CPU time ${(cpu[0] / cpu[1]).toFixed(2)}` };
    }
    const [one, many] = [1, 160].map((count) => ccittTiff(folder, count));
    const pbm = join(folder, 'page.pbm');
    writeFileSync(pbm, toPbm(ccittPage(1)));
    const node = [process.execPath, '-e', '0'];
    const toTiff = (input, coding) => huefax('convert', input, '-o', 'out.tif', '--coding', coding);
    const tiffcp = ['tiffcp', '-c', 'jbig', '-r', '2376', many, 'out.tif'];
    return [
      race('--version', 2, 10, huefax('--version'), 'node -e 0', node),
      race('One page, PBM to MMR', 5, 10, toTiff(pbm, 'mmr'), 'node -e 0', node),
      race('One page, MMR to JBIG', 5, 10, toTiff(one, 'jbig'), 'node -e 0', node),
      race('160 pages, MMR to JBIG', 1.5, 2, toTiff(many, 'jbig'), 'tiffcp', tiffcp),
    ];
  },
};

export const scale: Section = {
  title: 'The command, from 50 pages to 500',
  needs: ['bash', ...LONG_FILES_NEED],
  async measure(folder) {
    const [probe, peak] = ['probe.cjs', 'peak'].map((name) => join(folder, name));
    const writePeak = `require('node:fs').writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS))`;
    writeFileSync(probe, `process.on('exit', () => ${writePeak});`);
    const rows = (name: string, inputs: string[], flags: string) =>
      growthRows(
        name,
        inputs.map((input) => {
          const words = [process.execPath, '--require', probe, CLI, 'convert', input, ...flags.split(' ')];
          return { time: timeCommands(folder, [words]).wall, memory: Number(readFileSync(peak, 'utf8')) / 1024 };
        }),
      );
    const [faxes, scans] = [longFaxes(folder), await longScans(folder)];
    return [
      ...rows('MMR to JBIG TIFF', faxes, '-o out.tif --coding jbig'),
      ...rows('MMR to JBIG2 PDF', faxes, '-o out.pdf'),
      ...rows('Colour PDF to TIFF', scans, '-o out.tif --coding jpeg --paper keep'),
      ...rows('Colour PDF to PDF', scans, '-o out.pdf --coding jpeg --paper keep'),
    ];
  },
};
