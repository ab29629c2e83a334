import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { srgbToLab, type Lab } from '../../codec/colour/lab.ts';
import { HuefaxError } from '../../codec/errors.ts';
import type { Document, Page } from '../document/document.ts';
import { colourDocumentSchema, colourPageSchema, inkKeySchema, labSchema, MONO_WAYS } from './edits.ts';
import { MOST_EDITS, placeSchema } from './edits.ts';
import type { ColourPage, InkEdit, InkKey, PaletteEdits, Place, Retag } from './edits.ts';
import { sameColour, sameKey, storable } from './inks.ts';

const page = z.string().max(100);
const inks = z.array(inkKeySchema).min(1).max(MOST_EDITS);
const colour = z.union([labSchema, z.string().regex(/^#[0-9a-f]{6}$/i)]);

export const colourEditSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('recolour-inks'), page, inks, colour }),
  z.strictObject({ kind: z.literal('merge-inks'), page, inks, into: labSchema }),
  z.strictObject({ kind: z.literal(['remove-inks', 'drop-inks', 'restore-inks']), page, inks }),
  z.strictObject({ kind: z.literal('lock-inks'), page, inks, locked: z.boolean() }),
  z.strictObject({ kind: z.literal('print-inks'), page, inks, way: z.enum(MONO_WAYS).optional() }),
  z.strictObject({ kind: z.literal('split-ink'), page, ink: inkKeySchema }),
  z.strictObject({ kind: z.literal('add-ink'), page, colour }),
  z.strictObject({ kind: z.literal('dither'), page, on: z.boolean() }),
  z.strictObject({ kind: z.literal('use-palette'), page, table: z.array(labSchema).min(1).max(MOST_EDITS).optional() }),
  /** `inks` are the page's, which become the document's. */
  z.strictObject({ kind: z.literal('share-palette'), page, inks: z.array(inkKeySchema).max(MOST_EDITS) }),
  z.strictObject({ kind: z.literal(['unshare-palette', 'reset-palette', 'reset-tags', 'reset-regions']), page }),
  z.strictObject({
    kind: z.literal('retag'),
    page,
    symbols: z.array(z.strictObject({ from: labSchema, places: z.array(placeSchema).min(1).optional() })).min(1),
    colour,
  }),
  z.strictObject({ kind: z.literal('mark-region'), page, place: placeSchema, as: z.enum(['text', 'picture']) }),
]);

export type ColourEdit = z.infer<typeof colourEditSchema>;

const LABELS: Readonly<Record<ColourEdit['kind'], string>> = {
  'recolour-inks': 'change colour',
  'merge-inks': 'merge colours',
  'remove-inks': 'remove colour',
  'drop-inks': 'drop ink to paper',
  'restore-inks': 'restore colour',
  'lock-inks': 'change lock',
  'print-inks': 'change ink in black and white',
  'split-ink': 'split colour',
  'add-ink': 'add colour',
  dither: 'change dithering',
  'use-palette': 'change palette file',
  'share-palette': 'share palette',
  'unshare-palette': 'stop sharing palette',
  'reset-palette': 'reset palette',
  'reset-tags': 'reset tags',
  'reset-regions': 'clear regions',
  retag: 'retag',
  'mark-region': 'mark region',
};

function labOf(given: Lab | string): Lab {
  if (typeof given !== 'string') return storable(given);
  const [r, g, b] = [1, 3, 5].map((at) => parseInt(given.slice(at, at + 2), 16));
  return storable(srgbToLab([r, g, b]));
}

/** Without the fields that say nothing, so that an edit taken back leaves the document as it was. */
function tidy<Value extends object>(value: Value): Value {
  const isEmpty = (field: unknown): boolean =>
    field === undefined || (typeof field === 'object' && field !== null && Object.keys(field).length === 0);
  return Object.fromEntries(Object.entries(value).filter(([, field]) => !isEmpty(field))) as Value;
}

function withInks(palette: PaletteEdits, keys: readonly InkKey[], change: Partial<InkEdit>): PaletteEdits {
  const { inks: known = [] } = palette;
  const all = [...known, ...keys.filter((key) => !known.some((ink) => sameKey(ink, key)))];
  return {
    ...palette,
    inks: all.map((ink) => (keys.some((key) => sameKey(ink, key)) ? tidy({ ...ink, ...change }) : ink)),
  };
}

const withoutInks = (palette: PaletteEdits, keys: readonly InkKey[]): PaletteEdits => ({
  ...palette,
  inks: palette.inks?.filter((ink) => !keys.some((key) => sameKey(ink, key))),
});

function removeInks(palette: PaletteEdits, keys: readonly InkKey[]): PaletteEdits {
  const { cuts = [] } = palette;
  const addedAs = (key: InkKey): unknown =>
    cuts.find((cut) => cut.kind === 'added' && sameColour(cut.colour, key.colour));
  const rest = {
    ...withoutInks(palette, keys.filter(addedAs)),
    cuts: cuts.filter((cut) => !keys.some((key) => addedAs(key) === cut)),
  };
  return withInks(
    rest,
    keys.filter((key) => !addedAs(key)),
    { fate: { kind: 'removed' } },
  );
}

function editPalette(palette: PaletteEdits, edit: ColourEdit): PaletteEdits {
  const { cuts = [] } = palette;
  switch (edit.kind) {
    case 'recolour-inks':
      return withInks(palette, edit.inks, { fate: { kind: 'recoloured', to: labOf(edit.colour) } });
    case 'merge-inks':
      return withInks(palette, edit.inks, { fate: { kind: 'merged', into: edit.into } });
    case 'remove-inks':
      return removeInks(palette, edit.inks);
    case 'drop-inks':
      return withInks(palette, edit.inks, { fate: { kind: 'dropped' } });
    case 'restore-inks':
      return withInks(palette, edit.inks, { fate: undefined });
    case 'lock-inks':
      return withInks(palette, edit.inks, { locked: edit.locked || undefined });
    case 'print-inks':
      return withInks(palette, edit.inks, { mono: edit.way });
    case 'split-ink':
      return { ...withoutInks(palette, [edit.ink]), cuts: [...cuts, { kind: 'split', ink: edit.ink }] };
    case 'add-ink': {
      const added = labOf(edit.colour);
      const isThere = cuts.some((cut) => cut.kind === 'added' && sameColour(cut.colour, added));
      return isThere ? palette : { ...palette, cuts: [...cuts, { kind: 'added', colour: added }] };
    }
    case 'dither':
      return { ...palette, dither: edit.on || undefined };
    case 'use-palette':
      return { ...palette, table: edit.table?.map(storable) };
    default:
      return {};
  }
}

/** On one page, an ink of which nothing is said needs no mention. */
const ofOnePage = (palette: PaletteEdits): PaletteEdits =>
  tidy({ ...palette, inks: palette.inks?.filter(({ fate, locked, mono }) => fate ?? locked ?? mono) });

/** A retag that a later one wholly overrules is dropped, so that trying out colours does not pile them up. */
function withRetags(retags: readonly Retag[], added: readonly Retag[]): Retag[] {
  const overrules = (later: Retag, earlier: Retag): boolean =>
    sameColour(later.from, earlier.from) && isDeepStrictEqual(later.places, earlier.places);
  return [...retags.filter((earlier) => !added.some((later) => overrules(later, earlier))), ...added];
}

function checked<Value>(schema: z.ZodType<Value>, value: Value): Value {
  if (schema.safeParse(value).success) return value;
  throw new HuefaxError('limit', 'the page has too many colour edits; reset its palette or its tags');
}

function withColour(page: Page, change: ColourPage): Page {
  const { colour: before, ...rest } = page;
  const after = checked(colourPageSchema, tidy({ ...before, ...change }));
  return Object.keys(after).length > 0 ? { ...rest, colour: after } : rest;
}

/** The page without the places that `isGone` picks, and without any retag that is left with none. */
export function withoutRetagsAt(page: Page, isGone: (place: Place) => boolean): Page {
  const retags = page.colour?.retags?.flatMap((retag) => {
    const places = retag.places?.filter((place) => !isGone(place));
    return places?.length === 0 ? [] : tidy({ ...retag, places });
  });
  return withColour(page, { retags });
}

function edited(document: Document, target: Page, edit: ColourEdit): Document {
  const { colour: whole, ...unshared } = document;
  const { palette: own = {}, retags = [], regions = [] } = target.colour ?? {};
  const onPage = (change: ColourPage): Document => ({
    ...document,
    pages: document.pages.map((other) => (other === target ? withColour(other, change) : other)),
  });
  const onAll = (palette: PaletteEdits): Document => ({
    ...document,
    colour: checked(colourDocumentSchema, { palette: tidy(palette) }),
  });
  switch (edit.kind) {
    case 'retag': {
      const added = edit.symbols.map(({ from, places }) =>
        tidy({ from: storable(from), to: labOf(edit.colour), places }),
      );
      return onPage({ retags: withRetags(retags, added) });
    }
    case 'reset-tags':
      return onPage({ retags: undefined });
    case 'mark-region':
      return onPage({ regions: [...regions, { place: edit.place, as: edit.as }] });
    case 'reset-regions':
      return onPage({ regions: undefined });
    case 'share-palette':
      return onAll(withInks(whole?.palette ?? own, edit.inks, {}));
    case 'unshare-palette':
      // The page on show keeps the look that it has; the others take up their own palettes again.
      return whole?.palette ? { ...unshared, pages: onPage({ palette: ofOnePage(whole.palette) }).pages } : document;
    default:
      return whole?.palette
        ? onAll(editPalette(whole.palette, edit))
        : onPage({ palette: ofOnePage(editPalette(own, edit)) });
  }
}

export function applyColourEdit(document: Document, edit: ColourEdit): { label: string; document: Document } {
  const target = document.pages.find(({ id }) => id === edit.page);
  const next = target ? edited(document, target, edit) : document;
  return { label: LABELS[edit.kind], document: isDeepStrictEqual(next, document) ? document : next };
}
