/** A page's palette and tags as the window lists them, from a survey and the edits so far. */
import { labToSrgb, type Lab } from '../../codec/colour/lab.ts';
import { intoDefaultGamut, isInDefaultGamut } from '../../codec/colour/palette/gamut.ts';
import { colourName, distinctNames } from '../../codec/colour/palette/names.ts';
import type { ColourEdits } from './edit-facts.ts';
import type { InkKey, MonoWay } from './edits.ts';
import { resolveInks, sameColour, storable, type Entry, type Outcome } from './inks.ts';
import { fateOfSymbol, resolveRetags } from './retags.ts';
import type { InkSurvey, TagSurvey } from './survey.ts';

export interface NamedColour {
  readonly name: string;
  readonly lab: Lab;
  /** "#1a2b3c", in sRGB. */
  readonly hex: string;
}

export interface PaletteSwatch extends NamedColour {
  /** Stays the same while its colour is edited. */
  readonly id: string;
  readonly kind: Entry['kind'];
  /** Of the page, 0 to 1, with what has been merged into it. */
  readonly share: number;
  /** The parts of the span map that it stands for. */
  readonly parts: readonly number[];
  readonly keys: readonly InkKey[];
  /** How it was found, where it has been changed. */
  readonly was?: NamedColour;
  /** It has no pixels of its own any more. Its colour is then the one that it had. */
  readonly gone?: 'merged' | 'removed' | 'dropped';
  readonly edited: boolean;
  readonly added: boolean;
  readonly locked: boolean;
  readonly mono?: MonoWay;
  /** What a colour fax would get instead, where it lies outside T.42's default gamut. */
  readonly onFax?: string;
}

export interface PaletteListing {
  readonly swatches: readonly PaletteSwatch[];
  /** The colour of each part of the span map, and whether an edit gave it. */
  readonly parts: readonly { readonly hex: string; readonly changed: boolean }[];
}

export interface Tag extends NamedColour {
  readonly symbols: readonly number[];
  /** It stands for the symbols that no flat ink suits, which show the page's own colours. */
  readonly mixed: boolean;
}

export interface TagListing {
  /** The commonest first. A symbol that has been dropped to paper is in none. */
  readonly tags: readonly Tag[];
  readonly retagged: readonly number[];
}

export const hexOf = (colour: Lab): string =>
  `#${labToSrgb(colour)
    .map((part) => part.toString(16).padStart(2, '0'))
    .join('')}`;

const named = (lab: Lab, name = colourName(lab)): NamedColour => ({ name, lab, hex: hexOf(lab) });

const RANKS: Readonly<Record<Entry['kind'], number>> = { paper: 0, fill: 1, ink: 1, picture: 2, coded: 3 };

const keyIn = ({ colour, reach, picture }: InkKey): InkKey => ({ colour, reach, ...(picture && { picture }) });

/** Entries are one swatch where one edit decides for them all, or where they have one colour and no fate. */
function groupEntries({ entries }: InkSurvey, outcomes: readonly Outcome[]): number[][] {
  const groups = new Map<string, number[]>();
  entries.forEach(({ kind, pixels, added }, index) => {
    if (kind === 'coded' || (pixels === 0 && added !== true)) return;
    const { edit, colour } = outcomes[index];
    const name = `${RANKS[kind]} ${edit?.fate ? `was ${edit.colour.join()}` : colour.join()}`;
    groups.set(name, [...(groups.get(name) ?? []), index]);
  });
  const pixelsOf = (group: number[]): number => group.reduce((sum, index) => sum + entries[index].pixels, 0);
  const rankOf = ([first]: number[]): number => RANKS[entries[first].kind];
  return [...groups.values()].sort((one, other) => rankOf(one) - rankOf(other) || pixelsOf(other) - pixelsOf(one));
}

export function listPalette(survey: InkSurvey, edits: ColourEdits): PaletteListing {
  const { entries } = survey;
  const outcomes = resolveInks(entries, edits);
  const total = entries.reduce((sum, { pixels }) => sum + pixels, 0);
  const heirs = [...outcomes.keys()].filter((index) => outcomes[index].heir !== undefined);
  const followers = [...entries.keys()].filter((index) => entries[index].shadeOf !== undefined);
  const unnamed = groupEntries(survey, outcomes).map((members) => {
    const [first] = members;
    const { kind, colour: found, added = false } = entries[first];
    const { edit, heir, colour } = outcomes[first];
    const gone = heir === undefined || edit?.fate?.kind === 'recoloured' ? undefined : edit?.fate?.kind;
    const parts = [...members, ...heirs.filter((index) => members.includes(outcomes[index].heir ?? -1))];
    const shades = followers.filter((index) => members.includes(entries[index].shadeOf ?? -1));
    const lab = gone ? found : colour;
    return {
      id: `${RANKS[kind]} ${survey.keys[first].colour.join()}`,
      kind,
      lab,
      share: parts.reduce((sum, index) => sum + entries[index].pixels, 0) / total,
      parts: [...new Set([...parts, ...shades])],
      keys: members.map((index) => keyIn(outcomes[index].edit ?? survey.keys[index])),
      was: edit?.fate?.kind === 'recoloured' && !sameColour(lab, found) ? named(found) : undefined,
      gone,
      edited: edit?.fate !== undefined,
      added,
      locked: edit?.locked === true,
      mono: edit?.mono,
      onFax: isInDefaultGamut(lab) ? undefined : hexOf(intoDefaultGamut(lab)),
    };
  });
  const inks = unnamed.filter(({ kind }) => kind !== 'paper');
  const names = new Map(distinctNames(inks.map(({ lab }) => lab)).map((name, at) => [inks[at], name]));
  return {
    swatches: unnamed.map((swatch) => ({ ...swatch, ...named(swatch.lab, names.get(swatch) ?? 'Paper') })),
    parts: outcomes.map(({ colour, changed }) => ({ hex: hexOf(colour), changed })),
  };
}

export function listTags({ entries, symbols }: TagSurvey, edits: ColourEdits): TagListing {
  const outcomes = resolveInks(entries, edits);
  const retagged = resolveRetags(symbols, edits.colour?.retags);
  const groups = new Map<string, { lab: Lab; mixed: boolean; symbols: number[] }>();
  symbols.forEach((symbol, index) => {
    const fate = fateOfSymbol(symbol, retagged.get(index), outcomes);
    if (fate === 'dropped') return;
    const mixed = !fate && !symbol.tagged;
    const lab: Lab = mixed ? [50, 0, 0] : storable(fate ?? symbol.colour);
    const key = mixed ? '' : lab.join();
    const group = groups.get(key) ?? { lab, mixed, symbols: [] };
    groups.set(key, group);
    group.symbols.push(index);
  });
  const sorted = [...groups.values()].sort(
    (one, other) => Number(one.mixed) - Number(other.mixed) || other.symbols.length - one.symbols.length,
  );
  const names = distinctNames(sorted.map(({ lab }) => lab));
  return {
    tags: sorted.map((tag, at) => ({ ...tag, ...named(tag.lab, tag.mixed ? 'Mixed colours' : names[at]) })),
    retagged: [...retagged.keys()],
  };
}
