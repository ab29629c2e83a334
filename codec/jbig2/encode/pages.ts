/** Black-and-white pages: codes them in each likely way, and keeps the smallest. */
import { checkPageCount } from '../../limits.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { Resolution } from '../../raster/raster.ts';
import { assembleJbig2File } from './assemble.ts';
import { least, sizeOf, writeBatch, type Draft, type Jbig2Batch } from './drafts.ts';
import { genericDraft } from './generic.ts';
import { unifySymbols } from './lossy.ts';
import { rulesOf, type Jbig2Options, type Rules } from './options.ts';
import { areaOf, cutPiece, trimPiece, type Box, type Piece } from './pieces.ts';
import { findStripes, pageDrafts, profileDrafts } from './stripes.ts';
import { planSymbols, type LayerPlan } from './symbols/plan.ts';
import { glyphsOfPiece, MOST_SHARED_PIXELS, writeSymbolStripes } from './symbols/scopes.ts';

export type BitmapPage = Bitmap & { readonly dpi?: Resolution };

export interface EncodedJbig2Pages extends Jbig2Batch {
  /** With `lossySymbols`: what each page decodes to. Otherwise that is the page itself. */
  readonly decoded?: readonly Bitmap[];
}

interface Stripe {
  readonly page: number;
  readonly box: Box;
  readonly piece: Piece;
}

/** One way to code all the stripes of a batch. */
interface Coding {
  readonly shared: readonly Draft[];
  readonly stripes: readonly (readonly Draft[])[];
}

const sizeOfCoding = ({ shared, stripes }: Coding): number => sizeOf(shared) + sizeOf(stripes.flat());

function genericDrafts(piece: Piece | undefined, rules: Rules): Draft[] {
  return piece ? [genericDraft(piece, rules)] : [];
}

/** What no glyph covers is a generic region, or one large symbol whose contexts the small ones have trained. */
function withSymbols(stripes: readonly Stripe[], plans: readonly LayerPlan[], rules: Rules): Coding {
  const restArea = plans.reduce((sum, { rest }) => sum + (rest ? areaOf(rest.bitmap) : 0), 0);
  const joinsRest = !rules.huffman && restArea <= MOST_SHARED_PIXELS * 0.75 && restArea / 8 < rules.memory / 2;
  const parts = plans.map(({ glyphs, rest }, index) => {
    const isSymbol = joinsRest || (rules.profile.striping.textApart && glyphs.length > 0);
    const large = rest && isSymbol ? glyphsOfPiece(rest, 0, rules) : [];
    const inked = [...glyphs.map((glyph) => ({ ...glyph, ink: 0 })), ...large];
    return { box: stripes[index].box, glyphs: inked, generic: genericDrafts(isSymbol ? undefined : rest, rules) };
  });
  const text = writeSymbolStripes(parts, rules);
  return {
    shared: text.shared,
    stripes: parts.map(({ generic }, index) => [...text.stripes[index].drafts, ...generic]),
  };
}

function codeStripes(stripes: readonly Stripe[], rules: Rules): Coding {
  const codings: Coding[] = [
    { shared: [], stripes: stripes.map(({ piece }) => genericDrafts(trimPiece(piece), rules)) },
  ];
  if (rules.profile.symbols && !rules.extended) {
    const plans = planSymbols(
      stripes.map(({ piece }) => piece),
      rules,
    );
    codings.push(withSymbols(stripes, plans, rules));
  }
  return least(codings, sizeOfCoding);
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
  const drafts = pages.map((size, index) =>
    pageDrafts(
      size,
      coded.filter(({ page }) => page === index),
      { lossless: !decoded },
    ),
  );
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
