import { HuefaxError } from '../errors.ts';
import { checkDimensions, LIMITS } from '../limits.ts';
import { createBitmap, type Bitmap } from '../raster/bitmap.ts';
import { decodeLines } from './decode-lines.ts';
import { OPTION, type JbigHeader } from './header.ts';
import { readJbigLayout, type JbigLayout } from './layout.ts';
import { QmDecoder } from './qm-decoder.ts';
import { MARKER_LENGTH } from './segments.ts';
import { PlaneModel, THREE_LINES, TWO_LINES } from './template.ts';

/** In all planes together: as much memory as the largest page takes at a byte a pixel. */
const MAX_BITS = LIMITS.pixels * 8;

export interface DecodedJbig {
  /** With the true height, after any NEWLEN. */
  readonly header: JbigHeader;
  /** In the order sent: the most significant first. */
  readonly planes: Bitmap[];
  readonly bytesRead: number;
}

export function checkJbigSize({
  width,
  height,
  planeCount,
}: Pick<JbigHeader, 'width' | 'height' | 'planeCount'>): void {
  checkDimensions(width, height);
  if (width * height * planeCount > MAX_BITS) {
    const size = `${planeCount} bit planes of ${width} x ${height} pixels`;
    throw new HuefaxError('limit', `the page has ${size}; the limit is ${MAX_BITS / 1e6} million bits in all`);
  }
}

export function decodeJbigPlanes(data: Uint8Array, { header, stripes }: JbigLayout): Bitmap[] {
  checkJbigSize(header);
  const { width, height, planeCount, stripeHeight, options } = header;
  const template = options & OPTION.LRLTWO ? TWO_LINES : THREE_LINES;
  const models = Array.from(
    { length: planeCount },
    () => new PlaneModel(createBitmap(width, height), template, (options & OPTION.TPBON) !== 0),
  );
  for (const { segment, plane, top, moves } of stripes) {
    const model = models[plane];
    const coder = new QmDecoder(data, segment.offset, segment.end - MARKER_LENGTH);
    const bottom = Math.min(height, top + stripeHeight);
    let y = top;
    for (const { line, left, up } of moves) {
      const moveAt = Math.max(y, Math.min(bottom, top + line));
      decodeLines(coder, model, y, moveAt);
      model.at = { left, up };
      y = moveAt;
    }
    decodeLines(coder, model, y, bottom);
    if (segment.resets) model.reset(bottom);
  }
  return models.map((model) => model.bitmap);
}

/** Decodes sequential T.82, of which T.85 is a profile. Bytes after the picture are left alone. */
export function decodeJbig(data: Uint8Array): DecodedJbig {
  const layout = readJbigLayout(data);
  return { header: layout.header, planes: decodeJbigPlanes(data, layout), bytesRead: layout.end };
}
