/** Codes a batch's stripes in each likely mix of generic, halftone and text regions, and keeps the smallest. */
import { createBitmap } from '../../raster/bitmap.ts';
import { drawBitmap } from '../bitmaps.ts';
import { least, sizeOf, type Draft } from './drafts.ts';
import { findTemplate, genericDraft } from './generic.ts';
import { halftoneDrafts } from './halftone.ts';
import type { Rules } from './options.ts';
import { findPictures } from './pictures.ts';
import { areaOf, copyPiece, cutPiece, trimPiece, type Box, type Piece } from './pieces.ts';
import { planSymbols, type LayerPlan } from './symbols/plan.ts';
import { glyphsOfPiece, MOST_SHARED_PIXELS, writeSymbolStripes } from './symbols/scopes.ts';

export interface Stripe {
  readonly box: Box;
  readonly piece: Piece;
}

export interface StripeCoding {
  readonly shared: readonly Draft[];
  readonly stripes: readonly (readonly Draft[])[];
}

/** A stripe's pictures, coded, and what is left without them. */
interface Parted {
  readonly pictures: readonly Draft[];
  readonly print: Piece;
}

/** Only a screen gains this much from moved adaptive pixels. */
const SCREEN_SAVING = 0.1;
/** With so many glyphs of at least such an area, symbols have always beaten a generic region. */
const SURE_GLYPHS = 400;
const LETTER_AREA = 100;
/** The widths and heights of all the glyphs, for each byte of the page. Print has more than 1. */
const DRAWING_SIDES = 0.1;

function genericDrafts(piece: Piece | undefined, rules: Rules): Draft[] {
  return piece ? [genericDraft(piece, rules)] : [];
}

function takePictures(piece: Piece, rules: Rules): Parted {
  const { profile } = rules;
  const found = profile.striping.textApart ? [] : findPictures(piece.bitmap);
  const print = found.length > 0 ? copyPiece(piece) : piece;
  const pictures = found.flatMap((box) => {
    const picture = trimPiece(cutPiece(print, box));
    if (!picture) return [];
    const template = findTemplate([picture.bitmap], rules);
    const halftone = profile.halftones ? halftoneDrafts(picture, rules) : undefined;
    if (!box.isSure && !halftone && template.saving < SCREEN_SAVING) return [];
    drawBitmap(print.bitmap, createBitmap(box.width, box.height), box.x, box.y, 'replace');
    return least([[genericDraft(picture, rules, template)], ...(halftone ? [halftone] : [])], sizeOf);
  });
  return { pictures, print };
}

/** What no glyph covers is a generic region, or one large symbol that shares its contexts with the small ones. */
function withSymbols(stripes: readonly Stripe[], plans: readonly LayerPlan[], rules: Rules): StripeCoding {
  const restArea = plans.reduce((sum, { rest }) => sum + (rest ? areaOf(rest.bitmap) : 0), 0);
  const joinsRest =
    !rules.huffman && !rules.extended && restArea <= Math.min(MOST_SHARED_PIXELS * 0.75, rules.memory * 4);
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

function isSurelyPrint({ glyphs }: LayerPlan): boolean {
  const letters = glyphs.filter(({ entry, exact }) => areaOf((exact ?? entry).bitmap) >= LETTER_AREA).length;
  return letters >= Math.max(SURE_GLYPHS, glyphs.length * 0.6);
}

/** Whether the glyphs are too small a part of a page, which takes `bytes` without them, to repay a dictionary. */
function isSurelyDrawing(plans: readonly LayerPlan[], bytes: number): boolean {
  const sides = plans
    .flatMap(({ glyphs }) => glyphs)
    .reduce((sum, { entry: { bitmap } }) => sum + bitmap.width + bitmap.height, 0);
  return sides < bytes * DRAWING_SIDES;
}

export function codeStripes(stripes: readonly Stripe[], rules: Rules): StripeCoding {
  // The search for 12 pixels is too long to repeat for each way of parting what is plainly a screen.
  const isScreen = ({ piece }: Stripe): boolean => findTemplate([piece.bitmap], rules).saving >= SCREEN_SAVING;
  if (!rules.profile.symbols || (rules.extended && stripes.every(isScreen))) {
    return { shared: [], stripes: stripes.map(({ piece }) => genericDrafts(trimPiece(piece), rules)) };
  }

  const parted = stripes.map(({ piece }) => takePictures(piece, rules));
  const withoutSymbols = (index: number): Draft[] => {
    const { pictures, print } = parted[index];
    const whole = genericDrafts(trimPiece(stripes[index].piece), rules);
    return pictures.length === 0
      ? whole
      : least([whole, [...pictures, ...genericDrafts(trimPiece(print), rules)]], sizeOf);
  };

  const plans = planSymbols(
    parted.map(({ print }) => print),
    rules,
  );
  const mayTrust = rules.effort !== 'best' && rules.profile.refinement;
  const isPrint = mayTrust && plans.filter(isSurelyPrint).length * 2 > plans.length;
  const plain = isPrint ? undefined : stripes.map((_, index) => withoutSymbols(index));
  if (mayTrust && plain && isSurelyDrawing(plans, sizeOf(plain.flat()))) return { shared: [], stripes: plain };

  const { shared, stripes: texts } = withSymbols(stripes, plans, rules);
  const symbolic = texts.map((drafts, index) => [...parted[index].pictures, ...drafts]);
  if (!plain) return { shared, stripes: symbolic };
  const mixed = symbolic.map((drafts, index) => least([drafts, plain[index]], sizeOf));
  return least<StripeCoding>(
    [
      { shared: [], stripes: plain },
      { shared, stripes: mixed },
    ],
    (coding) => sizeOf(coding.shared) + sizeOf(coding.stripes.flat()),
  );
}
