/** What the readers of address files share. */
import { folded } from './search.ts';

export interface ImportOptions {
  /** Of a file that does not say, such as "windows-1251". */
  readonly encoding?: string | undefined;
  /** Of a table: the heading of the fax numbers' column, or its number from 1. */
  readonly column?: string | undefined;
  /** Of vCards: where a card marks no number as a fax, take those that it has. */
  readonly anyNumber?: boolean | undefined;
}

/** One card or row. */
export interface Entry {
  /** "card 3" or "row 12". */
  readonly place: string;
  readonly name: string;
  readonly company: string;
  /** As the file has them. */
  readonly faxNumbers: readonly string[];
  /** Why it cannot be trusted. */
  readonly damage?: string | undefined;
}

export interface Entries {
  readonly entries: readonly Entry[];
  /** A sentence on each thing that had to be assumed. */
  readonly notes: readonly string[];
}

/** These end the message of a refusal that an option would overcome, so that the caller can say how to give it. */
export const NAME_ENCODING = 'save it as UTF-8, or name its encoding (such as windows-1251 or shift_jis)';
export const NAME_COLUMN = 'name the column that holds the fax numbers';

/** Only these may be joined to the front of the word, or Halifax would be a fax. */
const QUALIFIERS = 'tele|e|work|home|other|business|office|company|main|arbeits|privat|firmen|werk|arbets|hem|tyo|koti';
const FAX = new RegExp(
  `(?<![a-z])(?:${QUALIFIERS})?(?:fax|faks|facsim|telecop)|факс|φαξ|传真|傳真|ファッ?クス|팩스|פקס|فاكس|فکس|โทรสาร`,
);

/** "BusinessFax" and "Fax (gesch.)" give "business fax" and "fax gesch". */
export const wordsOf = (label: string): string =>
  folded(label.slice(0, 100).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

export const saysFax = (label: string): boolean => FAX.test(wordsOf(label));

const FAMILY_FIRST = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

export function joinedName(given: string, middle: string, family: string): string {
  const parts = FAMILY_FIRST.test(family) ? [family, middle, given] : [given, middle, family];
  return parts.filter((part) => part !== '').join(' ');
}
