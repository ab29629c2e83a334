// A Group 4 document as plain data. Numbers are the ASN.1's own; an absent attribute takes its default.

export const APPLICATION_PROFILE = { basic: 2, jpeg: 5, t43: 8 } as const;
export const FORMATTED = 0;
export const OBJECT_TYPE = { root: 0, page: 2 } as const;
export const FORMATTED_RASTER_GRAPHICS = 1;
export const ANGLE = { d0: 0, d90: 1, d180: 2, d270: 3 } as const;
export const COMPRESSION = { uncompressed: 0, compressed: 1 } as const;
export const INTERLEAVING = { plane: 2, stripe: 3 } as const;
export const SUBSAMPLING = { '4:1:1': '221111', '2:1:1': '211111', '1:1:1': '111111' } as const;
export const BASELINE = 0;
export const CIELAB = 4;

/** `t6` is the one that is written as an integer; the others are object identifiers. */
export const CODING_TYPE = {
  t6: 't6',
  t85: '0.0.20.85.0',
  /** With stripes of other than 128 lines (Table 1, note 3). */
  t85AnyStripes: '0.0.20.85.1',
  jpeg: '2.8.3.7.13',
  t43: '0.0.20.43.0',
} as const;

/** In BMU, of which 1200 make an inch. */
export interface PageDimensions {
  readonly width: number;
  /** Only nominal where the length is variable (Table 1, note 2). */
  readonly height: number;
  readonly variable: boolean;
}

/** Bits for L*, a* and b*. A single number stands for the same in all three. */
export type ComponentBits = readonly number[] | number;

/** An 8-bit sample is the value times `scale`, plus `offset` (Table B.2). */
export interface ScaleAndOffset {
  readonly scale: number;
  readonly offset: number;
}

export interface ColourScaling {
  readonly l: ScaleAndOffset;
  readonly a: ScaleAndOffset;
  readonly b: ScaleAndOffset;
}

export interface ColourSpace {
  readonly id: number;
  readonly type: number;
  readonly scaling?: ColourScaling;
}

/**
 * What a terminal can take (B.9.1, B.9.2, C.7.1) or what a document uses (C.7.2): the two share one structure.
 * The lists hold non-basic values.
 */
export interface Characteristics {
  readonly applicationProfiles?: readonly number[];
  readonly architectureClasses?: readonly number[];
  readonly dimensions?: readonly PageDimensions[];
  readonly compressions?: readonly number[];
  readonly componentBits?: readonly ComponentBits[];
  readonly interleavings?: readonly number[];
  readonly subsamplings?: readonly string[];
  readonly jpegModes?: readonly number[];
  readonly densities?: readonly number[];
  readonly codingTypes?: readonly string[];
  readonly colourSpaces?: readonly ColourSpace[];
}

/** What a page may state, and what the root may give as its default (Tables 4 and 5). */
export interface PageAttributes {
  readonly dimensions?: PageDimensions;
  readonly contentType?: number;
  readonly pelPath?: number;
  readonly lineProgression?: number;
  /** A code of `Pel-Transmission-Density`: see `DENSITIES`. */
  readonly density?: number;
}

export interface LayoutRoot {
  readonly identifier?: string;
  /** The last number of each page's identifier. */
  readonly subordinates?: readonly string[];
  readonly defaults?: PageAttributes;
}

/** Tables 6, B.3 and C.4. */
export interface ContentPortion {
  readonly identifier?: string;
  readonly codingType?: string;
  readonly pelsPerLine?: number;
  /** ODA has it and T.503 does not. */
  readonly lines?: number;
  readonly compression?: number;
  readonly discardedPels?: number;
  readonly componentBits?: ComponentBits;
  readonly interleaving?: number;
  /** In hexadecimal: see `SUBSAMPLING`. */
  readonly subsampling?: string;
  readonly jpegMode?: number;
  readonly preferredHuffman?: number;
  readonly data: Uint8Array;
}

export interface T503Page extends PageAttributes {
  readonly identifier?: string;
  /** The last number of its content portion's identifier. */
  readonly contentPortions?: readonly string[];
  readonly content: ContentPortion;
}

export interface T503Document {
  readonly profile: Characteristics;
  /** Absent only in a faulty document. */
  readonly root?: LayoutRoot;
  readonly pages: readonly T503Page[];
}
