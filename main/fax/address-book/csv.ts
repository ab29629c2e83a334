import { HuefaxError } from '../../../codec/errors.ts';
import { tidyText } from './contact.ts';
import { joinedName, NAME_COLUMN, saysFax, type Entries, type Entry, type ImportOptions } from './entries.ts';
import { isPartOfFax, pairOf, roleOf, saysVoice, type Role } from './headings.ts';
import { hasNumber, isDate, looksLikeNumber, readTable, type Row, type Table } from './table.ts';
import { decodeText, FALLBACK_NOTE } from './text.ts';

/** A column of numbers, and the one that says which of them are faxes where not all are. */
interface Source {
  readonly column: number;
  readonly kinds?: number;
}

interface Sources {
  readonly sources: readonly Source[];
  readonly note?: string;
}

const TOTAL = /^(?:(?:grand |sub)?totale?|sum|summe|gesamt|ergebnis):?$/i;
const NOTHING = /^(?:[-–—?0]*|n\/?a|none|null)$/i;

const cellAt = ({ cells }: Row, column: number): string => cells[column] ?? '';

/** Google joins values with three colons, and people with line breaks; but half of a broken number is no number. */
function valuesOf(cell: string): string[] {
  const lines = cell.split(/\n+/);
  return (lines.length > 1 && lines.every(looksLikeNumber) ? lines : cell.split(':::')).map((value) => value.trim());
}

function columnsOf({ headings, rows }: Table): number[] {
  const width = headings.length || rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, column) => column);
}

function isMostly({ rows }: Table, column: number, test: (cell: string) => boolean): boolean {
  const cells = rows.map((row) => cellAt(row, column)).filter((cell) => !NOTHING.test(cell));
  return cells.length > 0 && cells.filter(test).length * 2 >= cells.length;
}

function titleOf({ headings }: Table, column: number): string {
  return headings[column] ? `"${tidyText(headings[column])}"` : `column ${column + 1}`;
}

function askedColumn(table: Table, asked: string): number {
  const named = table.headings.findIndex((heading) => heading.toLowerCase() === asked.toLowerCase());
  const column = named < 0 && /^\d+$/.test(asked) ? Number(asked) - 1 : named;
  if (columnsOf(table).includes(column)) return column;
  throw new HuefaxError('usage', `there is no column "${asked}"; give its heading, or its number from 1`);
}

const isKind = (cell: string): boolean => saysFax(cell) || saysVoice(cell);

function columnsWith(table: Table, ...wanted: Role[]): number[] {
  const roles = table.headings.map(roleOf);
  return columnsOf(table).filter((column) => wanted.some((role) => roles[column] === role));
}

/** Those headed as fax. One such as "Fax allowed" gives way to those that hold numbers. */
function faxSources(table: Table): Source[] {
  const headed = columnsWith(table, 'fax');
  const numeric = headed.filter((column) => table.rows.some((row) => /\p{Nd}{2}/u.test(cellAt(row, column))));
  return (numeric.length > 0 ? numeric : headed).map((column) => ({ column }));
}

function googleSources(table: Table): Source[] {
  const kindColumns = columnsWith(table, 'kind');
  return columnsWith(table, 'voice').flatMap((column) => {
    const pair = pairOf(table.headings[column]);
    const kinds = kindColumns.find((other) => pair !== undefined && pairOf(table.headings[other]) === pair);
    return kinds === undefined ? [] : { column, kinds };
  });
}

/** In a table with one column of numbers, another may say "Fax" or "Mobile" of each. */
function kindsColumn(table: Table): number | undefined {
  const { headings, rows } = table;
  const countIn = (column: number): number => rows.filter((row) => isKind(cellAt(row, column))).length;
  if (headings.length > 0) return columnsWith(table, 'kind').find((column) => countIn(column) > 0);
  return columnsOf(table).find(
    (column) => countIn(column) * 2 > rows.length && !isMostly(table, column, looksLikeNumber),
  );
}

function sourcesOf(table: Table, asked: string | undefined): Sources {
  if (asked !== undefined) return { sources: [{ column: askedColumn(table, asked) }] };
  const part = table.headings.findIndex(isPartOfFax);
  if (part >= 0) {
    const advice = 'join the parts in one column';
    throw new HuefaxError('unsupported', `${titleOf(table, part)} holds only part of each fax number; ${advice}`);
  }
  const sources = [...faxSources(table), ...googleSources(table)];
  if (sources.length > 0) return { sources };
  const numeric = columnsOf(table).filter((column) => isMostly(table, column, looksLikeNumber));
  if (numeric.length === 0) {
    throw new HuefaxError('unsupported', 'no fax numbers were found; Huefax imports vCard files and CSV tables');
  }
  const [column] = numeric;
  const heading = table.headings[column] ?? '';
  const kinds = numeric.length === 1 ? kindsColumn(table) : undefined;
  if (kinds !== undefined) return { sources: [{ column, kinds }] };
  if (numeric.length === 1 && (heading === '' || roleOf(heading) === 'number')) {
    const note = `No column is marked as fax, so the numbers in ${titleOf(table, column)} were taken for fax numbers.`;
    return { sources: [{ column }], note };
  }
  const titles = numeric.map((other) => titleOf(table, other)).join(', ');
  throw new HuefaxError('unsupported', `no column is marked as fax (there are numbers in ${titles}); ${NAME_COLUMN}`);
}

function faxNumbersOf(row: Row, { column, kinds }: Source): string[] {
  const values = valuesOf(cellAt(row, column));
  const labels = kinds === undefined ? [] : valuesOf(cellAt(row, kinds));
  const isFax = (at: number): boolean =>
    labels.length === values.length ? saysFax(labels[at]) : labels.every(saysFax);
  return values.filter((value, at) => !NOTHING.test(value) && isFax(at));
}

/** Gives the reader of a row's name and firm. */
function namesIn(table: Table, sources: readonly Source[]): (row: Row) => Pick<Entry, 'name' | 'company'> {
  const roles = table.headings.map(roleOf);
  const isText = (cell: string): boolean => /\p{L}/u.test(cell) && !cell.includes('@') && !looksLikeNumber(cell);
  if (!roles.some((role) => role === 'name' || role === 'given' || role === 'family')) {
    const isFree = (column: number): boolean =>
      !roles[column] && !sources.some((source) => [source.column, source.kinds].includes(column));
    const column = columnsOf(table).find((other) => isFree(other) && isMostly(table, other, isText));
    if (column !== undefined && !roles.includes('company')) roles[column] = 'name';
  }
  return (row) => {
    const of = (role: Role): string => cellAt(row, roles.indexOf(role));
    const [name, given, middle, family] = [of('name'), of('given'), of('middle'), of('family')];
    const lacks = (part: string): boolean => !` ${name} `.includes(` ${part} `) && part !== '';
    // "Nom" beside "Prénom" is the family name, and "Nombre" beside "Apellidos" the given one.
    const isPart = roles.includes('given') !== roles.includes('family') && (lacks(given) || lacks(family));
    const whole = name !== '' && !isPart;
    const joined = roles.includes('given')
      ? joinedName(given, middle, family || name)
      : joinedName(name, middle, family);
    return { name: whole ? name : joined, company: of('company') };
  };
}

/** The most cells that a sound row has. Some programs end every row but the header with a separator. */
function widthOf({ headings, rows: all }: Table): number {
  const rows = all.filter(hasNumber);
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [usual = 0] = [...counts].sort((one, other) => other[1] - one[1] || one[0] - other[0]).at(0) ?? [];
  const isPadded = rows.length > 1 && rows.every(({ cells }) => cells.length > headings.length && cells.at(-1) === '');
  return headings.length === 0 || isPadded ? usual : headings.length;
}

function damageOf({ cells }: Row, { name, company, faxNumbers }: Entry, width: number): string | undefined {
  // A separator in an unquoted name moves the telephone number under the fax's heading.
  if (cells.length > width) return 'it has more cells than the table has columns';
  if (TOTAL.test(name || company) && faxNumbers.some((number) => /^[1-9]\d*$/.test(number))) {
    return 'its number seems to be the sum of the column';
  }
  const date = faxNumbers.find(isDate);
  return date === undefined ? undefined : `its number is a date, ${tidyText(date)}`;
}

/** CSV as Outlook, Google and spreadsheets save it. */
export function readCsv(bytes: Buffer, { encoding, column }: ImportOptions): Entries {
  const { text, assumed } = decodeText(bytes, encoding);
  const asked = column?.trim();
  const table = readTable(text, asked !== undefined && /\D/.test(asked) ? asked : undefined);
  const { sources, note } = sourcesOf(table, asked);
  const namesOf = namesIn(table, sources);
  const width = widthOf(table);
  const entries = table.rows.map((row): Entry => {
    const faxNumbers = sources.flatMap((source) => faxNumbersOf(row, source));
    const entry = { place: `row ${row.number}`, ...namesOf(row), faxNumbers };
    return { ...entry, damage: damageOf(row, entry, width) };
  });
  return { entries, notes: [...(assumed ? [FALLBACK_NOTE] : []), ...(note === undefined ? [] : [note])] };
}
