/** Random files over every option of each segment type, each with the picture that it must show. */
import { DICTIONARY_SELECTORS, TEXT_SELECTORS } from '../../../codec/jbig2/coding/code-tables.ts';
import type { CodeTable, TableChoice, TableSelector } from '../../../codec/jbig2/coding/code-tables.ts';
import { huffmanLengths } from '../../../codec/jbig2/coding/prefix-codes.ts';
import { NOMINAL_AT, NOMINAL_EXTENDED_AT } from '../../../codec/jbig2/coding/templates.ts';
import { CORNERS, OPERATORS, SEGMENT } from '../../../codec/jbig2/model.ts';
import type { GenericTemplate, RefinementTemplate, SymbolInstance } from '../../../codec/jbig2/model.ts';
import { writeGenericRegion, writeRefinementRegion } from '../../../codec/jbig2/write/generic.ts';
import { writeHalftoneRegion, writePatternDictionary } from '../../../codec/jbig2/write/halftone.ts';
import { TableEncoder, writeCodeTable } from '../../../codec/jbig2/write/huffman.ts';
import { sortInstances } from '../../../codec/jbig2/write/instances.ts';
import { dictionaryValues, writeSymbolDictionary } from '../../../codec/jbig2/write/symbols.ts';
import type { SymbolDictionary, SymbolOrigin } from '../../../codec/jbig2/write/symbols.ts';
import { textRegionValues, writeTextRegion, type TextRegion } from '../../../codec/jbig2/write/text.ts';
import { getPixel, type Bitmap } from '../../../codec/raster/bitmap.ts';
import { randomBitmap, seededRandom } from '../../support/pictures.ts';
import { bitmapOf, compose, pageFile, type Add } from './streams.ts';

export interface Case {
  file: Uint8Array;
  picture: Bitmap;
  instances?: { id: number; x: number; y: number }[];
}

/**
 * Given a peer, keeps to what it decodes. Neither has EXTTEMPLATE, empty symbols or patterns over 128 pixels wide.
 * PDFium misplaces the reference where Huffman coding changes an instance's size.
 * jbig2dec 0.19 also lacks auxiliary buffers, retained contexts and refinement with Huffman coding; and it mistakes the
 * field of RA2, TPGR with template 1, HDEFPIXEL, and the adaptive pixels of a refined part of an aggregate.
 */
export class Chance {
  readonly forPeer: boolean;
  readonly forJbig2dec: boolean;
  private readonly random: () => number;

  constructor(seed: number, peer?: 'jbig2dec' | 'pdfium') {
    this.random = seededRandom(seed);
    this.forPeer = peer !== undefined;
    this.forJbig2dec = peer === 'jbig2dec';
  }

  int = (least: number, most: number) => least + Math.floor(this.random() * (most - least + 1));
  flip = () => this.random() < 0.5;
  pick = <Item>(items: readonly Item[]) => items[this.int(0, items.length - 1)];
  list = <Item>(least: number, most: number, make: (index: number) => Item) =>
    Array.from({ length: this.int(least, most) }, (_, index) => make(index));
  bitmap = (width: number, height: number) => randomBitmap(width, height, this.int(0, 1e9));
  symbol = () => this.bitmap(this.int(this.forPeer ? 1 : 0, 20), this.int(this.forPeer ? 1 : 0, 12));

  earlierPixel() {
    const reach = this.pick([3, 12, 128]);
    const y = this.pick([0, -1, -this.int(0, reach)]) + 0;
    return { x: this.int(-reach, y === 0 ? -1 : reach - 1), y };
  }

  template(mayExtend = false): GenericTemplate {
    const template = this.pick([0, 0, 1, 2, 3] as const);
    const isExtended = template === 0 && mayExtend && !this.forPeer && this.flip();
    const nominal = isExtended ? NOMINAL_EXTENDED_AT : NOMINAL_AT[template];
    return { template, at: nominal.map((pixel) => (this.flip() ? pixel : this.earlierPixel())) };
  }

  refinementTemplate(): RefinementTemplate {
    if (this.flip()) return { template: this.pick([0, 1] as const) };
    const inReference = this.forJbig2dec ? this.earlierPixel() : { x: this.int(-9, 9), y: this.int(-9, 9) };
    return { template: 0, at: [this.earlierPixel(), inReference] };
  }

  instance(symbols: readonly Bitmap[], refines: boolean, isHuffman: boolean): SymbolInstance & { bitmap: Bitmap } {
    const place = { id: this.int(0, symbols.length - 1), x: this.int(-10, 70), y: this.int(-10, 40) };
    if (!refines || this.flip()) return { ...place, bitmap: symbols[place.id] };
    const { width, height } = symbols[place.id];
    const bitmap = this.forPeer && isHuffman ? this.bitmap(width, height) : this.symbol();
    const refinement = { bitmap, dx: this.int(-12, 12), dy: this.int(-5, 5) };
    return { ...place, refinement, bitmap };
  }

  private codeTable(hasOob: boolean): CodeTable {
    const low = this.int(-20, 5);
    const ranges = this.list(1, 6, () => this.int(0, 5));
    const uses = Array.from({ length: ranges.length + (hasOob ? 3 : 2) }, () => this.int(1, 50));
    const prefixes = huffmanLengths(uses, 15);
    const lines = ranges.map((rangeLength, index) => ({ rangeLength, prefixLength: prefixes[index] }));
    const [lowerPrefix, upperPrefix, oobPrefix] = prefixes.slice(ranges.length);
    return {
      low,
      high: ranges.reduce((sum, range) => sum + 2 ** range, low),
      lines,
      lowerPrefix,
      upperPrefix,
      oobPrefix,
    };
  }

  /** For each field, a standard table that can code its values, or a custom one, which is added to the page. */
  tables(selectors: Record<string, TableSelector>, values: Record<string, number[]>, refines: boolean, add: Add) {
    const huffman: Record<string, TableChoice> = {};
    const segments: number[] = [];
    for (const [field, { standard, hasOob = false, onlyWithRefinement }] of Object.entries(selectors)) {
      if (onlyWithRefinement && !refines) continue;
      const codes = (table: number) =>
        (values[field] ?? []).every((value) => new TableEncoder(table).bitsOf(value) < 99);
      const choice = (huffman[field] = this.pick([...standard.filter(codes), this.codeTable(hasOob)]));
      if (typeof choice !== 'number') segments.push(add(SEGMENT.codeTable, writeCodeTable(choice)));
    }
    return { huffman, segments };
  }
}

export function genericCase(chance: Chance): Case {
  const bitmap = chance.bitmap(chance.int(1, 150), chance.int(1, 40));
  const page = { width: chance.int(1, 160), height: chance.int(1, 50), defaultPixel: chance.pick([0, 1] as const) };
  const place = { x: chance.int(0, page.width - 1) >> 1, y: chance.int(0, page.height - 1) >> 1 };
  const operator = chance.pick(OPERATORS);
  const region = writeGenericRegion({
    ...{ bitmap, ...place, operator, typicalPrediction: chance.flip() },
    coding: chance.int(0, 4) === 0 ? 'mmr' : chance.template(true),
  });
  const file = pageFile({ ...page, operatorOverridden: true }, (add) => add(SEGMENT.generic, region));
  return { file, picture: compose(page, page.defaultPixel, [{ bitmap, ...place }], operator) };
}

export function unknownLengthCase(chance: Chance): Case {
  const bitmap = chance.bitmap(chance.int(1, 90), chance.int(1, 30));
  const coding = chance.flip() ? 'mmr' : chance.template(true);
  const region = writeGenericRegion({
    bitmap,
    coding,
    unknownLength: { claimedHeight: bitmap.height + chance.int(0, 9) },
  });
  return { file: pageFile(bitmap, (add) => add(SEGMENT.generic, region, [], true)), picture: bitmap };
}

export function refinementCase(chance: Chance): Case {
  const first = chance.bitmap(chance.int(1, 90), chance.int(1, 30));
  const { width, height } = first;
  const usesBuffer = !chance.forJbig2dec && chance.flip();
  let picture = first;
  const file = pageFile({ width, height, mayRefine: true, needsAuxiliaryBuffers: usesBuffer }, (add) => {
    const type = usesBuffer ? SEGMENT.intermediateGeneric : SEGMENT.generic;
    let last = add(type, writeGenericRegion({ bitmap: first, coding: 'mmr' }));
    for (let left = chance.int(1, 3); left > 0; left--) {
      const reference = picture;
      picture = bitmapOf(width, height, (x, y) => getPixel(reference, x, y) ^ Number(chance.int(0, 99) === 0));
      const coding = chance.refinementTemplate();
      const data = writeRefinementRegion({
        ...{ bitmap: picture, reference, operator: usesBuffer ? 'or' : 'replace' },
        ...{ coding, typicalPrediction: chance.flip() && !(chance.forJbig2dec && coding.template === 1) },
      });
      last = add(
        usesBuffer && left > 1 ? SEGMENT.intermediateRefinement : SEGMENT.refinement,
        data,
        usesBuffer ? [last] : [],
      );
    }
  });
  return { file, picture };
}

function derivedSymbols(chance: Chance, inputs: Bitmap[], isHuffman: boolean, { template }: RefinementTemplate) {
  const known = [...inputs];
  const origins = chance.list(1, 5, (): SymbolOrigin => {
    const bitmap = chance.symbol();
    if (chance.flip()) {
      const id = chance.int(0, known.push(bitmap) - 2);
      return { id, dx: chance.int(-3, 3), dy: chance.int(-3, 3) };
    }
    const parts = chance.list(2, 4, () => ({
      ...chance.instance(known, !chance.forJbig2dec || template === 1, isHuffman),
      x: chance.int(-3, 9),
      y: chance.int(-3, 6),
    }));
    const layout = { stripSize: 1, corner: 'top-left', transposed: false } as const;
    const origin = { parts: isHuffman ? sortInstances(parts, known, layout) : parts };
    known.push(compose(bitmap, 0, parts));
    return origin;
  });
  return { symbols: known.slice(inputs.length), origins };
}

/** A chain of dictionaries, each of which may take over the contexts of the one before. */
function addDictionaries(chance: Chance, add: Add) {
  let last = { refersTo: [] as number[], exports: [] as Bitmap[] };
  let retained: Pick<SymbolDictionary, 'coding' | 'refinement' | 'huffman' | 'contexts'> | undefined;
  for (let left = chance.int(1, 4); left > 0; left--) {
    const inputs = last.exports;
    const isHuffman = retained ? retained.huffman !== undefined : chance.flip();
    const refines = inputs.length > 0 && chance.flip() && !(isHuffman && chance.forJbig2dec);
    const { coding, refinement, contexts } = retained ?? {
      coding: chance.template(),
      refinement: refines ? chance.refinementTemplate() : undefined,
    };
    const made = refinement
      ? derivedSymbols(chance, inputs, isHuffman, refinement)
      : { symbols: chance.list(1, 9, chance.symbol) };
    if (!refinement && chance.flip()) made.symbols.sort((a, b) => a.height - b.height || a.width - b.width);
    const dictionary: SymbolDictionary = {
      ...{ inputs, ...made, coding, refinement, contexts },
      exported: [...inputs, ...made.symbols].map((_, index) => index === inputs.length || chance.int(0, 3) > 0),
      collective: chance.pick(['mmr', 'uncompressed', undefined] as const),
      retainContexts: !chance.forJbig2dec && (!isHuffman || refinement !== undefined) && chance.flip(),
    };
    const tables = isHuffman
      ? chance.tables(DICTIONARY_SELECTORS, dictionaryValues(dictionary), !!refinement, add)
      : undefined;
    const written = writeSymbolDictionary({ ...dictionary, huffman: tables?.huffman });
    const number = add(SEGMENT.symbolDictionary, written.data, [...last.refersTo, ...(tables?.segments ?? [])]);
    last = { refersTo: [number], exports: written.exports };
    retained = dictionary.retainContexts
      ? { coding, refinement, huffman: tables?.huffman, contexts: written.contexts }
      : undefined;
  }
  return last;
}

export function textCase(chance: Chance): Case {
  const size = { width: 70, height: 40 };
  const layout = {
    stripSize: chance.pick([1, 2, 4, 8] as const),
    corner: chance.pick(CORNERS),
    transposed: chance.flip(),
    gapOffset: chance.int(-16, 15),
    symbolOperator: chance.pick(['or', 'and', 'xor', 'xnor'] as const),
    defaultPixel: chance.pick([0, 1] as const),
  };
  let instances: ReturnType<Chance['instance']>[] = [];
  const file = pageFile(size, (add) => {
    const { refersTo, exports: symbols } = addDictionaries(chance, add);
    const isHuffman = chance.flip();
    const refinement = chance.flip() && !(isHuffman && chance.forJbig2dec) ? chance.refinementTemplate() : undefined;
    instances = chance.list(chance.forJbig2dec ? 1 : 0, 25, () =>
      chance.instance(symbols, refinement !== undefined, isHuffman),
    );
    if (chance.flip()) instances = sortInstances(instances, symbols, layout);
    const region: TextRegion = { ...size, ...layout, symbols, instances, refinement };
    const tables = isHuffman ? chance.tables(TEXT_SELECTORS, textRegionValues(region), !!refinement, add) : undefined;
    add(SEGMENT.text, writeTextRegion({ ...region, huffman: tables?.huffman }), [
      ...refersTo,
      ...(tables?.segments ?? []),
    ]);
  });
  const picture = compose(size, layout.defaultPixel, instances, layout.symbolOperator);
  return { file, picture, instances: instances.map(({ id, x, y }) => ({ id, x, y })) };
}

export function halftoneCase(chance: Chance): Case {
  const size = { width: chance.int(1, 50), height: chance.int(1, 30) };
  const [width, height] = [chance.pick([1, 4, 7, 9, chance.forPeer ? 17 : 200]), chance.int(1, 8)];
  const patterns = chance.list(chance.forJbig2dec ? 2 : 1, 20, () => chance.bitmap(width, height));
  const coding = chance.pick([0, 1, 2, 3, 'mmr'] as const);
  const origin = { x: chance.int(-3000, 1000), y: chance.int(-3000, 3000) };
  const vector = { x: chance.int(0, 2000), y: chance.pick([0, chance.int(0, 1000)]) };
  const grid = { columns: chance.int(1, 14), rows: chance.int(1, 9), origin, vector };
  const values = Array.from({ length: grid.columns * grid.rows }, () => chance.int(0, patterns.length - 1));
  const patternOperator = chance.pick(OPERATORS);
  const defaultPixel = chance.forJbig2dec ? 0 : chance.pick([0, 1] as const);
  const skip = coding !== 'mmr' && chance.flip();
  const file = pageFile(size, (add) => {
    const dictionary = add(SEGMENT.patternDictionary, writePatternDictionary({ patterns, coding }));
    const region = { ...size, patterns, coding, grid, values, skip, patternOperator, defaultPixel };
    add(SEGMENT.halftone, writeHalftoneRegion(region), [dictionary]);
  });
  const cells = values.map((value, cell) => {
    const [m, n] = [Math.floor(cell / grid.columns), cell % grid.columns];
    const x = (origin.x + m * vector.y + n * vector.x) >> 8;
    return { bitmap: patterns[value], x, y: (origin.y + m * vector.x - n * vector.y) >> 8 };
  });
  return { file, picture: compose(size, defaultPixel, cells, patternOperator) };
}

export const CASES = { genericCase, unknownLengthCase, refinementCase, textCase, halftoneCase };
