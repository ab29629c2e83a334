/** T.88's rules on the file header (D.4), on references (7.2, 7.3) and on profiles segments (7.4.12). */
import { FILE_FLAG, isIntermediate, regionKindOf, SEGMENT } from '../model.ts';
import { segmentName } from '../read/names.ts';
import type { Jbig2Stream, StoredSegment } from '../read/segments.ts';
import { featureFlagsOf } from '../write/file.ts';
import type { Report } from './report.ts';
import type { Examined } from './survey.ts';

export function checkFile(stream: Jbig2Stream, report: Report): void {
  const { organisation, flags, statedPageCount, segments, trailingBytes } = stream;
  const unflagged = featureFlagsOf(segments) & ~flags;
  const pages = segments.filter(({ type }) => type === SEGMENT.pageInformation);
  const add = (clause: string, message: string): void => report.add(`T.88 ${clause}`, message);
  if (flags >> 4 !== 0) add('D.4.2', 'the file header sets reserved flag bits');
  if (unflagged & FILE_FLAG.extendedTemplate) add('D.4.2', 'the file header does not flag the extended template');
  if (unflagged & FILE_FLAG.coloured) add('D.4.2', 'the file header does not flag the coloured regions');
  if (statedPageCount !== undefined && statedPageCount !== pages.length) {
    add('D.4.3', `the file header states ${statedPageCount} pages, but there are ${pages.length}`);
  }
  if (pages.length > 0 && pages[0].page !== 1) add('7.2.6', `the first page is numbered ${pages[0].page}, not 1`);
  if (trailingBytes > 0) add('7.4.11', `${trailingBytes} bytes follow the last segment`);
  segments.forEach((segment, index) => {
    if (index === 0 || segment.number >= segments[index - 1].number) return;
    report.about(segment, organisation === 'sequential' ? 'T.88 D.1' : 'T.88 D.2', 'follows one with a higher number');
  });
}

/** 7.3.1: whether the segment may refer to these, and no others. */
function mayReferTo({ segment: { type }, body }: Examined, types: readonly number[]): boolean {
  const palette = 'region' in body && body.region.coloured ? [SEGMENT.palette] : [];
  const only = (...allowed: number[]): boolean => types.every((other) => allowed.includes(other));
  const tableCount = types.filter((other) => other === SEGMENT.codeTable).length;
  switch (body.kind) {
    case 'symbols':
      return only(SEGMENT.symbolDictionary, SEGMENT.codeTable) && tableCount <= 4;
    case 'text':
      return only(SEGMENT.symbolDictionary, SEGMENT.codeTable, ...palette) && tableCount <= 8;
    case 'halftone':
      return types.length === 1 && only(SEGMENT.patternDictionary);
    case 'generic':
      return only(...palette);
    case 'refinement':
      return types.length === 0 ? !isIntermediate(type) : types.length === 1 && isIntermediate(types[0]);
    default:
      return body.kind === 'extension' || types.length === 0;
  }
}

const ON_A_PAGE: readonly number[] = [SEGMENT.pageInformation, SEGMENT.endOfPage, SEGMENT.endOfStripe];

function checkHeader(segment: StoredSegment, report: Report): void {
  const { type, page } = segment;
  if (segment.hasStrayRetainBit) report.about(segment, 'T.88 7.2.4', 'sets a retain bit that stands for no segment');
  if (segment.unknownLength && type !== SEGMENT.generic) {
    report.about(segment, 'T.88 7.2.7', `states no length, which only type ${SEGMENT.generic} may do`);
  }
  if (page === 0 && (regionKindOf(type) || ON_A_PAGE.includes(type))) {
    report.about(segment, 'T.88 7.3.2', 'belongs to no page');
  }
  if (page !== 0 && type === SEGMENT.endOfFile) report.about(segment, 'T.88 7.3.2', 'belongs to a page');
}

export function checkReferences(
  segments: readonly StoredSegment[],
  examined: ReadonlyMap<StoredSegment, Examined>,
  report: Report,
): void {
  const earlier = new Map<number, StoredSegment>();
  const released = new Set<StoredSegment>();
  const refined = new Set<StoredSegment>();
  for (const segment of segments) {
    const about = (clause: string, predicate: string): void => report.about(segment, `T.88 ${clause}`, predicate);
    checkHeader(segment, report);
    if (earlier.has(segment.number)) about('7.2.2', 'has the number of another segment');
    const found = segment.refersTo.map((number) => (number < segment.number ? earlier.get(number) : undefined));
    const referred = found.filter((other) => other !== undefined);
    const known = examined.get(segment);
    if (referred.length < found.length) about('7.2.5', 'refers to a segment that does not come before it');
    else if (
      known &&
      !mayReferTo(
        known,
        referred.map(({ type }) => type),
      )
    ) {
      about('7.3.1', 'refers to more, fewer or other segments than its type may');
    }

    for (const other of referred) {
      if (released.has(other)) about('7.2.4', `refers to ${segmentName(other)}, which was not retained`);
      if (other.page !== 0 && other.page !== segment.page) about('7.3.2', 'refers to a segment of another page');
      if (!isIntermediate(other.type) || segment.type === SEGMENT.extension) continue;
      if (refined.has(other)) about('7.3.1', `refers to ${segmentName(other)}, which is already refined`);
      refined.add(other);
    }
    [segment, ...found].forEach((other, index) => {
      if (other && !segment.retained[index]) released.add(other);
    });
    earlier.set(segment.number, segment);
  }
  for (const segment of segments) {
    if (isIntermediate(segment.type) && !refined.has(segment)) report.about(segment, 'T.88 8.2', 'is never refined');
  }
}

export function checkProfilesSegments(first: StoredSegment, examined: readonly Examined[], report: Report): void {
  const lists = examined.flatMap(({ segment, body }) => (body.kind === 'profiles' ? { segment, ids: body.ids } : []));
  const general = new Set(lists.at(0)?.ids);
  const pages = new Set([0]);
  lists.forEach(({ segment, ids }, index) => {
    const about = (predicate: string): void => report.about(segment, 'T.88 7.4.12', predicate);
    if (index === 0 && (segment !== first || segment.page !== 0)) about('must come first, and belong to no page');
    if (index > 0 && pages.has(segment.page)) about('must be the only one of a page');
    if (new Set(ids.filter((id) => general.has(id))).size < general.size)
      about("leaves out one of the file's profiles");
    pages.add(segment.page);
  });
}
