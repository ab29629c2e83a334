import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { writeDocument } from '../../../main/document/file/write.ts';
import { createEngine } from '../../../main/engine/create.ts';
import { Autosave } from '../../../main/store/autosave.ts';
import { CLI } from '../../support/cli.ts';
import { killWorkerIn } from '../../support/dying-workers.ts';
import { atEachWrite, DISK_FAULTS, failingDisk } from '../../support/failing-disk.ts';
import { needs } from '../../support/outside.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { pageBytes, pageNamesOf, startStudio } from '../document/support.ts';
import { barPage, writePages } from '../fax/support.ts';

const MMR = { container: 'tiff', coding: 'mmr' } as const;

/** A folder with one file, which must outlast every failure. */
function folderWith(name: string) {
  const folder = scratchFolder();
  const path = join(folder, name);
  writeFileSync(path, 'the old one');
  const expectUntouched = () =>
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([[name], 'the old one']);
  return { folder, path, expectUntouched };
}

function exporter() {
  const engine = createEngine({ inProcess: true });
  onTestFinished(() => engine.close());
  const pages = writePages(scratchFolder(), [barPage(1), barPage(2)]);
  return { engine, pages, exportTo: (path: string, settings: object = MMR) => engine.export(pages, settings, path) };
}

describe.for(DISK_FAULTS)('where $says', ({ code, says }) => {
  test('an export leaves the old file, and none of a numbered set', async () => {
    const { folder, expectUntouched } = folderWith('1.jbg');
    const { exportTo } = exporter();
    const attempt = () => exportTo(join(folder, '%d.jbg'), { container: 'jbig' });
    const writes = await atEachWrite(failingDisk(folder, code), attempt, ({ message }) => {
      expect(message).toContain(`.jbg: cannot be written: ${says}`);
      expectUntouched();
    });
    expect([writes, readdirSync(folder)]).toEqual([4, ['1.jbg', '2.jbg']]);
  });

  test('saving leaves the old document', async () => {
    const { folder, path, expectUntouched } = folderWith('Order.huefax');
    const { pages } = exporter();
    const sources = { a: { file: pages[0].source, container: 'tiff', pages: [] } };
    const attempt = () => writeDocument(path, { sources, pages: [{ id: 'p', source: 'a', index: 0, turns: 0 }] }, MMR);
    const writes = await atEachWrite(failingDisk(folder, code), attempt, ({ message }) => {
      expect(message).toContain(`${path}: cannot be written: ${says}`);
      expectUntouched();
    });
    expect(writes).toBeGreaterThan(1);
  });

  test('the window says so of an export, a save and an opening, and keeps its pages', async () => {
    const { home, add, exported, save, open, call } = await startStudio();
    await add({ 'a.pbm': pageBytes(1) });
    const [disk, saved] = [failingDisk(home, code), await save()];
    for (const attempt of [() => exported(MMR), save, () => open(saved)]) {
      const writes = await atEachWrite(disk, attempt, async (error) => {
        expect(error).toMatchObject({ code: 'io', message: expect.stringContaining(says) });
        expect(pageNamesOf((await call('start')).document)).toEqual(['a.pbm']);
      });
      expect(writes).toBeGreaterThan(0);
    }
  });

  test('autosave keeps its last copy whole, and catches up', async () => {
    const home = scratchFolder();
    const autosave = new Autosave(home);
    onTestFinished(() => autosave.close());
    const source = (name: string) => ({
      file: writePages(home, [barPage(1)], name)[0].source,
      container: 'tiff',
      pages: [],
    });
    const sources = { a: source('a.tif'), b: source('b.tif') };
    const keep = async (...ids: string[]) => {
      const pages = ids.map((id) => ({ id, source: id, index: 0, turns: 0 }));
      autosave.keep({ document: { sources, pages }, settings: MMR, file: {} });
    };
    await keep('a');
    const folder = join(home, 'autosave', readdirSync(join(home, 'autosave'))[0]);
    const kept = () =>
      JSON.parse(readFileSync(join(folder, 'document.json'), 'utf8')).sources.map(({ name, entry }) =>
        readFileSync(join(folder, entry)).equals(readFileSync(join(home, name))) ? name : 'damaged',
      );
    await atEachWrite(
      failingDisk(home, code),
      () => keep('b'),
      ({ message }) => {
        expect([message, kept()]).toEqual([expect.stringContaining(says), ['a.tif']]);
      },
    );
    expect(kept()).toEqual(['b.tif']);
  });
});

test("a write that the system itself cuts short leaves the command's old file", (context) => {
  needs(context, 'sh');
  const { path, expectUntouched } = folderWith('out.tif');
  const [{ source }] = writePages(scratchFolder(), [barPage(1, { height: 600 })]);
  const command = [process.execPath, CLI, 'convert', source.path, '-o', path, '--coding', 'mh'];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...command], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('cannot be written: it is larger than this disk allows'),
  ]);
  expectUntouched();
});

describe('where a worker dies', () => {
  test.for(['wrap', 'check'])('in an export (%s), the old file stays and the next try works', async (task) => {
    const { path, expectUntouched } = folderWith('out.tif');
    const { exportTo } = exporter();
    killWorkerIn(task);
    await expect(exportTo(path)).rejects.toThrow('the worker stopped');
    expectUntouched();
    expect((await exportTo(path)).pages).toHaveLength(2);
  });

  test('as a document opens, its page is not taken for damaged', async () => {
    const { add, save, open } = await startStudio();
    await add({ 'a.pbm': pageBytes(1), 'b.pbm': pageBytes(2) });
    const saved = await save();
    killWorkerIn('describe');
    const { document, problems } = await open(saved);
    expect([pageNamesOf(document), problems]).toEqual([['a.pbm', 'b.pbm'], []]);
  });
});
