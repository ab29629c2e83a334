import type { Command } from 'commander';
import { HuefaxError } from '../../codec/errors.ts';
import { naming } from '../engine/failure.ts';
import type { AddressBook, ImportReport } from '../fax/address-book/book.ts';
import type { Contact } from '../fax/address-book/contact.ts';
import { NAME_COLUMN, NAME_ENCODING, type ImportOptions } from '../fax/address-book/entries.ts';
import { huefaxHome } from '../store/home.ts';
import { countOf } from '../words.ts';
import { printJson, printLine } from './output.ts';

interface Flags {
  readonly json?: boolean;
}

async function openBook(): Promise<AddressBook> {
  const { openAddressBook } = await import('../fax/address-book/book.ts');
  return openAddressBook(huefaxHome());
}

const describe = ({ name, company, number }: Contact): string => `${name}${company ? `, ${company}` : ''}: ${number}`;

function printContact(verb: string, contact: Contact, { json }: Flags): void {
  if (json) printJson({ contact });
  else printLine(`${verb} ${describe(contact)}`);
}

async function list(search: string | undefined, { json }: Flags): Promise<void> {
  const { searchContacts } = await import('../fax/address-book/search.ts');
  const contacts = searchContacts(await (await openBook()).list(), search ?? '');
  if (json) printJson({ contacts });
  else if (contacts.length > 0) for (const contact of contacts) printLine(`${contact.id}  ${describe(contact)}`);
  else printLine(search ? `No contact matches "${search}"` : 'The address book is empty; see huefax contacts --help');
}

async function add(name: string, number: string, flags: Flags & { company?: string }): Promise<void> {
  printContact('Added', await (await openBook()).add({ name, company: flags.company, number }), flags);
}

async function remove(wanted: string, flags: Flags): Promise<void> {
  const book = await openBook();
  const name = wanted.trim().normalize().toLowerCase();
  const found = (await book.list()).filter((contact) => contact.id === name || contact.name.toLowerCase() === name);
  if (found.length === 0) throw new HuefaxError('usage', `there is no contact "${wanted}"; see huefax contacts list`);
  if (found.length > 1) {
    const choices = found.map(({ id, number }) => `${id} (${number})`).join(', ');
    throw new HuefaxError('usage', `${found.length} contacts are called "${wanted}"; give one of ${choices}`);
  }
  printContact('Removed', await book.remove(found[0].id), flags);
}

function printReport(path: string, { added, skipped, notes }: ImportReport, dryRun = false): void {
  const verb = dryRun ? 'would add' : 'added';
  for (const contact of added) printLine(`${dryRun ? 'Would add' : 'Added'} ${describe(contact)}`);
  for (const { place, name, message } of skipped) printLine(`Skipped ${place}${name && ` (${name})`}: ${message}`);
  notes.forEach(printLine);
  printLine(`${path}: ${verb} ${countOf(added.length, 'contact')}, skipped ${skipped.length}`);
}

function advise(error: unknown): never {
  if (!(error instanceof HuefaxError)) throw error;
  const { code, message } = error;
  if (message.endsWith(NAME_COLUMN)) throw new HuefaxError(code, `${message} with --column`);
  throw message.endsWith(NAME_ENCODING) ? new HuefaxError(code, `${message} with --encoding`) : error;
}

async function importFile(path: string, flags: Flags & ImportOptions & { dryRun?: boolean }): Promise<void> {
  const { readSourceFile } = await import('../import/read-file.ts');
  const book = await openBook();
  const report = await naming(path, async () => book.import(await readSourceFile(path), flags).catch(advise));
  if (report.added.length === 0 && !report.skipped.some(({ reason }) => reason === 'duplicate')) process.exitCode = 1;
  if (flags.json) printJson(report);
  else printReport(path, report, flags.dryRun);
}

export function addContacts(program: Command): void {
  const contacts = program.command('contacts').description('list or change the address book');
  contacts
    .command('list', { isDefault: true })
    .description('list the contacts')
    .argument('[SEARCH]', 'part of a name, firm or number')
    .action(list);
  contacts
    .command('add')
    .description('add a contact')
    .argument('<NAME>')
    .argument('<NUMBER>')
    .option('--company <name>', "the contact's firm")
    .action(add);
  contacts.command('remove').description('remove a contact').argument('<CONTACT>', 'its id or its name').action(remove);
  contacts
    .command('import')
    .description('add the fax numbers in a vCard or CSV file; exit 1 if it has none')
    .argument('<FILE>')
    .option('--column <column>', 'of a CSV file: the heading of the fax numbers, or their column from 1')
    .option('--any-number', 'of a vCard file: where a card marks no number as a fax, take those that it has')
    .option('--encoding <name>', 'of a file that is not Unicode (default: windows-1252)')
    .option('--dry-run', 'report, but change nothing')
    .action(importFile);
  for (const command of contacts.commands) command.option('--json', 'print the result as JSON');
}
