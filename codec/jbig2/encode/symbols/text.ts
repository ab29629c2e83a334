/** Writes glyphs as a text region, in the layout that codes their places in the fewest bytes. */
import type { Bitmap } from '../../../raster/bitmap.ts';
import { cutBitmap } from '../../bitmaps.ts';
import { TEXT_SELECTORS } from '../../coding/code-tables.ts';
import { SEGMENT, type SymbolInstance } from '../../model.ts';
import { sortInstances, type StripLayout } from '../../write/instances.ts';
import { textRegionValues, writeTextRegion, type TextRegion } from '../../write/text.ts';
import { least, sizeOf, type Draft } from '../drafts.ts';
import type { Rules } from '../options.ts';
import type { Box } from '../pieces.ts';
import { refinementTemplatesFor, tripsPdfium, type Stock } from './dictionary.ts';
import type { Glyph } from './plan.ts';
import { chooseTables } from './tables.ts';

/** Glyphs are drawn ink by ink, the lowest first. */
export interface InkedGlyph extends Glyph {
  readonly ink: number;
}

/** Makes a region coloured. */
export interface Colouring {
  /** The colour id of each ink. */
  readonly ids: readonly number[];
  readonly palettes: readonly Draft[];
}

export interface WrittenText {
  readonly drafts: readonly Draft[];
  /** The ink of each instance. */
  readonly tags: readonly number[];
}

const STRIP_SIZES = [1, 2, 4, 8] as const;
/** So many from the middle of a region show which layout suits it. */
const TRIED_INSTANCES = 400;

type Instance = SymbolInstance & { readonly ink: number };

/**
 * A refined instance is drawn in a frame round its symbol rather than in its own box. Its size and offset are then
 * the same nearly every time, and cost next to nothing.
 */
function instanceOf({ entry, exact, ink, x, y }: InkedGlyph, id: number, box: Box, margin: number): Instance {
  if (!exact) return { id, ink, x: x - box.x, y: y - box.y, refinement: undefined };
  const { width, height } = entry.bitmap;
  const across = Math.max(margin, x - exact.x, exact.x + exact.bitmap.width - x - width);
  const dy = Math.max(margin, y - exact.y, exact.y + exact.bitmap.height - y - height);
  // Poppler misdraws an instance that starts left of its region.
  const dx = Math.min(across, x - box.x);
  const spare = tripsPdfium(entry.bitmap, dx + width + across, dx, dy) ? 1 : 0;
  const frame = { width: dx + width + across + spare, height: height + 2 * dy };
  const bitmap = cutBitmap(exact.bitmap, x - dx - exact.x, y - dy - exact.y, frame);
  return { id, ink, x: x - dx - box.x, y: y - dy - box.y, refinement: { bitmap, dx, dy } };
}

function arrange(instances: readonly Instance[], symbols: readonly Bitmap[], layout: StripLayout): Instance[] {
  return sortInstances(instances, symbols, layout).sort((a, b) => a.ink - b.ink);
}

function regionDrafts(region: TextRegion, refersTo: readonly Draft[], rules: Rules): Draft[] {
  const type = SEGMENT.losslessText;
  if (!rules.huffman) return [{ type, data: writeTextRegion(region), refersTo }];
  const { huffman, drafts } = chooseTables(TEXT_SELECTORS, () => textRegionValues(region), rules);
  return [...drafts, { type, data: writeTextRegion({ ...region, huffman }), refersTo: [...refersTo, ...drafts] }];
}

type Layout = StripLayout & { readonly gapOffset?: number };

/** Tries layouts on the places alone, with each instance standing in for a symbol of its size. */
function chooseLayout(instances: readonly Instance[], symbols: readonly Bitmap[], box: Box, rules: Rules): Layout {
  const spared = rules.effort === 'best' ? 0 : Math.max(0, instances.length - TRIED_INSTANCES) >> 1;
  const tried = instances.slice(spared, instances.length - spared);
  const sizes = tried.map(({ id, refinement }) => refinement?.bitmap ?? symbols[id]);
  const places = tried.map(({ x, y, ink }, id) => ({ id, x, y, ink }));
  const regionOf = (layout: Layout): TextRegion => ({
    ...box,
    ...layout,
    symbols: sizes,
    instances: arrange(places, sizes, layout),
  });
  const bytesOf = (layout: Layout): number => sizeOf(regionDrafts(regionOf(layout), [], rules));
  const layouts = STRIP_SIZES.map((stripSize): Layout => ({ stripSize, corner: 'bottom-left', transposed: false }));
  // A page that was fed sideways has its baselines on the left or on the right.
  for (const corner of rules.profile.transposition ? (['bottom-left', 'bottom-right'] as const) : []) {
    layouts.push({ stripSize: 4, corner, transposed: true });
  }
  const best = least(layouts, bytesOf);
  if (best.transposed)
    return least(
      STRIP_SIZES.map((stripSize) => ({ ...best, stripSize })),
      bytesOf,
    );
  if (!rules.huffman) return best;
  // The standard tables have their shortest codes for gaps of 0 and 1.
  const gaps = Float64Array.from(textRegionValues(regionOf(best)).deltaS ?? []).sort();
  const offsets = [0.2, 0.4].map((share) => Math.max(-16, Math.min(15, gaps[Math.floor(gaps.length * share)])));
  return least([best, ...offsets.map((gapOffset) => ({ ...best, gapOffset }))], bytesOf);
}

export function writeText(
  glyphs: readonly InkedGlyph[],
  stock: Stock,
  box: Box,
  rules: Rules,
  colouring?: Colouring,
): WrittenText {
  const ids = new Map(stock.entries.map((entry, id) => [entry, id]));
  const symbols = stock.entries.map(({ bitmap }) => bitmap);
  const refined = glyphs.filter(({ exact }) => exact).length;
  // Where most instances are exact, a margin would only put the others out of line with them.
  const margin = refined * 2 > glyphs.length ? 1 : 0;
  const unordered = glyphs.map((glyph) => instanceOf(glyph, ids.get(glyph.entry) ?? -1, box, margin));
  const layout = chooseLayout(unordered, symbols, box, rules);
  const instances = arrange(unordered, symbols, layout);
  const tags = instances.map(({ ink }) => ink);
  const region = { ...box, ...layout, symbols, instances, colours: colouring && tags.map((ink) => colouring.ids[ink]) };
  const refersTo = [...stock.dictionaries, ...(colouring?.palettes ?? [])];
  const refinements = refined > 0 ? refinementTemplatesFor(refined, rules) : [undefined];
  const choices = refinements.map((refinement) => regionDrafts({ ...region, refinement }, refersTo, rules));
  return { drafts: least(choices, sizeOf), tags };
}
