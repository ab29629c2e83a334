import { z } from 'zod';

export const composePageSchema = z.strictObject({});
export const composeDocumentSchema = z.strictObject({});

export type ComposePage = z.infer<typeof composePageSchema>;
export type ComposeDocument = z.infer<typeof composeDocumentSchema>;
