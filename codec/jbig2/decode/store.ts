/** The segments that others refer to, each decoded when it is first needed and then kept. */
import { HuefaxError } from '../../errors.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import { FIXED_DICTIONARY_TABLES, SELECTORS, STANDARD_TABLES } from '../coding/code-tables.ts';
import type { BitmapContexts } from '../coding/templates.ts';
import { Budget, checkCount, stepsFor } from '../limits.ts';
import { SEGMENT } from '../model.ts';
import type { Note, TableSelection } from '../read/fields.ts';
import type { DictionaryHeader } from '../read/headers.ts';
import { corrupt, inSegment } from '../read/names.ts';
import { bytesIn } from '../read/pages.ts';
import { IGNORE, parseSegment } from '../read/parse.ts';
import type { StoredSegment } from '../read/segments.ts';
import { paletteColours } from './colours.ts';
import type { Decoding } from './direct.ts';
import { decodePatterns } from './halftone.ts';
import { TableDecoder } from './huffman.ts';
import { decodeSymbolDictionary, type DecodedDictionary } from './symbols.ts';
import type { Tables } from './values.ts';

/** What a segment leaves for those that refer to it. */
export interface Product {
  readonly dictionary?: DecodedDictionary;
  readonly patterns?: readonly Bitmap[];
  readonly table?: TableDecoder;
  /** As 0xRRGGBB. */
  readonly colours?: readonly number[];
}

/** The types that leave a product. */
export const KEPT_TYPES: readonly number[] = [
  SEGMENT.symbolDictionary,
  SEGMENT.patternDictionary,
  SEGMENT.codeTable,
  SEGMENT.palette,
];
/** About what setting up fresh contexts and decoders costs. */
const STEPS_A_SEGMENT = 4096;
const standardDecoders: TableDecoder[] = [];

export function symbolsOf(referred: readonly Product[], budget: Budget): Bitmap[] {
  const count = referred.reduce((sum, { dictionary }) => sum + (dictionary?.exports.length ?? 0), 0);
  checkCount(count, 'symbols');
  budget.spend(count * 8, count * 16);
  return referred.flatMap(({ dictionary }) => dictionary?.exports ?? []);
}

/** 7.4.2.1.6 and 7.4.3.1.6. */
export function tablesOf(selection: TableSelection = {}, referred: readonly Product[], note: Note): Tables {
  const custom = referred.flatMap(({ table }) => table ?? []);
  const entries = Object.entries(selection).map(([field, choice]): [string, TableDecoder] => {
    if (choice !== 'custom') return [field, (standardDecoders[choice] ??= new TableDecoder(STANDARD_TABLES[choice]))];
    const table = custom.shift();
    if (!table) throw corrupt('it refers to fewer Huffman tables than its flags ask for');
    if (table.hasOob !== (SELECTORS[field].hasOob ?? false)) {
      note('B.2', `uses for ${field} a Huffman table that ${table.hasOob ? 'has' : 'lacks'} the out-of-band value`);
    }
    return [field, table];
  });
  if (custom.length > 0) note('7.3.1', 'refers to more Huffman tables than its flags ask for');
  return Object.fromEntries(entries);
}

/** 7.4.2.2, step 3. */
function retainedFor(header: DictionaryHeader, referred: readonly Product[]): BitmapContexts {
  const last = referred.flatMap(({ dictionary }) => dictionary ?? []).at(-1);
  if (!last?.retained) throw corrupt('it starts from contexts that no dictionary has retained');
  const model = ({ huffman, coding, refinement }: DictionaryHeader): string =>
    JSON.stringify([huffman !== undefined, coding, refinement]);
  if (model(last.header) !== model(header)) throw corrupt('it starts from the contexts of other templates');
  return last.retained;
}

export class SegmentStore {
  readonly budget: Budget;
  /** The share for decoding symbols, which the size that a page claims does not enlarge. */
  readonly symbolBudget: Budget;
  private readonly segments = new Map<number, StoredSegment>();
  private readonly products = new Map<StoredSegment, Product | HuefaxError>();
  private readonly shared: SegmentStore | undefined;
  private readonly noteOf: (segment: StoredSegment) => Note;

  /** `shared` holds the segments that belong to no page, and outlives this store. */
  constructor(
    segments: readonly StoredSegment[],
    budget: Budget,
    shared?: SegmentStore,
    noteOf: (segment: StoredSegment) => Note = () => IGNORE,
  ) {
    for (const segment of segments) this.segments.set(segment.number, segment);
    this.budget = budget;
    this.symbolBudget = new Budget(stepsFor(bytesIn(segments)), budget);
    this.shared = shared;
    this.noteOf = noteOf;
  }

  /** Begins the decoding of a segment. */
  open(segment: StoredSegment): Decoding {
    this.budget.spend(STEPS_A_SEGMENT);
    return { budget: this.budget, note: this.noteOf(segment) };
  }

  /** What each of the segments that this one refers to has left, in order. */
  referredBy(segment: StoredSegment): Product[] {
    return segment.refersTo.map((number) => {
      const store = this.segments.has(number) ? this : this.shared;
      const other = number < segment.number ? store?.segments.get(number) : undefined;
      if (!store || !other) throw corrupt(`it refers to segment ${number}, which does not come before it on its page`);
      return store.productOf(other);
    });
  }

  /** The symbol dictionaries here that come before this segment, whether or not it refers to them. */
  dictionariesBefore({ number }: StoredSegment): Product[] {
    this.budget.spend(this.segments.size * 4);
    return [...this.segments.values()]
      .filter((other) => other.type === SEGMENT.symbolDictionary && other.number < number)
      .map((other) => this.productOf(other));
  }

  productOf(segment: StoredSegment): Product {
    // A chain of dictionaries may be longer than the call stack is deep.
    const waiting = [segment];
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      const needed = this.products.has(next) ? [] : this.undecodedBefore(next);
      for (const other of needed) waiting.push(other);
      if (needed.length > 0) continue;
      if (!this.products.has(next)) this.products.set(next, this.attempt(next));
      waiting.pop();
    }
    const product = this.products.get(segment) ?? {};
    if (product instanceof HuefaxError) throw product;
    return product;
  }

  private undecodedBefore({ type, number, refersTo }: StoredSegment): StoredSegment[] {
    if (type !== SEGMENT.symbolDictionary) return [];
    return refersTo
      .flatMap((other) => (other < number ? (this.segments.get(other) ?? []) : []))
      .filter((other) => !this.products.has(other));
  }

  /** A failure is kept too, so that each page that needs the segment meets the same one at no cost. */
  private attempt(segment: StoredSegment): Product | HuefaxError {
    try {
      return KEPT_TYPES.includes(segment.type) ? inSegment(segment, () => this.decode(segment)) : {};
    } catch (error) {
      if (error instanceof HuefaxError) return error;
      throw error;
    }
  }

  private decode(segment: StoredSegment): Product {
    const body = parseSegment(segment);
    const decoding = { ...this.open(segment), budget: this.symbolBudget };
    if (body.kind === 'patterns') return { patterns: decodePatterns(body, decoding) };
    if (body.kind === 'palette') return { colours: paletteColours(body.palette) };
    if (body.kind === 'table') {
      this.budget.spend(0, body.table.lines.length * 128);
      return { table: new TableDecoder(body.table) };
    }
    if (body.kind !== 'symbols') return {};
    const referred = this.referredBy(segment);
    const tables = tablesOf(body.huffman && { ...body.huffman, ...FIXED_DICTIONARY_TABLES }, referred, decoding.note);
    const retained = body.usesContexts ? retainedFor(body, referred) : undefined;
    return { dictionary: decodeSymbolDictionary(body, symbolsOf(referred, this.budget), tables, retained, decoding) };
  }
}
