/** Black-and-white pages, as a batch or as a whole file. */
import { checkPageCount } from '../../limits.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { Resolution } from '../../raster/raster.ts';
import { assembleJbig2File } from './assemble.ts';
import { writeBatch, type Jbig2Batch } from './drafts.ts';
import { usesXor } from './halftone.ts';
import { unifySymbols } from './lossy.ts';
import { rulesOf, type Jbig2Options } from './options.ts';
import { cutPiece } from './pieces.ts';
import { codeStripes } from './regions.ts';
import { findStripes, pageDrafts, profileDrafts } from './stripes.ts';

export type BitmapPage = Bitmap & { readonly dpi?: Resolution };

export interface EncodedJbig2Pages extends Jbig2Batch {
  /** With `lossySymbols`: what each page decodes to. Otherwise that is the page itself. */
  readonly decoded?: readonly Bitmap[];
}

/** Codes pages that share their dictionaries. Time and memory grow with the batch: some 16 pages are a good size. */
export function encodeJbig2Pages(pages: readonly BitmapPage[], options: Jbig2Options = {}): EncodedJbig2Pages {
  const rules = rulesOf(options);
  checkPageCount(pages.length);
  const decoded = options.lossySymbols ? unifySymbols(pages) : undefined;
  const stripes = (decoded ?? pages).flatMap((bitmap, page) =>
    findStripes(bitmap, [bitmap], rules).map((box) => ({ page, box, piece: cutPiece({ bitmap, x: 0, y: 0 }, box) })),
  );
  const coding = codeStripes(stripes, rules);
  const coded = stripes.map(({ page, box }, index) => ({ page, box, drafts: coding.stripes[index] }));
  const drafts = pages.map((size, index) => {
    const own = coded.filter(({ page }) => page === index);
    return pageDrafts(size, own, {
      lossless: !decoded,
      operatorOverridden: own.some((stripe) => usesXor(stripe.drafts)),
    });
  });
  // A lone page keeps its dictionaries, which spares its container a second stream.
  if (pages.length === 1) drafts[0].splice(1, 0, ...coding.shared);
  return { ...writeBatch([...profileDrafts(rules), ...(pages.length === 1 ? [] : coding.shared)], drafts), decoded };
}

const BATCH_PAGES = 16;

/** A whole file, in the sequential organisation. */
export function encodeJbig2(pages: readonly BitmapPage[], options: Jbig2Options = {}): Uint8Array {
  checkPageCount(pages.length);
  const batches: Jbig2Batch[] = [];
  for (let first = 0; first < pages.length; first += BATCH_PAGES) {
    batches.push(encodeJbig2Pages(pages.slice(first, first + BATCH_PAGES), options));
  }
  return assembleJbig2File(batches);
}
