import type { FaxGroup } from '../../colour/fax-entries.ts';
import type { LabSpace } from '../../colour/t42.ts';
import type { Raster, Resolution, Size } from '../../raster/raster.ts';
import type { DecodedPage, StructureNode } from '../container.ts';
import type { Finding } from '../finding.ts';
import type { CodingOptions, ColourMode } from '../options.ts';
import type { ContentPortion } from './model.ts';

// What a Group 4 document needs of each coding.
//
// Bit order: T.503 says nothing of it. ODA's plain "T.6 encoding" fills each octet from its lowest bit, which is why
// T.417 has "t6-encoded-msb" as a type apart; so T.6 is stored low bit first. T.85, T.81 and T.43 define octets, not
// bits. Sending each low bit first (T.43 7.3.2.3) is the line's work, so they are stored as in their own files.

export type CodingAttributes = Omit<ContentPortion, 'identifier' | 'data'>;

/** What coded data says of itself. Offsets count from its own first byte. */
export interface Content extends Size {
  readonly colour: ColourMode;
  /** The attributes that describe it truly. */
  readonly attributes: CodingAttributes;
  /** Only the colour codings state these three. */
  readonly dpi?: number;
  readonly group?: FaxGroup;
  readonly space?: LabSpace;
  decode(dpi: Resolution): DecodedPage;
  structure(): StructureNode[];
}

export interface ContentCodec {
  /** Makes a page's `content-information`. */
  code(raster: Raster, options: CodingOptions): Pick<ContentPortion, 'data' | 'compression'>;
  /** Only T.6, which has no header, needs to be told its width. */
  open(data: Uint8Array, width: number): Content;
  /** The rules of the coding's own standard. */
  check(portion: ContentPortion, width: number): Finding[];
}
