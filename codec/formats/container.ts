import type { FilePiece } from '../bytes/file-bytes.ts';
import type { Raster, Resolution, Size } from '../raster/raster.ts';
import type { Coding, CodingOptions, ColourMode } from './options.ts';

/** What a file says of a page, known without decoding it. */
export interface PageFacts extends Size {
  /** Absent where the file states none. */
  readonly dpi: Resolution | undefined;
  /** A `Coding` where Huefax writes it too; otherwise a plain name such as "lzw". */
  readonly coding: string;
  readonly colour: ColourMode;
  /** Of the coded picture alone. */
  readonly bytes: number;
}

export interface DecodedPage {
  readonly raster: Raster;
  /** Lines that arrived damaged and were concealed. */
  readonly repairedLines: number;
}

export interface StoredPage extends PageFacts {
  decode(): DecodedPage;
}

/** One line of the tree that `huefax inspect` prints. */
export interface StructureNode {
  readonly name: string;
  readonly value?: string;
  readonly offset?: number;
  readonly length?: number;
  readonly children?: readonly StructureNode[];
}

/** A file whose structure has been read. Its pages are decoded on demand. */
export interface StoredDocument {
  readonly pages: readonly StoredPage[];
  structure(): StructureNode[];
}

/** A page ready to be wrapped. Plain data, since it crosses from a worker; a container may add fields. */
export interface CodedPage extends Size {
  readonly dpi: Resolution;
  readonly coding: Coding;
  readonly data: Uint8Array;
  /** What several pages draw on, such as JBIG2's dictionaries. Pages that were coded together hold the same array. */
  readonly shared?: Uint8Array;
  /** A sentence on how the page, though written as asked, is outside its standard. */
  readonly caveat?: string;
}

/** An array, or pages that are fetched anew each time that they are gone through. */
export interface PageList<Page> extends Iterable<Page> {
  readonly length: number;
}

/** Coding and wrapping are apart so that pages can be coded side by side and their rasters dropped. */
export interface ContainerWriter<Page extends CodedPage = CodedPage> {
  code(raster: Raster, options: CodingOptions): Page;
  /** For a coding whose pages share what they have in common. */
  codeTogether?(rasters: readonly Raster[], options: CodingOptions): Page[];
  wrap(pages: readonly Page[], options: CodingOptions): Uint8Array | Promise<Uint8Array>;
  /** The same file, holding on to no more than a page at a time. */
  wrapInPieces?(pages: PageList<Page>): Iterable<FilePiece>;
}

/** As much of a page as checking an export needs. */
export type WrittenPage = Pick<StoredPage, 'dpi' | 'decode'>;
