import { z } from 'zod';

// These shapes are stored in .huefax files. Add optional fields; never change a meaning.
// They name colours and places, never indices, so that they outlast any change in how inks and symbols are found.

const chroma = z.number().min(-200).max(200);

/** CIELAB under D50. */
export const labSchema = z.tuple([z.number().min(0).max(100), chroma, chroma]).readonly();

const coordinate = z.number().min(-16).max(16);
const point = z.tuple([coordinate, coordinate]).readonly();

/** Corners, as fractions of the width and height of the page as it came. */
export const placeSchema = z.tuple([point, point, point, point]).readonly();

/** Stands for whichever of a page's colours lie within `reach` of `colour` in CIELAB. */
export const inkKeySchema = z.strictObject({
  colour: labSchema,
  reach: z.number().min(0).max(100),
  /** A tone of a photograph, which is told apart from an ink of the same colour. */
  picture: z.literal(true).optional(),
});

export const MONO_WAYS = ['black', 'pattern', 'dropped'] as const;

const fateSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('recoloured'), to: labSchema }),
  /** It goes wherever the ink that was found as `into` goes. */
  z.strictObject({ kind: z.literal('merged'), into: labSchema }),
  /** The nearest remaining ink takes its pixels. */
  z.strictObject({ kind: z.literal('removed') }),
  z.strictObject({ kind: z.literal('dropped') }),
]);

const inkEditSchema = inkKeySchema.extend({
  fate: fateSchema.optional(),
  /** It keeps its colour when colours are made fewer or a palette is loaded. */
  locked: z.literal(true).optional(),
  mono: z.enum(MONO_WAYS).optional(),
});

/** Changes which pixels have which entry. They act in order, before the inks' fates. */
const cutSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('split'), ink: inkKeySchema }),
  z.strictObject({ kind: z.literal('added'), colour: labSchema }),
]);

export const MOST_EDITS = 4096;

const paletteEditsSchema = z.strictObject({
  cuts: z.array(cutSchema).max(MOST_EDITS).optional(),
  inks: z.array(inkEditSchema).max(MOST_EDITS).optional(),
  /** A loaded palette. Each colour without a fate or a lock takes the nearest of these. */
  table: z.array(labSchema).min(1).max(MOST_EDITS).optional(),
  dither: z.literal(true).optional(),
});

/** The symbols at these places; without places, all the symbols of the ink `from`. */
const retagSchema = z.strictObject({
  from: labSchema,
  to: labSchema,
  places: z.array(placeSchema).min(1).max(100_000).optional(),
});

const regionSchema = z.strictObject({ place: placeSchema, as: z.enum(['text', 'picture']) });

export const colourPageSchema = z.strictObject({
  palette: paletteEditsSchema.optional(),
  /** The last that names a symbol decides, and overrules the palette. */
  retags: z.array(retagSchema).max(MOST_EDITS).optional(),
  regions: z.array(regionSchema).max(MOST_EDITS).optional(),
});

/** While the document has a palette, those of its pages rest. Every ink that it lists takes the listed colour. */
export const colourDocumentSchema = z.strictObject({ palette: paletteEditsSchema.optional() });

export type Place = z.infer<typeof placeSchema>;
export type InkKey = z.infer<typeof inkKeySchema>;
export type MonoWay = (typeof MONO_WAYS)[number];
export type InkEdit = z.infer<typeof inkEditSchema>;
export type Cut = z.infer<typeof cutSchema>;
export type PaletteEdits = z.infer<typeof paletteEditsSchema>;
export type Retag = z.infer<typeof retagSchema>;
export type Region = z.infer<typeof regionSchema>;
export type ColourPage = z.infer<typeof colourPageSchema>;
export type ColourDocument = z.infer<typeof colourDocumentSchema>;
