import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { huefax } from '../../support/cli.ts';
import { JBIGKIT_DATA, needs, run } from '../../support/outside.ts';
import { ccittPage, fingerprint, parseNetpbm, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** Some lines of the dense French text. */
function linesOfText(top = 300, height = 400) {
  const page = ccittPage(4);
  return { ...page, height, data: page.data.slice(top * page.stride, (top + height) * page.stride) };
}

function folderWith(context, ...pages) {
  needs(context, 'jbig2dec', 'jbgtopbm', JBIGKIT_DATA);
  const folder = scratchFolder();
  writeFileSync(join(folder, 'in.pbm'), Buffer.concat(pages.map((page) => toPbm(page()))));
  return folder;
}

function byJbig2dec(folder) {
  run('jbig2dec', ['-t', 'pbm', '-o', join(folder, 'theirs.pbm'), join(folder, 'x.jb2')]);
  return readFileSync(join(folder, 'theirs.pbm'));
}

test.for(['1', '2', '3', '4', '5'])(
  'profile %s passes its check in .jb2 and .tif, and jbig2dec reads it',
  (profile, context) => {
    const folder = folderWith(context, linesOfText);
    for (const name of ['x.jb2', 'x.tif']) {
      expect(huefax(folder, ['convert', 'in.pbm', '-o', name, '--profile', profile]).status).toBe(0);
      expect(huefax(folder, ['check', name, '--profile', profile]).stdout).toContain('no rule broken');
    }
    expect(fingerprint(parseNetpbm(byJbig2dec(folder)))).toBe(fingerprint(linesOfText()));
  },
);

test('the default output is outside profile 1, and check says by which rows', (context) => {
  const folder = folderWith(context, linesOfText);
  huefax(folder, ['convert', 'in.pbm', '-o', 'x.jb2']);
  expect(huefax(folder, ['check', 'x.jb2', '--profile', '1'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('T.89 Table 1 row'),
  });
  expect(huefax(folder, ['inspect', 'x.jb2']).stdout).toMatch(/page information/i);
});

test('pages share a dictionary, in more than one batch, and all come back exactly', (context) => {
  const bands = Array.from({ length: 18 }, (_, i) => () => linesOfText(300 + (i % 3) * 120, 120));
  const folder = folderWith(context, ...bands);
  const together = huefax(folder, ['convert', 'in.pbm', '-o', 'x.jb2', '--json']).json();
  const apart = huefax(folder, ['convert', 'in.pbm', '-o', '%d.jb2', '--json']).json();
  expect(together.bytes).toBeLessThan(apart.bytes * 0.6);
  expect(byJbig2dec(folder).equals(readFileSync(join(folder, 'in.pbm')))).toBe(true);
});

test('lossy symbols are warned of, and the picture of the changes shows just those that the file has', (context) => {
  needs(context, 'pngtopnm');
  const folder = folderWith(context, linesOfText);
  const { stderr } = huefax(folder, [
    'convert',
    'in.pbm',
    '-o',
    'x.jb2',
    '--lossy-symbols',
    '--changes',
    'changes.png',
  ]);
  const reported = Number(/Lossy symbols changed (\d+) pixels/.exec(stderr)[1]);
  const decoded = parseNetpbm(byJbig2dec(folder)).data;
  const differing = linesOfText().data.reduce(
    (sum, byte, i) => sum + (byte ^ decoded[i]).toString(2).replaceAll('0', '').length,
    0,
  );
  const shown = parseNetpbm(run('pngtopnm', [join(folder, 'changes.png')])).data;
  const coloured = shown.filter((red, i) => i % 3 === 0 && red !== shown[i + 2]).length;
  expect(reported).toBeGreaterThan(0);
  expect([differing, coloured]).toEqual([reported, reported]);
});

test('a PDF with a profile comes with a word on viewers', (context) => {
  const folder = folderWith(context, linesOfText);
  expect(huefax(folder, ['convert', 'in.pbm', '-o', 'x.pdf', '--profile', '1']).stderr).toContain('PDF viewers cannot');
});

test.each([
  [['-o', 'x.jb2', '--coding', 'tags', '--profile', '4'], 'REPLACE'],
  [['-o', 'x.tif', '--coding', 'tags', '--profile', '1'], 'profile 2, 4 or 5'],
  [['-o', 'x.pdf', '--coding', 'auto', '--lossy-symbols'], 'only with the coding jbig2'],
  [['-o', 'x.jb2', '--profile', '3', '--extended-template'], 'forbids the extended template'],
])('%j is refused', (args, cause) => {
  expect(huefax(scratchFolder(), ['convert', 'in.pbm', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('inspect lists the values of a bare T.45 stream, and refuses one that claims billions', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'tags'), Buffer.from('0301' + '00000003' + '02ff0000' + '010000ff', 'hex'));
  const [red, blue] = [
    [255, 0, 0],
    [0, 0, 255],
  ];
  expect(huefax(folder, ['inspect', 'tags', '--json']).json()).toMatchObject({
    container: 't45',
    values: [red, red, blue],
  });
  writeFileSync(join(folder, 'huge.t45'), Buffer.from('0301' + 'ffffffff' + '02ff0000', 'hex'));
  expect(huefax(folder, ['inspect', 'huge.t45'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('huge.t45: '),
  });
});
