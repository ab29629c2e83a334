import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { huefaxHome } from '../../../main/store/home.ts';
import { openPreferences } from '../../../main/store/preferences.ts';
import { createWorkFolder } from '../../../main/store/work-folder.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** Every later release must read this. */
const VERSION_1 = {
  export: { container: 'tiff', coding: 'mh', dpi: { x: 204, y: 196 }, paper: 'narrow' },
  view: 'bw',
  panel: 'coding',
  compare: false,
  theme: 'dark',
  window: { x: 10, y: 20, width: 1100, height: 700, maximised: true },
  openFolder: '/scans',
  exportFolder: '/faxes',
  recent: ['/faxes/Order.huefax'],
};

async function withFile(content: string | Uint8Array) {
  const home = scratchFolder();
  const path = join(home, 'settings.json');
  writeFileSync(path, content);
  return { home, store: await openPreferences(home), read: () => readFileSync(path, 'utf8') };
}

describe('settings', () => {
  const saved = `${JSON.stringify({ version: 1, ...VERSION_1 }, undefined, 2)}\n`;

  test.for([
    ['as written', saved],
    ['with a byte-order mark and CRLF', `\ufeff${saved.replaceAll('\n', '\r\n')}`],
    ['as UTF-16', Buffer.from(`\ufeff${saved}`, 'utf16le')],
  ] as const)('version 1 is read %s', async ([, content]) => {
    const { store } = await withFile(content);
    expect([store.get(), store.warning]).toEqual([VERSION_1, undefined]);
  });

  test('two studios keep each other’s changes, in a home that did not exist', async () => {
    const home = join(scratchFolder(), 'new');
    const [first, second] = [await openPreferences(home), await openPreferences(home)];
    first.update({ view: 'bw' });
    await first.flush();
    second.update({ theme: 'dark' });
    await second.flush();
    expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8'))).toEqual({
      version: 1,
      view: 'bw',
      theme: 'dark',
    });
  });

  test('unknown keys and values are passed over but kept', async () => {
    const { store, read } = await withFile('{"version":1,"view":"novel","panel":"page","extra":[1]}');
    expect(store.get()).toEqual({ panel: 'page' });
    store.update({ compare: true });
    await store.flush();
    expect(JSON.parse(read())).toEqual({ version: 1, view: 'novel', panel: 'page', extra: [1], compare: true });
  });

  test.for(['{"version":1,"vi', '', '[]'])('the damaged file %j is set aside', async (content) => {
    const { home, store } = await withFile(content);
    store.update({ view: 'bw' });
    await store.flush();
    const kept = readdirSync(home).find((name) => name.includes('damaged'));
    expect(readFileSync(join(home, kept), 'utf8')).toBe(content);
    expect(store.warning).toContain(kept);
  });

  test('a newer file is left untouched', async () => {
    const { store, read } = await withFile('{"version":2,"view":"bw"}');
    store.update({ panel: 'page' });
    await store.flush();
    expect([read(), store.get()]).toEqual(['{"version":2,"view":"bw"}', { panel: 'page' }]);
    expect(store.warning).toContain('newer Huefax');
  });
});

test('HUEFAX_HOME comes before the platform’s folder', () => {
  expect(huefaxHome({ HUEFAX_HOME: '/a', XDG_DATA_HOME: '/b' }, 'linux')).toBe(resolve('/a'));
  expect(huefaxHome({ HUEFAX_HOME: '', XDG_DATA_HOME: '/b' }, 'linux')).toBe(join('/b', 'huefax'));
});

test('a work folder is private, and clears away only those of studios that have died', async () => {
  const home = scratchFolder();
  const living = await createWorkFolder(home);
  const dead = living.path.replace(/\d+(?=-\w+$)/, String(spawnSync(process.execPath, ['-v']).pid));
  mkdirSync(dead);
  const next = await createWorkFolder(home);
  expect([existsSync(living.path), existsSync(dead)]).toEqual([true, false]);
  if (process.platform !== 'win32') expect(statSync(next.path).mode & 0o777).toBe(0o700);
  living.remove();
  next.remove();
  expect(readdirSync(join(home, 'work'))).toEqual([]);
});
