import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { needs, ROOT, run, shared } from '../../support/outside.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { scannedPdf } from './pdf-files.ts';
import { CARD, magick, ordinary, saved } from './support.ts';

const folder = mkdtempSync(join(tmpdir(), 'huefax-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

// As the application is built: CommonJS, with the packages left outside.
beforeAll(async () => {
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  await build({
    configFile: false,
    logLevel: 'error',
    build: {
      ssr: join(import.meta.dirname, 'runtime-driver.ts'),
      target: 'node18',
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: { output: { format: 'cjs', entryFileNames: 'driver.cjs', chunkFileNames: '[name].cjs' } },
    },
  });
});

/** Passes only where the program ends by itself, having printed nothing but its answer. */
function drive(program: string, args: string[]) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const { status, stdout, stderr } = spawnSync(program, ['--expose-gc', join(folder, 'driver.cjs'), ...args], {
    env,
    encoding: 'utf8',
    timeout: 110_000,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

test.for(['Node', 'Electron'])(
  'each library works silently in %s, also in a worker that is ended',
  (runtime, context) => {
    const electron = shared('tools/electron-runtime');
    needs(context, 'convert', ordinary(), ...(runtime === 'Electron' ? [electron] : []));
    const heic = join(scratchFolder(), 'card.heic');
    magick(`${CARD} -resize 64x64! ${heic}`);
    const jpeg = magick(`${CARD} -resize 400% jpg:-`);
    const files = [
      [ordinary('tiff-old-style-jpeg.tif'), 'tiff 300'],
      [ordinary('tiff-lab.tif'), 'tiff 300'],
      [ordinary('bmp-24bit.bmp'), 'bmp 300'],
      [ordinary('pdf-cjk-font-not-embedded.pdf'), 'pdf 300'],
      [heic, 'heic 300'],
      [saved(Buffer.concat([jpeg.subarray(0, -1000), jpeg.subarray(-2)])), 'corrupt'],
      [saved(Buffer.from(readFileSync(heic).toString('latin1').replace('hvcC', 'junk'), 'latin1')), 'corrupt'],
    ];
    const program =
      runtime === 'Node' ? process.execPath : join(Buffer.from(run(electron, [])).toString().trim(), 'electron');
    const expected = files.map(([, outcome]) => outcome);
    expect(drive(program, ['once', ...files.map(([path]) => path)])).toEqual({ main: expected, inWorker: expected });
  },
);

test('memory stays flat over a long PDF', () => {
  // Keeping each page's stream, bitmap or libvips image would add 50 MB or more in the second half.
  const megabytes: number[] = drive(process.execPath, ['long', saved(scannedPdf(400, 500))]);
  expect(megabytes).toHaveLength(400);
  expect(Math.min(...megabytes.slice(-40)) - Math.min(...megabytes.slice(160, 200))).toBeLessThan(25);
});
