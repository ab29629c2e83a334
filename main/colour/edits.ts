import { z } from 'zod';

export const colourPageSchema = z.strictObject({});
export const colourDocumentSchema = z.strictObject({});

export type ColourPage = z.infer<typeof colourPageSchema>;
export type ColourDocument = z.infer<typeof colourDocumentSchema>;
