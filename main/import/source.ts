import type { DecodedPage, PageFacts, StructureNode } from '../../codec/formats/container.ts';
import type { Size } from '../../codec/raster/raster.ts';

/** A file to take pages from. */
export interface SourceFile {
  readonly path: string;
  /** What the person calls it, for messages. */
  readonly name: string;
  readonly password?: string;
}

/** Sizes and resolutions are those of the upright page, after any EXIF, TIFF or PDF rotation. */
export interface SourcePage extends PageFacts {
  /** Drawn rather than sampled, as most PDF pages are: it is sharp at any size, and its pixels here are at 200 dpi. */
  readonly scalable: boolean;
}

export interface OpenSource {
  /** "pdf", "tiff", "jpeg", "g3" and so on. */
  readonly container: string;
  readonly pages: readonly SourcePage[];
  /**
   * Ordinary pictures and PDF pages come as sRGB on white, stretched to exactly `size` where that is given.
   * Pages in a fax coding come as they were coded, whatever `size` is.
   */
  decode(index: number, size?: Size): Promise<DecodedPage>;
  /** Where the page's format can be transparent: a source of one grey page, white where this one is clear. */
  transparency?(index: number): OpenSource | undefined;
  structure(): StructureNode[];
  close(): void;
}
