import type { Bitmap } from '../../raster/bitmap.ts';
import { REFINEMENT_PIXELS, TEMPLATE_PIXELS } from '../coding/templates.ts';
import type { Product } from '../decode/store.ts';
import { isIntermediate } from '../model.ts';
import type { SegmentBody } from '../read/parse.ts';
import type { StoredSegment } from '../read/segments.ts';
import { dictionaryMemory, symbolMemory } from './profiles.ts';

/** In bytes, at the peak of one segment's decoding. */
export interface MemoryUse {
  /** MSD (T.89 4.2, item 7). */
  readonly dictionaries: number;
  readonly auxiliaryBuffers: number;
}

interface Holding {
  readonly symbols: readonly Bitmap[];
  readonly bufferBytes: number;
}

/** Follows what a decoder must hold: a segment's result, until a retain bit (7.2.4) or its page's end frees it. */
export class MemoryModel {
  /** By segment number. */
  private readonly holdings = new Map<number, Holding>();
  /** A symbol that several dictionaries export is held once. */
  private readonly holders = new Map<Bitmap, number>();
  private readonly templates = { direct: 0, refinement: 0 };
  private symbolBytes = 0;
  private bufferBytes = 0;

  /** Takes the segments in order. */
  follow(segment: StoredSegment, body: SegmentBody, { dictionary, patterns = [] }: Product): MemoryUse {
    const { number, type, refersTo, retained } = segment;
    this.countTemplates(body);
    const bufferBytes =
      isIntermediate(type) && 'region' in body ? Math.ceil(body.region.width / 8) * body.region.height : 0;
    // A refinement takes over the buffer that it refines (8.2).
    if (body.kind === 'refinement') refersTo.forEach((other) => this.free(other));

    const made = { symbols: dictionary?.symbols ?? [], bufferBytes: 0 };
    const kept = { symbols: dictionary?.exports ?? patterns, bufferBytes };
    this.free(number);
    this.holdings.set(number, kept);
    this.count(made, 1);
    this.count(kept, 1);
    const use = {
      dictionaries: dictionaryMemory([], this.templates) + this.symbolBytes,
      auxiliaryBuffers: this.bufferBytes,
    };

    this.count(made, -1);
    [number, ...refersTo].forEach((other, index) => {
      if (!retained[index]) this.free(other);
    });
    return use;
  }

  free(number: number): void {
    const holding = this.holdings.get(number);
    if (holding) this.count(holding, -1);
    this.holdings.delete(number);
  }

  private countTemplates(body: SegmentBody): void {
    const { templates } = this;
    if ((body.kind === 'symbols' && !body.huffman) || body.kind === 'patterns') {
      if (body.coding !== 'mmr') templates.direct = Math.max(templates.direct, TEMPLATE_PIXELS[body.coding.template]);
    }
    if ((body.kind === 'symbols' || body.kind === 'text') && body.refinement) {
      templates.refinement = Math.max(templates.refinement, REFINEMENT_PIXELS[body.refinement.template]);
    }
  }

  private count({ symbols, bufferBytes }: Holding, change: 1 | -1): void {
    this.bufferBytes += change * bufferBytes;
    for (const symbol of symbols) {
      const before = this.holders.get(symbol) ?? 0;
      if (before === 0 || before + change === 0) this.symbolBytes += change * symbolMemory(symbol);
      if (before + change === 0) this.holders.delete(symbol);
      else this.holders.set(symbol, before + change);
    }
  }
}
