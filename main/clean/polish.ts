import { findDirt, paintOut } from '../../codec/clean/specks.ts';
import { whitenPaper } from '../../codec/clean/whiten.ts';
import type { Resolution } from '../../codec/raster/raster.ts';
import type { Adjustments } from '../compose/edits.ts';
import { isTwoTone, toneOf, type Plate } from '../compose/plate.ts';

/**
 * Whitens and despeckles a plate that has `dpi` pixels to an inch of the original paper. All is judged from the plate
 * itself, which has been redacted already, so nothing under a box can sway it.
 */
export function polished(before: Plate, dpi: Resolution, { whiten, despeckle }: Adjustments): Plate {
  let plate: Plate = { ...before, dpi };
  if (whiten && !isTwoTone(plate)) plate = whitenPaper(toneOf(plate));
  if (despeckle) {
    const tone = toneOf(plate);
    paintOut(findDirt(tone), tone, plate.data);
  }
  return { ...plate, dpi: before.dpi };
}
