/** The data headers of dictionaries and regions (7.4.2 to 7.4.7) as plain data. `coded` is what follows each. */
import type { Size } from '../../raster/raster.ts';
import { DICTIONARY_SELECTORS, TEXT_SELECTORS } from '../coding/code-tables.ts';
import { NOMINAL_AT, NOMINAL_EXTENDED_AT, patternTemplate } from '../coding/templates.ts';
import {
  CORNERS,
  OPERATORS,
  type GenericCoding,
  type GenericTemplate,
  type HalftoneGrid,
  type Operator,
  type RefinementTemplate,
  type RegionInformation,
  type TemplateNumber,
  type TextLayout,
} from '../model.ts';
import type { Span } from './bits.ts';
import { bitOf, isSet, type FieldReader, type TableSelection } from './fields.ts';
import { corrupt } from './names.ts';

export interface DictionaryHeader {
  readonly kind: 'symbols';
  /** Unused with Huffman coding. */
  readonly coding: GenericTemplate;
  readonly huffman: TableSelection | undefined;
  readonly refinement: RefinementTemplate | undefined;
  readonly usesContexts: boolean;
  readonly retainsContexts: boolean;
  readonly exportCount: number;
  readonly newCount: number;
  readonly coded: Span;
}

export interface PatternsHeader {
  readonly kind: 'patterns';
  readonly coding: GenericCoding;
  readonly size: Size;
  readonly count: number;
  readonly coded: Span;
}

interface RegionBase {
  readonly region: RegionInformation;
  readonly coded: Span;
}

export interface TextHeader extends RegionBase {
  readonly kind: 'text';
  readonly layout: TextLayout;
  readonly huffman: TableSelection | undefined;
  readonly refinement: RefinementTemplate | undefined;
  readonly instanceCount: number;
  /** The T.45 stream of a coloured region. */
  readonly colours: Span | undefined;
}

export interface HalftoneHeader extends RegionBase {
  readonly kind: 'halftone';
  readonly coding: GenericCoding;
  readonly skip: boolean;
  readonly patternOperator: Operator;
  readonly defaultPixel: 0 | 1;
  readonly grid: HalftoneGrid;
}

/** Where the length is unknown, the region's height is the row count at its end. */
export interface GenericHeader extends RegionBase {
  readonly kind: 'generic';
  readonly coding: GenericCoding;
  readonly typicalPrediction: boolean;
  readonly colour: number | undefined;
}

export interface RefinementHeader extends RegionBase {
  readonly kind: 'refinement';
  readonly coding: RefinementTemplate;
  readonly typicalPrediction: boolean;
}

export type RegionHeader = TextHeader | HalftoneHeader | GenericHeader | RefinementHeader;

const templateAt = (flags: number, shift: number): TemplateNumber => ((flags >> shift) & 3) as TemplateNumber;

/** 7.4.2.1. */
export function readDictionaryHeader(reader: FieldReader): DictionaryHeader {
  const clause = '7.4.2.1.1';
  const flags = reader.u16();
  const [isHuffman, refines] = [isSet(flags, 0), isSet(flags, 1)];
  const hasContexts = !isHuffman || refines;
  reader.mustBeZero(flags & (0xe000 | (isHuffman ? 0xc00 : 0xfc) | (refines ? 0 : 0x1000)), clause);
  if (!hasContexts) reader.mustBeZero(flags & 0x300, clause);
  const template = isHuffman ? 0 : templateAt(flags, 10);
  return {
    kind: 'symbols',
    huffman: isHuffman ? reader.tableSelection(DICTIONARY_SELECTORS, flags, refines, clause) : undefined,
    coding: isHuffman ? { template } : { template, at: reader.at(NOMINAL_AT[template].length) },
    refinement: refines ? reader.refinementTemplate(bitOf(flags, 12)) : undefined,
    usesContexts: hasContexts && isSet(flags, 8),
    retainsContexts: hasContexts && isSet(flags, 9),
    exportCount: reader.u32(),
    newCount: reader.u32(),
    coded: reader.coded(!isHuffman),
  };
}

/** 6.4.12.1. The size counts its own four bytes. */
function colourSectionSize(reader: FieldReader): number {
  const { position, remaining } = reader;
  reader.rest(4);
  const size = reader.u32();
  if (size < 4 || size > remaining)
    throw corrupt(`its colour section is said to be ${size} bytes`, reader.position - 4);
  reader.position = position;
  return size;
}

/** 7.4.3.1. */
export function readTextHeader(reader: FieldReader): TextHeader {
  const region = reader.region();
  const flags = reader.u16();
  const refines = isSet(flags, 1);
  if (!refines) reader.mustBeZero(flags >> 15, '7.4.3.1.1');
  const layout: TextLayout = {
    stripSize: ([1, 2, 4, 8] as const)[(flags >> 2) & 3],
    corner: CORNERS[(flags >> 4) & 3],
    transposed: isSet(flags, 6),
    symbolOperator: OPERATORS[((flags >> 7) & 3) as 0 | 1 | 2 | 3],
    defaultPixel: bitOf(flags, 9),
    gapOffset: (flags << 17) >> 27,
  };
  let huffman: TableSelection | undefined;
  if (isSet(flags, 0)) {
    const tableFlags = reader.u16();
    reader.mustBeZero(tableFlags >> 15, '7.4.3.1.2');
    huffman = reader.tableSelection(TEXT_SELECTORS, tableFlags, refines, '7.4.3.1.2');
  }
  const refinement = refines ? reader.refinementTemplate(bitOf(flags, 15)) : undefined;
  const instanceCount = reader.u32();
  const coded = reader.coded(!huffman, region.coloured ? colourSectionSize(reader) : 0);
  const colours = region.coloured ? reader.rest(4) : undefined;
  return { kind: 'text', region, layout, huffman, refinement, instanceCount, coded, colours };
}

/** 7.4.4.1. */
export function readPatternsHeader(reader: FieldReader): PatternsHeader {
  const flags = reader.u8();
  const isMmr = isSet(flags, 0);
  reader.mustBeZero(flags & (isMmr ? 0xfe : 0xf8), '7.4.4.1.1');
  const size = { width: reader.u8(), height: reader.u8() };
  if (size.width === 0 || size.height === 0) throw corrupt('its patterns have no size', reader.position - 2);
  const coding = isMmr ? 'mmr' : patternTemplate(templateAt(flags, 1), size.width);
  return { kind: 'patterns', coding, size, count: reader.u32() + 1, coded: reader.coded(!isMmr) };
}

/** 7.4.5.1. */
export function readHalftoneHeader(reader: FieldReader): HalftoneHeader {
  const region = reader.region();
  const flags = reader.u8();
  const isMmr = isSet(flags, 0);
  if (isMmr) reader.mustBeZero(flags & 0x0e, '7.4.5.1.1');
  return {
    kind: 'halftone',
    region,
    coding: isMmr ? 'mmr' : { template: templateAt(flags, 1) },
    skip: !isMmr && isSet(flags, 3),
    patternOperator: reader.operator((flags >> 4) & 7),
    defaultPixel: bitOf(flags, 7),
    grid: {
      columns: reader.u32(),
      rows: reader.u32(),
      origin: { x: reader.s32(), y: reader.s32() },
      vector: { x: reader.u16(), y: reader.u16() },
    },
    coded: reader.coded(!isMmr),
  };
}

/** 7.4.6.1. */
export function readGenericHeader(reader: FieldReader, unknownLength: boolean): GenericHeader {
  const stated = reader.region();
  const flags = reader.u8();
  const isMmr = isSet(flags, 0);
  const template = templateAt(flags, 1);
  reader.mustBeZero(flags & (isMmr ? 0xe6 : 0xe0), '7.4.6.2');
  const { length } = template === 0 && isSet(flags, 4) ? NOMINAL_EXTENDED_AT : NOMINAL_AT[template];
  const coding = isMmr ? 'mmr' : { template, at: reader.at(length) };
  if (unknownLength && stated.coloured) throw corrupt('it is coloured, but states no length to find the colour by');
  const coded = reader.coded(!isMmr, unknownLength || stated.coloured ? 4 : 0);
  const colour = stated.coloured ? reader.u32() : undefined;
  const height = unknownLength ? reader.u32() : stated.height;
  if (height > stated.height) throw corrupt('it has more rows than its header allows', reader.position - 4);
  const typicalPrediction = !isMmr && isSet(flags, 3);
  return { kind: 'generic', region: { ...stated, height }, coding, typicalPrediction, colour, coded };
}

/** 7.4.7.1. */
export function readRefinementHeader(reader: FieldReader): RefinementHeader {
  const region = reader.region();
  const flags = reader.u8();
  reader.mustBeZero(flags >> 2, '7.4.7.2');
  const coding = reader.refinementTemplate(bitOf(flags, 0));
  return { kind: 'refinement', region, coding, typicalPrediction: isSet(flags, 1), coded: reader.coded(true) };
}
