/** Huffman tables for numbers (Annex B), and which of them each number may use. */

/** The out-of-band value, which ends a strip or a height class. */
export const OOB = Infinity;

/** B.2. Each line's range begins where the last one's ends. A prefix length of 0 marks a line that is not used. */
export interface CodeTable {
  /** HTLOW and HTHIGH. */
  readonly low: number;
  readonly high: number;
  readonly lines: readonly { readonly prefixLength: number; readonly rangeLength: number }[];
  /** The prefix lengths for values below `low`, for those from `high` up, and for OOB if the table has it. */
  readonly lowerPrefix: number;
  readonly upperPrefix: number;
  readonly oobPrefix?: number;
}

/** The N of a standard Table B.N, or a table that a code table segment carries. */
export type TableChoice = number | CodeTable;

function table(low: number, prefixes: number[], ranges: number[], ends: number[]): CodeTable {
  const lines = prefixes.map((prefixLength, index) => ({ prefixLength, rangeLength: ranges[index] }));
  const high = ranges.reduce((sum, range) => sum + 2 ** range, low);
  return { low, high, lines, lowerPrefix: ends[0], upperPrefix: ends[1], oobPrefix: ends.at(2) };
}

/** B.5. */
// prettier-ignore
export const STANDARD_TABLES: Readonly<Record<number, CodeTable>> = {
  1: table(0, [1, 2, 3], [4, 8, 16], [0, 3]),
  2: table(0, [1, 2, 3, 4, 5], [0, 0, 0, 3, 6], [0, 6, 6]),
  3: table(-256, [8, 1, 2, 3, 4, 5], [8, 0, 0, 0, 3, 6], [8, 7, 6]),
  4: table(1, [1, 2, 3, 4, 5], [0, 0, 0, 3, 6], [0, 5]),
  5: table(-255, [7, 1, 2, 3, 4, 5], [8, 0, 0, 0, 3, 6], [7, 6]),
  6: table(-2048, [5, 4, 4, 4, 5, 5, 4, 2, 3, 3, 4, 4], [10, 9, 8, 7, 6, 5, 5, 7, 7, 8, 9, 10], [6, 6]),
  7: table(-1024, [4, 3, 4, 5, 5, 4, 4, 5, 5, 4, 3, 3, 3], [9, 8, 7, 6, 5, 5, 5, 5, 6, 7, 8, 9, 10], [5, 5]),
  8: table(-15, [8, 9, 8, 9, 7, 4, 2, 5, 6, 3, 6, 4, 4, 5, 5, 6, 7, 6],
    [3, 1, 1, 0, 0, 0, 1, 0, 0, 4, 1, 4, 5, 6, 7, 7, 8, 10], [9, 9, 2]),
  9: table(-31, [8, 9, 8, 9, 7, 4, 3, 3, 5, 6, 3, 6, 4, 4, 5, 5, 6, 7, 6],
    [4, 2, 2, 1, 1, 1, 1, 1, 1, 1, 5, 2, 5, 6, 7, 8, 8, 9, 11], [9, 9, 2]),
  10: table(-21, [7, 8, 7, 5, 2, 5, 6, 7, 8, 2, 5, 6, 6, 6, 6, 6, 6, 7],
    [4, 0, 0, 0, 2, 0, 0, 0, 0, 6, 5, 5, 6, 7, 8, 9, 10, 11], [8, 8, 2]),
  11: table(1, [1, 2, 4, 4, 5, 5, 6, 7, 7, 7, 7, 7], [0, 1, 0, 1, 1, 2, 2, 2, 3, 4, 5, 6], [0, 7]),
  12: table(1, [1, 2, 3, 5, 5, 6, 7, 7, 7, 7, 7, 8], [0, 0, 1, 0, 1, 1, 0, 1, 2, 3, 4, 5], [0, 8]),
  13: table(1, [1, 3, 4, 5, 4, 3, 6, 6, 6, 6, 6, 7], [0, 0, 0, 0, 1, 3, 1, 2, 3, 4, 5, 6], [0, 7]),
  14: table(-2, [3, 3, 1, 3, 3], [0, 0, 0, 0, 0], [0, 0]),
  15: table(-24, [7, 6, 5, 4, 3, 1, 3, 4, 5, 6, 7], [4, 2, 1, 0, 0, 0, 0, 0, 1, 2, 4], [7, 7]),
};

export function tableOf(choice: TableChoice): CodeTable {
  return typeof choice === 'number' ? STANDARD_TABLES[choice] : choice;
}

/** A line as B.4 uses it: the value is `base + sign * offset`. */
export interface TableLine {
  readonly prefixLength: number;
  readonly rangeLength: number;
  readonly base: number;
  readonly sign: 1 | -1;
}

/** Every line, in the order in which B.3 gives them codes. */
export function linesOf({ low, high, lines, lowerPrefix, upperPrefix, oobPrefix = 0 }: CodeTable): TableLine[] {
  const all: TableLine[] = [];
  let base = low;
  for (const { prefixLength, rangeLength } of lines) {
    all.push({ prefixLength, rangeLength, base, sign: 1 });
    base += 2 ** rangeLength;
  }
  all.push(
    { prefixLength: lowerPrefix, rangeLength: 32, base: low - 1, sign: -1 },
    { prefixLength: upperPrefix, rangeLength: 32, base: high, sign: 1 },
    { prefixLength: oobPrefix, rangeLength: 0, base: OOB, sign: 1 },
  );
  return all;
}

/** A field of a segment's flags that picks a table. Its highest value picks the next table referred to. */
export interface TableSelector {
  readonly shift: number;
  readonly bits: 1 | 2;
  /** The standard tables that the values from 0 pick. */
  readonly standard: readonly number[];
  readonly hasOob?: boolean;
  readonly onlyWithRefinement?: boolean;
}

/** SDHUFFDH, SDHUFFDW, SDHUFFBMSIZE and SDHUFFAGGINST, in the order of 7.4.2.1.6. */
export const DICTIONARY_SELECTORS = {
  deltaHeight: { shift: 2, bits: 2, standard: [4, 5] },
  deltaWidth: { shift: 4, bits: 2, standard: [2, 3], hasOob: true },
  bitmapSize: { shift: 6, bits: 1, standard: [1] },
  partCount: { shift: 7, bits: 1, standard: [1], onlyWithRefinement: true },
} as const satisfies Record<string, TableSelector>;

/** SBHUFFFS, SBHUFFDS, SBHUFFDT, SBHUFFRDW, SBHUFFRDH, SBHUFFRDX, SBHUFFRDY and SBHUFFRSIZE, as in 7.4.3.1.6. */
export const TEXT_SELECTORS = {
  firstS: { shift: 0, bits: 2, standard: [6, 7] },
  deltaS: { shift: 2, bits: 2, standard: [8, 9, 10], hasOob: true },
  deltaT: { shift: 4, bits: 2, standard: [11, 12, 13] },
  refinedWidth: { shift: 6, bits: 2, standard: [14, 15], onlyWithRefinement: true },
  refinedHeight: { shift: 8, bits: 2, standard: [14, 15], onlyWithRefinement: true },
  refinedX: { shift: 10, bits: 2, standard: [14, 15], onlyWithRefinement: true },
  refinedY: { shift: 12, bits: 2, standard: [14, 15], onlyWithRefinement: true },
  refinedSize: { shift: 14, bits: 1, standard: [1], onlyWithRefinement: true },
} as const satisfies Record<string, TableSelector>;

export const SELECTORS: Readonly<Record<string, TableSelector>> = { ...DICTIONARY_SELECTORS, ...TEXT_SELECTORS };

export type DictionaryField = keyof typeof DICTIONARY_SELECTORS;
export type TextField = keyof typeof TEXT_SELECTORS;
/** A kind of number that has its own Huffman table or arithmetic contexts. */
export type Field = DictionaryField | TextField | 'exportRun';
/** A kind of number that Huffman coding sends as plain bits: CURT and RI. */
export type PlainField = 'offsetT' | 'isRefined';

export type TableChoices<Name extends Field = Field> = Readonly<Partial<Record<Name, TableChoice>>>;

/** The tables of a symbol dictionary that its flags do not pick (Table 17, 6.5.10). */
export const FIXED_DICTIONARY_TABLES: Readonly<Partial<Record<Field, number>>> = {
  firstS: 6,
  deltaS: 8,
  deltaT: 11,
  refinedWidth: 15,
  refinedHeight: 15,
  refinedX: 15,
  refinedY: 15,
  refinedSize: 1,
  exportRun: 1,
};
