import { CsvError, parse } from 'csv-parse/sync';
import { HuefaxError } from '../../../codec/errors.ts';
import { roleOf } from './headings.ts';

export interface Row {
  /** From 1, as a spreadsheet shows it. */
  readonly number: number;
  readonly cells: readonly string[];
}

export interface Table {
  /** Empty where the file has none. */
  readonly headings: readonly string[];
  /** Without titles, headings and empty rows. */
  readonly rows: readonly Row[];
}

/** In a file of one column none wins, and the first is the least likely to be within a cell. */
const SEPARATORS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 50;
const MOST_COLUMNS = 1000;
const DATE = /^(?:(?:19|20)\d\d([./-])\d\d?\1\d\d?|[0-3]?\d([./-])[0-3]?\d\2(?:19|20)\d\d)(?:[ T]\d\d?:.*)?$/;

export const isDate = (cell: string): boolean => DATE.test(cell);

/** Judged loosely, to find the numbers' column: a damaged number still marks it. */
export function looksLikeNumber(cell: string): boolean {
  if (/^\d[.,]\d+e\+\d+$/i.test(cell)) return true;
  const count = (kind: RegExp): number => cell.match(kind)?.length ?? 0;
  return count(/\p{Nd}/gu) >= 7 && count(/\p{L}/gu) <= 3 && !isDate(cell);
}

/** Spreadsheets keep a number as text by ="0123" or '0123, and take +44 for a formula, =+44. */
function bareCell(cell: string): string {
  return cell
    .trim()
    .replace(/^="(.*)"$/s, '$1')
    .replace(/^(?:['’](?=[\d+(=])|=(?=\+))/, '')
    .trim();
}

/** csv-parse makes an error for each row of another width, even where it allows those, and the traces are slow. */
function withoutStackTraces<Result>(work: () => Result): Result {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function rowsOf(text: string, delimiter: string, sample = false): Row[] {
  const records = withoutStackTraces(() =>
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      ...(sample ? { to: SAMPLE_ROWS, skip_empty_lines: true, skip_records_with_error: true } : {}),
    }),
  );
  return records
    .map((cells, at) => ({ number: at + 1, cells: cells.slice(0, MOST_COLUMNS).map(bareCell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
}

const filled = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;
export const hasNumber = ({ cells }: Row): boolean => cells.some(looksLikeNumber);
const knownHeadings = (row: Row): number => (hasNumber(row) ? 0 : row.cells.filter((cell) => roleOf(cell)).length);

/** A header of known words decides; failing that, the rows that it cuts into a name and a number. */
function meritOf(rows: readonly Row[]): number {
  const wide = rows.filter((row) => filled(row) > 1);
  const known = Math.max(0, ...wide.map(knownHeadings));
  if (known > 1) return known * 4 * SAMPLE_ROWS;
  // Splitting "9,555 0100" makes a wide row too, but not one with a name in it.
  const named = wide.filter((row) => hasNumber(row) && row.cells.some((cell) => /\p{L}/u.test(cell)));
  return 2 * named.length + Number(known > 0 || wide.length === rows.length);
}

function separatorOf(text: string): string {
  const merits = SEPARATORS.map((separator) => meritOf(rowsOf(text, separator, true)));
  return SEPARATORS[merits.indexOf(Math.max(...merits))];
}

/** Its index, or -1. Whatever is above it is a title. */
function findHeader(rows: readonly Row[], asked: string | undefined): number {
  const top = rows.slice(0, SAMPLE_ROWS);
  const isAsked = (row: Row): boolean => row.cells.some((cell) => cell.toLowerCase() === asked?.toLowerCase());
  const merits = top.map((row) => knownHeadings(row) + Number(isAsked(row)));
  const most = Math.max(0, ...merits);
  if (most > 1) return merits.indexOf(most);
  // With one known word or none, a header differs from a title only in having a word over the numbers.
  const first = top.findIndex(hasNumber);
  const column = top[first]?.cells.findIndex(looksLikeNumber) ?? 0;
  const above = first < 0 ? top : top.slice(0, first);
  const isOverNumbers = ({ cells }: Row): boolean => /\p{L}/u.test(cells[column] ?? '');
  const candidates = above.map((row, at) => (first < 0 || isOverNumbers(row) ? merits[at] : -1));
  const best = Math.max(first < 0 ? 1 : 0, ...candidates);
  return candidates.lastIndexOf(best);
}

/** Finds the separator and the header. `asked` is a heading that the person has named. */
export function readTable(whole: string, asked: string | undefined): Table {
  const lines = whole.replace(/\r{0,2}\n|\r/g, '\n').replace(/\cZ\s*$/, '');
  const [hint = '', stated = ''] = /^"?sep=([^\n"])"?[,;\t]*\n/i.exec(lines) ?? [];
  const text = lines.slice(hint.length);
  try {
    const rows = rowsOf(text, stated || separatorOf(text));
    const header = findHeader(rows, asked);
    return { headings: rows[header]?.cells ?? [], rows: rows.slice(header + 1) };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + 1;
    throw new HuefaxError('corrupt', `row ${row} has a quotation mark without its pair; mend it and import again`);
  }
}
