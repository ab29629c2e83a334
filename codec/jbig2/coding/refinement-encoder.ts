import type { Bitmap } from '../../raster/bitmap.ts';
import type { Refinement, RefinementTemplate } from '../model.ts';
import { ContextRow, PREDICTABLE } from './context-row.ts';
import type { MqEncoder } from './mq-encoder.ts';
import { QE, type MqContexts } from './mq-table.ts';
import { REFINEMENT_CONTEXTS, refinementShape, TYPICAL_REFINEMENT_CONTEXT, type RefinementShape } from './templates.ts';

/** Codes bitmaps against others (6.3.5). The contexts carry over from one bitmap to the next. */
export class RefinementEncoder {
  private readonly shape: RefinementShape;
  private readonly contexts: MqContexts;
  private readonly row = new ContextRow();

  constructor(template: RefinementTemplate, contexts: MqContexts = new Uint8Array(REFINEMENT_CONTEXTS)) {
    this.shape = refinementShape(template);
    this.contexts = contexts;
  }

  encode(coder: MqEncoder, { bitmap, dx, dy }: Refinement, reference: Bitmap, typicalPrediction = false): void {
    let wasTypical = false;
    for (let y = 0; y < bitmap.height; y++) {
      this.row.prepareRefinement(this.shape, bitmap, y, reference, dx, dy);
      if (typicalPrediction) {
        const isTypical = this.isAsPredicted(bitmap, y);
        coder.encode(this.contexts, TYPICAL_REFINEMENT_CONTEXT, isTypical === wasTypical ? 0 : 1);
        wasTypical = isTypical;
      }
      this.encodeRow(coder, bitmap, y, wasTypical ? PREDICTABLE : 0);
    }
  }

  private isAsPredicted({ width, stride, data }: Bitmap, y: number): boolean {
    const { bits } = this.row;
    for (let x = 0; x < width; x++) {
      const pixel = data[y * stride + (x >> 3)] >> (~x & 7);
      if ((bits[x] & PREDICTABLE) !== 0 && ((bits[x] ^ pixel) & 1) !== 0) return false;
    }
    return true;
  }

  private encodeRow(coder: MqEncoder, { width, stride, data }: Bitmap, y: number, implied: number): void {
    const { contexts } = this;
    const { bits } = this.row;
    let { slack } = coder;
    for (let x = 0, bit = 0; x < width; x++) {
      const context = (bits[x] & 0xfff) | (bit << 12);
      bit = (data[y * stride + (x >> 3)] >> (~x & 7)) & 1;
      if ((bits[x] & implied) !== 0) continue;
      const state = contexts[context];
      if (bit === (state & 1) && slack >= QE[state]) slack -= QE[state];
      else slack = coder.settle(slack, contexts, context, bit);
    }
    coder.slack = slack;
  }
}
