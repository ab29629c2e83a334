/**
 * Segments into a file or an embedded stream (7.2, Annex D). The other writers here each return a segment's data:
 *
 *     const list = new SegmentList();
 *     list.add(SEGMENT.pageInformation, 1, writePageInformation({ width, height }));
 *     const dictionary = list.add(SEGMENT.symbolDictionary, 1, writeSymbolDictionary({ symbols }).data);
 *     list.add(SEGMENT.losslessText, 1, writeTextRegion({ width, height, symbols, instances }), [dictionary]);
 *     list.add(SEGMENT.endOfPage, 1);
 *     list.add(SEGMENT.endOfFile, 0);
 *     const file = writeSegments(list.finish(), 'sequential');
 */
import { ByteWriter } from '../../bytes/writer.ts';
import {
  FILE_FLAG,
  FILE_SIGNATURE,
  regionKindOf,
  SEGMENT,
  UNKNOWN,
  type Organisation,
  type Segment,
} from '../model.ts';
import { cannotWrite, flag } from './fields.ts';

export type UnretainedSegment = Omit<Segment, 'retained'>;

/** Sets the retain bits (7.2.4) from the references. Segments numbered in `kept` are needed after the last of these. */
export function withRetention(segments: readonly UnretainedSegment[], kept: Iterable<number> = []): Segment[] {
  const neededLater = new Set(kept);
  const backwards = [...segments].reverse().map((segment) => {
    const retained = [segment.number, ...segment.refersTo].map((number) => neededLater.has(number));
    for (const number of segment.refersTo) neededLater.add(number);
    return { ...segment, retained };
  });
  return backwards.reverse();
}

/** Numbers segments in the order in which they are added. */
export class SegmentList {
  private readonly segments: UnretainedSegment[] = [];
  private readonly firstNumber: number;

  constructor(firstNumber = 0) {
    this.firstNumber = firstNumber;
  }

  /** Returns the segment's number. `unknownLength` is for a generic region that was written with that option. */
  add(
    type: number,
    page: number,
    data: Uint8Array = new Uint8Array(0),
    refersTo: readonly number[] = [],
    unknownLength = false,
  ): number {
    const number = this.firstNumber + this.segments.length;
    this.segments.push({ number, type, page, refersTo, unknownLength, data });
    return number;
  }

  /** See `withRetention`. */
  finish(kept: Iterable<number> = []): Segment[] {
    return withRetention(this.segments, kept);
  }
}

/** 7.2. */
export function writeSegmentHeader(segment: Segment): Uint8Array {
  const { number, type, page, refersTo, retained } = segment;
  if (refersTo.some((other) => other >= number)) throw cannotWrite(`segment ${number} refers to a later segment`);
  const writer = new ByteWriter(16).u32(number).u8(type | flag(page > 255, 6) | flag(segment.deferredNonRetain, 7));

  const retainBits = new Uint8Array((refersTo.length + 8) >> 3);
  for (let i = 0; i <= refersTo.length; i++) retainBits[i >> 3] |= flag(retained[i], i & 7);
  if (refersTo.length <= 4) writer.u8((refersTo.length << 5) | retainBits[0]);
  else writer.u32(0xe0000000 + refersTo.length).bytes(retainBits);

  const width = number <= 256 ? 'u8' : number <= 65536 ? 'u16' : 'u32';
  for (const other of refersTo) writer[width](other);
  writer[page > 255 ? 'u32' : 'u8'](page);
  return writer.u32(segment.unknownLength ? UNKNOWN : segment.data.length).finish();
}

/** The flags of D.4.2 that say what the regions use. */
export function featureFlagsOf(segments: readonly Segment[]): number {
  let flags = 0;
  for (const { type, data } of segments) {
    const kind = regionKindOf(type);
    if (kind && (data[16] & 8) !== 0) flags |= FILE_FLAG.coloured;
    if (kind === 'generic' && (data[17] & 0x17) === 0x10) flags |= FILE_FLAG.extendedTemplate;
  }
  return flags;
}

/** The file header's page count and feature flags follow from the segments. An embedded stream has no file header. */
export function writeSegments(
  segments: readonly Segment[],
  organisation: Organisation,
  { unknownPageCount = false } = {},
): Uint8Array {
  const writer = new ByteWriter(segments.reduce((sum, { data }) => sum + data.length + 16, 16));
  if (organisation !== 'embedded') {
    const flags = flag(organisation === 'sequential', 0) | flag(unknownPageCount, 1) | featureFlagsOf(segments);
    writer.bytes(FILE_SIGNATURE).u8(flags);
    if (!unknownPageCount) writer.u32(segments.filter(({ type }) => type === SEGMENT.pageInformation).length);
  }
  if (organisation === 'random-access') {
    if (segments.at(-1)?.type !== SEGMENT.endOfFile) throw cannotWrite('a random-access file needs an end of file');
    for (const segment of segments) writer.bytes(writeSegmentHeader(segment));
    for (const { data } of segments) writer.bytes(data);
  } else {
    for (const segment of segments) writer.bytes(writeSegmentHeader(segment)).bytes(segment.data);
  }
  return writer.finish();
}
