import type { Quality } from '../formats/options.ts';
import { cellOfPixel } from '../page/grid.ts';
import type { ToneRaster } from '../raster/raster.ts';
import { toRgb } from '../raster/to-srgb.ts';
import { findAreas } from './find/areas.ts';
import { fillAt } from './find/blocks.ts';
import { closeGaps } from './find/gaps.ts';
import { findGround } from './find/ground.ts';
import { findInks } from './find/inks.ts';
import { joinInstances } from './find/instances.ts';
import { findPieces } from './find/pieces.ts';
import { siftMarks } from './find/sift.ts';
import { smoothMask } from './find/smooth.ts';
import { findOutlines, traceSolids } from './find/solids.ts';
import { findStrokes } from './find/strokes.ts';
import { findZones, FORCED_PICTURE, pictureRectangles } from './find/zones.ts';
import { PRICES } from './prices.ts';
import type { ForcedRegion, Separation } from './separation.ts';

export { recolourInk, retag, UNTAGGED } from './separation.ts';
export type { ForcedRegion, Instance, Rectangle, Separation } from './separation.ts';

export interface SeparationOptions {
  /** The default is `standard`. */
  readonly quality?: Quality;
  /** In pixels. They take effect to the nearest 1/50 inch. */
  readonly regions?: readonly ForcedRegion[];
}

/** Finds what belongs in a page's mask, and gives each shape an ink. */
export function separatePage(raster: ToneRaster, options: SeparationOptions = {}): Separation {
  const { quality = 'standard', regions = [] } = options;
  const { width, height } = raster;
  const prices = PRICES[quality];
  const ground = findGround(toRgb(raster));
  const strokes = findStrokes(ground);
  smoothMask(strokes, ground, prices.maskBit);
  const pieces = findPieces(ground, strokes);
  const areas = findAreas(ground);
  const outlines = findOutlines(areas, ground);
  const zones = findZones(ground, areas, outlines, pieces, regions);
  const marks = siftMarks(pieces, ground, zones);
  const marked = strokes.mask.fill(0);
  for (const { pixels } of marks) fillAt(marked, pixels, 1);
  closeGaps(marks, ground, areas, marked);
  const solids = traceSolids(outlines, areas, ground, marked, zones);
  const { inks, tags } = findInks(solids, marks, ground, prices.ink);
  const isAllowed =
    regions.length > 0 ? (pixel: number) => zones[cellOfPixel(ground.grid, pixel)] !== FORCED_PICTURE : undefined;
  const instances = [
    ...joinInstances(solids, tags, inks, 'solid', ground, isAllowed),
    ...joinInstances(marks, tags.slice(solids.length), inks, 'mark', ground, isAllowed),
  ];
  return { width, height, inks, instances, pictures: pictureRectangles(zones, ground.grid) };
}
