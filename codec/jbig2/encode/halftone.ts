/**
 * A screened picture as a halftone region (6.6). The grid is the one whose cells have the fewest kinds. The common
 * kinds are the patterns, and a generic region drawn with XOR mends the cells that none of them fits.
 */
import { createBitmap, type Bitmap } from '../../raster/bitmap.ts';
import { cutBitmap, drawBitmap, eightPixels } from '../bitmaps.ts';
import { TEMPLATE_PIXELS } from '../coding/templates.ts';
import { SEGMENT, type Point, type TemplateNumber } from '../model.ts';
import { symbolMemory } from '../t89/profiles.ts';
import { writeHalftoneRegion, writePatternDictionary } from '../write/halftone.ts';
import { least, sizeOf, type Draft } from './drafts.ts';
import { genericDraft } from './generic.ts';
import type { Rules } from './options.ts';
import { countOnes, cutPiece, trimPiece, type Piece } from './pieces.ts';

/** Square cells, one of which has its corner at (x, y). */
interface Grid extends Point {
  readonly side: number;
}

const SIDES = [3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32];
const SAMPLED_CELLS = 600;
/** A grid is tried if its sampled cells have at most this many kinds for each of them. */
const MOST_VARIETY = 0.45;
const MOST_PATTERNS = 256;
/** Symbols leave this much of a profile's dictionary memory for a region's patterns. */
export const PATTERN_MEMORY = MOST_PATTERNS * symbolMemory({ width: 32, height: 32 });

/** Cells that merely share a hash are mended like any other misfit. */
function hashOf({ data, stride, height }: Bitmap, left: number, top: number, side: number): number {
  let hash = 0;
  for (let y = top; y < top + side; y++) {
    for (let x = 0; x < side; x += 8) {
      const pixels = y < 0 || y >= height ? 0 : eightPixels(data, y * stride, stride, left + x);
      hash = Math.imul(hash ^ (hash >>> 15) ^ (pixels >> Math.max(0, x + 8 - side)), 0x9e3779b1);
    }
  }
  return hash >> 2;
}

/** How many kinds there are among scattered cells, for each cell that is not blank. */
function varietyOf(bitmap: Bitmap, { side, x, y }: Grid): number {
  const [columns, rows] = [Math.floor((bitmap.width - x) / side), Math.floor((bitmap.height - y) / side)];
  const count = Math.min(SAMPLED_CELLS, columns * rows);
  const kinds = new Set<number>();
  let inked = 0;
  for (let i = 0; i < count; i++) {
    const [column, row] = [Math.floor(((i * 0.6180339887) % 1) * columns), Math.floor((i * rows) / count)];
    const hash = hashOf(bitmap, x + column * side, y + row * side, side);
    kinds.add(hash);
    if (hash !== 0) inked++;
  }
  return kinds.size / inked;
}

/** The two grids that promise the fewest bits for their area. */
function findGrids(bitmap: Bitmap): Grid[] {
  const fitting = SIDES.filter((side) => side * 8 <= Math.min(bitmap.width, bitmap.height)).flatMap((side) => {
    const phases = Array.from({ length: side }, (_, phase) => phase);
    const { x } = least(
      phases.map((x) => ({ side, x, y: 0 })),
      (grid) => varietyOf(bitmap, grid),
    );
    const grid = least(
      phases.map((y) => ({ side, x, y })),
      (other) => varietyOf(bitmap, other),
    );
    const variety = varietyOf(bitmap, grid);
    // Small cells have few kinds on any grid, so the right grid must also stand out from one beside it.
    const isClear = variety < 0.75 * varietyOf(bitmap, { side, x: (x + 1) % side, y: (grid.y + 1) % side });
    return variety <= MOST_VARIETY && isClear
      ? [{ grid, promise: Math.log2(variety * SAMPLED_CELLS) / side ** 2 }]
      : [];
  });
  return fitting
    .sort((a, b) => a.promise - b.promise)
    .slice(0, 2)
    .map(({ grid }) => grid);
}

const blackOf = ({ data }: Bitmap): number => data.reduce((sum, byte) => sum + countOnes(byte), 0);

function differenceOf(a: Bitmap, b: Bitmap): number {
  let count = 0;
  for (let i = 0; i < a.data.length; i++) count += countOnes(a.data[i] ^ b.data[i]);
  return count;
}

/** A kind must recur so often to be a pattern. */
const LEAST_USES = 3;

function codeOnGrid(picture: Piece, grid: Grid, rules: Rules): Draft[] | undefined {
  const { side } = grid;
  const [before, above] = [grid.x, grid.y].map((phase) => (side - phase) % side);
  // Poppler misdraws a pattern that starts left of its region. So the region is widened, or the first column dropped.
  const added = before <= picture.x ? before : 0;
  const [left, top] = [added === before ? 0 : grid.x, 0 - above];
  const [width, height] = [picture.bitmap.width + added, picture.bitmap.height];
  const piece = cutPiece(picture, { x: 0 - added, y: 0, width, height });
  const { bitmap } = piece;
  const [columns, rows] = [Math.ceil((width - left) / side), Math.ceil((height - top) / side)];
  const kinds = new Map<number, { cell: Bitmap; uses: number; value: number }>();
  const cells = Array.from({ length: columns * rows }, (_, index) => {
    const [x, y] = [left + (index % columns) * side, top + Math.floor(index / columns) * side];
    const hash = hashOf(bitmap, x, y, side);
    const kind = kinds.get(hash) ?? { cell: cutBitmap(bitmap, x, y, { width: side, height: side }), uses: 0, value: 0 };
    if (kind.uses++ === 0) kinds.set(hash, kind);
    return kind;
  });
  if (kinds.size > MOST_PATTERNS * 32) return undefined;

  const common = [...kinds.values()].filter(({ uses }) => uses >= LEAST_USES).sort((a, b) => b.uses - a.uses);
  const patterns = common
    .slice(0, MOST_PATTERNS)
    .map(({ cell }) => cell)
    .sort((a, b) => blackOf(a) - blackOf(b));
  // Decoders differ over a dictionary of one pattern, whose cells take no bits.
  if (patterns.length < 2) return undefined;
  for (const kind of kinds.values())
    kind.value = patterns.indexOf(least(patterns, (other) => differenceOf(other, kind.cell)));
  const values = cells.map(({ value }) => value);
  const misfit = createBitmap(width, height);
  misfit.data.set(bitmap.data);
  values.forEach((value, index) => {
    drawBitmap(
      misfit,
      patterns[value],
      left + (index % columns) * side,
      top + Math.floor(index / columns) * side,
      'xor',
    );
  });

  const templates = ([0, 1, 2] as const).filter((template) =>
    rules.profile.templatePixels?.includes(TEMPLATE_PIXELS[template]),
  );
  const smallest = (write: (coding: TemplateNumber | 'mmr') => Uint8Array): Uint8Array =>
    least(rules.huffman ? [write('mmr')] : templates.map(write), ({ length }) => length);
  const dictionary = {
    type: SEGMENT.patternDictionary,
    data: smallest((coding) => writePatternDictionary({ patterns, coding })),
  };
  const placed = { columns, rows, origin: { x: left * 256, y: top * 256 }, vector: { x: side * 256, y: 0 } };
  const mend = trimPiece({ ...piece, bitmap: misfit });
  // With XOR both times, what is mended cannot harm another picture that shares the box.
  const operator = mend ? 'xor' : 'or';
  const data = smallest((coding) =>
    writeHalftoneRegion({ ...piece, operator, width, height, patterns, coding, grid: placed, values }),
  );
  const region = { type: mend ? SEGMENT.halftone : SEGMENT.losslessHalftone, data, refersTo: [dictionary] };
  return [dictionary, region, ...(mend ? [genericDraft(mend, rules, undefined, 'xor')] : [])];
}

export const usesXor = (drafts: readonly Draft[]): boolean => drafts.some(({ type }) => type === SEGMENT.halftone);

/** Segments that draw exactly the piece, or nothing if it has no grid. */
export function halftoneDrafts(piece: Piece, rules: Rules): Draft[] | undefined {
  const codings = findGrids(piece.bitmap).flatMap((grid) => {
    const drafts = codeOnGrid(piece, grid, rules);
    return drafts ? [drafts] : [];
  });
  return codings.length > 0 ? least(codings, sizeOf) : undefined;
}
