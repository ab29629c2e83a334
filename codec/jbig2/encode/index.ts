/** The optimising JBIG2 encoder: it makes the decisions, and `../write/` codes them. */
export { assembleJbig2File, withEndOfPage } from './assemble.ts';
export { encodeColourPage, MOST_JBIG2_INKS } from './colour.ts';
export type { Jbig2Batch } from './drafts.ts';
export { unifyInks, unifySymbols } from './lossy.ts';
export { JBIG2_EFFORTS, type Jbig2Effort, type Jbig2Options } from './options.ts';
export { encodeJbig2, encodeJbig2Pages, type BitmapPage, type EncodedJbig2Pages } from './pages.ts';
export { encodeTaggedMask, type TaggedMask } from './tagged.ts';
