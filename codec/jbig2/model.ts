/**
 * JBIG2 (T.88) as plain data. `write/` turns these records into bytes, `read/` parses headers back into them, and
 * `decode/` makes pictures. Comments give the standard's own names.
 */
import type { Bitmap } from '../raster/bitmap.ts';
import type { Size } from '../raster/raster.ts';

/** 7.3. */
export const SEGMENT = {
  symbolDictionary: 0,
  intermediateText: 4,
  text: 6,
  losslessText: 7,
  patternDictionary: 16,
  intermediateHalftone: 20,
  halftone: 22,
  losslessHalftone: 23,
  intermediateGeneric: 36,
  generic: 38,
  losslessGeneric: 39,
  intermediateRefinement: 40,
  refinement: 42,
  losslessRefinement: 43,
  pageInformation: 48,
  endOfPage: 49,
  endOfStripe: 50,
  endOfFile: 51,
  profiles: 52,
  codeTable: 53,
  palette: 54,
  extension: 62,
} as const;

export type RegionKind = 'text' | 'halftone' | 'generic' | 'refinement';

const REGION_KINDS: Readonly<Partial<Record<number, RegionKind>>> = {
  [SEGMENT.intermediateText]: 'text',
  [SEGMENT.intermediateHalftone]: 'halftone',
  [SEGMENT.intermediateGeneric]: 'generic',
  [SEGMENT.intermediateRefinement]: 'refinement',
};

export function regionKindOf(type: number): RegionKind | undefined {
  return type % 4 === 1 ? undefined : REGION_KINDS[type & ~3];
}

/** Whether the segment is a region that goes to an auxiliary buffer instead of the page. */
export function isIntermediate(type: number): boolean {
  return REGION_KINDS[type] !== undefined;
}

/** D.4.1. */
export const FILE_SIGNATURE: readonly number[] = [0x97, 0x4a, 0x42, 0x32, 0x0d, 0x0a, 0x1a, 0x0a];
/** D.4.2. */
export const FILE_FLAG = { sequential: 1, unknownPageCount: 2, extendedTemplate: 4, coloured: 8 } as const;
/** In a segment's length (7.2.7) or a page's height (7.4.8.2). */
export const UNKNOWN = 0xffffffff;

export type Organisation = 'sequential' | 'random-access' | 'embedded';

/** 7.2. */
export interface Segment {
  readonly number: number;
  readonly type: number;
  /** From 1; 0 for a segment that belongs to no page. */
  readonly page: number;
  readonly refersTo: readonly number[];
  /** Whether a later segment refers to this one, then the same for each of `refersTo` (7.2.4). */
  readonly retained: readonly boolean[];
  readonly deferredNonRetain?: boolean;
  /** The header gives no length, and the data ends with a row count (7.2.7). */
  readonly unknownLength?: boolean;
  readonly data: Uint8Array;
}

/** Each at the index that codes it (7.4.1.5). */
export const OPERATORS = ['or', 'and', 'xor', 'xnor', 'replace'] as const;
export type Operator = (typeof OPERATORS)[number];

/** Each at the index that codes it (7.4.3.1.1). */
export const CORNERS = ['bottom-left', 'top-left', 'bottom-right', 'top-right'] as const;
export type Corner = (typeof CORNERS)[number];

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a region goes on its page. The defaults are 0, 0 and `or` (`replace` for a coloured region). */
export interface Placement extends Partial<Point> {
  readonly operator?: Operator;
}

/** 7.4.1. */
export interface RegionInformation extends Size, Required<Placement> {
  /** COLEXTFLAG. */
  readonly coloured: boolean;
}

export type TemplateNumber = 0 | 1 | 2 | 3;

/** 6.2.5.3. */
export interface GenericTemplate {
  /** GBTEMPLATE. */
  readonly template: TemplateNumber;
  /** A1 onwards: 4 for template 0, or 12 to set EXTTEMPLATE; otherwise 1. The default is their nominal places. */
  readonly at?: readonly Point[];
}

/** How a bitmap is coded directly (6.2). */
export type GenericCoding = GenericTemplate | 'mmr';

/** 6.3.5.3. */
export interface RefinementTemplate {
  /** GRTEMPLATE. */
  readonly template: 0 | 1;
  /** RA1 and RA2, for template 0 alone. The default is their nominal places. */
  readonly at?: readonly Point[];
}

/** A bitmap coded against another, whose top left corner lies at (dx, dy) in it: GRREFERENCEDX and GRREFERENCEDY. */
export interface Refinement {
  readonly bitmap: Bitmap;
  readonly dx: number;
  readonly dy: number;
}

/** `x` and `y` place the top left corner of the bitmap that is drawn, whatever corner the coding uses. */
export interface SymbolInstance extends Point {
  readonly id: number;
  /** Drawn instead of the symbol, and coded against it. */
  readonly refinement?: Refinement;
}

/** How a text region codes and draws its instances (7.4.3.1.1). */
export interface TextLayout {
  /** SBSTRIPS. */
  readonly stripSize: 1 | 2 | 4 | 8;
  /** REFCORNER. */
  readonly corner: Corner;
  readonly transposed: boolean;
  /** SBDSOFFSET, from -16 to 15. */
  readonly gapOffset: number;
  /** SBCOMBOP. */
  readonly symbolOperator: Exclude<Operator, 'replace'>;
  /** SBDEFPIXEL. */
  readonly defaultPixel: 0 | 1;
}

/** Table 17: the layout of a symbol that is made of others. */
export const AGGREGATE_LAYOUT: TextLayout = {
  stripSize: 1,
  corner: 'top-left',
  transposed: false,
  gapOffset: 0,
  symbolOperator: 'or',
  defaultPixel: 0,
};

/** 7.4.5.1.2 and 7.4.5.1.3. The origin and the vector are in 256ths of a pixel. */
export interface HalftoneGrid {
  /** HGW and HGH. */
  readonly columns: number;
  readonly rows: number;
  /** HGX and HGY. */
  readonly origin: Point;
  /** HRX and HRY. */
  readonly vector: Point;
}

/** 7.4.8. */
export interface PageInformation {
  readonly width: number;
  /** Undefined where the last end of stripe gives it. */
  readonly height: number | undefined;
  /** 0 where unknown. */
  readonly pixelsPerMetre: Point;
  readonly lossless: boolean;
  readonly mayRefine: boolean;
  readonly defaultPixel: 0 | 1;
  readonly defaultOperator: Exclude<Operator, 'replace'>;
  readonly needsAuxiliaryBuffers: boolean;
  /** Whether a region may use an operator other than the default. */
  readonly operatorOverridden: boolean;
  readonly mayBeColoured: boolean;
  /** The most rows in a stripe. Undefined for a page that is not striped. */
  readonly stripeSize: number | undefined;
}

/** Each at the index that codes it (7.4.16.1.1). */
export const COLOUR_SPACES = ['rgb', 'srgb', 'adobe-rgb'] as const;

/** 7.4.16. */
export interface ColourPalette {
  readonly space: (typeof COLOUR_SPACES)[number];
  /** CPNCOMP. */
  readonly components: number;
  /** CPCOMPLEN. */
  readonly componentBytes: 1 | 2 | 4;
  /** The components of each colour in turn. */
  readonly values: ArrayLike<number>;
}

/** Table 30, as 0xRRGGBB: colour ids 0 to 31. Those of the palette segments that a region refers to follow. */
export const DEFAULT_COLOURS: readonly number[] = [
  0x000000, 0x808080, 0xc0c0c0, 0xffffff, 0xff0000, 0x00ff00, 0x0000ff, 0xffff00, 0x00ffff, 0xff00ff, 0x800000,
  0x008000, 0x000080, 0x808000, 0x008080, 0x800080, 0xffa500, 0xcccc00, 0x990000, 0x00cc00, 0x009900, 0xcccc00,
  0x999900, 0x660000, 0x0000cc, 0x000099, 0xcc00cc, 0x990099, 0x00cccc, 0x009999, 0x666666, 0x999999,
];

/** 7.4.15. */
export const EXTENSION = { comment: 0x20000000, wideComment: 0x20000002 } as const;
export type Comment = readonly (readonly [name: string, value: string])[];
