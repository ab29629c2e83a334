import type { Bitmap } from '../../raster/bitmap.ts';
import type { Refinement, RefinementTemplate } from '../model.ts';
import { ContextRow, PREDICTABLE } from './context-row.ts';
import type { MqDecoder } from './mq-decoder.ts';
import { QE, type MqContexts } from './mq-table.ts';
import {
  REFINEMENT_CONTEXTS,
  refinementShape,
  TYPICAL_REFINEMENT_CONTEXT,
  type MovedPixel,
  type RefinementShape,
} from './templates.ts';

/** About what a refined pixel costs, where a direct one costs 1. */
export const STEPS_A_REFINED_PIXEL = 2;

/** Decodes bitmaps against others (6.3.5). The contexts carry over from one bitmap to the next. */
export class RefinementDecoder {
  private readonly shape: RefinementShape;
  private readonly movedInRow: readonly MovedPixel[];
  private readonly contexts: MqContexts;
  private readonly row = new ContextRow();

  constructor(template: RefinementTemplate, contexts: MqContexts = new Uint8Array(REFINEMENT_CONTEXTS)) {
    this.shape = refinementShape(template);
    this.movedInRow = this.shape.moved.filter(({ y }) => y === 0);
    this.contexts = contexts;
  }

  /** Onto the refinement's bitmap, which is white. */
  decode(coder: MqDecoder, { bitmap, dx, dy }: Refinement, reference: Bitmap, typicalPrediction = false): Bitmap {
    for (let y = 0, isTypical = 0; y < bitmap.height; y++) {
      if (typicalPrediction) isTypical ^= coder.decode(this.contexts, TYPICAL_REFINEMENT_CONTEXT);
      this.row.prepareRefinement(this.shape, bitmap, y, reference, dx, dy);
      this.decodeRow(coder, bitmap, y, isTypical * PREDICTABLE);
    }
    return bitmap;
  }

  private decodeRow(coder: MqDecoder, { width, stride, data }: Bitmap, y: number, implied: number): void {
    const { contexts, row, movedInRow } = this;
    const { bits } = row;
    const looksBack = movedInRow.length > 0;
    let { slack } = coder;
    let bit = 0;
    for (let x = 0, at = y * stride; x < width; at++) {
      let byte = 0;
      for (const end = Math.min(width, x + 8); x < end; x++) {
        const known = bits[x];
        if ((known & implied) === 0) {
          const context = (known & 0xfff) | (bit << 12);
          const state = contexts[context];
          slack -= QE[state];
          bit = state & 1;
          if (slack < 0) {
            bit = coder.settle(slack + QE[state], contexts, context);
            slack = coder.slack;
          }
        } else bit = known & 1;
        if (looksBack && bit === 1) row.passOn(movedInRow, x);
        byte = (byte << 1) | bit;
      }
      data[at] = byte << (-x & 7);
    }
    coder.slack = slack;
  }
}
