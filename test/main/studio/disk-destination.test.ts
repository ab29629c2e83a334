import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { diskDestination, targetPaths } from '../../../main/studio/disk-destination.ts';
import { scratchFolder } from '../../support/scratch.ts';

const plan = (fileCount: number) => ({ stem: 'x', extension: '.tif', kind: 'TIFF', fileCount });

function setUp(name: string, fileCount: number, answer: boolean, replaceConfirmed = true) {
  const [folder, work] = [scratchFolder(), scratchFolder()];
  const made = Array.from({ length: fileCount }, (_, at) => join(work, String(at)));
  for (const path of made) writeFileSync(path, 'new');
  const asked: string[][] = [];
  const confirmReplacing = async (paths: readonly string[]) => {
    asked.push(paths.map((path) => basename(path)));
    return answer;
  };
  return {
    folder,
    made,
    asked,
    put: (file: string) => writeFileSync(join(folder, file), 'old'),
    contents: () => readdirSync(folder).map((file) => `${file}: ${readFileSync(join(folder, file), 'utf8')}`),
    choose: () => diskDestination({ path: join(folder, name), replaceConfirmed, confirmReplacing }, plan(fileCount)),
  };
}

test.for([
  ['Minutes 3.1', 1, 'Minutes 3.1.tif'],
  ['a.TIFF', 1, 'a.TIFF'],
  ['100%done.tif', 2, '100%done-1.tif'],
  ['page %d.tif', 2, 'page 1.tif'],
  ['a.tif', 12, 'a-01.tif'],
] as const)('"%s" for %i files starts with "%s"', ([name, count, first]) => {
  expect(targetPaths(join('in %d', name), plan(count))[0]).toBe(join('in %d', first));
});

test('numbered files are not replaced unasked', async () => {
  const { put, choose, asked, contents } = setUp('a.tif', 3, false);
  put('a-2.tif');
  expect(await choose()).toBeUndefined();
  expect([asked, contents()]).toEqual([[['a-2.tif']], ['a-2.tif: old']]);
});

test.for([
  ['a.tif', true, 0],
  ['a.tif', false, 1],
  ['a', true, 1],
] as const)('"%s", which the dialog confirmed (%s), takes %i more questions', async ([name, confirmed, questions]) => {
  const { put, choose, made, asked, contents } = setUp(name, 1, true, confirmed);
  put('a.tif');
  expect(await (await choose()).deliver(made)).toEqual({ names: ['a.tif'], bytes: 3 });
  expect([asked.length, contents()]).toEqual([questions, ['a.tif: new']]);
});

test('a file that appears during the work is asked about', async () => {
  const { put, choose, made, contents } = setUp('a.tif', 1, false);
  const destination = await choose();
  put('a.tif');
  expect(await destination.deliver(made)).toBeUndefined();
  expect(contents()).toEqual(['a.tif: old']);
});

test('where one numbered file cannot be written, none is', async () => {
  const { folder, choose, made } = setUp('a.tif', 2, true);
  mkdirSync(join(folder, 'a-2.tif'));
  await expect((await choose()).deliver(made)).rejects.toThrow('a-2.tif: cannot be written');
  expect(readdirSync(folder)).toEqual(['a-2.tif']);
});
