import type { Bitmap } from '../../raster/bitmap.ts';
import type { GenericTemplate } from '../model.ts';
import { ContextRow } from './context-row.ts';
import type { MqDecoder } from './mq-decoder.ts';
import { QE, type MqContexts } from './mq-table.ts';
import { createGenericContexts, genericShape, WINDOW_REACH, type GenericShape, type MovedPixel } from './templates.ts';

/** Decodes bitmaps directly with a template (6.2.5). The contexts carry over from one bitmap to the next. */
export class GenericDecoder {
  /** About what a pixel costs, where one with a nominal template costs 1. */
  readonly stepsAPixel: number;
  private readonly shape: GenericShape;
  private readonly movedAbove: readonly MovedPixel[];
  private readonly movedInRow: readonly MovedPixel[];
  private readonly contexts: MqContexts;
  private readonly row = new ContextRow();

  constructor(template: GenericTemplate, contexts = createGenericContexts(template)) {
    this.shape = genericShape(template);
    this.movedAbove = this.shape.moved.filter(({ y }) => y < 0);
    this.movedInRow = this.shape.moved.filter(({ y }) => y === 0);
    this.contexts = contexts;
    this.stepsAPixel = 1 + this.shape.moved.length / 8;
  }

  /** Onto a white bitmap. Pixels that are black in `skip` are not coded. */
  decode(coder: MqDecoder, bitmap: Bitmap, typicalPrediction = false, skip?: Bitmap): Bitmap {
    const { width, height, stride, data } = bitmap;
    if (height > 0) this.row.clear(stride);
    for (let y = 0, isTypical = 0; y < height; y++) {
      if (typicalPrediction) isTypical ^= coder.decode(this.contexts, this.shape.typicalContext);
      if (isTypical === 0 && width > 0) this.decodeRow(coder, bitmap, y, skip);
      else if (y > 0) data.copyWithin(y * stride, (y - 1) * stride, y * stride);
    }
    return bitmap;
  }

  private decodeRow(coder: MqDecoder, bitmap: Bitmap, y: number, skip: Bitmap | undefined): void {
    const { width, stride, data } = bitmap;
    const { contexts, row, movedInRow } = this;
    const { mask0, mask1, mask2, lift1, lift2, moved } = this.shape;
    const hasMoved = moved.length > 0;
    const looksBack = movedInRow.length > 0;
    if (hasMoved) {
      row.clear(stride);
      row.gather(this.movedAbove, bitmap, 0, y, stride);
    }
    const { bits } = row;
    const start = y * stride;
    let window1 = y > 0 ? data[start - stride] : 0;
    let window2 = y > 1 ? data[start - 2 * stride] : 0;
    let recent = 0;
    let { slack } = coder;

    for (let column = 0; column < stride; column++) {
      const at = start + column;
      const isLast = column + 1 === stride;
      window1 = ((window1 << 8) | (y > 0 && !isLast ? data[at + 1 - stride] : 0)) & 0xffffff;
      window2 = ((window2 << 8) | (y > 1 && !isLast ? data[at + 1 - 2 * stride] : 0)) & 0xffffff;
      const skipped = skip ? skip.data[at] : 0;
      const lastPlace = isLast ? -width & 7 : 0;
      recent &= 15;

      // On white paper the whole byte has context 0, and is decoded at once if the interval can take it.
      if ((((window1 | window2) & WINDOW_REACH) | recent | skipped | (contexts[0] & 1)) === 0) {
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

      const above1 = (window1 << lift1) >>> 8;
      const above2 = (window2 << lift2) >>> 8;
      // Most bytes need nothing but the three rows, and are worth a loop of their own.
      let place = 7;
      for (const end = skipped === 0 && !looksBack && row.isClear(column) ? lastPlace : 8; place >= end; place--) {
        const context = ((above2 >> place) & mask2) | ((above1 >> place) & mask1) | (recent & mask0);
        const state = contexts[context];
        const qe = QE[state];
        if (slack >= qe) {
          slack -= qe;
          recent = (recent << 1) | (state & 1);
        } else {
          recent = (recent << 1) | coder.settle(slack, contexts, context);
          slack = coder.slack;
        }
      }
      for (; place >= lastPlace; place--) {
        let bit = 0;
        if (((skipped >> place) & 1) === 0) {
          const context =
            ((above2 >> place) & mask2) | ((above1 >> place) & mask1) | (recent & mask0) | bits[column * 8 + 7 - place];
          const state = contexts[context];
          slack -= QE[state];
          bit = state & 1;
          if (slack < 0) {
            bit = coder.settle(slack + QE[state], contexts, context);
            slack = coder.slack;
          }
          if (looksBack && bit === 1) row.passOn(movedInRow, column * 8 + 7 - place);
        }
        recent = (recent << 1) | bit;
      }
      data[at] = recent << lastPlace;
    }
    coder.slack = slack;
  }
}
