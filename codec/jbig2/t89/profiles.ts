/** What each profile allows: the five of T.89 Table 1, and those of T.88 Annex F in the same terms. */
import type { Size } from '../../raster/raster.ts';
import { nominalAtOf, samePoint, atOf } from '../coding/templates.ts';
import { CORNERS, OPERATORS, type Corner, type GenericTemplate, type Operator } from '../model.ts';

/** As people name them: 1 to 5 are T.89's 0x101 to 0x105, and 8 is that of T.88 Amendment 2. */
export const PROFILE_NUMBERS = [1, 2, 3, 4, 5, 8] as const;
export type ProfileNumber = (typeof PROFILE_NUMBERS)[number];

/** Not applicable: another row forbids what this one is about. */
const NA = undefined;
type Restriction = 'restricted' | 'unrestricted' | undefined;

/** Note 7: where an adaptive pixel may lie, besides its nominal place. */
export interface AtReach {
  readonly rowsAbove: number;
  readonly columns: number;
}

interface Row<Value> {
  readonly row: number;
  readonly subject: string;
  /** For profiles 1 to 5. */
  readonly values: readonly Value[];
}

function row<Value>(number: number, subject: string, values: [Value, Value, Value, Value, Value]): Row<Value> {
  return { row: number, subject, values };
}

const all = <Value>(value: Value): [Value, Value, Value, Value, Value] => [value, value, value, value, value];

/** Row 18, in bytes. Every decoder has level 1; the others must be negotiated. */
export const MEMORY_LEVELS = { 1: 2 ** 20, 2: 2 ** 21, 3: Infinity } as const;

const R = 'restricted';
const THIS_ROW: AtReach = { rowsAbove: 0, columns: 127 };
const SIXTEEN_ROWS: AtReach = { rowsAbove: 15, columns: 127 };
const OR_XOR: readonly Operator[] = ['or', 'xor'];
const LOWER_LEFT: readonly Corner[] = ['bottom-left'];
const TWO_STRIPES = { leastStripes: 2, textApart: false };
/** A stripe that has a text region has no region of another kind. */
const TEXT_APART = { leastStripes: 2, textApart: true };
/** Memory as a share of the page buffer. */
const HALFTONE_LIMIT = { share: 1.1, skip: false };

type Maybe<Value> = Value | undefined;
type List<Value> = readonly Value[];

/** T.89 Table 1. */
// prettier-ignore
export const TABLE_1 = {
  directCodings: row<List<'mmr' | 'arithmetic'>>(1, 'direct bitmap coding',
    [['mmr'], ['mmr'], ['arithmetic'], ['arithmetic'], ['mmr', 'arithmetic']]),
  directTemplates: row<Restriction>(2, 'direct templates', [NA, NA, R, R, R]),
  templatePixels: row<Maybe<List<number>>>(3, 'direct template size', [NA, NA, [10], [10], [10, 13]]),
  directAt: row<Restriction>(4, 'direct adaptive pixels', [NA, NA, R, R, R]),
  atReach: row<Maybe<AtReach>>(5, 'direct adaptive pixel limit', [NA, NA, THIS_ROW, THIS_ROW, SIXTEEN_ROWS]),
  typicalPrediction: row<Maybe<boolean>>(6, 'TPGD', [NA, NA, false, false, true]),
  refinement: row<boolean>(7, 'refinement coding', [false, false, false, true, true]),
  refinementTemplates: row<Restriction>(8, 'refinement templates', [NA, NA, NA, R, R]),
  refinementPixels: row<Maybe<List<number>>>(9, 'refinement template size', [NA, NA, NA, [10], [10, 13]]),
  /** Profile 5 has the 13-pixel template but says nothing of moving its adaptive pixels, so they stay nominal. */
  refinementAt: row<Restriction>(10, 'refinement adaptive pixels', all(NA)),
  refinementAtReach: row<Maybe<AtReach>>(11, 'refinement adaptive pixel limit', all(NA)),
  refinementPrediction: row<Maybe<boolean>>(12, 'TPGR', [NA, NA, NA, false, true]),
  auxiliaryBuffers: row<boolean>(13, 'auxiliary buffers', [false, false, false, false, true]),
  /** As a share of the page buffer. */
  auxiliaryMemory: row<Maybe<number>>(14, 'auxiliary buffer memory', [NA, NA, NA, NA, 1]),
  integerCodings: row<List<'huffman' | 'arithmetic'>>(15, 'integer coding',
    [['huffman'], ['huffman'], ['arithmetic'], ['arithmetic'], ['huffman', 'arithmetic']]),
  /** `first`: every selection field is 0. `any` includes custom tables. */
  huffmanTables: row<Maybe<'first' | 'any'>>(16, 'Huffman tables', ['first', 'any', NA, NA, 'any']),
  symbols: row<boolean>(17, 'symbol coding', all(true)),
  /** In bytes: see `dictionaryMemory`. */
  symbolMemory: row<number>(18, 'dictionary memory', all(MEMORY_LEVELS[1])),
  stripSizes: row<List<1 | 2 | 4 | 8>>(19, 'strip sizes', all([1, 2, 4, 8])),
  /** The highest REFAGGNINST; 0 forbids SDREFAGG. */
  mostParts: row<number>(20, 'symbol aggregation', [0, 0, 0, 1, 1]),
  halftones: row<boolean>(21, 'halftone coding', [false, true, false, false, true]),
  halftoneLimit: row<Maybe<{ share: number; skip: boolean }>>(22, 'halftone memory',
    [NA, HALFTONE_LIMIT, NA, NA, HALFTONE_LIMIT]),
  slantedGrids: row<Maybe<boolean>>(23, 'halftone grid angle', [NA, true, NA, NA, true]),
  fractionalCells: row<Maybe<boolean>>(24, 'halftone cell size', [NA, true, NA, NA, true]),
  transposition: row<boolean>(25, 'transposition', [false, true, false, true, true]),
  corners: row<List<Corner>>(26, 'reference corner', [LOWER_LEFT, CORNERS, LOWER_LEFT, CORNERS, CORNERS]),
  striping: row(27, 'striping', [TEXT_APART, TWO_STRIPES, TEXT_APART, TWO_STRIPES, TWO_STRIPES]),
  /** Every decoder takes `usualRows`. Up to a row less than the page may be negotiated (Note 9). */
  stripeSize: row<{ usualRows: number; wholePage: boolean }>(28, 'stripe size',
    all({ usualRows: 1024, wholePage: false })),
  pageDefaultPixels: row<List<0 | 1>>(29, 'page default pixel', all([0])),
  textDefaultPixels: row<List<0 | 1>>(30, 'text region default pixel', all([0])),
  halftoneDefaultPixels: row<Maybe<List<0 | 1>>>(31, 'halftone region default pixel', [NA, [0], NA, NA, [0]]),
  regionOperators: row(32, 'external combination operator', all(OR_XOR)),
  symbolOperators: row(33, 'text region combination operator', all(OR_XOR)),
  patternOperators: row<Maybe<List<Operator>>>(34, 'halftone combination operator', [NA, OR_XOR, NA, NA, OR_XOR]),
};

export type RowName = keyof typeof TABLE_1;
type Column = { readonly [Name in RowName]: (typeof TABLE_1)[Name]['values'][number] };

export interface Profile extends Column {
  /** As a profiles segment lists it. */
  readonly id: number;
  /** EXTTEMPLATE, which is younger than Table 1. */
  readonly extendedTemplate: 'forbidden' | 'allowed' | 'required';
}

function faxProfile(index: number): Profile {
  const entries = Object.entries<Row<unknown>>(TABLE_1).map(([name, { values }]) => [name, values[index]]);
  return { ...(Object.fromEntries(entries) as Column), id: 0x101 + index, extendedTemplate: 'forbidden' };
}

/** All of T.88, for code that may or may not have a profile to obey. Its id, 0, is not one to declare. */
export const NO_PROFILE: Profile = {
  id: 0,
  extendedTemplate: 'allowed',
  directCodings: ['mmr', 'arithmetic'],
  directTemplates: 'unrestricted',
  templatePixels: [10, 13, 16],
  directAt: 'unrestricted',
  atReach: { rowsAbove: 128, columns: 255 },
  typicalPrediction: true,
  refinement: true,
  refinementTemplates: 'unrestricted',
  refinementPixels: [10, 13],
  refinementAt: 'unrestricted',
  refinementAtReach: { rowsAbove: 128, columns: 128 },
  refinementPrediction: true,
  auxiliaryBuffers: true,
  auxiliaryMemory: Infinity,
  integerCodings: ['huffman', 'arithmetic'],
  huffmanTables: 'any',
  symbols: true,
  symbolMemory: Infinity,
  stripSizes: [1, 2, 4, 8],
  mostParts: Infinity,
  halftones: true,
  halftoneLimit: { share: Infinity, skip: true },
  slantedGrids: true,
  fractionalCells: true,
  transposition: true,
  corners: CORNERS,
  striping: { leastStripes: 0, textApart: false },
  stripeSize: { usualRows: 0x7fff, wholePage: true },
  pageDefaultPixels: [0, 1],
  textDefaultPixels: [0, 1],
  halftoneDefaultPixels: [0, 1],
  regionOperators: OPERATORS,
  symbolOperators: OPERATORS,
  patternOperators: OPERATORS,
};

const ARITHMETIC: Partial<Profile> = { directCodings: ['arithmetic'], integerCodings: ['arithmetic'] };
const HUFFMAN: Partial<Profile> = { directCodings: ['mmr'], integerCodings: ['huffman'] };
const MODEST: Partial<Profile> = { refinementPixels: [10], halftoneLimit: { share: Infinity, skip: false } };
const LITTLE_MEMORY: Partial<Profile> = { striping: TEXT_APART, auxiliaryBuffers: false, mostParts: 1 };

/** T.88 Tables F.1 to F.8, by what each takes away. */
const ANNEX_F: readonly Partial<Profile>[] = [
  {},
  ARITHMETIC,
  { ...ARITHMETIC, ...MODEST, templatePixels: [10, 13] },
  { ...HUFFMAN, ...MODEST },
  { ...HUFFMAN, ...MODEST, refinement: false },
  { ...ARITHMETIC, ...MODEST, ...LITTLE_MEMORY, templatePixels: [10, 13] },
  { ...HUFFMAN, ...MODEST, ...LITTLE_MEMORY, refinement: false },
  {
    ...ARITHMETIC,
    extendedTemplate: 'required',
    templatePixels: [16],
    atReach: { rowsAbove: 31, columns: 128 },
    refinement: false,
    auxiliaryBuffers: false,
    symbols: false,
    mostParts: 0,
    halftones: false,
    striping: TWO_STRIPES,
  },
];

const KNOWN_PROFILES: readonly Profile[] = [
  ...ANNEX_F.map((limits, index): Profile => ({
    ...NO_PROFILE,
    id: index + 1,
    extendedTemplate: 'forbidden',
    ...limits,
  })),
  ...TABLE_1.symbols.values.map((_, index) => faxProfile(index)),
];

export const PROFILES: Readonly<Record<ProfileNumber, Profile>> = {
  1: faxProfile(0),
  2: faxProfile(1),
  3: faxProfile(2),
  4: faxProfile(3),
  5: faxProfile(4),
  8: KNOWN_PROFILES[7],
};

/** For an id in a profiles segment. */
export function profileWithId(id: number): Profile | undefined {
  return KNOWN_PROFILES.find((profile) => profile.id === id);
}

/** Row 5. */
export function isWithinReach(coding: GenericTemplate, { rowsAbove, columns }: AtReach): boolean {
  const nominal = nominalAtOf(coding);
  return atOf(coding).every(
    (pixel, index) => samePoint(pixel, nominal[index]) || (-pixel.y <= rowsAbove && Math.abs(pixel.x) <= columns),
  );
}

/** What one symbol or pattern adds to `dictionaryMemory`. */
export function symbolMemory({ width, height }: Size): number {
  return 32 + height * Math.ceil(width / 32) * 4;
}

/**
 * MSD (T.89 4.2, item 7): the bytes that a decoder needs for all the symbols and patterns that it holds at once.
 * The templates are given in pixels; leave out one that is not used.
 */
export function dictionaryMemory(
  symbols: Iterable<Size>,
  { direct, refinement }: { readonly direct?: number; readonly refinement?: number } = {},
): number {
  let bytes = 8192 + (direct ? 2 ** direct : 0) + (refinement ? 2 ** refinement : 0);
  for (const symbol of symbols) bytes += symbolMemory(symbol);
  return bytes;
}

/**
 * The page buffer that rows 14 and 22 measure by. T.89 sizes it by resolution (1 MB at 300 dpi, 2 MB at 400), so a
 * page counts as no smaller than A4.
 */
export function pageBufferBytes({ width, height }: Size, dpi = { x: 200, y: 200 }): number {
  return Math.max(Math.ceil(width / 8) * height, Math.ceil((8.27 * dpi.x * 11.69 * dpi.y) / 8));
}
