import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { huefax } from '../../support/cli.ts';
import { needs, shared } from '../../support/outside.ts';
import { randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

function written(name, ...options) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'in.pbm'), toPbm(randomBitmap(1728, 150, 2)));
  expect(huefax(folder, ['convert', 'in.pbm', '-o', name, ...options])).toMatchObject({ status: 0, stderr: '' });
  return folder;
}

test.each([
  ['x.tif', ['--coding', 'mh'], ['--profile', 'S'], 'Compression'],
  ['x.tif', ['--colour', 'full'], ['--profile', 'C'], 'Decode'],
  ['x.tif', ['--colour', 'cmyk1'], ['--profile', 'L'], 'FaxProfile'],
  ['x.tif', ['--coding', 'tags', '--profile', '4'], ['--profile', '4'], 'T88Options'],
  ['x.tif', ['--coding', 'mrc', '--mask-coding', 'jbig'], ['--profile', 'M'], 'ImageLayer'],
  ['x.mrc', ['--t44-mode', '2'], [], 'mode: 2'],
  ['x.jbg', [], [], 'L0'],
  ['x.t43', ['--colour', 'full', '--depths', '7/4/4', '--interleave', 'plane'], [], 'G3FAX0'],
  ['x.jpg', ['--bits', '12', '--subsampling', '1:1:1', '--restart-interval', '9'], [], 'DRI'],
  ['x.t503', ['--uncompressed', '--dpi', '240'], [], 'content-portion'],
  ['x.t503', ['--colour', 'grey', '--huffman', 'preferred'], [], 'G4FAX0'],
])('%s with %j passes its check, and inspect shows its tree', (name, options, profile, landmark) => {
  const folder = written(name, ...options);
  expect(huefax(folder, ['check', name, ...profile])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('no rule broken'),
  });
  expect(huefax(folder, ['inspect', name]).stdout).toContain(landmark);
});

test('a broken rule is listed with its clause, and the status is 1', () => {
  const folder = written('x.tif');
  const result = huefax(folder, ['check', 'x.tif', '--profile', 'S', '--json']);
  expect(result.status).toBe(1);
  expect(result.json().findings).toContainEqual({
    clause: 'RFC 3949 3.2.1',
    message: expect.stringContaining('Compression'),
    page: 1,
  });
});

test.each(['x.t43', 'x.jpg', 'x.t503', 'x.jbg'])('%s cut short fails its check, and says where when opened', (name) => {
  const folder = written(name);
  const whole = readFileSync(join(folder, name));
  writeFileSync(join(folder, name), whole.subarray(0, whole.length >> 1));
  expect(huefax(folder, ['check', name]).status).toBe(1);
  expect(huefax(folder, ['convert', name, '-o', 'x.png'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/at byte \d+/),
  });
});

test('an ordinary JPEG is no fax, and a PNG has no rules to check', (context) => {
  needs(context, shared('corpus/ordinary'));
  const folder = shared('corpus/ordinary');
  expect(huefax(folder, ['check', 'jpeg-grey.jpg'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('APP1'),
  });
  expect(huefax(folder, ['check', 'png-alpha.png'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('can be checked'),
  });
});
