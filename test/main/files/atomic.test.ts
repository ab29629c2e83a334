import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stageFile, writeFileAtomically } from '../../../main/files/atomic.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('the target is untouched until the commit, and after a discard', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'fax.tif');
  writeFileSync(path, 'old');
  const staged = await stageFile(path);
  await staged.write('new');
  await staged.discard();
  expect(readdirSync(folder)).toEqual(['fax.tif']);
  expect(readFileSync(path, 'utf8')).toBe('old');
});

test.skipIf(process.platform === 'win32')('a private file stays private, and a link stays a link', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'real'), 'old', { mode: 0o640 });
  symlinkSync('real', join(folder, 'link'));
  await writeFileAtomically(join(folder, 'link'), 'new');
  expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, 'real'), 'utf8')).toBe('new');
  expect(statSync(join(folder, 'real')).mode & 0o777).toBe(0o640);
});

test('a target that cannot be written says why', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'taken.tif'));
  await expect(stageFile(join(folder, 'taken.tif'))).rejects.toThrow('taken.tif: cannot be written: a folder has');
  await expect(stageFile(join(folder, 'no/x.tif'))).rejects.toThrow('its folder does not exist');
});
