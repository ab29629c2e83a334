import { ByteWriter } from '../bytes/writer.ts';
import type { Bitmap } from '../raster/bitmap.ts';
import { findAtMoves, type AtMove } from './at-search.ts';
import { encodeLines } from './encode-lines.ts';
import {
  BASIC_STRIPE_HEIGHT,
  isStripeInterleaved,
  MAX_AT_X,
  OPTION,
  ORDER,
  writeJbigHeader,
  type JbigHeader,
} from './header.ts';
import { checkJbigRequest, type JbigOptions } from './options.ts';
import { QmEncoder } from './qm-encoder.ts';
import { ESCAPE, MARKER } from './segments.ts';
import { DEFAULT_AT, isSameAt, PlaneModel, THREE_LINES, TWO_LINES } from './template.ts';

export type { JbigOptions };

function headerFor(planes: readonly Bitmap[], moves: readonly AtMove[], options: JbigOptions): JbigHeader {
  return {
    firstLayer: 0,
    lastLayer: 0,
    planeCount: planes.length,
    width: planes[0].width,
    height: options.announcedHeight ?? planes[0].height,
    stripeHeight: options.stripeHeight ?? BASIC_STRIPE_HEIGHT,
    maxAtX: moves.reduce((most, { left }) => Math.max(most, Math.abs(left)), 0),
    maxAtY: moves.reduce((most, { up }) => Math.max(most, up), 0),
    order: options.order ?? (planes.length > 1 ? ORDER.ILEAVE | ORDER.SMID : 0),
    options:
      (options.twoLines ? OPTION.LRLTWO : 0) |
      (options.announcedHeight === undefined ? 0 : OPTION.VLENGTH) |
      (options.typicalPrediction === false ? 0 : OPTION.TPBON),
  };
}

/** The moves that one stripe must announce. After SDRST they include the one still in force. */
function movesWithin(moves: readonly AtMove[], model: PlaneModel, top: number, bottom: number): AtMove[] {
  const { left, up } = moves.filter(({ line }) => line <= top).at(-1) ?? DEFAULT_AT;
  const first = { line: top, left, up };
  const later = moves.filter(({ line }) => line > top && line < bottom);
  return isSameAt(first, model.at) ? later : [first, ...later];
}

/** Codes planes of one size, the most significant first, as sequential T.82. One plane gives T.85 by default. */
export function encodeJbig(planes: readonly Bitmap[], options: JbigOptions = {}): Uint8Array {
  checkJbigRequest(planes, options);
  const { stripeHeight = BASIC_STRIPE_HEIGHT, maxAtX = MAX_AT_X, atMoves, comment } = options;
  const [{ height }] = planes;
  const template = options.twoLines ? TWO_LINES : THREE_LINES;
  const models = planes.map((plane) => new PlaneModel(plane, template, options.typicalPrediction ?? true));
  const moves = planes.map((plane, i) =>
    atMoves ? (atMoves.at(i) ?? []) : findAtMoves(plane, template, stripeHeight, maxAtX),
  );
  const header = headerFor(planes, moves.flat(), options);
  const output = new ByteWriter(1 << 16);
  const mark = (marker: number): ByteWriter => output.u8(ESCAPE).u8(marker);
  const coder = new QmEncoder();

  const writeStripe = (plane: number, top: number): void => {
    const model = models[plane];
    const bottom = Math.min(height, top + stripeHeight);
    let y = top;
    for (const { line, left, up } of movesWithin(moves[plane], model, top, bottom)) {
      mark(MARKER.ATMOVE).u32(line - top);
      output.u8(left).u8(up);
      encodeLines(coder, model, y, line);
      model.at = { left, up };
      y = line;
    }
    encodeLines(coder, model, y, bottom);
    coder.flush(output);
    mark(options.resetStripes ? MARKER.SDRST : MARKER.SDNORM);
    if (options.resetStripes) model.reset(bottom);
  };

  writeJbigHeader(output, header);
  if (comment) mark(MARKER.COMMENT).u32(comment.length).bytes(comment);
  const stripesInPlane = Math.ceil(height / stripeHeight);
  const byStripe = isStripeInterleaved(header.order);
  const firstOfLastStripe = (stripesInPlane - 1) * (byStripe ? planes.length : 1);
  const lastOfLastStripe = firstOfLastStripe + (byStripe ? planes.length - 1 : 0);
  const correctsHeight = header.height > height;
  for (let sent = 0; sent < stripesInPlane * planes.length; sent++) {
    if (sent === options.abortAfter) return mark(MARKER.ABORT).finish();
    if (correctsHeight && !options.lateNewLength && sent === firstOfLastStripe) mark(MARKER.NEWLEN).u32(height);
    if (byStripe) writeStripe(sent % planes.length, Math.floor(sent / planes.length) * stripeHeight);
    else writeStripe(Math.floor(sent / stripesInPlane), (sent % stripesInPlane) * stripeHeight);
    if (correctsHeight && options.lateNewLength && sent === lastOfLastStripe) {
      mark(MARKER.NEWLEN).u32(height);
      mark(MARKER.SDNORM);
    }
  }
  return output.finish();
}
