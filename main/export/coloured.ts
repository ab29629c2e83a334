import type { Separation } from '../../codec/mrc/separation.ts';
import type { BilevelRaster, IndexedRaster, Raster } from '../../codec/raster/raster.ts';
import { hasColourEdits } from '../colour/edit-facts.ts';
import type { ExportPlan } from './plan.ts';
import type { RenderedPage } from './render.ts';

/** The forms of a recoloured page that cannot be found again from its pixels. Each is made when asked for. */
export interface Colouring {
  /** Nothing where the content is a palette of its own. */
  palette(): IndexedRaster | undefined;
  /** Of the whole sheet. Nothing where the content is a separation of its own. */
  separation(): Separation | undefined;
  blackAndWhite(toBilevel: (content: Raster) => BilevelRaster): BilevelRaster;
}

/** Its `content` has the palette and tag edits, so a coding is measured against what the person meant. */
export interface ColouredPage extends RenderedPage {
  readonly colouring?: Colouring;
}

export async function withColourEdits(page: ColouredPage, plan: ExportPlan): Promise<ColouredPage> {
  if (page.colouring || !hasColourEdits(page.recipe)) return page;
  return (await import('../colour/recolour.ts')).recolour(page, plan);
}
