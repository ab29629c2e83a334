import { z } from 'zod';
import type { Document } from '../document/document.ts';

export const colourEditSchema = z.discriminatedUnion('kind', [z.strictObject({ kind: z.literal('colour') })]);

export type ColourEdit = z.infer<typeof colourEditSchema>;

export function applyColourEdit(document: Document, edit: ColourEdit): { label: string; document: Document } {
  return { label: edit.kind, document };
}
