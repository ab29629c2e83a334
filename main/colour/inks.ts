/** What the palette edits make of a page's colours. It needs no pixels, so the window can ask after every edit. */
import type { Lab } from '../../codec/colour/lab.ts';
import { NearestEntry } from '../../codec/colour/palette/nearest.ts';
import { apart } from '../../codec/page/planes.ts';
import { paletteEditsOf, type ColourEdits } from './edit-facts.ts';
import type { InkEdit, InkKey, MonoWay } from './edits.ts';

/** A colour as it was found on the page. */
export interface Entry {
  readonly colour: Lab;
  /** `coded` stands for the pictures in a layered file, which go out as they came. */
  readonly kind: 'paper' | 'fill' | 'ink' | 'picture' | 'coded';
  readonly pixels: number;
  /** The person added it. */
  readonly added?: boolean;
  /** The ink of which it is only a worn or overprinted part. It follows that ink's edits until it has its own. */
  readonly shadeOf?: number;
}

export interface Outcome {
  readonly colour: Lab;
  readonly changed: boolean;
  /** Its pixels are now bare paper. */
  readonly dropped: boolean;
  readonly edit?: InkEdit;
  readonly mono?: MonoWay;
  /** The entry that took its pixels, where that is another. */
  readonly heir?: number;
}

export const WHITE: Lab = [100, 0, 0];

/** Above what storing a colour to three decimals loses. */
export const SAME_COLOUR = 0.005;
const WIDEST_REACH = 24;
/** An edit with nothing within its reach takes the nearest colour this near: inks shift a little with the resolution. */
const STRAY = 10;
/** In L*: a shade this much darker than its ink lies over other writing. */
const OVERPRINTED = 10;
const MOST_COMPARED = 2048;

export const sameColour = (one: Lab, other: Lab): boolean => apart(one, other) < SAME_COLOUR;
export const sameKey = (one: InkKey, other: InkKey): boolean =>
  one.picture === other.picture && sameColour(one.colour, other.colour);

/** Both have a hue to speak of, and it is the same to about 25 degrees. */
export function sameHue([, a1, b1]: Lab, [, a2, b2]: Lab): boolean {
  const [one, other] = [Math.hypot(a1, b1), Math.hypot(a2, b2)];
  return Math.min(one, other) > 10 && a1 * a2 + b1 * b2 > 0.9 * one * other;
}

const rounded = (value: number): number => Math.round(value * 1000) / 1000 || 0;
export const storable = ([l, a, b]: Lab): Lab => [rounded(Math.max(0, Math.min(100, l))), rounded(a), rounded(b)];

const isOfKind = ({ kind }: Entry, { picture }: InkKey): boolean =>
  kind !== 'coded' && (kind === 'picture') === (picture === true);

/** It reaches half way to the entry's nearest neighbour. */
export function keyOf(entry: Entry, entries: readonly Entry[]): InkKey {
  const picture = entry.kind === 'picture' ? ({ picture: true } as const) : {};
  const key = { colour: storable(entry.colour), reach: SAME_COLOUR, ...picture };
  if (entry.added === true || entries.length > MOST_COMPARED) return key;
  let reach = WIDEST_REACH;
  for (const other of entries) {
    const distance = isOfKind(other, key) ? apart(other.colour, entry.colour) : 0;
    if (distance >= SAME_COLOUR) reach = Math.min(reach, distance / 2);
  }
  return { ...key, reach: Math.max(SAME_COLOUR, rounded(reach)) };
}

/** The index of the least finite distance, or -1. */
export function nearestOf<Item>(items: readonly Item[], distance: (item: Item, index: number) => number): number {
  let [best, least] = [-1, Infinity];
  items.forEach((item, index) => {
    const value = distance(item, index);
    if (value < least) [best, least] = [index, value];
  });
  return best;
}

function distanceWithin(entry: Entry, key: InkKey, reach: number): number {
  const distance = isOfKind(entry, key) ? apart(entry.colour, key.colour) : Infinity;
  return distance <= (entry.added === true ? SAME_COLOUR : reach) ? distance : Infinity;
}

/** For each entry, the key that names it. */
export function matchKeys<Key extends InkKey>(entries: readonly Entry[], keys: readonly Key[]): (Key | undefined)[] {
  const matched = entries.map((entry): Key | undefined => {
    const index = nearestOf(keys, (key) => distanceWithin(entry, key, key.reach));
    return index < 0 ? undefined : keys[index];
  });
  const used = new Set(matched);
  for (const key of keys.filter((other) => !used.has(other))) {
    const index = nearestOf(entries, (entry) => distanceWithin(entry, key, STRAY));
    if (index >= 0) matched[index] ??= key;
  }
  return matched;
}

/** What is to `to` as `shade` is to `from`: mixed with as much white, or as much black. */
function shadeLike(shade: Lab, from: Lab, to: Lab): Lab {
  const isPaler = shade[0] > from[0];
  const ink = isPaler ? (100 - shade[0]) / Math.max(1, 100 - from[0]) : shade[0] / Math.max(1, from[0]);
  return storable([isPaler ? 100 - ink * (100 - to[0]) : ink * to[0], to[1] * ink, to[2] * ink]);
}

export function resolveInks(entries: readonly Entry[], edits: ColourEdits): Outcome[] {
  const { inks = [], table } = paletteEditsOf(edits);
  const isShared = edits.documentColour?.palette !== undefined;
  const matched = matchKeys(entries, inks);
  const inTable = table && new NearestEntry(table);
  const inksOnly = table?.filter(([l]) => l < 90) ?? [];

  function tableColour({ colour, kind }: Entry, own: Lab): Lab {
    if (!table || !inTable || kind === 'coded') return own;
    const nearest = table[inTable.to(own)];
    // Writing must not turn white unasked.
    const vanishes = kind === 'ink' && colour[0] < 85 && nearest[0] >= 90 && inksOnly.length > 0;
    return vanishes ? inksOnly[nearestOf(inksOnly, (other) => apart(other, own))] : nearest;
  }

  const own = entries.map((entry, index): Lab => {
    const edit = matched[index];
    if (edit?.fate?.kind === 'recoloured') return edit.fate.to;
    if (edit?.locked === true) return edit.colour;
    return entry.added === true ? entry.colour : tableColour(entry, edit && isShared ? edit.colour : entry.colour);
  });
  const paper = entries.findIndex(({ kind }) => kind === 'paper');
  const remains = (index: number): boolean =>
    entries[index].kind !== 'coded' &&
    entries[index].shadeOf === undefined &&
    (matched[index]?.fate?.kind ?? 'recoloured') === 'recoloured';

  /** The entry whose colour this one takes; -1 for white. */
  function heirOf(index: number, steps: number): number {
    const fate = matched[index]?.fate;
    if (!fate || fate.kind === 'recoloured') return index;
    if (fate.kind === 'dropped') return paper;
    const { colour, kind } = entries[index];
    if (fate.kind === 'merged') {
      const target = nearestOf(entries, (other, at) => {
        const distance = apart(other.colour, fate.into) + (other.kind === 'picture' ? SAME_COLOUR : 0);
        return at !== index && distance <= WIDEST_REACH ? distance : Infinity;
      });
      return target < 0 || steps > inks.length ? index : heirOf(target, steps + 1);
    }
    // Writing must not vanish, and nothing outside a photograph takes one of its tones.
    const isHeir = (other: Entry): boolean =>
      kind === 'picture' || (other.kind !== 'picture' && (kind !== 'ink' || other.kind !== 'paper'));
    const heir = nearestOf(entries, (other, at) => (remains(at) && isHeir(other) ? apart(own[at], colour) : Infinity));
    return heir < 0 ? paper : heir;
  }

  const outcomes = entries.map((entry, index): Outcome => {
    const heir = heirOf(index, 0);
    const edit = matched[index];
    const isOrphan = heir === index && edit?.fate?.kind === 'merged';
    const colour = heir < 0 ? WHITE : isOrphan && edit.fate?.kind === 'merged' ? edit.fate.into : own[heir];
    const changed = entry.added === true || !sameColour(colour, entry.colour);
    const dropped = heir !== index && heir === paper;
    return {
      colour: changed ? colour : entry.colour,
      changed,
      dropped,
      edit,
      mono: edit?.mono,
      ...(heir !== index && { heir }),
    };
  });
  return outcomes.map((outcome, index) => {
    const { shadeOf, colour } = entries[index];
    if (shadeOf === undefined || outcome.edit?.fate || outcome.edit?.locked) return outcome;
    const leader = outcomes[shadeOf];
    const isOverprinted = colour[0] < entries[shadeOf].colour[0] - OVERPRINTED;
    const mono = outcome.mono ?? (isOverprinted ? undefined : leader.mono);
    if (!leader.edit?.fate) return { ...outcome, mono };
    if (leader.dropped && isOverprinted) {
      // What was printed over the ink must stay legible.
      return { ...outcome, colour: [colour[0], 0, 0], changed: true };
    }
    const follows = leader.dropped || table !== undefined;
    const shade = follows ? leader.colour : shadeLike(colour, entries[shadeOf].colour, leader.colour);
    return { ...outcome, colour: shade, changed: true, dropped: leader.dropped, mono };
  });
}

/** The inks that must outlast a lower number of colours: those locked, and those given a colour. */
export function keptInks(edits: ColourEdits, colours: number | undefined): InkKey[] {
  const { inks = [] } = paletteEditsOf(edits);
  const kept = inks.filter(({ locked, fate, picture }) => !picture && (locked ?? fate?.kind === 'recoloured'));
  return colours === undefined ? [] : kept.map(({ colour, reach }) => ({ colour, reach }));
}
