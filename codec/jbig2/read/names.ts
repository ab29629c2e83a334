import { HuefaxError } from '../../errors.ts';
import { BrokenRule } from '../../formats/rule.ts';
import { isIntermediate, regionKindOf, SEGMENT } from '../model.ts';
import type { StoredSegment } from './segments.ts';

/** By type; a region is listed under its intermediate type. */
const KINDS: Readonly<Partial<Record<number, readonly [name: string, clause: string]>>> = {
  [SEGMENT.symbolDictionary]: ['symbol dictionary', '7.4.2'],
  [SEGMENT.intermediateText]: ['text region', '7.4.3'],
  [SEGMENT.patternDictionary]: ['pattern dictionary', '7.4.4'],
  [SEGMENT.intermediateHalftone]: ['halftone region', '7.4.5'],
  [SEGMENT.intermediateGeneric]: ['generic region', '7.4.6'],
  [SEGMENT.intermediateRefinement]: ['refinement region', '7.4.7'],
  [SEGMENT.pageInformation]: ['page information', '7.4.8'],
  [SEGMENT.endOfPage]: ['end of page', '7.4.9'],
  [SEGMENT.endOfStripe]: ['end of stripe', '7.4.10'],
  [SEGMENT.endOfFile]: ['end of file', '7.4.11'],
  [SEGMENT.profiles]: ['profiles', '7.4.12'],
  [SEGMENT.codeTable]: ['code table', 'B.2'],
  [SEGMENT.extension]: ['extension', '7.4.14'],
  [SEGMENT.palette]: ['colour palette', '7.4.16'],
};

function kindOf(type: number): readonly [name: string, clause: string] {
  return KINDS[regionKindOf(type) ? type & ~3 : type] ?? [`reserved type ${type}`, '7.3'];
}

export const clauseOf = (type: number): string => kindOf(type)[1];

export function typeName(type: number): string {
  const [name] = kindOf(type);
  if (isIntermediate(type)) return `intermediate ${name}`;
  return regionKindOf(type) && type % 2 === 1 ? `lossless ${name}` : name;
}

export const segmentName = ({ number, type }: StoredSegment): string => `segment ${number} (${kindOf(type)[0]})`;

export const corrupt = (message: string, offset?: number): HuefaxError => new HuefaxError('corrupt', message, offset);

/** Runs `work`, and has any fault name the segment, its clause and an offset: at worst that of its data. */
export function inSegment<Result>(segment: StoredSegment, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof HuefaxError) || error instanceof BrokenRule) throw error;
    const message = `JBIG2 ${segmentName(segment)}: ${error.message.replace(/ \(at byte \d+\)$/, '')}`;
    throw new BrokenRule(`T.88 ${clauseOf(segment.type)}`, message, error.offset ?? segment.offset, error.code);
  }
}
