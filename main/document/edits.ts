import { z } from 'zod';
import { applyColourEdit, colourEditSchema } from '../colour/apply.ts';
import { applyComposeEdit, composeEditSchema } from '../compose/apply.ts';
import { movePages, nudgePages, removePages, rotatePages, type Document } from './document.ts';
import { record, redo, undo, type History } from './history.ts';

const pages = z.array(z.string());

export const editSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('move'), pages, before: z.string().optional() }),
  z.strictObject({ kind: z.literal('nudge'), pages, by: z.literal([-1, 1]) }),
  z.strictObject({ kind: z.literal('rotate'), pages, turns: z.literal([-1, 1, 2]) }),
  z.strictObject({ kind: z.literal('remove'), pages }),
  z.strictObject({ kind: z.literal('undo') }),
  z.strictObject({ kind: z.literal('redo') }),
  composeEditSchema,
  colourEditSchema,
]);

export type Edit = z.infer<typeof editSchema>;

export function stepLabel(verb: string, pageCount: number): string {
  return pageCount === 1 ? `${verb} page` : `${verb} ${pageCount} pages`;
}

const isOf = <Schema extends z.ZodType<Edit>>(schema: Schema, edit: Edit): edit is z.infer<Schema> =>
  schema.safeParse(edit).success;

export function applyEdit(history: History<Document>, edit: Edit): History<Document> {
  if (edit.kind === 'undo') return undo(history);
  if (edit.kind === 'redo') return redo(history);
  const take = ({ label, document }: { label: string; document: Document }): History<Document> =>
    record(history, label, document);
  if (isOf(composeEditSchema, edit)) return take(applyComposeEdit(history.present, edit));
  if (isOf(colourEditSchema, edit)) return take(applyColourEdit(history.present, edit));
  const step = (verb: string, next: Document): History<Document> =>
    record(history, stepLabel(verb, edit.pages.length), next);
  switch (edit.kind) {
    case 'move':
      return step('move', movePages(history.present, edit.pages, edit.before));
    case 'nudge':
      return step('move', nudgePages(history.present, edit.pages, edit.by));
    case 'rotate':
      return step('rotate', rotatePages(history.present, edit.pages, edit.turns));
    case 'remove':
      return step('delete', removePages(history.present, edit.pages));
  }
}
