/**
 * The data of a symbol dictionary segment (7.4.2, 6.5). The segment refers to the dictionaries whose exports make up
 * `inputs`, and to a code table segment for each custom table (in the order of DICTIONARY_SELECTORS).
 *
 * Symbols are coded in the order given, and neighbours of one height form a height class. Sorting by height and then
 * width is cheapest, and the only order that Tables B.4 and B.2 can code.
 */
import { ByteWriter } from '../../bytes/writer.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import { joinBitmaps } from '../bitmaps.ts';
import {
  DICTIONARY_SELECTORS,
  FIXED_DICTIONARY_TABLES,
  OOB,
  type DictionaryField,
  type TableChoices,
} from '../coding/code-tables.ts';
import { GenericEncoder } from '../coding/generic-encoder.ts';
import { bitsFor } from '../coding/integers.ts';
import { RefinementEncoder } from '../coding/refinement-encoder.ts';
import { createBitmapContexts, type BitmapContexts } from '../coding/templates.ts';
import { AGGREGATE_LAYOUT, type GenericTemplate, type RefinementTemplate, type SymbolInstance } from '../model.ts';
import { cannotWrite, checkRange, flag, selectTables, writeAt, writeRefinementAt } from './fields.ts';
import { encodeMmr } from './generic.ts';
import { writeInstances } from './instances.ts';
import { ArithmeticWriter, HuffmanWriter, type FieldValues, type ValueWriter } from './values.ts';

/** An ID counts through the inputs and then the new symbols, and must be that of an earlier one. */
export type SymbolOrigin =
  /** Refines one symbol, whose top left corner lies at (dx, dy) in the new one (6.5.8.2.2). */
  | { readonly id: number; readonly dx: number; readonly dy: number }
  /** Two or more instances which, drawn with OR, make exactly the new symbol (6.5.8.2). */
  | { readonly parts: readonly SymbolInstance[] };

export interface SymbolDictionary {
  /** SDINSYMS. */
  readonly inputs?: readonly Bitmap[];
  /** SDNEWSYMS. */
  readonly symbols: readonly Bitmap[];
  /** EXFLAGS, for the inputs and then the new symbols. The default is the new symbols alone. */
  readonly exported?: readonly boolean[];
  /** For arithmetic coding. The default is template 0. */
  readonly coding?: GenericTemplate;
  /** Sets SDHUFF. A table that is left out is the first standard one. */
  readonly huffman?: TableChoices<DictionaryField>;
  /** How Huffman coding stores a height class (6.5.9). The default is whichever is smaller. */
  readonly collective?: 'mmr' | 'uncompressed';
  /** Sets SDREFAGG. Every new symbol then needs its origin. */
  readonly refinement?: RefinementTemplate;
  readonly origins?: readonly SymbolOrigin[];
  /** Starts from what the last dictionary referred to has retained. Its templates must be the same as these. */
  readonly contexts?: BitmapContexts;
  readonly retainContexts?: boolean;
}

export interface WrittenDictionary {
  readonly data: Uint8Array;
  /** SDEXSYMS. */
  readonly exports: Bitmap[];
  /** As they were at the end. */
  readonly contexts: BitmapContexts;
}

const DEFAULT_CODING: GenericTemplate = { template: 0 };

function exportFlagsOf({ inputs = [], symbols, exported }: SymbolDictionary): readonly boolean[] {
  const flags = exported ?? [...inputs.map(() => false), ...symbols.map(() => true)];
  if (flags.length !== inputs.length + symbols.length) throw cannotWrite('each symbol needs one export flag');
  return flags;
}

function heightClasses(symbols: readonly Bitmap[]): Bitmap[][] {
  const classes: Bitmap[][] = [];
  symbols.forEach((symbol, index) => {
    if (index === 0 || symbol.height !== symbols[index - 1].height) classes.push([]);
    classes[classes.length - 1].push(symbol);
  });
  return classes;
}

/** 6.5.8.2. */
function writeOrigin(
  bitmap: Bitmap,
  origin: SymbolOrigin | undefined,
  symbols: readonly Bitmap[],
  values: ValueWriter,
  refiner: RefinementEncoder,
): void {
  if (!origin) throw cannotWrite('in a dictionary with refinement, each symbol needs its origin');
  if ('parts' in origin) {
    if (origin.parts.length < 2) throw cannotWrite('an aggregate needs two parts or more');
    values.number('partCount', origin.parts.length);
    const leastDeltaT = values instanceof HuffmanWriter ? 1 : -Infinity;
    writeInstances(origin.parts, { values, symbols, layout: AGGREGATE_LAYOUT, refiner, leastDeltaT });
    return;
  }
  const { id, dx, dy } = origin;
  values.number('partCount', 1);
  values.id(checkRange('a symbol ID', id, 0, symbols.length - 1));
  values.number('refinedX', dx);
  values.number('refinedY', dy);
  values.refinement(refiner, { bitmap, dx, dy }, symbols[id]);
}

/** 6.5.9. */
function writeCollective(members: readonly Bitmap[], values: HuffmanWriter, { collective }: SymbolDictionary): void {
  const bitmap = joinBitmaps(members);
  const coded = collective === 'uncompressed' || bitmap.data.length === 0 ? undefined : encodeMmr(bitmap, false);
  const usesMmr = coded && (collective === 'mmr' || coded.length <= bitmap.data.length);
  values.number('bitmapSize', usesMmr ? coded.length : 0);
  values.bytes(usesMmr ? coded : bitmap.data);
}

/** 6.5.10. */
function writeExportRuns(flags: readonly boolean[], values: ValueWriter): void {
  let index = 0;
  let isExported = false;
  do {
    const start = index;
    while (flags[index] === isExported) index++;
    values.number('exportRun', index - start);
    isExported = !isExported;
  } while (index < flags.length);
}

/** 6.5.5. */
function writeBody(dictionary: SymbolDictionary, values: ArithmeticWriter | HuffmanWriter): BitmapContexts {
  const { inputs = [], symbols, coding = DEFAULT_CODING, refinement, origins } = dictionary;
  const contexts = createBitmapContexts(coding, dictionary.contexts);
  const encoder = new GenericEncoder(coding, contexts.generic);
  const refiner = refinement && new RefinementEncoder(refinement, contexts.refinement);
  const known = [...inputs];
  let height = 0;
  for (const members of heightClasses(symbols)) {
    values.number('deltaHeight', members[0].height - height);
    height = members[0].height;
    let width = 0;
    for (const symbol of members) {
      values.number('deltaWidth', symbol.width - width);
      width = symbol.width;
      if (refiner) writeOrigin(symbol, origins?.at(known.length - inputs.length), known, values, refiner);
      else if (values instanceof ArithmeticWriter) encoder.encode(values.coder, symbol);
      known.push(symbol);
    }
    values.number('deltaWidth', OOB);
    if (values instanceof HuffmanWriter && !refiner) writeCollective(members, values, dictionary);
  }
  writeExportRuns(exportFlagsOf(dictionary), values);
  return contexts;
}

/** 6.5.8.2.3. */
function huffmanWriterFor({ inputs = [], symbols }: SymbolDictionary): HuffmanWriter {
  const bits = Math.max(1, bitsFor(inputs.length + symbols.length));
  return new HuffmanWriter((value) => ({ value, bits }));
}

/** The numbers that Huffman coding of this dictionary would put through its tables, whichever they are. */
export function dictionaryValues(dictionary: SymbolDictionary): FieldValues {
  const values = huffmanWriterFor(dictionary);
  writeBody(dictionary, values);
  return values.values;
}

export function writeSymbolDictionary(dictionary: SymbolDictionary): WrittenDictionary {
  const { inputs = [], symbols, coding = DEFAULT_CODING, huffman, refinement, retainContexts } = dictionary;
  if (huffman && !refinement && (dictionary.contexts || retainContexts)) {
    throw cannotWrite('Huffman coding without refinement has no contexts to retain');
  }
  const isExported = exportFlagsOf(dictionary);
  const exports = [...inputs, ...symbols].filter((_, index) => isExported[index]);
  const selection = huffman && selectTables(DICTIONARY_SELECTORS, huffman, refinement !== undefined);
  const writer = new ByteWriter().u16(
    (selection ? selection.flags | 1 : coding.template << 10) |
      flag(refinement !== undefined, 1) |
      flag(dictionary.contexts !== undefined, 8) |
      flag(retainContexts, 9) |
      flag(refinement?.template === 1, 12),
  );
  if (!huffman) writeAt(writer, coding);
  if (refinement) writeRefinementAt(writer, refinement);
  writer.u32(exports.length).u32(symbols.length);

  const values = huffman ? huffmanWriterFor(dictionary) : new ArithmeticWriter(inputs.length + symbols.length);
  const contexts = writeBody(dictionary, values);
  const tables = { ...FIXED_DICTIONARY_TABLES, ...selection?.tables };
  writer.bytes(values instanceof HuffmanWriter ? values.finish(tables) : values.coder.finish());
  return { data: writer.finish(), exports, contexts };
}
