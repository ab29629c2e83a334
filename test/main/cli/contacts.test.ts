import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { huefax } from '../../support/cli.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { CARDS, OUTLOOK } from '../fax/address-book/samples.ts';

function office(files = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (...args) => huefax(folder, ['contacts', ...args], { HUEFAX_HOME: join(folder, 'home') });
}

describe('huefax contacts', () => {
  it('adds, lists and removes', () => {
    const contacts = office();
    const { contact } = contacts('add', 'Stores', '555 0100', '--company', 'Example Freight', '--json').json();
    expect(contacts('add', 'Stores', '555 0101').stdout).toBe('Added Stores: 555 0101\n');
    expect(contacts('list', 'freight').stdout).toBe(`${contact.id}  Stores, Example Freight: 555 0100\n`);
    expect(contacts('remove', 'stores')).toMatchObject({ status: 2, stderr: expect.stringContaining(contact.id) });
    expect(contacts('remove', contact.id).status).toBe(0);
    expect(contacts('--json').json()).toEqual({
      contacts: [{ id: expect.any(String), name: 'Stores', number: '555 0101' }],
    });
  });

  it('imports, and says what it skipped', () => {
    const contacts = office({ 'a.csv': OUTLOOK, 'b.vcf': CARDS });
    const { status, stdout } = contacts('import', 'a.csv');
    expect(status).toBe(0);
    expect(stdout).toContain(
      'Skipped row 4 (Night Porter): it has no fax number\na.csv: added 3 contacts, skipped 1\n',
    );
    expect(contacts('import', 'a.csv').status).toBe(0);
    expect(contacts('import', 'b.vcf', '--json').json()).toMatchObject({ format: 'vcard', added: [{}, {}, {}] });
  });

  it('fails on a file without fax numbers, and takes the column that it is told', () => {
    const contacts = office({ 'a.csv': 'Name,Phone\nStores,555-0100\n', 'b.csv': 'Name,Fax\nStores,4.42E+11\n' });
    expect(contacts('import', 'a.csv')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/a\.csv: .*--column/),
    });
    expect(contacts('import', 'b.csv')).toMatchObject({ status: 1, stdout: expect.stringMatching(/spreadsheet/) });
    expect(contacts('import', 'a.csv', '--column', 'Phone').stdout).toContain('Added Stores: 555-0100');
  });
});
