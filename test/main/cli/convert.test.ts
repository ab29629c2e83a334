import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import manifest from '../../../package.json';
import { CLI, huefax } from '../../support/cli.ts';
import { needs, ROOT, run, shared } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

const PAGES = [1, 2, 3].map((seed) => randomBitmap(1728, 40 + seed, seed));

function folderWithPages() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'in.pbm'), Buffer.concat(PAGES.map(toPbm)));
  return folder;
}
const pictureIn = (folder, name) => fingerprint(parseNetpbm(readFileSync(join(folder, name))));

test('--version and --help', () => {
  expect(huefax(ROOT, ['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(huefax(ROOT, ['--help']).stdout).toMatch(/convert[^]*inspect[^]*studio/);
  expect(huefax(ROOT, ['convert', '--help']).stdout).toMatch(/gateway[^]*hylafax[^]*colour/);
});

test('pages go into a TIFF in the order asked, and come out the same', () => {
  const folder = folderWithPages();
  const written = huefax(folder, [
    'convert',
    'in.pbm',
    '-o',
    'a b $(x).TIF',
    '--coding',
    'jbig',
    '--pages',
    '3-2,1',
    '--json',
  ]);
  expect(written).toMatchObject({ status: 0, stderr: '' });
  expect(written.json().pages.map(({ height }) => height)).toEqual([43, 42, 41]);
  const { container, pages } = huefax(folder, ['inspect', 'a b $(x).TIF', '--json']).json();
  expect(container).toBe('tiff');
  expect(pages[0]).toMatchObject({ width: 1728, height: 43, dpi: [204, 196], coding: 'jbig', colour: 'bw' });
  expect(pages[0].bytes).toBe(written.json().pages[0].bytes);
  huefax(folder, ['convert', 'a b $(x).TIF', '-o', 'p%d.pbm']);
  expect(['p3.pbm', 'p2.pbm', 'p1.pbm'].map((name) => pictureIn(folder, name))).toEqual(PAGES.map(fingerprint));
});

test('the gateway preset gives what libtiff calls a plain fax', (context) => {
  needs(context, 'tiffinfo', shared('corpus/pages'));
  const folder = scratchFolder();
  const input = shared('corpus/pages/brochure-coloured-headings.jpg');
  expect(huefax(folder, ['convert', input, '-o', 'x.tif', '--preset', 'gateway']).stderr).toContain('reduced to 71 %');
  const info = Buffer.from(run('tiffinfo', ['-s', join(folder, 'x.tif')])).toString();
  for (const fact of ['Image Width: 1728', 'Resolution: 204, 196', 'CCITT Group 3', '1 Strips'])
    expect(info).toContain(fact);
  expect(info).not.toContain('2-d encoding');
});

test('a preset gives way to options, and keeps its colour in another kind of file', () => {
  const folder = folderWithPages();
  const first = (...args) => huefax(folder, ['convert', 'in.pbm', '--pages', '1', '--json', ...args]).json().pages[0];
  expect(first('-o', 'x.tif', '--preset', 'gateway', '--coding', 'mr').coding).toBe('mr');
  expect(first('-o', 'x.pdf', '--preset', 'colour').colour).toBe('palette');
});

test('a file can be converted onto itself', () => {
  const folder = folderWithPages();
  huefax(folder, ['convert', 'in.pbm', '-o', 'x.tif']);
  expect(huefax(folder, ['convert', 'x.tif', 'x.tif', '-o', 'x.tif', '--coding', 'mh']).stdout).toContain('6 pages');
});

test.each([
  [['convert', 'in.pbm'], 2, '--output'],
  [['convert', 'in.pbm', '-o', 'old.doc'], 2, 'must end in'],
  [['convert', 'in.pbm', '-o', 'one.g3'], 2, 'put %d in the name'],
  [['convert', 'in.pbm', '-o', 'old.tif', '--dpi', 'fine'], 2, 'whole number'],
  [['convert', 'in.pbm', '-o', 'old.tif', '--pages', '4'], 2, 'has 3 pages'],
  [['convert', 'in.pbm', '-o', 'old.tif', '--coding', 'zip'], 2, 'cannot hold the coding "zip"'],
  [['fax'], 2, 'unknown command'],
  [['convert', 'in.pbm', 'missing.png', '-o', 'old.tif'], 1, 'missing.png: '],
  [['convert', 'in.pbm', 'empty', '-o', 'old.tif'], 1, 'empty: '],
  [['convert', 'in.pbm', 'cut', '-o', 'old.tif'], 1, 'cut short'],
  [['convert', 'huge', '-o', 'old.tif'], 1, 'limit'],
  [['inspect', 'old.tif'], 1, 'old.tif: '],
  [['convert', 'in.pbm', '-o', 'nowhere/x.tif'], 1, 'nowhere/x.tif: cannot be written'],
  [['convert', 'a\n\x1b[2Jb', '-o', 'old.tif'], 1, 'a\\x0a\\x1b[2Jb: '],
])('%j fails with status %i and harms nothing', (args, status, cause) => {
  const folder = folderWithPages();
  const files = {
    'old.tif': 'precious',
    empty: '',
    cut: toPbm(PAGES[0]).subarray(0, 999),
    huge: 'P4 900000 900000\n...',
  };
  for (const [name, data] of Object.entries(files)) writeFileSync(join(folder, name), data);
  const before = readdirSync(folder);
  const result = huefax(folder, [...args, '--json']);
  expect(result.status).toBe(status);
  expect(result.stderr).toMatch(/^huefax: .*\n$/);
  expect(result.stderr).toContain(cause);
  expect(result.json().error.code).toMatch(status === 2 ? /^usage$/ : /^(?!usage|internal)/);
  expect(readdirSync(folder)).toEqual(before);
  expect(readFileSync(join(folder, 'old.tif'), 'utf8')).toBe('precious');
});

test('a document that has lost its edits is not converted unredacted, unless that is asked for', () => {
  const folder = scratchFolder();
  const entries = { mimetype: Buffer.from('application/x-huefax-document'), 'originals/1-a.pbm': toPbm(PAGES[0]) };
  writeFileSync(join(folder, 'a.huefax'), zipSync(entries, { level: 0 }));
  const args = ['convert', 'a.huefax', '-o', 'x.pbm'];
  expect(huefax(folder, args)).toMatchObject({ status: 1, stderr: expect.stringContaining('nothing is redacted') });
  expect(readdirSync(folder)).toEqual(['a.huefax']);
  expect(huefax(folder, [...args, '--allow-unredacted']).status).toBe(0);
  expect(pictureIn(folder, 'x.pbm')).toBe(fingerprint(PAGES[0]));
});

test('a password comes from the option or the environment', (context) => {
  const pdf = shared('corpus/ordinary/pdf-password.pdf');
  needs(context, pdf);
  const folder = scratchFolder();
  expect(huefax(folder, ['inspect', pdf])).toMatchObject({ status: 1, stderr: expect.stringContaining('--password') });
  expect(huefax(folder, ['inspect', pdf, '--password', 'guess']).status).toBe(1);
  expect(huefax(folder, ['convert', pdf, '-o', 'x.tif'], { HUEFAX_PASSWORD: 'openpassword' }).status).toBe(0);
});

test('a damaged fax opens, with the count of lines repaired', (context) => {
  const fax = shared('corpus/fax/mh-204x196-bad-line.tif');
  needs(context, fax);
  const folder = scratchFolder();
  expect(huefax(folder, ['convert', fax, '-o', 'x.pdf'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/\d damaged lines? w/),
  });
  expect(huefax(folder, ['inspect', fax, '--json']).json().pages[0].repairedLines).toBeGreaterThan(0);
});

test.skipIf(process.platform === 'win32')('inspect reads its file once, so it takes a pipe', () => {
  const script = 'cat "$0" | "$1" "$2" inspect /dev/stdin --json';
  const printed = run('sh', ['-c', script, join(folderWithPages(), 'in.pbm'), process.execPath, CLI]);
  expect(JSON.parse(Buffer.from(printed).toString()).pages).toHaveLength(3);
});

test.skipIf(process.platform === 'win32')('Ctrl-C leaves no partial output', async () => {
  const folder = folderWithPages();
  const args = ['convert', ...Array(300).fill('in.pbm'), '-o', 'x.tif', '--colour', 'palette'];
  const child = spawn(process.execPath, [CLI, ...args], { cwd: folder });
  const ended = once(child, 'exit');
  await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(2), { timeout: 60_000, interval: 10 });
  child.kill('SIGINT');
  expect(await ended).toEqual([1, null]);
  expect(readdirSync(folder)).toEqual(['in.pbm']);
});

test('the demo writes its files and prints their sizes', () => {
  const folder = scratchFolder();
  const printed = Buffer.from(run(process.execPath, [join(ROOT, 'out/main/demo.cjs'), folder])).toString();
  const names = readdirSync(folder);
  expect(names).toEqual(
    expect.arrayContaining(['sample.png', 'gateway.tif', 'colour.t43', 'colour.pdf', 'received-bw.tif']),
  );
  expect(printed).toMatch(/colour machine, (T\.43|Layers|JPEG).*ordinary machine, MMR/s);
  for (const name of names) {
    const line = printed.split('\n').find((text) => text.includes(join(folder, name)));
    expect(line).toContain(`${readFileSync(join(folder, name)).length.toLocaleString('en')} bytes`);
  }
});
