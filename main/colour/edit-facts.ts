/** What edits imply. It stands apart from their schemas, so that a plain conversion need not load zod. */
import type { ColourDocument, ColourPage, PaletteEdits } from './edits.ts';

export interface ColourEdits {
  readonly colour?: ColourPage;
  readonly documentColour?: ColourDocument;
}

export const paletteEditsOf = ({ colour, documentColour }: ColourEdits): PaletteEdits =>
  documentColour?.palette ?? colour?.palette ?? {};

export const hasColourEdits = (edits: ColourEdits): boolean =>
  [...Object.values(paletteEditsOf(edits)), edits.colour?.retags, edits.colour?.regions].some(Boolean);

/** Whether the person chose a colour that black and white would lose. */
export function bringsColour(edits: ColourEdits): boolean {
  const { inks = [], table = [] } = paletteEditsOf(edits);
  const chosen = [
    ...inks.flatMap(({ fate }) => (fate?.kind === 'recoloured' ? [fate.to] : [])),
    ...(edits.colour?.retags ?? []).map(({ to }) => to),
    ...table,
  ];
  return chosen.some(([l, a, b]) => Math.hypot(a, b) > 3 || (l > 15 && l < 97));
}
