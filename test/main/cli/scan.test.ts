import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodePng } from '../../../codec/formats/png.ts';
import { CLI } from '../../support/cli.ts';
import { CORPUS_PAGES } from '../../support/corpus.ts';
import { drawnPage, startEsclSimulator } from '../../support/escl-simulator.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm } from '../../support/pictures.ts';
import { saneSandbox } from '../../support/sane.ts';
import { scratchFolder } from '../../support/scratch.ts';

const SMALL = ['--scan-dpi', '100', '--scan-size', '40x60'];

/** Runs the command without blocking, since the simulator answers from this process. */
function terminal(env: Record<string, string> = {}) {
  const [cwd, HUEFAX_HOME, TMPDIR] = [scratchFolder(), scratchFolder(), scratchFolder()];
  function huefax(...args: string[]) {
    let child;
    const ended = new Promise<{ status; stdout: string; stderr: string; json }>((resolve) => {
      const options = { cwd, env: { ...process.env, HUEFAX_HOME, TMPDIR, ...env } };
      child = execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr, json: () => JSON.parse(stdout) }),
      );
    });
    return Object.assign(ended, { child });
  }
  const picture = (name: string) => parseNetpbm(readFileSync(join(cwd, name)));
  return { huefax, cwd, picture, files: () => readdirSync(cwd), leftOver: () => readdirSync(TMPDIR) };
}

/** A small page that is this level of grey at its top, and white below. */
const marked = (level: number) => {
  const data = new Uint8Array(157 * 236).fill(255).fill(level, 0, 157 * 50);
  return encodePng({ kind: 'grey', width: 157, height: 236, dpi: { x: 100, y: 100 }, data });
};

test('devices lists the demo and SANE’s test scanners without discovery', async (context) => {
  const { huefax, leftOver } = terminal(saneSandbox(context));
  const { scanners, modems } = (await huefax('devices', '--no-discovery', '--json')).json();
  expect(scanners).toContainEqual({ id: 'sane:test:0', name: 'frontend-tester', backEnd: 'sane', added: false });
  expect([scanners.at(-1).id, Array.isArray(modems)]).toEqual(['demo', true]);
  expect(await huefax('devices')).toMatchObject({ status: 0, stdout: expect.stringMatching(/demo +Demo scanner/) });
  expect(leftOver()).toEqual([]);
});

test('an address and its certificate are remembered when asked, and forgotten', async () => {
  const [device, { huefax }] = [await startEsclSimulator({ secure: true }), terminal()];
  const id = `escl:${device.url}`;
  const scan = (...more: string[]) => huefax('scan', '--device', id, ...SMALL, '-o', 'x.tif', ...more);
  expect(await scan()).toMatchObject({ status: 1, stderr: expect.stringContaining(`--trust ${device.fingerprint}`) });
  expect((await scan('--trust', 'AB:CD')).stderr).toContain('not the one that was given');
  const added = await huefax('devices', '--add', device.url, '--trust', device.fingerprint, '--json');
  expect(added.json().scanners[0]).toMatchObject({ id, added: true });
  expect((await scan()).status).toBe(0);
  expect((await huefax('devices', '--forget', id)).stdout).not.toContain(id);
  expect((await scan('--json')).json().error).toMatchObject({ fault: 'untrusted', fingerprint: device.fingerprint });
});

test('the feeder of SANE’s test device gives a TIFF of ten pages', async (context) => {
  needs(context, 'tiffinfo');
  const { huefax, cwd, leftOver } = terminal(saneSandbox(context));
  const args = ['--device', 'sane:test', '--source', 'feeder', '--scan-dpi', '75', '--scan-size', '40x60'];
  args.push('--option', 'depth=16', '--paper', 'keep');
  expect(await huefax('scan', ...args, '-o', 'x.tif')).toMatchObject({ status: 0 });
  const info = Buffer.from(run('tiffinfo', [join(cwd, 'x.tif')])).toString();
  expect(info.match(/Image Width: 118 Image Length: 177\s+Resolution: 75, 75/g)).toHaveLength(10);
  expect(leftOver()).toEqual([]);
});

test('a corpus page comes through SANE’s pnm device pixel for pixel, at the resolution that was set', async (context) => {
  needs(context, 'convert', CORPUS_PAGES);
  const { huefax, cwd, picture } = terminal(saneSandbox(context));
  const page = join(CORPUS_PAGES, 'form-blue-ink-signature-scan.jpg');
  writeFileSync(join(cwd, 'a page.ppm'), run('convert', [page, '-resize', '1240x', '-strip', '-depth', '8', 'ppm:-']));
  const args = ['--device', 'sane:pnm:0', '--option', 'filename=a page.ppm', '--scan-dpi', '150', '--json'];
  expect((await huefax('scan', ...args, '-o', 'x.ppm')).json()).toMatchObject({
    pages: [{ dpi: [150, 150] }],
    notes: [],
  });
  expect(fingerprint(picture('x.ppm'))).toEqual(fingerprint(picture('a page.ppm')));
});

test('a fault before any page names the device, and harms no file', async (context) => {
  const { huefax, cwd } = terminal(saneSandbox(context));
  writeFileSync(join(cwd, 'x.pdf'), 'earlier');
  const fault = ['--option', 'read-return-value=SANE_STATUS_COVER_OPEN'];
  const { status, stderr, json } = await huefax('scan', '--device', 'sane:test', ...fault, '-o', 'x.pdf', '--json');
  expect([status, stderr]).toEqual([1, 'huefax: sane:test: its cover is open; close it\n']);
  expect(json()).toMatchObject({ error: { code: 'io', fault: 'cover-open' }, scanned: 0 });
  expect(readFileSync(join(cwd, 'x.pdf'), 'utf8')).toBe('earlier');
});

test('a jam writes the complete pages, cleaned as asked, and exits 1', async () => {
  const { huefax, files } = terminal();
  const args = ['--device', 'demo', '--source', 'feeder', '--scan-dpi', '100', '--option', 'jam=3', '--clean'];
  const { status, json } = await huefax('scan', ...args, '-o', '%d.pgm', '--json');
  expect([status, files()]).toEqual([1, ['1.pgm', '2.pgm']]);
  expect(json()).toMatchObject({ error: { fault: 'jammed' }, cleaned: [{ cropped: true }, { cropped: true }] });
});

test('Ctrl-C writes the complete pages, and ends the job at the scanner', async () => {
  const device = await startEsclSimulator({ feeder: [drawnPage('red'), drawnPage('blue')], holdAtSheet: 2 });
  const { huefax, files } = terminal();
  const command = huefax('scan', '--device', `escl:${device.url}`, '--source', 'feeder', ...SMALL, '-o', '%d.ppm');
  await expect.poll(() => device.holding, { timeout: 60_000 }).toBe(true);
  command.child.kill('SIGINT');
  expect([(await command).status, files(), device.count('DELETE')]).toEqual([1, ['1.ppm'], 1]);
});

test('by hand, backs are turned and put behind their fronts', async () => {
  const device = await startEsclSimulator({ feeder: [10, 30].map(marked) });
  const { huefax, picture } = terminal();
  const args = ['--device', `escl:${device.url}`, ...SMALL, '--manual-duplex', '--turn-backs'];
  const command = huefax('scan', ...args, '-o', '%d.pgm');
  command.child.stderr.once('data', () => {
    device.feeder = [40, 20].map(marked);
    command.child.stdin.write('\n');
  });
  expect(await command).toMatchObject({ status: 0, stderr: expect.stringContaining('2 fronts scanned. Turn') });
  const ends = [1, 2, 3, 4].map((page) => picture(`${page}.pgm`).data).map((data) => [data[0], data.at(-1)]);
  expect(ends.join(' ')).toBe('10,255 255,20 30,255 255,40');
});

test('no paper moves for a job that could not be written, and pages that were not written are kept', async () => {
  const device = await startEsclSimulator();
  const { huefax, files, leftOver } = terminal();
  const scan = (...more: string[]) => huefax('scan', '--device', `escl:${device.url}`, ...SMALL, ...more);
  expect(await scan('-o', 'missing/x.pdf')).toMatchObject({ status: 1, stderr: expect.stringContaining('folder') });
  expect(await scan('--source', 'feeder', '-o', 'x.png')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('%d'),
  });
  expect((await scan('--option', 'brightness', '-o', 'x.pdf')).status).toBe(2);
  expect((await huefax('scan', '--device', 'printer', '-o', 'x.pdf')).status).toBe(2);
  expect(device.requests).toEqual([]);
  const { stderr } = await scan('--pages', '2', '-o', 'x.pdf');
  expect([files(), leftOver().length]).toEqual([[], 1]);
  expect(stderr).toContain(leftOver()[0]);
});
