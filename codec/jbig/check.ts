import type { Finding } from '../formats/finding.ts';
import { FAX_WIDTHS, WIDTHS_AT } from '../t4/options.ts';
import { BASIC_STRIPE_HEIGHT, flagNames, OPTION, ORDER, readJbigHeader, type JbigHeader } from './header.ts';
import { readJbigLayout, type JbigLayout, type PlacedStripe } from './layout.ts';
import { collectFindings } from '../formats/rule.ts';
import { isEmptyStripe } from './segments.ts';
import { THREE_LINES, TWO_LINES } from './template.ts';

const T85_CLAUSE = 'T.85 Table 1';
const PROGRESSIVE_OPTIONS = OPTION.TPDON | OPTION.DPON | OPTION.DPPRIV | OPTION.DPLAST;

/** With those at 600 and 1200 dpi. */
const T4_WIDTHS = [...FAX_WIDTHS, ...WIDTHS_AT[300].flatMap((width) => [width * 2, width * 4])];

/** What T.85 and T.43 both ask of the header. `unusedOrder` holds the order bits that must be 0. */
export function* checkFaxHeader(header: JbigHeader, clause: string, unusedOrder: number): Generator<Finding> {
  const { lastLayer, stripeHeight, height, maxAtY } = header;
  if (lastLayer > 0) yield { clause, message: `D is ${lastLayer}, not 0: the picture is progressive` };
  if (stripeHeight !== BASIC_STRIPE_HEIGHT && stripeHeight > height) {
    yield { clause, message: `L0 is ${stripeHeight}, more than the ${height} lines of the picture` };
  }
  if (maxAtY > 0) yield { clause, message: `MY is ${maxAtY}, not 0` };
  const unused = [
    ...flagNames(header.order & unusedOrder, ORDER),
    ...flagNames(header.options & PROGRESSIVE_OPTIONS, OPTION),
  ];
  for (const name of unused) yield { clause, message: `${name} is set, and must be 0` };
}

function* checkMoves({ moves }: PlacedStripe, header: JbigHeader): Generator<Finding> {
  const { nearestAt } = header.options & OPTION.LRLTWO ? TWO_LINES : THREE_LINES;
  for (const [i, { offset, line, left, up }] of moves.entries()) {
    const broken = (fault: string): Finding => ({ clause: 'T.82 6.2.6', message: `ATMOVE at byte ${offset} ${fault}` });
    if (Math.abs(left) > header.maxAtX) yield broken(`has tX ${left}, beyond MX of ${header.maxAtX}`);
    if (up > header.maxAtY) yield broken(`has tY ${up}, beyond MY of ${header.maxAtY}`);
    if (up === 0 && left > 0 && left < nearestAt) yield broken('names a pixel that the template already has');
    if (line >= header.stripeHeight) yield broken(`names line ${line} of a stripe of ${header.stripeHeight}`);
    if (i > 0 && line <= moves[i - 1].line) yield broken('does not come after the line of the one before');
  }
}

/** T.82's rules for the marker segments, where breaking them still leaves a picture to read. */
export function* checkSegments({ header, segments, stripes }: JbigLayout): Generator<Finding> {
  const clause = 'T.82 6.2.6.2';
  const lengths = segments.filter(({ kind }) => kind === 'newlen');
  if (lengths.length > 0 && !(header.options & OPTION.VLENGTH)) {
    yield { clause, message: 'NEWLEN is used, but VLENGTH is not set' };
  }
  if (lengths.length > 1) yield { clause, message: `NEWLEN comes ${lengths.length} times; once is allowed` };
  const lastMarker = segments.filter(({ kind }) => kind !== 'comment').at(-1);
  if (lastMarker?.kind === 'newlen') yield { clause, message: 'no stripe, not even an empty one, follows NEWLEN' };
  const placed = new Set<unknown>(stripes.map(({ segment }) => segment));
  if (segments.some((segment) => segment.kind === 'stripe' && !placed.has(segment) && !isEmptyStripe(segment))) {
    yield { clause, message: 'NEWLEN cuts off a whole stripe that has been sent' };
  }
  for (const stripe of stripes) yield* checkMoves(stripe, header);
}

/** Zeros may fill the last frame or strip. */
export function* checkNothingFollows(data: Uint8Array, end: number, clause: string): Generator<Finding> {
  if (data.subarray(end).some((byte) => byte !== 0)) {
    yield { clause, message: `the picture ends at byte ${end}, but the data goes on to ${data.length}` };
  }
}

function* checkStream(data: Uint8Array, anyWidth: boolean): Generator<Finding> {
  const clause = T85_CLAUSE;
  const header = readJbigHeader(data);
  if (header.planeCount !== 1) yield { clause, message: `P is ${header.planeCount}, not 1` };
  if (!anyWidth && !T4_WIDTHS.includes(header.width))
    yield { clause, message: `XD is ${header.width}, which is no width of T.4` };
  yield* checkFaxHeader(header, clause, ORDER.HITOLO | ORDER.SEQ | ORDER.ILEAVE | ORDER.SMID);
  if (header.lastLayer > 0) return;
  const layout = readJbigLayout(data);
  yield* checkSegments(layout);
  yield* checkNothingFollows(data, layout.end, 'T.82 6.2');
}

/**
 * The rules of T.85, and of T.82 beneath it, that a stream breaks. Options that T.30 can negotiate break none.
 * `anyWidth` is for Group 4, whose page is held to widths of its own.
 */
export function checkT85(data: Uint8Array, { anyWidth = false } = {}): Finding[] {
  return collectFindings(checkStream(data, anyWidth));
}
