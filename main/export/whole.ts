import { padTone } from '../../codec/raster/pad.ts';
import type { ToneRaster } from '../../codec/raster/raster.ts';
import { toTone } from '../../codec/raster/to-srgb.ts';
import type { RenderedPage } from './render.ts';

const wholes = new WeakMap<RenderedPage, ToneRaster>();

/** The page on its sheet. Several steps need it, and at A3 and 600 dpi each copy is 200 MB. */
export function wholeSheetOf(page: RenderedPage): ToneRaster {
  const whole = wholes.get(page) ?? padTone(toTone(page.content), page.layout.sheet);
  wholes.set(page, whole);
  return whole;
}
