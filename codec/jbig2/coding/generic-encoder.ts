import type { Bitmap } from '../../raster/bitmap.ts';
import type { GenericTemplate } from '../model.ts';
import { ContextRow } from './context-row.ts';
import type { MqEncoder } from './mq-encoder.ts';
import { QE, type MqContexts } from './mq-table.ts';
import { createGenericContexts, genericShape, WINDOW_REACH, type GenericShape } from './templates.ts';

/** Codes bitmaps directly with a template (6.2.5). The contexts carry over from one bitmap to the next. */
export class GenericEncoder {
  private readonly shape: GenericShape;
  private readonly contexts: MqContexts;
  private readonly row = new ContextRow();

  constructor(template: GenericTemplate, contexts = createGenericContexts(template)) {
    this.shape = genericShape(template);
    this.contexts = contexts;
  }

  /** Pixels that are black in `skip` are not coded, and must be white in `bitmap`. */
  encode(coder: MqEncoder, bitmap: Bitmap, typicalPrediction = false, skip?: Bitmap): void {
    this.row.clear(bitmap.stride);
    let wasTypical = false;
    for (let y = 0; y < bitmap.height; y++) {
      if (typicalPrediction) {
        const isTypical = repeatsRowAbove(bitmap, y);
        coder.encode(this.contexts, this.shape.typicalContext, isTypical === wasTypical ? 0 : 1);
        wasTypical = isTypical;
      }
      if (!wasTypical && bitmap.width > 0) this.encodeRow(coder, bitmap, y, skip);
    }
  }

  private encodeRow(coder: MqEncoder, bitmap: Bitmap, y: number, skip: Bitmap | undefined): void {
    const { width, stride, data } = bitmap;
    const { contexts, row } = this;
    const { mask0, mask1, mask2, lift1, lift2, moved } = this.shape;
    const hasMoved = moved.length > 0;
    const allBlack = contexts.length - 1;
    const movedBits = allBlack & ~(mask0 | mask1 | mask2);
    if (hasMoved) {
      row.clear(stride);
      row.gather(moved, bitmap, 0, y, stride);
    }
    const { bits } = row;
    const start = y * stride;
    let window1 = y > 0 ? data[start - stride] : 0;
    let window2 = y > 1 ? data[start - 2 * stride] : 0;
    let window0 = 0;
    let { slack } = coder;

    for (let column = 0; column < stride; column++) {
      const at = start + column;
      const isLast = column + 1 === stride;
      window0 = ((window0 << 8) | data[at]) & 0xfff;
      window1 = ((window1 << 8) | (y > 0 && !isLast ? data[at + 1 - stride] : 0)) & 0xffffff;
      window2 = ((window2 << 8) | (y > 1 && !isLast ? data[at + 1 - 2 * stride] : 0)) & 0xffffff;
      const skipped = skip ? skip.data[at] : 0;
      const lastPlace = isLast ? -width & 7 : 0;

      if ((((window1 | window2) & WINDOW_REACH) | window0 | skipped | (contexts[0] & 1)) === 0) {
        const needed = QE[contexts[0]] * (8 - lastPlace);
        if (slack >= needed && row.isClear(column)) {
          slack -= needed;
          if (y > 1 && !skip && ((window1 | window2) & 0xff) === 0) {
            const run = row.whiteAfter(bitmap, at, column, (slack / needed) | 0);
            slack -= run * needed;
            column += run;
          }
          continue;
        }
      }

      if (window0 === 0xfff && (window1 & window2 & WINDOW_REACH) === WINDOW_REACH && (skipped | lastPlace) === 0) {
        const state = contexts[allBlack];
        if ((state & 1) === 1 && slack >= QE[state] * 8 && row.isAll(column, movedBits)) {
          slack -= QE[state] * 8;
          continue;
        }
      }

      const above1 = (window1 << lift1) >>> 8;
      const above2 = (window2 << lift2) >>> 8;
      for (let place = 7; place >= lastPlace; place--) {
        if (((skipped >> place) & 1) !== 0) continue;
        let context = ((above2 >> place) & mask2) | ((above1 >> place) & mask1) | ((window0 >> (place + 1)) & mask0);
        if (hasMoved) context |= bits[column * 8 + 7 - place];
        const bit = (window0 >> place) & 1;
        const state = contexts[context];
        if (bit === (state & 1) && slack >= QE[state]) slack -= QE[state];
        else slack = coder.settle(slack, contexts, context, bit);
      }
    }
    coder.slack = slack;
  }
}

function repeatsRowAbove({ data, stride }: Bitmap, y: number): boolean {
  for (let at = y * stride, end = at + stride; at < end; at++) {
    if (data[at] !== (y > 0 ? data[at - stride] : 0)) return false;
  }
  return true;
}
