import type { Raster } from '../../codec/raster/raster.ts';
import { IDENTITY } from '../../main/compose/geometry.ts';
import type { RenderedPage } from '../../main/export/render.ts';

/** A colour page with no edits that fills its sheet, without a file to open. */
export function renderedPage(content: Raster): RenderedPage {
  const { width, height, dpi } = content;
  return {
    content,
    sourceColour: 'full',
    layout: { turnsToFit: 0, content: { width, height }, sheet: { width, height }, dpi, notes: [] },
    recipe: { source: { path: '', name: 'page' }, index: 0, turns: 0 },
    fromSource: IDENTITY,
    notes: [],
  };
}
