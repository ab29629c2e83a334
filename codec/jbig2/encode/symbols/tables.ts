/** Chooses the Huffman table for each kind of number: a standard one, or one made to measure (B.2). */
import { OOB, type CodeTable, type Field, type TableChoice, type TableChoices } from '../../coding/code-tables.ts';
import type { TableSelector } from '../../coding/code-tables.ts';
import { bitsFor } from '../../coding/integers.ts';
import { huffmanLengths } from '../../coding/prefix-codes.ts';
import { SEGMENT } from '../../model.ts';
import { TableEncoder, writeCodeTable } from '../../write/huffman.ts';
import type { FieldValues } from '../../write/values.ts';
import { least, sizeOf, type Draft } from '../drafts.ts';
import type { Rules } from '../options.ts';

/** What a line adds to a table's segment. */
const LINE_BITS = 8;
/** Decoders build a look-up table as large as the longest prefix and range together. */
const LONGEST_PREFIX = 10;
const LONGEST_RANGE = 12;

interface Lines {
  readonly lines: readonly { readonly rangeLength: number; readonly uses: number }[];
  readonly bits: number;
}

/** Halves a range for as long as that pays. */
function splitRange(values: readonly number[], low: number, rangeLength: number, total: number): Lines {
  const uses = values.length;
  const bits = LINE_BITS + (uses === 0 ? 0 : uses * (rangeLength + Math.log2(total / uses)));
  const whole = { lines: [{ rangeLength, uses }], bits };
  if (uses === 0 || rangeLength === 0) return whole;
  const middle = low + 2 ** (rangeLength - 1);
  const lower = splitRange(
    values.filter((value) => value < middle),
    low,
    rangeLength - 1,
    total,
  );
  const upper = splitRange(
    values.filter((value) => value >= middle),
    middle,
    rangeLength - 1,
    total,
  );
  const halves = { lines: [...lower.lines, ...upper.lines], bits: lower.bits + upper.bits };
  return halves.bits < bits ? halves : whole;
}

function customTables(values: readonly number[], hasOob: boolean): CodeTable[] {
  const numbers = values.filter((value) => value !== OOB);
  const low = numbers.reduce((a, b) => Math.min(a, b), Infinity);
  const rangeLength = bitsFor(numbers.reduce((a, b) => Math.max(a, b), low) + 1 - low);
  if (numbers.length === 0 || rangeLength > LONGEST_RANGE) return [];
  const { lines } = splitRange(numbers, low, rangeLength, values.length);
  if (lines.length > 2 ** (LONGEST_PREFIX - 1)) return [];
  const prefixes = huffmanLengths([...lines.map(({ uses }) => uses), values.length - numbers.length], LONGEST_PREFIX);
  return [
    {
      low,
      high: low + 2 ** rangeLength,
      lines: lines.map((line, index) => ({ rangeLength: line.rangeLength, prefixLength: prefixes[index] })),
      lowerPrefix: 0,
      upperPrefix: 0,
      oobPrefix: hasOob ? prefixes[lines.length] : undefined,
    },
  ];
}

const draftsOf = (choice: TableChoice): Draft[] =>
  typeof choice === 'number' ? [] : [{ type: SEGMENT.codeTable, data: writeCodeTable(choice) }];

/** The drafts are the custom tables, in the order in which the segment must refer to them. */
export function chooseTables(
  selectors: Readonly<Record<string, TableSelector>>,
  valuesOf: () => FieldValues,
  { profile }: Rules,
): { huffman: TableChoices; drafts: Draft[] } {
  if (profile.huffmanTables === 'first') return { huffman: {}, drafts: [] };
  const fields = valuesOf();
  const huffman: Record<string, TableChoice> = {};
  for (const [field, { standard, hasOob = false }] of Object.entries(selectors)) {
    const values = fields[field as Field];
    if (!values) continue;
    const counts = new Map<number, number>();
    for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
    huffman[field] = least<TableChoice>([...standard, ...customTables(values, hasOob)], (choice) => {
      const encoder = new TableEncoder(choice);
      return [...counts].reduce(
        (sum, [value, count]) => sum + count * encoder.bitsOf(value),
        8 * sizeOf(draftsOf(choice)),
      );
    });
  }
  return { huffman, drafts: Object.values(huffman).flatMap(draftsOf) };
}
