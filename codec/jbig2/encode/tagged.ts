/** Pages made of text regions alone, so that every black pixel belongs to an instance that can carry a colour. */
import { HuefaxError } from '../../errors.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import { writeBatch, type Draft } from './drafts.ts';
import { unifyInks } from './lossy.ts';
import { rulesOf, type Jbig2Options, type Rules } from './options.ts';
import type { BitmapPage } from './pages.ts';
import { cutPiece, trimPiece, type Box, type Piece } from './pieces.ts';
import { findStripes, pageDrafts, profileDrafts, type CodedStripe } from './stripes.ts';
import { planSymbols } from './symbols/plan.ts';
import { glyphsOfPiece, writeSymbolStripes } from './symbols/scopes.ts';
import type { Colouring } from './symbols/text.ts';

export interface TaggedMask {
  /** The profile and the dictionaries, associated with no page. May be empty. */
  readonly globals: Uint8Array;
  /** As a page of a batch: see `withEndOfPage`. */
  readonly page: Uint8Array;
  /** For each instance in the order of coding, through all the regions: the index of its ink. They come in runs. */
  readonly tags: readonly number[];
  /** With `lossySymbols`: what each ink decodes to. They are still disjoint. */
  readonly decoded?: readonly Bitmap[];
}

export interface InkStripes {
  readonly shared: readonly Draft[];
  readonly stripes: readonly CodedStripe[];
  readonly tags: readonly number[];
}

/** Where inks overlap, the later covers the earlier. */
export function codeInks(
  inks: readonly Piece[],
  boxes: readonly Box[],
  rules: Rules,
  colouring?: Colouring,
): InkStripes {
  if (!rules.profile.symbols) {
    throw new HuefaxError('usage', 'colour tags need text regions, which profile 8 rules out');
  }
  const layers = boxes.flatMap((box) =>
    inks.flatMap((whole, ink) => {
      const top = Math.max(0, box.y - whole.y);
      const height = Math.min(whole.bitmap.height, box.y + box.height - whole.y) - top;
      const piece = height > 0 && trimPiece(cutPiece(whole, { x: 0, y: top, width: whole.bitmap.width, height }));
      return piece ? [{ ...piece, box, ink }] : [];
    }),
  );
  const planned = planSymbols(layers, rules).map(({ glyphs, rest }, index) => {
    const { box, ink } = layers[index];
    return {
      box,
      glyphs: [...glyphs.map((glyph) => ({ ...glyph, ink })), ...(rest ? glyphsOfPiece(rest, ink, rules) : [])],
    };
  });
  const stripes = boxes.map((box) => ({
    box,
    glyphs: planned.flatMap((layer) => (layer.box === box ? layer.glyphs : [])),
  }));
  const written = writeSymbolStripes(stripes, rules, colouring);
  return {
    shared: written.shared,
    stripes: boxes.map((box, index) => ({ box, drafts: written.stripes[index].drafts })),
    tags: written.stripes.flatMap(({ tags }) => tags),
  };
}

/** One black-and-white page from disjoint bitmaps of one size, one for each ink: the mask of TIFF-FX's colour tags. */
export function encodeTaggedMask(inks: readonly BitmapPage[], options: Jbig2Options = {}): TaggedMask {
  const rules = rulesOf(options);
  const first = inks.at(0);
  if (!first || inks.some(({ width, height }) => width !== first.width || height !== first.height)) {
    throw new HuefaxError('usage', 'a tagged mask needs one ink or more, all of one size');
  }
  const boxes = findStripes(first, inks, rules);
  const decoded = options.lossySymbols ? unifyInks(inks) : undefined;
  const pieces = (decoded ?? inks).map((bitmap) => ({ bitmap, x: 0, y: 0 }));
  const { shared, stripes, tags } = codeInks(pieces, boxes, rules);
  const { globals, pages } = writeBatch(
    [...profileDrafts(rules), ...shared],
    [pageDrafts(first, stripes, { lossless: !decoded })],
  );
  return { globals, page: pages[0], tags, decoded };
}
