import type { QmDecoder } from './qm-decoder.ts';
import { eightPixels, type PlaneModel } from './template.ts';

function decodePixels(coder: QmDecoder, model: PlaneModel, y: number): void {
  const { contexts, top } = model;
  const { data, stride, width } = model.bitmap;
  const { lineBits, aboveBits, aboveShift, twoAboveBits, atBit } = model.template;
  const { left, up } = model.at;
  const isMoved = left !== 0 || up !== 0;
  // So near, the adaptive pixel may be in the byte being decoded, which is not stored yet.
  const isNear = isMoved && up === 0 && left < 8;
  const atMask = isNear ? 0 : 1 << atBit;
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
  let { interval, floor } = coder;

  for (let column = 0; column < stride; column++) {
    let lastShift = 0;
    line &= 0xff;
    above = (above & 0xffff) << 8;
    twoAbove = (twoAbove & 0xffff) << 8;
    if (column + 1 < stride) {
      above |= data[aboveRow + column + 1] & aboveMask;
      twoAbove |= data[twoAboveRow + column + 1] & twoAboveMask;
    } else lastShift = stride * 8 - width;
    let at = above >> 6;
    if (isNear) at = line;
    else if (isMoved) at = atRow < 0 ? 0 : eightPixels(data, atRow, stride, column * 8 - left);

    // Amid one colour, eight probable pixels in one context are a single subtraction.
    const fill = 0 - (line & 1);
    const strays = ((line ^ fill) & 0xf) | ((above ^ fill) & 0x7ff80) | ((twoAbove ^ fill) & 0x1ff80);
    if ((strays | ((at ^ fill) & 0xff) | lastShift) === 0) {
      const state = contexts[fill & 0x3ff];
      const rest = interval - (state >> 8) * 8;
      if (rest >= floor && ((state ^ fill) & 1) === 0) {
        interval = rest;
        line = fill;
        data[row + column] = fill;
        continue;
      }
    }

    const fromAbove = above >> aboveShift;
    const fromAt = at << atBit;
    for (let shift = 7; shift >= lastShift; shift--) {
      let context =
        ((fromAbove >> shift) & aboveBits) |
        ((twoAbove >> shift) & twoAboveBits) |
        ((fromAt >> shift) & atMask) |
        (line & lineBits);
      if (isNear) context |= ((line >> (left - 1)) & 1) << atBit;
      const state = contexts[context];
      interval -= state >> 8;
      if (interval >= floor) line = (line << 1) | (state & 1);
      else {
        line = (line << 1) | coder.renormalise(interval, contexts, context);
        ({ interval, floor } = coder);
      }
    }
    data[row + column] = line << lastShift;
  }
  coder.interval = interval;
}

/** Decodes lines `from` up to `to` of a plane (T.82 6.5, 6.7.1). They must still be white. */
export function decodeLines(coder: QmDecoder, model: PlaneModel, from: number, to: number): void {
  const { data, stride } = model.bitmap;
  for (let y = from; y < to; y++) {
    if (model.predictsTypical && coder.decode(model.contexts, model.template.typicalContext) === 0) {
      model.wasTypical = !model.wasTypical;
    }
    if (!model.wasTypical) decodePixels(coder, model, y);
    else if (y > model.top) data.copyWithin(y * stride, (y - 1) * stride, y * stride);
  }
}
