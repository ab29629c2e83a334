import { z } from 'zod';
import { GRID } from './edit-facts.ts';

// These shapes are stored in .huefax files and signatures.json. Add optional fields; never change a meaning.

/** Far beyond any page, yet small enough that nothing drawn from it is unbounded. */
const coordinate = z.number().min(-16).max(16);
const fraction = z.number().min(0).max(1);

/** Fractions of a page's width and height, from its top left. */
const pointSchema = z.tuple([coordinate, coordinate]);

/** Clockwise from the top left, as the thing itself is read. */
export const quadSchema = z.tuple([pointSchema, pointSchema, pointSchema, pointSchema]);

export const boxSchema = z.strictObject({
  x: fraction,
  y: fraction,
  width: z.number().min(0.005).max(1),
  height: z.number().min(0.005).max(1),
});

/** A straightened page's corners swing out of its frame, so a crop may follow them there. */
export const cropSchema = z.strictObject({
  x: z.number().min(-4).max(4),
  y: z.number().min(-4).max(4),
  width: z.number().min(0.005).max(8),
  height: z.number().min(0.005).max(8),
});

/** sRGB. */
const colour = z.string().regex(/^#[0-9a-f]{6}$/);

/** Each is x, y, x, y and so on. */
const paths = z.array(z.array(z.int().min(0).max(GRID)).min(2).max(100_000)).max(10_000);

export const letteringSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('text'),
    text: z.string().min(1).max(10_000),
    font: z.enum(['sans', 'serif', 'mono', 'hand']),
    bold: z.boolean().optional(),
    colour,
  }),
  /** Bold words in a frame. A date is stored as the words that it was on the day. */
  z.strictObject({ kind: z.literal('stamp'), text: z.string().min(1).max(200), colour }),
]);

/** What needs no other file. */
export const drawingSchema = z.discriminatedUnion('kind', [
  ...letteringSchema.options,
  /** `weight` is the pen's width as a fraction of the box's diagonal. */
  z.strictObject({ kind: z.literal('strokes'), paths, weight: fraction, colour }),
  /** Closed paths, filled by the even-odd rule. */
  z.strictObject({ kind: z.literal('outline'), paths, colour }),
]);

export const artSchema = z.discriminatedUnion('kind', [
  ...drawingSchema.options,
  /** The first page of a source of the document. Where it is see-through, its white lets the page show. */
  z.strictObject({
    kind: z.literal('picture'),
    source: z.string().max(100),
    seeThrough: z.boolean().optional(),
    /** The picture's own transparency holds; without this it is white. */
    transparent: z.literal(true).optional(),
  }),
  z.strictObject({ kind: z.literal('highlight'), colour }),
  /** Black, above every other mark whatever the order. */
  z.strictObject({ kind: z.literal('redaction') }),
]);

export const markSchema = z.strictObject({
  id: z.string().min(1).max(100),
  /** On the page as it came, so that the mark keeps its spot however the page is then turned, cropped or corrected. */
  corners: quadSchema,
  /** Stretched to fill the corners. */
  art: artSchema,
  signature: z.literal(true).optional(),
});

export const coverSchema = z.strictObject({
  to: z.string().max(500),
  from: z.string().max(500),
  subject: z.string().max(500),
  date: z.string().max(100),
  note: z.string().max(3000),
});

/** In the order in which they act. The page's own quarter turns come after `crop`. */
export const adjustmentsSchema = z.strictObject({
  /** Of the paper in a photograph, which become the page's corners. */
  corners: quadSchema.optional(),
  /** Degrees clockwise, about the middle. */
  straighten: z.number().min(-45).max(45).optional(),
  /** Of the page as corrected and straightened. */
  crop: cropSchema.optional(),
  /** Evens out the light, and makes the paper white. */
  whiten: z.literal(true).optional(),
  despeckle: z.literal(true).optional(),
  brightness: z.int().min(-100).max(100).optional(),
  /** In black and white, what is darker than this percentage of the paper around it prints black. */
  threshold: z.int().min(1).max(99).optional(),
  /** The id of a paper, in place of the export's choice. */
  paper: z.string().max(40).optional(),
  /** Millimetres kept clear on every side. */
  margin: z.number().min(0).max(50).optional(),
});

export const composePageSchema = adjustmentsSchema.extend({
  /** Clean-up found nothing on it. This changes no pixel. */
  blank: z.literal(true).optional(),
  /** Written on the page, beneath its marks. */
  cover: coverSchema.optional(),
  /** The last is on top. */
  marks: z.array(markSchema).max(5000).optional(),
});

export const headerSchema = z.strictObject({ text: z.string().max(200), numbered: z.boolean() });

export const composeDocumentSchema = z.strictObject({ header: headerSchema.optional() });

export type Point = z.infer<typeof pointSchema>;
export type Quad = z.infer<typeof quadSchema>;
export type Box = z.infer<typeof boxSchema>;
export type Lettering = z.infer<typeof letteringSchema>;
export type Drawing = z.infer<typeof drawingSchema>;
export type Art = z.infer<typeof artSchema>;
export type Mark = z.infer<typeof markSchema>;
export type Cover = z.infer<typeof coverSchema>;
export type Header = z.infer<typeof headerSchema>;
export type Adjustments = z.infer<typeof adjustmentsSchema>;
export type ComposePage = z.infer<typeof composePageSchema>;
