import { HuefaxError } from '../errors.ts';
import { HEADER_LENGTH, headerLengthOf, isStripeInterleaved, readJbigHeader, type JbigHeader } from './header.ts';
import { BrokenRule } from '../formats/rule.ts';
import {
  ESCAPE,
  findMarker,
  isEmptyStripe,
  MARKER,
  readSegment,
  type AtMoveSegment,
  type Segment,
  type StripeSegment,
} from './segments.ts';

/** Enough for 36 planes of A3 at 1200 dpi in stripes of one line. */
const MAX_SEGMENTS = 1_000_000;

export interface PlacedStripe {
  readonly segment: StripeSegment;
  readonly plane: number;
  /** Its first line. */
  readonly top: number;
  readonly moves: readonly AtMoveSegment[];
}

/** Where everything lies in a bi-level image entity. Offsets count from the start of the data given. */
export interface JbigLayout {
  /** With the true height, after any NEWLEN. */
  readonly header: JbigHeader;
  /** The height that the header itself gives. */
  readonly announcedHeight: number;
  readonly start: number;
  readonly end: number;
  readonly segments: readonly Segment[];
  /** The stripes that hold lines of the picture, in the order sent. */
  readonly stripes: readonly PlacedStripe[];
}

interface Walk {
  readonly segments: Segment[];
  height: number;
  /** How many stripes are sent for each plane. */
  stripesInPlane: number;
  /** The empty stripe that follows a late NEWLEN and belongs to no plane. */
  filler: Segment | undefined;
}

function hasMarkerAt(data: Uint8Array, position: number, ...markers: number[]): boolean {
  return position >= 0 && data[position] === ESCAPE && markers.includes(data[position + 1]);
}

/**
 * A sender that learns the page's length only at its end puts NEWLEN after the last stripe, and an empty stripe after
 * that (T.82 6.2.6.2, T.85). So the walk reads on past the stripes that it expects.
 */
function walkSegments(data: Uint8Array, header: JbigHeader, start: number): Walk {
  const { planeCount, stripeHeight, height } = header;
  const byStripe = planeCount === 1 || isStripeInterleaved(header.order);
  const walk: Walk = { segments: [], height, stripesInPlane: Math.ceil(height / stripeHeight), filler: undefined };
  let sent = 0;
  let position = start;
  let followsLateLength = false;
  const isMoreToCome = (): boolean => {
    const missing = walk.stripesInPlane * planeCount - sent;
    if (missing > 0 || hasMarkerAt(data, position, MARKER.NEWLEN, MARKER.ATMOVE, MARKER.COMMENT)) return true;
    if (followsLateLength) return hasMarkerAt(data, position, MARKER.SDNORM, MARKER.SDRST);
    // Among several planes the filler looks like a blank stripe. Only a stripe too many tells them apart.
    const next = missing === 0 && walk.filler ? findMarker(data, position) : -1;
    return hasMarkerAt(data, next, MARKER.SDNORM, MARKER.SDRST);
  };

  while (isMoreToCome()) {
    if (walk.segments.length === MAX_SEGMENTS) {
      throw new HuefaxError('limit', `the JBIG data has more than ${MAX_SEGMENTS} stripes and markers`, position);
    }
    const segment = readSegment(data, position);
    walk.segments.push(segment);
    position = segment.end;
    if (followsLateLength && isEmptyStripe(segment)) walk.filler = segment;
    followsLateLength = false;
    if (segment.kind === 'stripe') sent++;
    if (segment.kind !== 'newlen') continue;
    if (segment.height === 0 || segment.height > walk.height) {
      const message = `NEWLEN changes the height from ${walk.height} to ${segment.height}`;
      throw new BrokenRule('T.82 6.2.6.2', message, segment.offset);
    }
    const wanted = Math.ceil(segment.height / stripeHeight);
    const begun = byStripe ? Math.ceil(sent / planeCount) : Math.min(sent, walk.stripesInPlane);
    walk.height = segment.height;
    walk.stripesInPlane = byStripe ? wanted : Math.max(wanted, begun);
    followsLateLength = begun >= wanted;
  }
  if (sent <= walk.stripesInPlane * planeCount) walk.filler = undefined;
  return walk;
}

function placeStripes({ segments, height, stripesInPlane, filler }: Walk, header: JbigHeader): PlacedStripe[] {
  const { planeCount, stripeHeight } = header;
  const byStripe = isStripeInterleaved(header.order);
  const stripes: PlacedStripe[] = [];
  let moves: AtMoveSegment[] = [];
  let sent = 0;
  for (const segment of segments) {
    if (segment.kind === 'atmove') moves.push(segment);
    if (segment.kind !== 'stripe' || segment === filler) continue;
    const plane = byStripe ? sent % planeCount : Math.floor(sent / stripesInPlane);
    const top = (byStripe ? Math.floor(sent / planeCount) : sent % stripesInPlane) * stripeHeight;
    if (plane < planeCount && top < height) stripes.push({ segment, plane, top, moves });
    moves = [];
    sent++;
  }
  return stripes;
}

/** Learns the true size and the length of the picture that begins at `start`, without decoding it. */
export function readJbigLayout(data: Uint8Array, start = 0): JbigLayout {
  const header = readJbigHeader(data, start);
  if (header.lastLayer > 0) {
    const message = `progressive JBIG (${header.lastLayer + 1} resolution layers) is not read: fax uses sequential JBIG`;
    throw new HuefaxError('unsupported', message, start + 1);
  }
  const walk = walkSegments(data, header, start + headerLengthOf(header));
  return {
    header: { ...header, height: walk.height },
    announcedHeight: header.height,
    start,
    end: walk.segments.at(-1)?.end ?? start + HEADER_LENGTH,
    segments: walk.segments,
    stripes: placeStripes(walk, header),
  };
}
