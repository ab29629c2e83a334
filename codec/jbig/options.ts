import { HuefaxError } from '../errors.ts';
import type { Bitmap } from '../raster/bitmap.ts';
import type { AtMove } from './at-search.ts';
import { isValidOrder, MAX_AT_X } from './header.ts';

/** The defaults are T.85's basic mode. */
export interface JbigOptions {
  /** L0. The default is 128. */
  readonly stripeHeight?: number;
  /** LRLTWO: the template of two lines rather than three. */
  readonly twoLines?: boolean;
  /** TPBON: a line that repeats the one above costs one decision. On by default. */
  readonly typicalPrediction?: boolean;
  /** How far left the encoder looks for a better adaptive pixel: 0 (never move it) to 127, the default. */
  readonly maxAtX?: number;
  /** For each plane, the moves to make, from the top down, instead of looking for any. */
  readonly atMoves?: readonly (readonly AtMove[])[];
  /** Bits of `ORDER`. By default 0 for one plane; for several, each stripe in all its planes. */
  readonly order?: number;
  /** End each stripe with SDRST, so that each can be decoded alone. */
  readonly resetStripes?: boolean;
  readonly comment?: Uint8Array;
  /** A greater height for the header, which NEWLEN then corrects. */
  readonly announcedHeight?: number;
  /** Send NEWLEN after the last stripe rather than before it, as a machine does that scans while it sends. */
  readonly lateNewLength?: boolean;
  /** Give up with ABORT once this many stripes, counting each plane's, are written. */
  readonly abortAfter?: number;
}

const MAX_U32 = 0xffffffff;

function checkRange(name: string, value: number | undefined, low: number, high: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= low && value <= high)) return;
  throw new HuefaxError('usage', `JBIG needs ${name} from ${low} to ${high}, not ${value}`);
}

export function checkJbigRequest(planes: readonly Bitmap[], options: JbigOptions): void {
  checkRange('a number of planes', planes.length, 1, 255);
  const [{ width, height }] = planes;
  checkRange('a width', width, 1, MAX_U32);
  checkRange('a height', height, 1, MAX_U32);
  if (planes.some((plane) => plane.width !== width || plane.height !== height)) {
    throw new HuefaxError('usage', 'the planes of a JBIG picture must all be one size');
  }
  checkRange('a stripe height', options.stripeHeight, 1, MAX_U32);
  checkRange('a reach for the adaptive pixel', options.maxAtX, 0, MAX_AT_X);
  checkRange('an announced height', options.announcedHeight, height, MAX_U32);
  if (options.order !== undefined && !isValidOrder(options.order)) {
    throw new HuefaxError('usage', `JBIG has no order ${options.order}`);
  }
  for (const moves of options.atMoves ?? []) {
    moves.forEach(({ line, left, up }, i) => {
      checkRange('the line of a move', line, i === 0 ? 0 : moves[i - 1].line + 1, height - 1);
      checkRange('a move upwards', up, 0, 255);
      checkRange('a move to the left', left, up === 0 ? 0 : -MAX_AT_X, MAX_AT_X);
    });
  }
}
