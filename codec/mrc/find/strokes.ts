import { dilate } from '../../page/filters.ts';
import { reachOf } from '../../page/grid.ts';
import type { Ground } from './ground.ts';
import type { Draft } from './smooth.ts';

/** The pixels that may be ink. */
export interface Strokes extends Draft {
  /** The greatest depth nearby: that of the stroke to which a pixel may belong. */
  readonly peak: Uint8Array;
}

/** A pixel is ink from this share of its stroke's depth. */
const EDGE_SHARE = 0.44;
/** A pixel is in doubt within this share of its stroke's depth from the threshold. */
const DOUBT = 0.22;
const RIDGE_GAIN = 0.6;
/** Less than this depth is never ink. */
export const faintestOn = (grain: number): number => 16 + 0.9 * grain;

export function findStrokes(ground: Ground): Strokes {
  const { width, height, dpi, depth, grain, grid } = ground;
  const peak = dilate(depth, ground, reachOf(dpi, 2));
  const mask = new Uint8Array(depth.length);
  const doubtful: number[] = [];
  const margins: number[] = [];
  const step = reachOf(dpi, 0.8);
  const least = faintestOn(0);

  for (let y = 0; y < height; y++) {
    const up = y >= step.y ? step.y * width : 0;
    const down = y + step.y < height ? step.y * width : 0;
    const row = Math.floor(y / grid.cell.y) * grid.width;
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const top = peak[i];
      const own = depth[i];
      if (top < least || own * 6 < top) continue;
      const faintest = faintestOn(grain[row + ((x / grid.cell.x) | 0)]);
      if (top < faintest) continue;
      const left = own - depth[x >= step.x ? i - step.x : i];
      const right = own - depth[x + step.x < width ? i + step.x : i];
      const above = own - depth[i - up];
      const below = own - depth[i + down];
      // A ridge is a hairline beside a heavy stem, and a valley the gap between two strokes that nearly touch.
      // On the slope of an edge they are only its roughness.
      const slopeX = Math.abs(left - right) >> 1;
      const slopeY = Math.abs(above - below) >> 1;
      const ridge = Math.max(Math.min(left, right) - slopeY, Math.min(above, below) - slopeX, 0);
      const valley =
        own > 0.65 * top ? 0 : Math.min(Math.max(left, right) + slopeY, Math.max(above, below) + slopeX, 0);
      const margin = own + RIDGE_GAIN * (ridge + valley) - Math.max(EDGE_SHARE * top, 0.7 * faintest);
      if (margin >= 0) mask[i] = 1;
      if (Math.abs(margin) < DOUBT * top + 6) {
        doubtful.push(i);
        margins.push(Math.round(margin));
      }
    }
  }
  return { mask, peak, doubtful, margins };
}
