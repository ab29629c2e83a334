import { CODINGS } from '../../codec/formats/codings.ts';
import { paletteEditsOf } from '../colour/edit-facts.ts';
import { codeSheets, type FinishedPage } from './code-page.ts';
import { withColourEdits } from './coloured.ts';
import { bestWayFor, type ExportPlan, type Way } from './plan.ts';
import type { RenderedPage } from './render.ts';
import { makeSheet, type Sheet } from './sheet.ts';

/** A sheet whose coding shares data among pages waits to be coded with its neighbours. */
export type PreparedPage = FinishedPage | Sheet;

export const isFinished = (page: PreparedPage): page is FinishedPage => 'coded' in page;

/** Nothing where it takes trials to find the way. */
function evidentWay({ sourceColour, recipe }: RenderedPage, plan: ExportPlan): Way | undefined {
  if (plan.coding !== 'auto') return { coding: plan.coding, colour: plan.colour };
  const colour = plan.colour ?? (sourceColour === 'bw' ? 'bw' : paletteEditsOf(recipe).dither ? 'palette' : 'full');
  return colour === 'full' ? undefined : bestWayFor(plan, colour);
}

export async function preparePage(rendered: RenderedPage, plan: ExportPlan): Promise<PreparedPage> {
  const page = await withColourEdits(rendered, plan);
  const way = evidentWay(page, plan);
  if (!way) return (await import('./auto.ts')).chooseCoding(page, plan);
  const made = await makeSheet(page, plan, way);
  const reason = plan.colour
    ? `it is the smallest coding for the colour mode ${plan.colour}`
    : way.colour === 'palette'
      ? 'dithering needs a palette'
      : 'the page came in black and white';
  const sheet = plan.coding === 'auto' ? { ...made, choice: { reason, rejected: [] } } : made;
  return CODINGS[way.coding].sharesAcrossPages ? sheet : (await codeSheets([sheet], plan))[0];
}
