import { z } from 'zod';
import type { Document } from '../document/document.ts';

export const composeEditSchema = z.discriminatedUnion('kind', [z.strictObject({ kind: z.literal('compose') })]);

export type ComposeEdit = z.infer<typeof composeEditSchema>;

export function applyComposeEdit(document: Document, edit: ComposeEdit): { label: string; document: Document } {
  return { label: edit.kind, document };
}
