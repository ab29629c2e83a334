import type { Bitmap } from '../../raster/bitmap.ts';
import type { Refinement, RefinementTemplate } from '../model.ts';
import type { MqEncoder } from './mq-encoder.ts';
import { QE, type MqContexts } from './mq-table.ts';
import { BAND, pixelsFrom } from './pixel-words.ts';
import { REFINEMENT_CONTEXTS, refinementShape, TYPICAL_REFINEMENT_CONTEXT, type RefinementShape } from './templates.ts';

/** The words that are kept for each band of a row. A band's first pixel is in bit 30. */
const [OWN, ABOVE, UPPER, MIDDLE, LOWER, MOVED, MOVED_IN_REFERENCE] = [0, 1, 2, 3, 4, 5, 6];
const WORDS = 7;

/** Codes bitmaps against others (6.3.5). The contexts carry over from one bitmap to the next. */
export class RefinementEncoder {
  private readonly shape: RefinementShape;
  private readonly contexts: MqContexts;
  private words = new Int32Array(0);

  constructor(template: RefinementTemplate, contexts: MqContexts = new Uint8Array(REFINEMENT_CONTEXTS)) {
    this.shape = refinementShape(template);
    this.contexts = contexts;
  }

  encode(coder: MqEncoder, { bitmap, dx, dy }: Refinement, reference: Bitmap, typicalPrediction = false): void {
    const { width, height } = bitmap;
    const length = Math.ceil(width / BAND) * WORDS;
    if (this.words.length < length) this.words = new Int32Array(length);
    const { words } = this;
    for (let x = 0, at = 0; x < width; x += BAND, at += WORDS) {
      words[at + OWN] = 0;
      words[at + MIDDLE] = pixelsFrom(reference, x - dx - 1, -1 - dy);
      words[at + LOWER] = pixelsFrom(reference, x - dx - 1, 0 - dy);
    }
    let wasTypical = false;
    for (let y = 0; y < height; y++) {
      this.moveDown(bitmap, y, reference, dx, dy);
      if (typicalPrediction) {
        const isTypical = this.isAsPredicted(width);
        coder.encode(this.contexts, TYPICAL_REFINEMENT_CONTEXT, isTypical === wasTypical ? 0 : 1);
        wasTypical = isTypical;
      }
      for (let x = 0, at = 0; x < width; x += BAND, at += WORDS) {
        this.encodeBand(coder, at, Math.min(BAND, width - x), wasTypical ? this.predictable(at) : 0);
      }
    }
  }

  private moveDown(bitmap: Bitmap, y: number, reference: Bitmap, dx: number, dy: number): void {
    const { words } = this;
    const { moved, movedInReference } = this.shape;
    for (let left = -1, at = 0; left < bitmap.width - 1; left += BAND, at += WORDS) {
      words[at + ABOVE] = words[at + OWN];
      words[at + OWN] = pixelsFrom(bitmap, left, y);
      words[at + UPPER] = words[at + MIDDLE];
      words[at + MIDDLE] = words[at + LOWER];
      words[at + LOWER] = pixelsFrom(reference, left - dx, y - dy + 1);
      if (moved.length > 0) words[at + MOVED] = pixelsFrom(bitmap, left + moved[0].x, y + moved[0].y);
      if (movedInReference.length === 0) continue;
      const pixel = movedInReference[0];
      words[at + MOVED_IN_REFERENCE] = pixelsFrom(reference, left - dx + pixel.x, y - dy + pixel.y);
    }
  }

  /** The pixels of a band round which the reference is one colour (6.3.5.6). */
  private predictable(at: number): number {
    const { words } = this;
    const some = words[at + UPPER] | words[at + MIDDLE] | words[at + LOWER];
    const all = words[at + UPPER] & words[at + MIDDLE] & words[at + LOWER];
    return ~(some | (some << 1) | (some >>> 1)) | (all & (all << 1) & (all >>> 1));
  }

  private isAsPredicted(width: number): boolean {
    const { words } = this;
    for (let x = 0, at = 0; x < width; x += BAND, at += WORDS) {
      const inBand = 0x7fffffff & ~(0x7fffffff >> Math.min(BAND, width - x));
      if (((words[at + OWN] ^ words[at + MIDDLE]) & this.predictable(at) & inBand) !== 0) return false;
    }
    return true;
  }

  /** The context's layout is that of `RefinementShape`. The pixels in `implied` are not coded. */
  private encodeBand(coder: MqEncoder, at: number, count: number, implied: number): void {
    const { contexts, words } = this;
    const { mask } = this.shape;
    const own = words[at + OWN];
    const above = words[at + ABOVE];
    const upper = words[at + UPPER];
    const middle = words[at + MIDDLE];
    const lower = words[at + LOWER];
    const moved = words[at + MOVED];
    const movedInReference = words[at + MOVED_IN_REFERENCE];
    let { slack } = coder;
    for (let place = BAND - 1; place >= BAND - count; place--) {
      if (((implied >> place) & 2) !== 0) continue;
      const around = (((upper >> place) & 7) << 6) | (((middle >> place) & 7) << 3) | ((lower >> place) & 7);
      const earlier = (((own >> place) & 4) << 10) | (((above >> place) & 7) << 9);
      const adaptive = (((moved >> place) & 2) << 10) | (((movedInReference >> place) & 2) << 7);
      const context = ((around | earlier) & mask) | adaptive;
      const bit = (own >> (place + 1)) & 1;
      const state = contexts[context];
      if (bit === (state & 1) && slack >= QE[state]) slack -= QE[state];
      else slack = coder.settle(slack, contexts, context, bit);
    }
    coder.slack = slack;
  }
}
