import { HuefaxError } from '../../../codec/errors.ts';
import { tidyDetails, tidyText, type ContactDetails } from './contact.ts';
import { readCsv } from './csv.ts';
import type { Entry, ImportOptions } from './entries.ts';
import { checkEncoding, withoutWideText } from './text.ts';
import { isVcard, readVcards } from './vcard.ts';

export interface Skipped {
  /** "card 3" or "row 12". */
  readonly place: string;
  readonly name: string;
  readonly reason: 'no-fax' | 'bad-number' | 'damaged' | 'duplicate';
  /** A clause fit to show a person. */
  readonly message: string;
}

export interface Found {
  readonly place: string;
  readonly details: ContactDetails;
}

export interface AddressFile {
  readonly format: 'vcard' | 'csv';
  /** In the file's order. */
  readonly items: readonly (Found | Skipped)[];
  readonly notes: readonly string[];
}

/** Photographs make vCard files large. */
const LIMITS = { vcard: { megabytes: 200, lines: 3_000_000 }, csv: { megabytes: 30, lines: 200_000 } };
/** A zip archive, and the compound file of older Office programs. */
const WORKBOOK = /^(?:504b0304|d0cf11e0)/;
const MOST_STRAY_ZEROS = 4;

const tooLarge = (limit: string): HuefaxError =>
  new HuefaxError('limit', `the file is past the limit of ${limit}; import it in parts`);

function countIn(bytes: Buffer, byte: number): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

function itemsOf({ place, name, company, faxNumbers, damage }: Entry): (Found | Skipped)[] {
  const skipped = (reason: Skipped['reason'], message: string): Skipped => ({
    place,
    name: tidyText(name) || tidyText(company),
    reason,
    message,
  });
  if (damage !== undefined) return [skipped('damaged', damage)];
  if (faxNumbers.length === 0) return [skipped('no-fax', 'it has no fax number')];
  return faxNumbers.map((number) => {
    try {
      return { place, details: tidyDetails({ name, company, number }) };
    } catch (error) {
      if (error instanceof HuefaxError) return skipped('bad-number', error.message);
      throw error;
    }
  });
}

/** A spreadsheet drops the zero or plus sign of a number that has no spaces. Only its neighbours can show that. */
function lostZeroNotes(items: AddressFile['items']): string[] {
  const found = items.filter((item) => 'details' in item);
  const bare = found.filter(({ details }) => /^[1-9]\d{8,}$/.test(details.number));
  if (bare.length === 0 || !found.some(({ details }) => /^\(?[0+]/.test(details.number))) return [];
  const places = bare.slice(0, 5).map(({ place }) => place);
  const where = places.join(', ') + (bare.length > places.length ? ` and ${bare.length - places.length} more` : '');
  return [`A spreadsheet may have dropped a leading zero or plus sign: check ${where}.`];
}

/** Tells a vCard file from a table by its content. */
export function readAddressFile(data: Uint8Array, options: ImportOptions = {}): AddressFile {
  checkEncoding(options.encoding);
  const raw = Buffer.from(data.buffer, data.byteOffset, data.length);
  if (WORKBOOK.test(raw.toString('hex', 0, 4))) {
    throw new HuefaxError('unsupported', 'this is a workbook or an archive; save the contacts as CSV or vCard');
  }
  const format = isVcard(withoutWideText(raw.subarray(0, 16384))) ? 'vcard' : 'csv';
  const { megabytes, lines } = LIMITS[format];
  if (raw.length > megabytes * 1e6) throw tooLarge(`${megabytes} MB`);
  const bytes = withoutWideText(raw);
  if (countIn(bytes.subarray(0, 512), 0) > MOST_STRAY_ZEROS) {
    throw new HuefaxError('unsupported', 'this is not text; Huefax imports vCard files and CSV tables');
  }
  if (Math.max(countIn(bytes, 0x0a), countIn(bytes, 0x0d)) > lines) throw tooLarge(`${lines} lines`);
  const { entries, notes } = (format === 'vcard' ? readVcards : readCsv)(bytes, options);
  const items = entries.flatMap(itemsOf);
  return { format, items, notes: format === 'csv' ? [...notes, ...lostZeroNotes(items)] : notes };
}
