import { HuefaxError } from '../../../codec/errors.ts';
import { identityOf, parseFaxNumber } from '../numbers.ts';

/** One fax number. Someone with two has two contacts. */
export interface Contact {
  readonly id: string;
  /** The person's, or else the firm's, or else the number. */
  readonly name: string;
  readonly company?: string | undefined;
  /** In its display form. */
  readonly number: string;
}

export type ContactDetails = Omit<Contact, 'id'>;

const MOST_CHARACTERS = 200;

export function tidyText(text = ''): string {
  const start = Array.from(
    text
      .trimStart()
      .slice(0, 4 * MOST_CHARACTERS)
      .replace(/[\p{Cc}\s]+/gu, ' '),
  );
  return start.slice(0, MOST_CHARACTERS).join('').normalize().trim();
}

/** Throws where the number is not one. */
export function tidyDetails(details: ContactDetails): ContactDetails {
  const number = parseFaxNumber(details.number).display;
  const company = tidyText(details.company);
  const name = tidyText(details.name) || company || number;
  return company === '' || company === name ? { name, number } : { name, company, number };
}

/** Equal for duplicates. The name counts, since a whole office may share one machine. */
export function duplicateKey({ name, number }: ContactDetails): string {
  try {
    return `${identityOf(parseFaxNumber(number))} ${name.toLowerCase()}`;
  } catch (error) {
    // A number that was edited in the file must not lock the rest of the book.
    if (error instanceof HuefaxError) return `${number} ${name.toLowerCase()}`;
    throw error;
  }
}
