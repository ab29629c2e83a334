import type { Bitmap } from '../raster/bitmap.ts';
import type { QmEncoder } from './qm-encoder.ts';
import { eightPixels, type PlaneModel } from './template.ts';

function repeatsLineAbove({ data, stride }: Bitmap, y: number, top: number): boolean {
  const end = (y + 1) * stride;
  let position = y * stride;
  if (y === top) while (position < end && data[position] === 0) position++;
  else while (position < end && data[position] === data[position - stride]) position++;
  return position === end;
}

function encodePixels(coder: QmEncoder, model: PlaneModel, y: number): void {
  const { contexts, top } = model;
  const { data, stride, width } = model.bitmap;
  const { lineBits, aboveBits, aboveShift, twoAboveBits, atBit } = model.template;
  const { left, up } = model.at;
  const isMoved = left !== 0 || up !== 0;
  const atMask = 1 << atBit;
  const atRow = y - up >= top ? (y - up) * stride : -1;
  const row = y * stride;
  // A line that is off the top is read from this line and masked away.
  const aboveMask = y > top ? 0xff : 0;
  const twoAboveMask = y - 1 > top ? 0xff : 0;
  const aboveRow = aboveMask ? row - stride : row;
  const twoAboveRow = twoAboveMask ? row - 2 * stride : row;
  let above = data[aboveRow] & aboveMask;
  let twoAbove = data[twoAboveRow] & twoAboveMask;
  let line = 0;
  let interval = coder.interval;

  for (let column = 0; column < stride; column++) {
    let lastShift = 0;
    line = ((line & 0xff) << 8) | data[row + column];
    above = (above & 0xffff) << 8;
    twoAbove = (twoAbove & 0xffff) << 8;
    if (column + 1 < stride) {
      above |= data[aboveRow + column + 1] & aboveMask;
      twoAbove |= data[twoAboveRow + column + 1] & twoAboveMask;
    } else lastShift = stride * 8 - width;
    let at = above >> 6;
    if (isMoved) at = atRow < 0 ? 0 : eightPixels(data, atRow, stride, column * 8 - left);

    // Amid one colour, eight probable pixels in one context are a single subtraction.
    const fill = 0 - (line & 1);
    const strays = ((line ^ fill) & 0xfff) | ((above ^ fill) & 0x7ff80) | ((twoAbove ^ fill) & 0x1ff80);
    if ((strays | ((at ^ fill) & 0xff) | lastShift) === 0) {
      const state = contexts[fill & 0x3ff];
      const rest = interval - (state >> 8) * 8;
      if (rest >= 0x8000 && ((state ^ fill) & 1) === 0) {
        interval = rest;
        continue;
      }
    }

    const fromAbove = above >> aboveShift;
    const fromAt = at << atBit;
    for (let shift = 7; shift >= lastShift; shift--) {
      const pixels = line >> shift;
      const context =
        ((pixels >> 1) & lineBits) |
        ((fromAbove >> shift) & aboveBits) |
        ((twoAbove >> shift) & twoAboveBits) |
        ((fromAt >> shift) & atMask);
      const state = contexts[context];
      interval -= state >> 8;
      if (((state ^ pixels) & 1) !== 0 || interval < 0x8000) {
        interval = coder.renormalise(interval, contexts, context, pixels & 1);
      }
    }
  }
  coder.interval = interval;
}

/** Codes lines `from` up to `to` of a plane (T.82 6.5, 6.7.1). */
export function encodeLines(coder: QmEncoder, model: PlaneModel, from: number, to: number): void {
  for (let y = from; y < to; y++) {
    if (model.predictsTypical) {
      const isTypical = repeatsLineAbove(model.bitmap, y, model.top);
      coder.encode(model.contexts, model.template.typicalContext, isTypical === model.wasTypical ? 1 : 0);
      model.wasTypical = isTypical;
      if (isTypical) continue;
    }
    encodePixels(coder, model, y);
  }
}
