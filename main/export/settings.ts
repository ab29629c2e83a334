import { z } from 'zod';
import { MASK_CODINGS } from '../../codec/formats/layers/model.ts';
import {
  COLOUR_MODES,
  HUFFMAN_TABLES,
  INTERLEAVES,
  JBIG2_PROFILES,
  QUALITIES,
  SUBSAMPLINGS,
} from '../../codec/formats/options.ts';

const resolution = z.strictObject({ x: z.number().positive(), y: z.number().positive() });

export const settingsSchema = z.strictObject({
  container: z.string(),
  coding: z.string().optional(),
  colour: z.enum(COLOUR_MODES).optional(),
  colours: z.int().min(2).max(65536).optional(),
  /** CIELAB colours to map onto, instead of finding the page's own. */
  palette: z
    .array(z.tuple([z.number(), z.number(), z.number()]))
    .min(1)
    .max(65536)
    .optional(),
  bits: z.literal([8, 12]).optional(),
  /** Bits for L*, or for L*, a* and b*, in T.43 continuous tone. */
  depths: z.array(z.int().min(1).max(12)).min(1).max(3).optional(),
  quality: z.enum(QUALITIES).optional(),
  interleave: z.enum(INTERLEAVES).optional(),
  subsampling: z.enum(SUBSAMPLINGS).optional(),
  huffman: z.enum(HUFFMAN_TABLES).optional(),
  restartInterval: z.int().min(1).max(65535).optional(),
  uncompressed: z.boolean().optional(),
  profile: z.literal(JBIG2_PROFILES).optional(),
  extendedTemplate: z.boolean().optional(),
  lossySymbols: z.boolean().optional(),
  maskCoding: z.enum(MASK_CODINGS).optional(),
  t44Mode: z.literal([1, 2, 3]).optional(),
  paper: z.string().optional(),
  dpi: resolution.optional(),
  /** Overrides what the input says, or fails to say, of its own resolution. */
  inputDpi: resolution.optional(),
});

/** What a person asked for. Whatever is absent takes its default; `planExport` refuses what does not go together. */
export type ExportSettings = z.infer<typeof settingsSchema>;
