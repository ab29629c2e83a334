/** Decides which marks become symbol instances, and what each symbol is refined from. */
import type { Bitmap } from '../../../raster/bitmap.ts';
import { drawBitmap } from '../../bitmaps.ts';
import type { Point } from '../../model.ts';
import type { Jbig2Effort, Rules } from '../options.ts';
import { copyPiece, trimPiece, type Piece } from '../pieces.ts';
import { countShapes, ShapeFinder } from './components.ts';
import { DirectCosts, SURPRISE_BITS } from './costs.ts';
import { Grouping, LOOSE_BITS, PLACE_BITS, SYMBOL_BITS, type Group, type Search } from './groups.ts';
import { padSymbols } from './metrics.ts';
import { align, Neighbours } from './neighbours.ts';
import { bitmapOf, type Shape } from './shape.ts';

/** A symbol of a dictionary. */
export interface Entry {
  bitmap: Bitmap;
  /** The symbol that it may be refined from, whose corner lies at (dx, dy) in it. */
  parent?: { readonly entry: Entry; readonly dx: number; readonly dy: number };
}

/** An instance, placed on the page by its symbol's corner. */
export interface Glyph extends Point {
  readonly entry: Entry;
  /** Its true pixels, if they are not the symbol's. */
  readonly exact?: Piece;
}

export interface LayerPlan {
  readonly glyphs: readonly Glyph[];
  /** All that the glyphs leave. */
  readonly rest: Piece | undefined;
}

/** How a shape is drawn: the symbol's corner lies at (dx, dy) in it. */
interface Use {
  readonly entry: Entry;
  readonly bitmap: Bitmap;
  readonly dx: number;
  readonly dy: number;
}

const SEARCHES: Readonly<Record<Jbig2Effort, Search>> = {
  fast: { rounds: 1, tries: 1, remote: 0.4, doubt: 1.2, renewal: 0.5 },
  standard: { rounds: 1, tries: 2, remote: 0.45, doubt: 1.25, renewal: 0.5 },
  best: { rounds: 6, tries: 6, remote: 0.7, doubt: 4, renewal: 0 },
};

/** Looser than lossy symbols can afford, since refinement mends whatever a group gets wrong. */
const CLOSE = 0.3;

/** About how much larger MMR is than arithmetic coding. */
const MMR_LOSS = 1.5;

/** Without refinement, a shape is a symbol if it recurs often enough to pay for one. */
function identicalUses(counts: ReadonlyMap<Shape, number>, { huffman }: Rules): Map<Shape, Use> {
  const costs = new DirectCosts(counts.keys());
  const marks = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const uses = new Map<Shape, Use>();
  for (const [shape, count] of counts) {
    const direct = costs.of(shape) * (huffman ? MMR_LOSS : 1);
    const asSymbol = direct + SYMBOL_BITS + count * (PLACE_BITS + Math.log2(marks / count));
    if (count === 1 || asSymbol >= count * (direct + LOOSE_BITS)) continue;
    const bitmap = bitmapOf(shape);
    uses.set(shape, { entry: { bitmap }, bitmap, dx: 0, dy: 0 });
  }
  return uses;
}

/** Links symbols to parents, the greatest savings first, so long as none comes to descend from itself. */
function chooseEntries(grouping: Grouping, { tries, remote, doubt }: Search): Map<Group, Entry> {
  const { groups, direct, refined } = grouping;
  const entries = new Map<Group, Entry>();
  const entryOf = (group: Group): Entry => {
    const entry = entries.get(group) ?? { bitmap: bitmapOf(group.shape) };
    entries.set(group, entry);
    return entry;
  };
  const symbols = groups.filter(({ uses }) => uses > 1);
  const neighbours = new Neighbours(groups);
  const idBits = Math.log2(symbols.length);
  const links = symbols.flatMap((group) => {
    entryOf(group);
    const { shape } = group;
    const bits = direct.of(shape) - SURPRISE_BITS - idBits;
    return neighbours.nearest(shape, tries + 1, shape.outline * remote, group, doubt).map((near) => {
      const match = align(shape, near, refined);
      return { group, match, saving: bits - match.cost - (match.item.uses === 1 ? grouping.promotionBits() : 0) };
    });
  });
  for (const { group, match } of links.filter(({ saving }) => saving > 0).sort((a, b) => b.saving - a.saving)) {
    const child = entryOf(group);
    let ancestor = entries.get(match.item);
    while (ancestor?.parent) ancestor = ancestor.parent.entry;
    if (!child.parent && ancestor !== child) child.parent = { entry: entryOf(match.item), dx: match.dx, dy: match.dy };
  }
  return entries;
}

function refinedUses(counts: ReadonlyMap<Shape, number>, { effort }: Rules): Map<Shape, Use> {
  const search = SEARCHES[effort];
  const grouping = new Grouping(counts, CLOSE);
  grouping.improve(search);
  const uses = new Map<Shape, Use>();
  for (const [group, entry] of chooseEntries(grouping, search)) {
    for (const { shape, dx, dy } of group.members) {
      uses.set(shape, { entry, bitmap: shape === group.shape ? entry.bitmap : bitmapOf(shape), dx, dy });
    }
  }
  return uses;
}

/** The layers share their symbols. */
export function planSymbols(layers: readonly Piece[], rules: Rules): LayerPlan[] {
  const finder = new ShapeFinder();
  const marks = layers.map(({ bitmap }) => finder.marksOf(bitmap));
  const counts = countShapes(marks);
  const uses = (rules.profile.refinement && counts.size > 1 ? refinedUses : identicalUses)(counts, rules);

  const plans = layers.map((layer, index) => {
    const rest = copyPiece(layer);
    const glyphs: Glyph[] = [];
    for (const mark of marks[index]) {
      const use = uses.get(mark.shape);
      if (!use) continue;
      const { entry, bitmap, dx, dy } = use;
      const [x, y] = [layer.x + mark.x, layer.y + mark.y];
      drawBitmap(rest.bitmap, bitmap, mark.x, mark.y, 'xor');
      glyphs.push({ entry, x: x + dx, y: y + dy, exact: bitmap === entry.bitmap ? undefined : { bitmap, x, y } });
    }
    return { glyphs, rest: trimPiece(rest) };
  });
  const padded = padSymbols(plans.map(({ glyphs }) => glyphs));
  return plans.map(({ rest }, index) => ({ glyphs: padded[index], rest }));
}
