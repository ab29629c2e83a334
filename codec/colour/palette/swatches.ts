import type { Lab } from '../lab.ts';
import { apart } from '../../page/planes.ts';

/** A colour that asks for a palette entry. */
export interface Swatch {
  readonly colour: Lab;
  readonly pixels: number;
  readonly kind: 'paper' | 'fill' | 'ink';
  /** It is merged last, and then keeps its colour. */
  readonly kept?: boolean;
}

export interface Merged {
  readonly palette: readonly Lab[];
  /** For each swatch, its entry. */
  readonly entries: readonly number[];
}

interface Group extends Swatch {
  readonly members: number[];
}

const MOST_GROUPS = 200;
/** Type is paler than a fill of the same ink, and its colour is less sure. */
const SAME_INK = 9;
const RANK = { paper: 0, fill: 1, ink: 2 };

/** What merging would lose. Area counts only by its logarithm, so that a small stamp outlasts a second grey. */
function costOfMerging(one: Group, other: Group): number {
  const kinds = [one.kind, other.kind];
  const hidesWriting = kinds.includes('ink') && kinds.includes('paper');
  const [l1, a1, b1] = one.colour;
  const [l2, a2, b2] = other.colour;
  const lightness = (l1 - l2) * (kinds.every((kind) => kind === 'ink') ? 0.5 : 1);
  const cost = Math.hypot(lightness, a1 - a2, b1 - b2) * Math.log(2 + Math.min(one.pixels, other.pixels));
  const isGuarded = [one, other].some(({ kept, kind }) => kept === true && kind !== 'paper');
  return cost * (hidesWriting ? 100 : 1) * (isGuarded ? 20 : 1);
}

function mergeCheapest(groups: Group[]): void {
  let [keep, drop, least] = [0, 1, Infinity];
  for (let one = 0; one < groups.length; one++) {
    for (let other = one + 1; other < groups.length; other++) {
      const cost = costOfMerging(groups[one], groups[other]);
      if (cost < least) [keep, drop, least] = [one, other, cost];
    }
  }
  const [first, second] = [groups[keep], groups[drop]];
  const firstLeads = first.kept === second.kept ? first.pixels >= second.pixels : first.kept === true;
  const leader = first.kind === 'paper' || firstLeads ? first : second;
  groups[keep] = {
    colour: leader.colour,
    kept: leader.kept,
    kind: first.kind !== 'paper' && second.kind === 'ink' ? 'ink' : first.kind,
    pixels: first.pixels + second.pixels,
    members: first.members.concat(second.members),
  };
  groups.splice(drop, 1);
}

/** Gives like swatches one entry, then merges until at most `most` are left. The paper, if present, is entry 0. */
export function mergeSwatches(swatches: readonly Swatch[], tolerance: number, most: number): Merged {
  const order = [...swatches.keys()]
    .filter((index) => swatches[index].pixels > 0)
    .sort((i, j) => RANK[swatches[i].kind] - RANK[swatches[j].kind] || swatches[j].pixels - swatches[i].pixels);
  const groups: Group[] = [];
  for (const index of order) {
    const swatch = swatches[index];
    const distances = groups.map((group) => apart(group.colour, swatch.colour));
    const least = Math.min(...distances);
    const nearest = distances.indexOf(least);
    // Small patches are measured less exactly, and matter less.
    const limit = swatch.kind === 'ink' ? SAME_INK : tolerance * (1 + 40 / Math.sqrt(swatch.pixels));
    const isInkOnPaper = swatch.kind === 'ink' && groups.at(nearest)?.kind === 'paper';
    if ((least > limit || isInkOnPaper) && (groups.length < MOST_GROUPS || swatch.kind === 'ink')) {
      groups.push({ ...swatch, members: [index] });
    } else {
      groups[nearest].members.push(index);
      groups[nearest] = { ...groups[nearest], pixels: groups[nearest].pixels + swatch.pixels };
    }
  }
  while (groups.length > most) mergeCheapest(groups);
  const entries = swatches.map(() => 0);
  groups.forEach(({ members }, entry) => members.forEach((index) => (entries[index] = entry)));
  return { palette: groups.map((group) => group.colour), entries };
}
