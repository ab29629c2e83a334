/**
 * Sorts shapes into groups, each coded against one prototype. A quick pass by pixel distance makes too many groups;
 * then, in rounds, every move and every merger is judged by its estimated bits.
 */
import { DirectCosts, RefinedCosts, type Pairing } from './costs.ts';
import { align, Neighbours, type Match } from './neighbours.ts';
import { cheapestFor, majorityOf, type Prototype } from './prototype.ts';
import { distance, isComparable, type Shape } from './shape.ts';

export interface Group {
  /** The prototype. */
  shape: Shape;
  members: Member[];
  /** How many marks its members make. */
  uses: number;
}

export interface Member {
  readonly shape: Shape;
  readonly count: number;
  /** The bits of coding it directly. */
  readonly direct: number;
  group: Group;
  /** Where the prototype's corner lies in it. */
  dx: number;
  dy: number;
  /** The bits of refining it: none if it is the prototype. */
  cost: number;
}

/** Typical bits: for an instance's place, for a symbol's size, and for finding a mark on an otherwise blank page. */
export const PLACE_BITS = 7;
export const SYMBOL_BITS = 4;
export const LOOSE_BITS = 4;
/** For saying that a symbol is refined, and from where, besides the ID. */
export const LINK_BITS = 0;

/** As shares of a shape's outline: the pixels that may differ in the first pass, and in any match at all. */
const CLOSE = 0.25;
export const REMOTE = 0.7;

export class Grouping {
  readonly members: Member[] = [];
  readonly direct: DirectCosts;
  refined: RefinedCosts;
  groups: Group[] = [];
  private readonly marks: number;

  constructor(counts: ReadonlyMap<Shape, number>) {
    this.direct = new DirectCosts(counts.keys());
    this.marks = [...counts.values()].reduce((sum, count) => sum + count, 0);
    const leaders = new Neighbours<Group>();
    for (const [shape, count] of [...counts].sort((a, b) => b[1] - a[1])) {
      const match = count > 2 ? undefined : leaders.nearest(shape, 1, shape.outline * CLOSE).at(0);
      const group = match?.item ?? this.open(shape);
      const member = { shape, count, direct: this.direct.of(shape), group, dx: 0, dy: 0, cost: 0 };
      this.members.push(member);
      join(member, match ?? { item: group, dx: 0, dy: 0, cost: 0 });
      const { length } = group.members;
      if (!match) leaders.add(group);
      else if ((length & (length + 1)) === 0) adopt(group, majorityOf(group.shape, group.members));
    }
    this.refined = new RefinedCosts(this.pairings());
  }

  /** The bits of an instance, besides its pixels, of a symbol that is used so often. */
  instanceBits(uses: number): number {
    return PLACE_BITS + Math.log2(this.marks / uses);
  }

  /** What it costs to make a symbol of a mark that would have been left on the page. */
  promotionBits(): number {
    return SYMBOL_BITS + this.instanceBits(1) - LOOSE_BITS - 9;
  }

  /** The best of the other prototypes to code a shape against. */
  rivalFor(shape: Shape, own: Group, neighbours: Neighbours<Group>, tries: number): Match<Group> | undefined {
    let best: Match<Group> | undefined;
    for (const near of neighbours.nearest(shape, tries, shape.outline * REMOTE, own)) {
      if (near.item.uses === 0) continue;
      const match = align(shape, near, this.refined);
      if (!best || this.joiningBits(match, 1) < this.joiningBits(best, 1)) best = match;
    }
    return best;
  }

  improve(tries: number): void {
    for (const group of this.groups) this.renewPrototype(group);
    this.refined = new RefinedCosts(this.pairings());
    const neighbours = new Neighbours(this.groups.sort((a, b) => b.uses - a.uses));
    for (const group of [...this.groups].reverse()) this.review(group, neighbours, tries);
    this.groups = this.groups.filter(({ uses }) => uses > 0);
  }

  settle(): void {
    for (const group of this.groups) this.renewPrototype(group);
  }

  private open(shape: Shape): Group {
    const group = { shape, members: [], uses: 0 };
    this.groups.push(group);
    return group;
  }

  private *pairings(): Iterable<Pairing> {
    for (const { shape, group, dx, dy } of this.members) {
      if (shape !== group.shape) yield { shape, reference: group.shape, dx, dy };
    }
  }

  private joiningBits({ item, cost }: Match<Group>, count: number): number {
    return count * (cost + this.instanceBits(item.uses + count)) + (item.uses === 1 ? this.promotionBits() : 0);
  }

  /** Moves members that are better off elsewhere, and all of them if the prototype does not pay for itself. */
  private review(group: Group, neighbours: Neighbours<Group>, tries: number): void {
    const instanceBits = this.instanceBits(group.uses);
    let loss = 0;
    const choices = group.members.map((member) => {
      const { shape, count, direct } = member;
      const rival = this.rivalFor(shape, group, neighbours, tries);
      const staying =
        count *
        ((shape === group.shape ? 0 : this.refined.of(shape, group.shape, member.dx, member.dy)) + instanceBits);
      const loose = count * (direct + LOOSE_BITS);
      const moving = rival ? this.joiningBits(rival, count) : Infinity;
      const leaving = Math.min(loose, moving);
      loss += Math.max(0, leaving - staying);
      return { member, rival: moving < loose ? rival : undefined, wantsOut: leaving < staying };
    });

    const isDissolved = group.uses === 1 ? true : loss < this.prototypeBits(group, neighbours, loss);
    if (group.members.length === 1 && !choices[0].rival) return;
    group.members = [];
    group.uses = 0;
    for (const { member, rival, wantsOut } of choices) {
      if (!isDissolved && !wantsOut) join(member, { item: group, dx: member.dx, dy: member.dy, cost: member.cost });
      else if (rival) join(member, rival);
      else join(member, { item: this.open(member.shape), dx: 0, dy: 0, cost: 0 });
    }
  }

  private prototypeBits(group: Group, neighbours: Neighbours<Group>, enough: number): number {
    const direct = SYMBOL_BITS + this.direct.of(group.shape) - 9;
    if (direct <= enough) return direct;
    const parent = this.rivalFor(group.shape, group, neighbours, 1);
    return Math.min(direct, parent ? SYMBOL_BITS + LINK_BITS + Math.log2(this.groups.length) + parent.cost : Infinity);
  }

  /** Keeps whichever is cheapest: a bitmap made for the purpose, or one of the members, which then needs no refining. */
  private renewPrototype(group: Group): void {
    const { members } = group;
    const commonest = members.reduce((a, b) => (b.count > a.count ? b : a));
    const models = members.length <= 4 ? members : commonest.count > 1 ? [commonest] : [];
    const choices: Prototype[] = models.map(({ shape, dx, dy }) => ({ shape, x: -dx, y: -dy }));
    const made = members.length > 1 ? cheapestFor(group.shape, members, this.refined, this.direct) : undefined;
    if (made) choices.push(made);
    let [best, fewest] = [choices.at(0), Infinity];
    for (const choice of choices.length > 1 ? choices : []) {
      let bits = this.direct.of(choice.shape);
      for (const { shape, count, dx, dy } of members) {
        if (shape === choice.shape) continue;
        const fits = isComparable(shape, choice.shape, dx + choice.x, dy + choice.y);
        bits += fits ? count * this.refined.of(shape, choice.shape, dx + choice.x, dy + choice.y) : Infinity;
      }
      if (bits < fewest) [best, fewest] = [choice, bits];
    }
    adopt(group, best);
  }
}

function join(member: Member, { item: group, dx, dy, cost }: Match<Group>): void {
  member.group = group;
  member.dx = dx;
  member.dy = dy;
  member.cost = cost;
  group.members.push(member);
  group.uses += member.count;
}

function adopt(group: Group, prototype: Prototype | undefined): void {
  if (!prototype) return;
  const { shape, x, y } = prototype;
  if (!group.members.every((member) => isComparable(member.shape, shape, member.dx + x, member.dy + y))) return;
  group.shape = shape;
  for (const member of group.members) {
    member.dx += x;
    member.dy += y;
    if (distance(member.shape, shape, member.dx, member.dy, 0) === 0) group.shape = member.shape;
  }
}
