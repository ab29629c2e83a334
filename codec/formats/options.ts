export const COLOUR_MODES = ['bw', 'grey', 'palette', 'full', 'rgb1', 'cmy1', 'cmyk1'] as const;
export type ColourMode = (typeof COLOUR_MODES)[number];

export const QUALITIES = ['draft', 'standard', 'high'] as const;
export type Quality = (typeof QUALITIES)[number];

export const INTERLEAVES = ['stripe', 'plane'] as const;
export type Interleave = (typeof INTERLEAVES)[number];

/** In fax's own terms: 4:1:1 halves the colour both ways, 2:1:1 across only. */
export const SUBSAMPLINGS = ['4:1:1', '2:1:1', '1:1:1'] as const;
export type Subsampling = (typeof SUBSAMPLINGS)[number];

export const HUFFMAN_TABLES = ['optimised', 'preferred'] as const;
export type HuffmanTables = (typeof HUFFMAN_TABLES)[number];

/** `none` is the decoded page, as PNG and PNM hold it. */
export type Coding = 'mh' | 'mr' | 'mmr' | 'jbig' | 'jbig2' | 't43' | 'jpeg' | 'mrc' | 'tags' | 'indexed' | 'none';

/** T.89's five, and that of T.88 Amendment 2. */
export const JBIG2_PROFILES = [1, 2, 3, 4, 5, 8] as const;
export type Jbig2Profile = (typeof JBIG2_PROFILES)[number];

export interface CodingOptions {
  readonly coding: Coding;
  /** Of a palette's table. The default is 8. */
  readonly bits?: 8 | 12;
  /** The default is `stripe`. */
  readonly interleave?: Interleave;
  /** The default is `standard`. */
  readonly quality?: Quality;
  /** Of JPEG. The default is 4:1:1. */
  readonly subsampling?: Subsampling;
  /** Of JPEG. The default is `optimised`. */
  readonly huffman?: HuffmanTables;
  /** Of JPEG, in MCUs. The default is no restart markers. */
  readonly restartInterval?: number;
  /** Lets T.6 in a Group 4 document use uncompressed mode where that is shorter. */
  readonly uncompressed?: boolean;
  /** Of JBIG2. Without one, it uses all that common decoders read. */
  readonly profile?: Jbig2Profile;
  /** Lets JBIG2 use the 12 adaptive pixels of T.88 Amendment 2. */
  readonly extendedTemplate?: boolean;
}

export const TIFF_PROFILES = ['S', 'F', 'J', 'C', 'L', 'M', 'T'] as const;

export const CHECK_PROFILES = [...TIFF_PROFILES, ...JBIG2_PROFILES] as const;
export type CheckProfile = (typeof CHECK_PROFILES)[number];
