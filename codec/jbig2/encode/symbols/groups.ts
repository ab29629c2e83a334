/**
 * Sorts shapes into groups, each coded against one prototype. A quick pass by pixel distance makes too many groups;
 * then, in rounds, every move and every merger is judged by its estimated bits.
 */
import { DirectCosts, RefinedCosts, SURPRISE_BITS, type Pairing } from './costs.ts';
import { align, Neighbours, type Match } from './neighbours.ts';
import { cheapestFor, majorityOf, type Prototype } from './prototype.ts';
import { mainDifference } from './split.ts';
import { distance, isComparable, type Shape } from './shape.ts';

export interface Group {
  /** The prototype. */
  shape: Shape;
  members: Member[];
  /** How many marks its members make. */
  uses: number;
  /** How many members have come or gone since the prototype was made for them. */
  changes: number;
}

/** How hard to look for a better grouping. */
export interface Search {
  readonly rounds: number;
  /** The nearest prototypes that are weighed for each shape. */
  readonly tries: number;
  /** The pixels that may differ in any match at all, as a share of a shape's outline. */
  readonly remote: number;
  /** A rival is passed over if it differs in so many times more pixels than a nearer one. */
  readonly doubt: number;
  /** A prototype is made again once this share of its members has changed. */
  readonly renewal: number;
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
}

/** Typical bits: for an instance's place, and for a symbol's size and the learning of its ID. */
export const PLACE_BITS = 7;
export const SYMBOL_BITS = 16;
/** A mark left on the page is harder to find than `DirectCosts` allows by this much. */
export const LOOSE_BITS = 4;

/** Members that a group needs before it is tried as two. */
const LEAST_SPLIT = 12;

export class Grouping {
  readonly members: Member[] = [];
  readonly direct: DirectCosts;
  refined: RefinedCosts;
  groups: Group[] = [];
  private readonly marks: number;

  /** `close` is the pixels that may differ in the first pass, as a share of a shape's outline. */
  constructor(counts: ReadonlyMap<Shape, number>, close: number) {
    this.direct = new DirectCosts(counts.keys());
    this.marks = [...counts.values()].reduce((sum, count) => sum + count, 0);
    const leaders = new Neighbours<Group>();
    for (const [shape, count] of [...counts].sort((a, b) => b[1] - a[1])) {
      const match = count > 2 ? undefined : leaders.nearest(shape, 1, shape.outline * close).at(0);
      const group = match?.item ?? this.open(shape);
      const member = { shape, count, direct: this.direct.of(shape), group, dx: 0, dy: 0 };
      this.members.push(member);
      join(member, group, match);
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
    return SYMBOL_BITS + this.instanceBits(1) - LOOSE_BITS - SURPRISE_BITS;
  }

  improve(search: Search): void {
    for (let round = 0; round < search.rounds; round++) {
      for (const group of [...this.groups]) this.split(group);
      if (round === 0) {
        // Many members are yet to move, so rough prototypes serve.
        for (const group of this.groups) {
          if (group.members.length > 2) adopt(group, majorityOf(group.shape, group.members));
        }
      } else {
        this.renewPrototypes(search);
        this.refined = new RefinedCosts(this.pairings());
      }
      const neighbours = new Neighbours(this.groups.sort((a, b) => b.uses - a.uses));
      for (const group of [...this.groups].reverse()) this.review(group, neighbours, search);
      this.groups = this.groups.filter(({ uses }) => uses > 0);
    }
    this.renewPrototypes(search);
  }

  /** The best of the other prototypes to code a shape against. */
  private rivalFor(
    shape: Shape,
    own: Group,
    neighbours: Neighbours<Group>,
    { tries, remote, doubt }: Search,
    reach = Infinity,
  ): Match<Group> | undefined {
    let best: Match<Group> | undefined;
    for (const near of neighbours.nearest(shape, tries, Math.min(reach, shape.outline * remote), own, doubt)) {
      if (near.item.uses === 0) continue;
      const match = align(shape, near, this.refined);
      if (!best || this.joiningBits(match, 1) < this.joiningBits(best, 1)) best = match;
    }
    return best;
  }

  private renewPrototypes({ renewal }: Search): void {
    for (const group of this.groups) if (group.changes >= group.members.length * renewal) this.renewPrototype(group);
  }

  private open(shape: Shape): Group {
    const group = { shape, members: [], uses: 0, changes: Infinity };
    this.groups.push(group);
    return group;
  }

  /** Parts a large group along the way in which its members differ most. A review undoes it if it does not pay. */
  private split(group: Group): void {
    if (group.members.length < LEAST_SPLIT) return;
    const sides = mainDifference(group.shape, group.members);
    const [kept, parted] = [true, false].map((side) => group.members.filter((_, index) => sides[index] === side));
    if (Math.min(kept.length, parted.length) * 4 < LEAST_SPLIT) return;
    const other = this.open(group.shape);
    [group.members, group.uses, group.changes] = [[], 0, Infinity];
    for (const member of kept) join(member, group, member);
    for (const member of parted) join(member, other, member);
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
  private review(group: Group, neighbours: Neighbours<Group>, search: Search): void {
    const instanceBits = this.instanceBits(group.uses);
    const mostBits = SYMBOL_BITS + this.direct.of(group.shape) - SURPRISE_BITS;
    let loss = 0;
    const choices = group.members.map((member) => {
      const { shape, count, direct } = member;
      // Once the prototype has paid for itself, only a rival that is about as near can win a member.
      const reach =
        loss < mostBits ? Infinity : distance(shape, group.shape, member.dx, member.dy, shape.outline) * search.doubt;
      const rival = this.rivalFor(shape, group, neighbours, search, reach);
      const refining = shape === group.shape ? 0 : this.refined.of(shape, group.shape, member.dx, member.dy);
      const staying = count * (refining + instanceBits);
      // On its own it is left on the page or, if it recurs, is a symbol that is refined just once.
      const asSymbol =
        count > 1 && refining > 0 ? this.childBits(refining) + count * this.instanceBits(count) : Infinity;
      const alone = Math.min(count * (direct + LOOSE_BITS), asSymbol);
      const moving = rival ? this.joiningBits(rival, count) : Infinity;
      const leaving = Math.min(alone, moving);
      loss += Math.max(0, leaving - staying);
      return { member, rival: moving < alone ? rival : undefined, wantsOut: leaving < staying };
    });

    if (choices.length === 1 && !choices[0].rival) return;
    const isDissolved = group.uses === 1 || (loss < mostBits && loss < this.bitsAsChild(group, neighbours, search));
    [group.members, group.uses] = [[], 0];
    for (const { member, rival, wantsOut } of choices) {
      if (isDissolved || wantsOut) join(member, rival?.item ?? this.open(member.shape), rival);
      else join(member, group, member);
    }
  }

  private childBits(refining: number): number {
    return SYMBOL_BITS + Math.log2(this.groups.length) + refining;
  }

  /** The bits of the prototype, refined from another. */
  private bitsAsChild(group: Group, neighbours: Neighbours<Group>, search: Search): number {
    const parent = this.rivalFor(group.shape, group, neighbours, { ...search, tries: 1 });
    return parent ? this.childBits(parent.cost) : Infinity;
  }

  /** Keeps whichever is cheapest: a bitmap made for the purpose, or one of the members, which then needs no refining. */
  private renewPrototype(group: Group): void {
    const { members } = group;
    group.changes = 0;
    const commonest = members.reduce((a, b) => (b.count > a.count ? b : a));
    const models = members.length <= 4 ? members : commonest.count > 1 ? [commonest] : [];
    // A plain minus would make -0, and V8 would then hold every place and size that follows from it as a fraction.
    const choices: Prototype[] = models.map(({ shape, dx, dy }) => ({ shape, x: 0 - dx, y: 0 - dy }));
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

function join(member: Member, group: Group, { dx, dy } = { dx: 0, dy: 0 }): void {
  if (member.group !== group) {
    member.group.changes++;
    group.changes++;
  }
  member.group = group;
  member.dx = dx;
  member.dy = dy;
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
