import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ownPrefix } from '../../../main/store/owner.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { pageBytes, pageNamesOf, startStudio } from '../document/support.ts';

const DEAD = `${ownPrefix().replace(/\d+-$/, String(spawnSync(process.execPath, ['-v']).pid))}-abcdef`;
const PAGES = { 'a.pbm': pageBytes(1), 'b.pbm': pageBytes(2) };

const kept = (home: string) => readdirSync(join(home, 'autosave'));

/** A new home with what a kill at this moment would leave. */
function asIfKilled(home: string) {
  const copy = scratchFolder();
  const folder = join(copy, 'autosave', DEAD);
  cpSync(join(home, 'autosave', kept(home)[0]), folder, { recursive: true });
  return { home: copy, folder, state: join(folder, 'document.json') };
}

async function killedWithPages() {
  const { add, home } = await startStudio();
  await add(PAGES);
  return asIfKilled(home);
}

async function recover(home: string) {
  const { call } = await startStudio(home);
  const { work } = await call('leftWork');
  return call('recoverWork', { id: work[0].id });
}

test('every edit that was answered comes back, and survives a second kill', async () => {
  const { add, call, home } = await startStudio();
  const { pages } = await add(PAGES);
  const settings = { container: 'tiff', coding: 'mr' };
  await call('choose', { settings });
  for (const edit of [
    { kind: 'rotate', pages: [pages[0].id], turns: 1 },
    { kind: 'remove', pages: [pages[1].id] },
    { kind: 'undo' },
  ]) {
    const shown = await call('edit', { edit });
    const first = asIfKilled(home);
    expect(readdirSync(join(first.folder, 'originals'))).toHaveLength(shown.pages.length);
    await recover(first.home);
    expect(kept(first.home)).toHaveLength(1);
    const { document, choices, problems } = await recover(asIfKilled(first.home).home);
    const facts = (view) => view.pages.map(({ id, turns, file }) => [id, turns, file.name]);
    expect([facts(document), document.unsaved, choices.settings, problems]).toEqual([facts(shown), true, settings, []]);
  }
});

test('a running studio keeps its work, and of two that start together one is offered what was left', async () => {
  const { home } = await killedWithPages();
  await (await startStudio(home)).add({ 'busy.pbm': pageBytes(3) });
  const studios = [await startStudio(home), await startStudio(home)];
  const offers = await Promise.all(studios.map(({ call }) => call('leftWork')));
  expect(offers.flatMap(({ work }) => work)).toMatchObject([{ title: 'a.pbm', pageCount: 2 }]);
});

test('work whose process id now belongs to another program is offered once it has been silent', async () => {
  const { add, home } = await startStudio();
  await add(PAGES);
  const past = new Date(Date.now() - 600_000);
  utimesSync(join(home, 'autosave', kept(home)[0]), past, past);
  expect(pageNamesOf((await recover(home)).document)).toEqual(['a.pbm', 'b.pbm']);

  // Had its studio only been asleep, that one's next edit keeps everything again.
  await add({ 'c.pbm': pageBytes(3) });
  const counts = kept(home).map((name) => readdirSync(join(home, 'autosave', name, 'originals')).length);
  expect(counts.sort()).toEqual([2, 3]);
});

test('saving, discarding and closing by choice clean up; ending unasked does not', async () => {
  const { home } = await killedWithPages();
  const { call, add, save, studio } = await startStudio(home);
  await call('discardWork', { id: (await call('leftWork')).work[0].id });
  expect(kept(home)).toEqual([]);
  await add(PAGES);
  await save();
  expect(kept(home)).toEqual([]);
  await add(PAGES);
  await studio.close();
  expect(kept(home)).toHaveLength(1);
  await studio.close('discard');
  expect(kept(home)).toEqual([]);
});

test('with the list of pages lost, the originals come back, and the damaged copy is kept', async () => {
  const { home, state } = await killedWithPages();
  writeFileSync(state, '');
  const { document, problems } = await recover(home);
  expect([document.pages.length, kept(home).length]).toEqual([2, 2]);
  expect(problems.join()).toContain('nothing is redacted');
});

test("a newer Huefax's work is left untouched", async () => {
  const { home, state } = await killedWithPages();
  const newer = readFileSync(state, 'utf8').replace('"autosave":{"version":1', '"autosave":{"version":2');
  writeFileSync(state, newer);
  expect(await (await startStudio(home)).call('leftWork')).toEqual({ work: [], foundNewer: true });
  expect(readFileSync(state, 'utf8')).toBe(newer);
});

test('an autosave that fails is told of, and the edit is still made', async () => {
  const home = scratchFolder();
  mkdirSync(join(home, 'work'));
  writeFileSync(join(home, 'autosave'), 'in the way');
  const document = await (await startStudio(home)).add(PAGES);
  expect([document.pages.length, document.autosaveProblem]).toEqual([2, expect.stringContaining('cannot be written')]);
});
