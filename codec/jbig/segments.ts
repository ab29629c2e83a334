import { ByteReader } from '../bytes/reader.ts';
import { BrokenRule, underClause } from '../formats/rule.ts';
import type { AtPixel } from './template.ts';

export const ESCAPE = 0xff;
/** What may follow `ESCAPE` (T.82 6.2.5, 6.2.6). */
export const MARKER = { STUFF: 0, SDNORM: 2, SDRST: 3, ABORT: 4, NEWLEN: 5, ATMOVE: 6, COMMENT: 7 } as const;

export const MARKER_LENGTH = 2;
export const COMMENT_HEAD_LENGTH = 6;

interface Span {
  readonly offset: number;
  readonly end: number;
}

/** A stripe data entity: one stripe of one plane, with the marker that ends it. */
export interface StripeSegment extends Span {
  readonly kind: 'stripe';
  /** SDRST: the plane's next stripe starts afresh. */
  readonly resets: boolean;
}

export interface AtMoveSegment extends Span, AtPixel {
  readonly kind: 'atmove';
  /** Within the next stripe. */
  readonly line: number;
}

export interface NewLengthSegment extends Span {
  readonly kind: 'newlen';
  readonly height: number;
}

export interface CommentSegment extends Span {
  readonly kind: 'comment';
}

export type Segment = StripeSegment | AtMoveSegment | NewLengthSegment | CommentSegment;

export const isEmptyStripe = (segment: Segment): boolean =>
  segment.kind === 'stripe' && segment.end - segment.offset === MARKER_LENGTH;

/** Where the next marker starts, passing over stuffed bytes; -1 if there is no whole one. */
export function findMarker(data: Uint8Array, from: number): number {
  let position = data.indexOf(ESCAPE, from);
  while (position >= 0 && data[position + 1] === MARKER.STUFF) position = data.indexOf(ESCAPE, position + 2);
  return position === data.length - 1 ? -1 : position;
}

export function readSegment(data: Uint8Array, offset: number): Segment {
  const position = findMarker(data, offset);
  if (position < 0) throw new BrokenRule('T.82 6.2.5', 'the JBIG data is cut short', data.length, 'truncated');
  const marker = data[position + 1];
  if (marker === MARKER.SDNORM || marker === MARKER.SDRST) {
    return { kind: 'stripe', offset, end: position + MARKER_LENGTH, resets: marker === MARKER.SDRST };
  }
  if (marker === MARKER.ABORT) {
    throw new BrokenRule('T.82 6.2.6', 'the sender gave up on the picture with ABORT', position, 'truncated');
  }
  if (marker < MARKER.NEWLEN || marker > MARKER.COMMENT) {
    const name = `FF ${marker.toString(16).toUpperCase().padStart(2, '0')}`;
    throw new BrokenRule('T.82 6.2.6', `the JBIG data holds ${name}, which is none of its markers`, position);
  }
  if (position > offset) throw new BrokenRule('T.82 6.2.5', 'a JBIG marker segment interrupts a stripe', position);
  return underClause('T.82 6.2.6', () => readFloatingSegment(data, offset));
}

function readFloatingSegment(data: Uint8Array, offset: number): Segment {
  const reader = new ByteReader(data, 'a JBIG marker segment', offset + MARKER_LENGTH);
  const value = reader.u32();
  if (data[offset + 1] === MARKER.NEWLEN) return { kind: 'newlen', offset, end: reader.position, height: value };
  if (data[offset + 1] === MARKER.COMMENT) return { kind: 'comment', offset, end: reader.skip(value) + value };
  const [left, up] = [reader.s8(), reader.u8()];
  if (up === 0 && left < 0) {
    throw new BrokenRule('T.82 6.2.6', 'ATMOVE names a pixel that has not been coded yet', offset);
  }
  return { kind: 'atmove', offset, end: reader.position, line: value, left, up };
}
