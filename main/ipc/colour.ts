import { z } from 'zod';
import type { CodingTrial, LayersView, TagRuns } from '../colour/codings.ts';
import { labSchema, MOST_EDITS } from '../colour/edits.ts';
import type { NamedColour, PaletteListing, TagListing } from '../colour/listing.ts';
import type { InkSurvey, TagSurvey } from '../colour/survey.ts';
import { settingsSchema } from '../export/settings.ts';
import type { Delivery } from './contract.ts';
import { handle, returning, type Command, type MenuItems } from './declare.ts';

export type { ColourEdit } from '../colour/apply.ts';
export type { CodingTrial, LayersView, TagRuns } from '../colour/codings.ts';
export type { MonoWay } from '../colour/edits.ts';
export type { NamedColour, PaletteSwatch, Tag } from '../colour/listing.ts';
export type { SpanMap } from '../colour/spans.ts';
export type { ShownSymbol } from '../colour/survey.ts';

/** The large part of an answer is left out where the caller says that it has the one with this key. */
export interface Surveyed<Survey> {
  readonly key: string;
  readonly survey?: Survey;
}

export interface PaletteSurvey extends Pick<InkSurvey, 'origin' | 'map'> {
  readonly cloud: readonly { readonly a: number; readonly b: number; readonly hex: string; readonly share: number }[];
}

export type PaletteView = Surveyed<PaletteSurvey> & PaletteListing;
export type TagsView = Surveyed<Omit<TagSurvey, 'entries'>> & TagListing;

const codedPage = { recipe: handle, settings: settingsSchema };
const surveyedPage = { ...codedPage, have: handle.optional() };

/** Far more than any palette file takes. */
export const MOST_PALETTE_BYTES = 2 ** 20;

export const COLOUR_CHANNELS = {
  palette: returning<PaletteView>()({ ...surveyedPage, blackAndWhite: z.boolean() }),
  tags: returning<TagsView>()(surveyedPage),
  /** `chosen` is the coding that the page was measured in, if it has been. */
  layers: returning<LayersView>()({ ...codedPage, chosen: handle.optional() }),
  tagRuns: returning<TagRuns>()(codedPage),
  compareCodings: returning<CodingTrial[]>()(codedPage),
  readPalette: returning<NamedColour['lab'][]>()({
    name: z.string().max(1024),
    data: z.instanceof(Uint8Array).refine(({ length }) => length <= MOST_PALETTE_BYTES + 1),
  }),
  /** Gives nothing where the person chose no destination. */
  savePalette: returning<Delivery | undefined>()({
    recipe: handle,
    format: z.enum(['gpl', 'act']),
    colours: z
      .array(z.strictObject({ lab: labSchema, name: z.string().max(100) }))
      .min(1)
      .max(MOST_EDITS),
  }),
};

export const COLOUR_COMMANDS = {
  editPalette: { label: 'Edit palette', keys: ['6'] },
  compareCodings: { label: 'Compare codings', keys: [] },
  resetPalette: { label: 'Reset palette', keys: [] },
  resetTags: { label: 'Reset tags', keys: [] },
} as const satisfies Record<string, Command>;

export type ColourCommandId = keyof typeof COLOUR_COMMANDS;

export const COLOUR_MENUS: MenuItems<ColourCommandId> = {
  colour: ['editPalette', 'compareCodings', '-', 'resetPalette', 'resetTags'],
};
