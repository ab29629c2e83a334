import { HuefaxError } from '../../../codec/errors.ts';
import { naming } from '../../engine/failure.ts';
import { openAddressBook, type ImportReport } from '../../fax/address-book/book.ts';
import { NAME_COLUMN } from '../../fax/address-book/entries.ts';
import { readSourceFile } from '../../import/read-file.ts';
import type { ContactImport, ContactView } from '../../ipc/fax.ts';
import { countOf, sentence } from '../../words.ts';
import type { HandlerParts } from '../parts.ts';
import type { FaxHandlers } from './handlers.ts';

type ContactHandlers = Pick<FaxHandlers, 'contacts' | 'saveContact' | 'removeContact' | 'importContacts'>;

function toldOf({ format, added, skipped, notes }: ImportReport): ContactImport {
  const left = skipped.length > 0 ? `, and left out ${skipped.length}` : '';
  const hasNoFax = skipped.length > 0 && skipped.every(({ reason }) => reason === 'no-fax');
  return {
    lines: [`Added ${countOf(added.length, 'contact')}${left}.`, ...notes],
    skipped: skipped.map(({ place, name, message }) => sentence(`${place}${name && ` (${name})`}: ${message}`)),
    wants: format === 'vcard' && added.length === 0 && hasNoFax ? 'anyNumber' : undefined,
  };
}

export function contactHandlers({ home, intake }: HandlerParts): ContactHandlers {
  const book = openAddressBook(home);
  const contacts = async (): Promise<ContactView[]> =>
    (await book.list()).map(({ id, name, company = '', number }) => ({ id, name, company, number }));

  return {
    contacts,
    async saveContact({ id, ...details }) {
      const saved = await (id === undefined ? book.add(details) : book.change(id, details));
      return { id: saved.id, contacts: await contacts() };
    },
    async removeContact({ id }) {
      await book.remove(id);
      return contacts();
    },
    async importContacts({ file, ...options }, { signal }) {
      try {
        const { name, path } = await intake.secure(file, signal);
        const report = await naming(name, async () => book.import(await readSourceFile(path), options));
        return { report: toldOf(report), contacts: await contacts() };
      } catch (error) {
        if (!(error instanceof HuefaxError) || !error.message.endsWith(NAME_COLUMN)) throw error;
        return { report: { lines: [`${error.message}.`], skipped: [], wants: 'column' }, contacts: await contacts() };
      } finally {
        await intake.discard(file);
      }
    },
  };
}
