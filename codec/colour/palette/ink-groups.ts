import type { Lab } from '../lab.ts';

/** How much a difference in strength counts beside one in hue. */
const STRENGTH_WEIGHT = 0.45;
/** Hues of paler inks are compared as if they had this strength. */
const FULL_STRENGTH = 55;

/**
 * Between two colours given as CIELAB offsets from the paper. A thin stroke or a light touch shortens an ink's offset
 * but keeps its direction, so length counts for less.
 */
export function inkDistance(l1: number, a1: number, b1: number, l2: number, a2: number, b2: number): number {
  const one = Math.sqrt(l1 * l1 + a1 * a1 + b1 * b1);
  const other = Math.sqrt(l2 * l2 + a2 * a2 + b2 * b2);
  const strength = (one - other) * (one - other);
  const hue = Math.max(0, (l1 - l2) * (l1 - l2) + (a1 - a2) * (a1 - a2) + (b1 - b2) * (b1 - b2) - strength);
  const paleness = Math.min(4, Math.max(1, (FULL_STRENGTH * FULL_STRENGTH) / (one * other + 1)));
  return Math.sqrt(hue * paleness + strength * STRENGTH_WEIGHT * STRENGTH_WEIGHT);
}

/** Disjoint sets of ink samples. The root of each set holds its weighted mean offset from the paper. */
export class InkGroups {
  private readonly parents: number[] = [];
  private readonly sizes: number[] = [];
  private readonly weights: number[] = [];
  private readonly l: number[] = [];
  private readonly a: number[] = [];
  private readonly b: number[] = [];

  add(l: number, a: number, b: number, weight: number, size: number): void {
    this.parents.push(this.parents.length);
    this.sizes.push(size);
    this.weights.push(weight);
    this.l.push(l);
    this.a.push(a);
    this.b.push(b);
  }

  rootOf(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  }

  size(root: number): number {
    return this.sizes[root];
  }

  mean(root: number): Lab {
    return [this.l[root], this.a[root], this.b[root]];
  }

  distance(one: number, other: number): number {
    const { l, a, b } = this;
    return inkDistance(l[one], a[one], b[one], l[other], a[other], b[other]);
  }

  /** `root` stays the root. */
  join(root: number, other: number): void {
    const { l, a, b, weights } = this;
    const share = weights[other] / (weights[root] += weights[other]);
    l[root] += (l[other] - l[root]) * share;
    a[root] += (a[other] - a[root]) * share;
    b[root] += (b[other] - b[root]) * share;
    this.sizes[root] += this.sizes[other];
    this.parents[other] = root;
  }
}
