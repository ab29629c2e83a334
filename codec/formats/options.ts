export const COLOUR_MODES = ['bw', 'grey', 'palette', 'full', 'rgb1', 'cmy1', 'cmyk1'] as const;
export type ColourMode = (typeof COLOUR_MODES)[number];

export const QUALITIES = ['draft', 'standard', 'high'] as const;
export type Quality = (typeof QUALITIES)[number];

export const INTERLEAVES = ['stripe', 'plane'] as const;
export type Interleave = (typeof INTERLEAVES)[number];

/** `none` is the decoded page, as PNG and PNM hold it. */
export type Coding = 'mh' | 'mr' | 'mmr' | 'jbig' | 't43' | 'indexed' | 'none';

export interface CodingOptions {
  readonly coding: Coding;
  /** Of a palette's table. The default is 8. */
  readonly bits?: 8 | 12;
  /** The default is `stripe`. */
  readonly interleave?: Interleave;
  /** The default is `standard`. */
  readonly quality?: Quality;
}
