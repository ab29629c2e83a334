import { regionKindOf, SEGMENT, type RegionKind } from '../../../jbig2/model.ts';
import { parseSegment, type SegmentBody } from '../../../jbig2/read/parse.ts';
import { readEmbeddedSegments } from '../../../jbig2/read/segments.ts';
import { T88_OPTION } from '../tags.ts';

/** Undefined for a segment that codes no picture. */
function usesHuffman(body: SegmentBody): boolean | undefined {
  if (body.kind === 'symbols' || body.kind === 'text') return body.huffman !== undefined;
  if (body.kind === 'refinement') return false;
  return 'coding' in body ? body.coding === 'mmr' : undefined;
}

/** The bits of T88Options that are true of these streams, but for those on colour tags (E1.6.3). */
export function t88OptionsOf(streams: readonly Uint8Array[]): number {
  const segments = streams.flatMap((stream) => readEmbeddedSegments(stream).segments);
  const bodies = segments.map((segment) => parseSegment(segment));
  const stripes = [new Set<RegionKind>()];
  for (const { type } of segments) {
    const kind = regionKindOf(type);
    if (kind) stripes[stripes.length - 1].add(kind);
    if (type === SEGMENT.endOfStripe) stripes.push(new Set());
  }
  // Refinement is arithmetic even among Huffman codes.
  const isArithmetic = (body: SegmentBody): boolean =>
    usesHuffman(body) === false || ('refinement' in body && body.refinement !== undefined);
  const facts: readonly (readonly [number, boolean])[] = [
    [T88_OPTION.noHuffman, !bodies.some(usesHuffman)],
    [T88_OPTION.arithmetic, bodies.some(isArithmetic)],
    [T88_OPTION.lossless, bodies.every((body) => body.kind !== 'page' || body.page.lossless)],
    [T88_OPTION.singleStriped, stripes.length - Number(stripes[stripes.length - 1].size === 0) <= 1],
    [T88_OPTION.textStripesMixed, stripes.some((kinds) => kinds.has('text') && kinds.size > 1)],
    [T88_OPTION.halftone, stripes.some((kinds) => kinds.has('halftone'))],
  ];
  return facts.reduce((bits, [bit, holds]) => (holds ? bits | bit : bits), 0);
}
