import { close } from '../page/filters.ts';
import type { Size, ToneRaster } from '../raster/raster.ts';
import { blotsOf, lengthOf, type Blot } from './blots.ts';
import { isEdgeShadow } from './edge-shadows.ts';
import { insetIn, levelAt, MM_AN_INCH, reachOfMm, tonesOf, type Corners, type Point } from './measures.ts';

/** The strokes on a page, whatever the light. Its pixels are square. */
export interface Ink extends Size {
  readonly pixelsAMm: number;
  /** How much darker than its ground each pixel is, in 255ths of that ground; 0 where that is only grain. */
  readonly depth: Uint8Array;
  /** Those larger than a speck. */
  readonly blots: readonly Blot[];
}

const STROKE_REACH_MM = 1;
const LEAST_DEPTH = 20;
/** The sheet's own edge, and its shadow, are not ink. */
const EDGE_MM = 1;
const SMALLEST_MM = 0.8;
/** In a dark area, noise would count as deep. */
const DARKEST_GROUND = 90;

/** Only what is on the `sheet` counts, and nothing at or under the `hidden` places. */
export function findInk(raster: ToneRaster, sheet?: Corners, hidden: readonly Corners[] = []): Ink {
  const { width, height, dpi } = raster;
  const pixelsAMm = dpi.x / MM_AN_INCH;
  const tones = tonesOf(raster);
  const depth = close(tones, raster, reachOfMm(dpi, STROKE_REACH_MM));
  const scale = Int32Array.from({ length: 256 }, (_, ground) => (255 << 8) / Math.max(DARKEST_GROUND, ground));
  for (let i = 0; i < depth.length; i++) depth[i] = ((depth[i] - tones[i]) * scale[depth[i]]) >> 8;
  const least = LEAST_DEPTH + 2 * Math.min(25, levelAt(depth, 0.5));
  const [onSheet, inHidden] = [sheet && insetIn(sheet), hidden.map(insetIn)];
  const edge = EDGE_MM * pixelsAMm;
  const counts = (x: number, y: number): boolean =>
    (!onSheet || onSheet(x, y) > edge) && (inHidden.length === 0 || inHidden.every((inset) => inset(x, y) < -edge));
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) depth[at] = depth[at] > least && counts(x, y) ? depth[at] - least : 0;
  }
  const blots = blotsOf(depth, raster).filter(
    (blot) => lengthOf(blot) >= SMALLEST_MM * pixelsAMm && !isEdgeShadow(blot, raster, dpi),
  );
  return { width, height, pixelsAMm, depth, blots };
}

/** The first and last inked pixel of each row: however the page is turned, all its ink lies among these. */
export function outlineOf({ width, height, blots }: Ink): Point[] {
  const [first, last] = [new Int32Array(height).fill(width), new Int32Array(height).fill(-1)];
  for (const { pixels } of blots) {
    for (const pixel of pixels) {
      const y = (pixel / width) | 0;
      first[y] = Math.min(first[y], pixel - y * width);
      last[y] = Math.max(last[y], pixel - y * width);
    }
  }
  return [...first].flatMap((x, y): Point[] =>
    last[y] < 0
      ? []
      : [
          [x, y + 0.5],
          [last[y] + 1, y + 0.5],
        ],
  );
}
