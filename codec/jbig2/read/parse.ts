import type { CodeTable } from '../coding/code-tables.ts';
import { regionKindOf, SEGMENT, type ColourPalette, type PageInformation } from '../model.ts';
import {
  readCodeTable,
  readExtension,
  readPageInformation,
  readPalette,
  readProfiles,
  type Extension,
} from './control.ts';
import { FieldReader, type Note } from './fields.ts';
import {
  readDictionaryHeader,
  readGenericHeader,
  readHalftoneHeader,
  readPatternsHeader,
  readRefinementHeader,
  readTextHeader,
  type DictionaryHeader,
  type PatternsHeader,
  type RegionHeader,
} from './headers.ts';
import { clauseOf, corrupt, inSegment } from './names.ts';
import type { StoredSegment } from './segments.ts';

/** All that a segment says without being decoded. */
export type SegmentBody =
  | DictionaryHeader
  | PatternsHeader
  | RegionHeader
  | { readonly kind: 'page'; readonly page: PageInformation }
  | { readonly kind: 'endOfStripe'; readonly lastRow: number }
  | { readonly kind: 'endOfPage' | 'endOfFile' }
  | { readonly kind: 'profiles'; readonly ids: readonly number[] }
  | { readonly kind: 'table'; readonly table: CodeTable }
  | { readonly kind: 'palette'; readonly palette: ColourPalette }
  | ({ readonly kind: 'extension' } & Extension);

function readBody({ type, unknownLength = false }: StoredSegment, reader: FieldReader): SegmentBody {
  switch (regionKindOf(type) ?? type) {
    case 'text':
      return readTextHeader(reader);
    case 'halftone':
      return readHalftoneHeader(reader);
    case 'generic':
      return readGenericHeader(reader, unknownLength);
    case 'refinement':
      return readRefinementHeader(reader);
    case SEGMENT.symbolDictionary:
      return readDictionaryHeader(reader);
    case SEGMENT.patternDictionary:
      return readPatternsHeader(reader);
    case SEGMENT.pageInformation:
      return { kind: 'page', page: readPageInformation(reader) };
    case SEGMENT.endOfStripe:
      return { kind: 'endOfStripe', lastRow: reader.u32() };
    case SEGMENT.endOfPage:
      return { kind: 'endOfPage' };
    case SEGMENT.endOfFile:
      return { kind: 'endOfFile' };
    case SEGMENT.profiles:
      return { kind: 'profiles', ids: readProfiles(reader) };
    case SEGMENT.codeTable:
      return { kind: 'table', table: readCodeTable(reader) };
    case SEGMENT.palette:
      return { kind: 'palette', palette: readPalette(reader) };
    case SEGMENT.extension:
      return { kind: 'extension', ...readExtension(reader) };
    default:
      throw corrupt('no segment may have this type');
  }
}

export const IGNORE: Note = () => undefined;

export function parseSegment(segment: StoredSegment, note = IGNORE): SegmentBody {
  return inSegment(segment, () => {
    const reader = new FieldReader(segment, note);
    const body = readBody(segment, reader);
    const isSpent = reader.remaining === 0 || body.kind === 'text';
    if (!isSpent) note(clauseOf(segment.type), `has ${reader.remaining} bytes too many`);
    return body;
  });
}
