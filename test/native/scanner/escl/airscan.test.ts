import { execFile } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, type TestContext } from 'vitest';
import { drawnPage, startEsclSimulator, type EsclSimulator } from '../../../support/escl-simulator.ts';
import { needs, run, shared } from '../../../support/outside.ts';
import { parseNetpbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { CORPUS, corpusFile } from './support.ts';

const SANDBOX = shared('tools', 'sane-sandbox');
const FEEDER = () => ['red', 'lime', 'blue'].map(drawnPage);

const needsAirscan = (context: TestContext) =>
  needs(context, 'scanimage', 'pamtopnm', '/etc/sane.d/airscan.conf', SANDBOX, CORPUS);

/** Scans with sane-airscan, which sees nothing but the simulator. Gives the colour in the middle of each page. */
async function scanimage(simulator: EsclSimulator, ...args: string[]) {
  const config = Buffer.from(run(SANDBOX, [simulator.url]))
    .toString()
    .trim();
  onTestFinished(() => rmSync(config, { recursive: true }));
  const folder = scratchFolder();
  const usual = ['-d', 'airscan:e0:Simulator', '--format=pnm', '--batch=%d.pnm'];
  const exitCode = await promisify(execFile)(
    'scanimage',
    [...usual, '--mode', 'Color', '--resolution', '300', '-x', '105', '-y', '148', ...args],
    { cwd: folder, env: { ...process.env, SANE_CONFIG_DIR: config }, timeout: 60_000, killSignal: 'SIGKILL' },
  ).then(
    () => 0,
    (error) => error.code,
  );
  const colours = readdirSync(folder)
    .sort()
    .map((name) => {
      const { width, height, data } = parseNetpbm(run('pamtopnm', [join(folder, name)]));
      const middle = ((height >> 1) * width + (width >> 1)) * 3;
      return [...data.subarray(middle, middle + 3)].map((value) => Math.round(value / 255)).join('');
    });
  return { exitCode, colours, refusals: simulator.refusals };
}

test.for([
  'hp-laserjet-m426fdn',
  'kyocera-m2040dn',
  'brother-mfc-j497dw',
  'canon-mf642c',
  'xerox-b235',
  'hp-smart-tank-570',
])('sane-airscan scans from the simulator as %s, flatbed and feeder', async (device, context) => {
  needsAirscan(context);
  const capabilities = corpusFile(`${device}-capabilities`);
  const simulator = await startEsclSimulator({ capabilities, flatbed: drawnPage('yellow'), feeder: FEEDER() });
  const good = { exitCode: 0, refusals: [] };
  expect(await scanimage(simulator, '--source', 'Flatbed', '--batch-count=1')).toEqual({ ...good, colours: ['110'] });
  expect(await scanimage(simulator, '--source', 'ADF')).toEqual({ ...good, colours: ['100', '010', '001'] });
});

test("sane-airscan reads the simulator's jam and open cover as such", async (context) => {
  needsAirscan(context);
  const simulator = await startEsclSimulator({ feeder: FEEDER(), jamAtSheet: 2 });
  expect(await scanimage(simulator, '--source', 'ADF')).toMatchObject({ exitCode: 6, colours: ['100'] });
  simulator.clearJam();
  simulator.coverOpen = true;
  expect(await scanimage(simulator, '--source', 'ADF')).toMatchObject({ exitCode: 8, colours: [] });
  simulator.coverOpen = false;
  expect(await scanimage(simulator, '--source', 'ADF Duplex')).toMatchObject({ exitCode: 0, colours: ['010', '001'] });
});
