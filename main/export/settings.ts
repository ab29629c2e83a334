import { z } from 'zod';
import { COLOUR_MODES, INTERLEAVES, QUALITIES } from '../../codec/formats/options.ts';

export const settingsSchema = z.strictObject({
  container: z.string(),
  coding: z.string().optional(),
  colour: z.enum(COLOUR_MODES).optional(),
  colours: z.int().min(2).max(65536).optional(),
  bits: z.literal([8, 12]).optional(),
  quality: z.enum(QUALITIES).optional(),
  interleave: z.enum(INTERLEAVES).optional(),
  paper: z.string().optional(),
  dpi: z.strictObject({ x: z.number().positive(), y: z.number().positive() }).optional(),
});

/** What a person asked for. Whatever is absent takes its default; `planExport` refuses what does not go together. */
export type ExportSettings = z.infer<typeof settingsSchema>;
