import type { Coding, ColourMode } from '../../codec/formats/options.ts';
import type { BilevelRaster, Raster } from '../../codec/raster/raster.ts';
import type { Choice, Note } from '../engine/engine.ts';
import type { ColouredPage } from './coloured.ts';
import { withLossySymbols } from './lossy-symbols.ts';
import type { ExportPlan, Way } from './plan.ts';
import { colourModeOf, reducePage } from './reduce.ts';

/** A whole sheet in the form that its coding takes. */
export interface Sheet {
  readonly raster: Raster;
  readonly coding: Coding;
  readonly colour: ColourMode;
  readonly notes: readonly Note[];
  readonly choice?: Choice;
  /** With lossy symbols, the sheet as it was before them. */
  readonly exact?: BilevelRaster;
}

export async function makeSheet(page: ColouredPage, plan: ExportPlan, way: Way): Promise<Sheet> {
  if (way.coding === 'tags' || way.coding === 'mrc') {
    const layers = (await import('./layered.ts')).makeLayers(page, plan, way);
    return { raster: layers, coding: way.coding, colour: way.colour ?? 'full', notes: page.notes };
  }
  const reduced = reducePage(page, way, plan);
  const raster = plan.container.adapt?.(reduced) ?? reduced;
  const sheet = { raster, coding: way.coding, colour: colourModeOf(reduced), notes: page.notes };
  if (!plan.settings.lossySymbols || raster.kind !== 'bilevel') return sheet;
  const lossy = withLossySymbols(raster);
  return { ...sheet, raster: lossy.raster, exact: raster, notes: [...page.notes, lossy.note] };
}
