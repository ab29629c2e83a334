/** Finds, among many shapes, those most like a given one. */
import type { RefinedCosts } from './costs.ts';
import { CENTRE_BITS, distance, isComparable, type Shape } from './shape.ts';

/** `item`, whose shape has its corner at (dx, dy) in the shape that was asked about. */
export interface Match<Item> {
  readonly item: Item;
  readonly dx: number;
  readonly dy: number;
  /** In pixels from `nearest`, and in bits from `align`. */
  readonly cost: number;
}

/** Differences of width and height, the likeliest first. */
const SIZE_STEPS = [-3, -2, -1, 0, 1, 2, 3]
  .flatMap((wider, _, steps) => steps.map((taller) => ({ wider, taller })))
  .sort((a, b) => Math.hypot(a.wider, a.taller) - Math.hypot(b.wider, b.taller));
/** A small shape differs less from its like. */
const NEAR_STEPS = SIZE_STEPS.filter(({ wider, taller }) => Math.max(Math.abs(wider), Math.abs(taller)) <= 2);

/** Bounds a search where thousands of shapes have one size. */
const MOST_COMPARED = 200;

/** The whole pixels from one centre to another. */
const stepBetween = (from: number, to: number): number => (to - from + (1 << (CENTRE_BITS - 1))) >> CENTRE_BITS;

export class Neighbours<Item extends { readonly shape: Shape }> {
  /** By height, and then by width. */
  private readonly bySize: (Item[] | undefined)[][] = [];

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  /** It stays filed under the size that it has now. */
  add(item: Item): void {
    const { width, height } = item.shape;
    while (this.bySize.length <= height) this.bySize.push([]);
    const byWidth = this.bySize[height];
    while (byWidth.length <= width) byWidth.push(undefined);
    (byWidth[width] ??= []).push(item);
  }

  private ofSize(width: number, height: number): Item[] | undefined {
    const { bySize } = this;
    const isFiled = height > 0 && height < bySize.length && width > 0 && width < bySize[height].length;
    return isFiled ? bySize[height][width] : undefined;
  }

  /**
   * Up to `count` that differ in at most `tolerance` pixels, centre on centre, and in at most `spread` times as many
   * as the nearest, which comes first.
   */
  nearest(shape: Shape, count: number, tolerance: number, except?: Item, spread = Infinity): Match<Item>[] {
    const { width, height, black, centreX, centreY } = shape;
    const found: Match<Item>[] = [];
    let limit = Math.floor(tolerance) | 0;
    let compared = 0;
    for (const { wider, taller } of Math.max(width, height) > 32 ? SIZE_STEPS : NEAR_STEPS) {
      const alike = this.ofSize(width + wider, height + taller);
      if (!alike) continue;
      for (const item of alike) {
        const other = item.shape;
        if (++compared > MOST_COMPARED) return found;
        if (Math.abs(other.black - black) > limit || item === except) continue;
        const dx = stepBetween(other.centreX, centreX);
        const dy = stepBetween(other.centreY, centreY);
        if (!isComparable(shape, other, dx, dy)) continue;
        const cost = distance(shape, other, dx, dy, limit);
        if (cost > limit) continue;
        let at = Math.min(found.length, count - 1);
        for (; at > 0 && found[at - 1].cost > cost; at--) found[at] = found[at - 1];
        found[at] = { item, dx, dy, cost };
        const furthest = Math.floor((found[0].cost + 1) * spread);
        while (found[found.length - 1].cost > furthest) found.pop();
        limit = Math.min(limit, found.length === count ? found[count - 1].cost - 1 : furthest) | 0;
      }
    }
    return found;
  }
}

const STEPS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];
/** A place that has this many times more pixels wrong is not worth an estimate. */
const HOPELESS = 1.25;

/** The match at the cheapest of its own place and those beside it. */
export function align<Item extends { readonly shape: Shape }>(
  shape: Shape,
  match: Match<Item>,
  costs: RefinedCosts,
): Match<Item> {
  const { item } = match;
  const limit = (match.cost * HOPELESS) | 0;
  let best = { item, dx: match.dx, dy: match.dy, cost: costs.of(shape, item.shape, match.dx, match.dy) };
  for (const step of STEPS) {
    const dx = match.dx + step[0];
    const dy = match.dy + step[1];
    if (!isComparable(shape, item.shape, dx, dy) || distance(shape, item.shape, dx, dy, limit) > limit) continue;
    const cost = costs.of(shape, item.shape, dx, dy);
    if (cost < best.cost) best = { item, dx, dy, cost };
  }
  return best;
}
