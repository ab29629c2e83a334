/** Shares symbols between a batch's dictionaries and each stripe's own, so that a decoder never holds too many. */
import { dictionaryMemory, symbolMemory } from '../../t89/profiles.ts';
import type { Draft } from '../drafts.ts';
import { PATTERN_MEMORY } from '../halftone.ts';
import type { Rules } from '../options.ts';
import { areaOf, cutPiece, trimPiece, type Box, type Piece } from '../pieces.ts';
import { NO_STOCK, writeDictionaries } from './dictionary.ts';
import type { Entry } from './plan.ts';
import { writeText, type Colouring, type InkedGlyph, type WrittenText } from './text.ts';

export interface TextStripe {
  readonly box: Box;
  readonly glyphs: readonly InkedGlyph[];
}

/**
 * A viewer may decode the shared dictionaries again for every page. Up to this many pixels, they take even what only
 * one page uses, because one dictionary learns its contexts once.
 */
export const MOST_SHARED_PIXELS = 16_000_000;

/** The memory left for symbols, once the largest templates that the profile has are allowed for (T.89 4.2). */
function roomOf({ memory, profile }: Rules): number {
  const [direct, refinement] = [profile.templatePixels?.at(-1), profile.refinementPixels?.at(-1)];
  return memory - dictionaryMemory([], { direct, refinement }) - (profile.halftones ? PATTERN_MEMORY : 0);
}

/** A piece of any size as symbols that are used once, each small enough for the dictionary memory. */
export function glyphsOfPiece(piece: Piece, ink: number, rules: Rules): InkedGlyph[] {
  const { width, height } = piece.bitmap;
  const rows = Math.max(1, Math.min(height, Math.floor(roomOf(rules) / 3 / (width / 8 + 4))));
  const glyphs: InkedGlyph[] = [];
  for (let y = 0; y < height; y += rows) {
    const band =
      rows === height ? piece : trimPiece(cutPiece(piece, { x: 0, y, width, height: Math.min(rows, height - y) }));
    if (band) glyphs.push({ entry: { bitmap: band.bitmap }, x: band.x, y: band.y, ink });
  }
  return glyphs;
}

function chooseShared(stripes: readonly TextStripe[], room: number): Entry[] {
  const stripeCounts = new Map<Entry, number>();
  for (const { glyphs } of stripes) {
    for (const entry of new Set(glyphs.map(({ entry }) => entry)))
      stripeCounts.set(entry, (stripeCounts.get(entry) ?? 0) + 1);
  }
  const all = [...stripeCounts.keys()];
  const memory = all.reduce((sum, { bitmap }) => sum + symbolMemory(bitmap), 0);
  const pixels = all.reduce((sum, { bitmap }) => sum + areaOf(bitmap), 0);
  if (memory <= room && (pixels <= MOST_SHARED_PIXELS || stripes.length === 1)) return all;

  let left = Math.min(room / 2, MOST_SHARED_PIXELS / 4);
  const ranked = [...stripeCounts].sort((a, b) => b[1] - a[1] || areaOf(a[0].bitmap) - areaOf(b[0].bitmap));
  return ranked.filter(([{ bitmap }]) => (left -= symbolMemory(bitmap)) >= 0).map(([entry]) => entry);
}

/** Cuts a stripe's glyphs wherever their own symbols would overfill the memory, or Huffman strips would have to go back. */
function splitGlyphs(
  glyphs: readonly InkedGlyph[],
  shared: ReadonlySet<Entry>,
  room: number,
  rules: Rules,
): InkedGlyph[][] {
  const parts: InkedGlyph[][] = [];
  let own = new Set<Entry>();
  let left = -1;
  glyphs.forEach((glyph, index) => {
    const { entry } = glyph;
    const needed = (): number => (shared.has(entry) || own.has(entry) ? 0 : symbolMemory(entry.bitmap));
    if (needed() > left || (rules.huffman && glyph.ink !== glyphs[index - 1].ink)) {
      parts.push([]);
      [own, left] = [new Set(), room];
    }
    left -= needed();
    own.add(entry);
    parts[parts.length - 1].push(glyph);
  });
  return parts;
}

export function writeSymbolStripes(
  stripes: readonly TextStripe[],
  rules: Rules,
  colouring?: Colouring,
): { shared: Draft[]; stripes: WrittenText[] } {
  const room = roomOf(rules);
  const shared = new Set(chooseShared(stripes, room));
  const { drafts, stock } = writeDictionaries([...shared], NO_STOCK, rules);
  const left = stock.entries.reduce((rest, { bitmap }) => rest - symbolMemory(bitmap), room);
  const written = stripes.map(({ box, glyphs }): WrittenText => {
    const parts = splitGlyphs(glyphs, shared, left, rules).map((part) => {
      const entries = [...new Set(part.map(({ entry }) => entry))].filter((entry) => !shared.has(entry));
      const own = writeDictionaries(entries, stock, rules);
      const text = writeText(part, own.stock, box, rules, colouring);
      return { drafts: [...own.drafts, ...text.drafts], tags: text.tags };
    });
    return { drafts: parts.flatMap((part) => part.drafts), tags: parts.flatMap((part) => part.tags) };
  });
  return { shared: drafts, stripes: written };
}
