import { execFile } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { openAddressBook } from '../../../../main/fax/address-book/book.ts';
import { searchContacts } from '../../../../main/fax/address-book/search.ts';
import { ROOT } from '../../../support/outside.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { OUTLOOK } from './samples.ts';

function newBook() {
  const home = scratchFolder();
  return { home, path: join(home, 'address-book.json'), book: openAddressBook(home) };
}

describe('the address book', () => {
  it('adds, changes, lists and removes', async () => {
    const { home, book } = newBook();
    const stores = await book.add({ name: ' Stores\n', company: 'Example Freight', number: 'tel:555-0100' });
    const desk = await book.add({ name: '', company: 'Example Clinic', number: '555-0100' });
    expect(await openAddressBook(home).list()).toEqual([
      { id: desk.id, name: 'Example Clinic', number: '555-0100' },
      { id: stores.id, name: 'Stores', company: 'Example Freight', number: '555-0100' },
    ]);
    await book.change(stores.id, { company: '', number: '555-0101' });
    expect(await book.remove(desk.id)).toEqual(desk);
    expect(await book.list()).toEqual([{ id: stores.id, name: 'Stores', number: '555-0101' }]);
    await expect(book.remove(desk.id)).rejects.toThrow(/no longer/);
  });

  it('refuses a bad number or a duplicate', async () => {
    const { book } = newBook();
    await book.add({ name: 'Stores', number: '555-0100' });
    const { id } = await book.add({ name: 'Stores', number: '555-0101' });
    await expect(book.add({ name: 'Stores', number: 'soon' })).rejects.toThrow(/not a fax number/);
    await expect(book.add({ name: 'STORES', number: '555 0100' })).rejects.toThrow(/already/);
    await expect(book.change(id, { number: '5550100' })).rejects.toThrow(/already/);
    expect((await book.list()).map(({ number }) => number)).toEqual(['555-0100', '555-0101']);
  });

  it('imports a file once', async () => {
    const { book, path } = newBook();
    const file = Buffer.from(`${OUTLOOK}Front,,Desk,,202 555 0100,,,\r\n`);
    expect((await book.import(file, { dryRun: true })).added).toHaveLength(3);
    expect(existsSync(path)).toBe(false);
    expect((await book.import(file)).skipped).toEqual([
      { place: 'row 4', name: 'Night Porter', reason: 'no-fax', message: 'it has no fax number' },
      { place: 'row 5', name: 'Front Desk', reason: 'duplicate', message: '202 555 0100 repeats row 2' },
    ]);
    const again = await book.import(file);
    expect([again.added.length, again.skipped.length, (await book.list()).length]).toEqual([0, 5, 3]);
  });

  it('opens version 1, and finds contacts in it', async () => {
    const { book, path } = newBook();
    copyFileSync(join(import.meta.dirname, 'version-1.json'), path);
    const contacts = await book.list();
    expect(contacts).toEqual([
      { id: '0b7e44d2a910', name: 'Front Desk', company: 'Café Œuvre', number: '+1 202 555 0100' },
      { id: '5c1f0a9be377', name: 'Stores', number: '555-0101 ext. 12' },
    ]);
    const found = ['cafe desk', '(202) 555-01', '202,555', '555', 'stores 202'].map(
      (text) => searchContacts(contacts, text).length,
    );
    expect(found).toEqual([1, 1, 1, 2, 0]);
  });

  it('keeps fields that it does not know, and a number that it would refuse', async () => {
    const { book, path } = newBook();
    const contact = { id: 'a', name: 'Stores', number: 'ask', colour: 'red' };
    writeFileSync(path, JSON.stringify({ version: 1, groups: [1], contacts: [contact] }));
    await book.add({ name: 'Front Desk', number: '555-0100' });
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ groups: [1], contacts: [contact, {}] });
  });

  it.each([
    ['{"version":2,"contacts":[]}', /version 2, from a newer Huefax/],
    ['{"version":1,"contacts":[', /damaged/],
  ])('leaves %s as it is', async (text, message) => {
    const { book, path } = newBook();
    writeFileSync(path, text);
    await expect(book.add({ name: 'Stores', number: '555-0100' })).rejects.toThrow(message);
    expect(readFileSync(path, 'utf8')).toBe(text);
  });

  it('loses nothing when two processes write at once', async () => {
    const { home, book } = newBook();
    const script = `
      import { existsSync, writeFileSync } from 'node:fs';
      import { setTimeout } from 'node:timers/promises';
      import { openAddressBook } from '${pathToFileURL(join(ROOT, 'main/fax/address-book/book.ts'))}';
      const [home, own, other] = process.argv.slice(1);
      writeFileSync(home + '/' + own, '');
      while (!existsSync(home + '/' + other)) await setTimeout(5);
      for (let at = 10; at < 30; at++) await openAddressBook(home).add({ name: own, number: '555-01' + at });`;
    const write = (...names) =>
      promisify(execFile)(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script, home, ...names], {
        cwd: ROOT,
        timeout: 100_000,
      });
    await Promise.all([write('Stores', 'Desk'), write('Desk', 'Stores')]);
    expect(await book.list()).toHaveLength(40);
  });
});
