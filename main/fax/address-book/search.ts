/** The window and the command line find the same contacts. This imports nothing, so the renderer may import it. */

interface Searched {
  readonly name: string;
  readonly company?: string | undefined;
  readonly number: string;
}

export const digitsOf = (text: string): string => text.replace(/\D/g, '');

/** Without case or accents. */
export const folded = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').normalize().toLowerCase();

/** Those in which each word of `search` is part of the name, the firm or the number, however that is spaced. */
export function searchContacts<Found extends Searched>(contacts: readonly Found[], search: string): Found[] {
  const words = folded(search).split(/\s+/);
  return contacts.filter(({ name, company = '', number }) => {
    const text = folded(`${name} ${company}`);
    const digits = digitsOf(number);
    const isInNumber = (word: string): boolean => /^[\d+()./,-]+$/.test(word) && digits.includes(digitsOf(word));
    return words.every((word) => text.includes(word) || isInNumber(word));
  });
}
