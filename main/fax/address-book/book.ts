import { join } from 'node:path';
import { z } from 'zod';
import { HuefaxError } from '../../../codec/errors.ts';
import { jsonStore } from '../../store/json-store.ts';
import { newId } from '../../store/record-folders.ts';
import { duplicateKey, tidyDetails, type Contact, type ContactDetails } from './contact.ts';
import type { ImportOptions } from './entries.ts';
import type { AddressFile, Skipped } from './read.ts';

export interface ImportReport {
  readonly format: AddressFile['format'];
  readonly added: readonly Contact[];
  readonly skipped: readonly Skipped[];
  /** A sentence on each thing that was assumed, or is worth a look. */
  readonly notes: readonly string[];
}

export interface AddressBook {
  /** By name. */
  list(): Promise<Contact[]>;
  add(details: ContactDetails): Promise<Contact>;
  /** An empty `company` removes it. */
  change(id: string, changes: Partial<ContactDetails>): Promise<Contact>;
  remove(id: string): Promise<Contact>;
  /** A vCard file or a CSV table. With `dryRun` it gives the report and changes nothing. */
  import(data: Uint8Array, options?: ImportOptions & { readonly dryRun?: boolean | undefined }): Promise<ImportReport>;
}

interface Stored {
  readonly contacts: readonly Contact[];
}

// Loose, so that what a later release adds to version 1 survives a change made by this one.
const schema: z.ZodType<Stored> = z.looseObject({
  contacts: z.array(
    z.looseObject({ id: z.string(), name: z.string(), company: z.string().optional(), number: z.string() }),
  ),
});

function withId(contacts: readonly Contact[], id: string): Contact {
  const contact = contacts.find((other) => other.id === id);
  if (contact) return contact;
  throw new HuefaxError('usage', 'that contact is no longer in the address book');
}

function refuseDuplicate(contacts: readonly Contact[], contact: Contact): void {
  const key = duplicateKey(contact);
  if (!contacts.some((other) => other.id !== contact.id && duplicateKey(other) === key)) return;
  throw new HuefaxError('usage', `${contact.name} is already in the address book with ${contact.number}`);
}

function reportOf({ format, items, notes }: AddressFile, contacts: readonly Contact[]): ImportReport {
  const known = new Map(contacts.map((contact) => [duplicateKey(contact), 'is already in the address book']));
  const added: Contact[] = [];
  const skipped: Skipped[] = [];
  for (const item of items) {
    if (!('details' in item)) {
      skipped.push(item);
      continue;
    }
    const { place, details } = item;
    const key = duplicateKey(details);
    const earlier = known.get(key);
    if (earlier === undefined) {
      added.push({ id: newId(), ...details });
      known.set(key, `repeats ${place}`);
    } else skipped.push({ place, name: details.name, reason: 'duplicate', message: `${details.number} ${earlier}` });
  }
  return { format, added, skipped, notes };
}

/** Opening reads nothing. Any number of processes may share one book. */
export function openAddressBook(home: string): AddressBook {
  const format = { name: 'the address book', version: 1, schema, empty: { contacts: [] } };
  const store = jsonStore<Stored>(join(home, 'address-book.json'), format);

  /** `work` gives its result and the new list, and runs under the lock. */
  async function edit<Result>(work: (contacts: readonly Contact[]) => [Result, readonly Contact[]]): Promise<Result> {
    const results: Result[] = [];
    await store.update((stored) => {
      const [result, contacts] = work(stored.contacts);
      results.push(result);
      return contacts === stored.contacts ? stored : { ...stored, contacts };
    });
    return results[0];
  }

  return {
    async list() {
      const order = new Intl.Collator(undefined, { numeric: true });
      return [...(await store.read()).contacts].sort((one, other) => order.compare(one.name, other.name));
    },

    async add(details) {
      const contact = { id: newId(), ...tidyDetails(details) };
      return edit((contacts) => {
        refuseDuplicate(contacts, contact);
        return [contact, [...contacts, contact]];
      });
    },

    change: (id, changes) =>
      edit((contacts) => {
        const before = withId(contacts, id);
        const { name = before.name, company = before.company, number = before.number } = changes;
        const after = { ...before, company: undefined, ...tidyDetails({ name, company, number }) };
        refuseDuplicate(contacts, after);
        return [after, contacts.map((contact) => (contact === before ? after : contact))];
      }),

    remove: (id) =>
      edit((contacts) => {
        const removed = withId(contacts, id);
        return [removed, contacts.filter((contact) => contact !== removed)];
      }),

    async import(data, options = {}) {
      const { readAddressFile } = await import('./read.ts');
      const file = readAddressFile(data, options);
      if (options.dryRun) return reportOf(file, (await store.read()).contacts);
      return edit((contacts) => {
        const report = reportOf(file, contacts);
        return [report, report.added.length === 0 ? contacts : [...contacts, ...report.added]];
      });
    },
  };
}
