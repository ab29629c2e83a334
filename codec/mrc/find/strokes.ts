import { dilate } from '../../page/filters.ts';
import { reachOf } from '../../page/grid.ts';
import { indicesFrom } from '../../simd/planes.ts';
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
/** A pixel this many times shallower than its stroke is only the fringe. */
const FRINGE_RATIO = 6;
/** Less than this depth is never ink. */
export const faintestOn = (grain: number): number => 16 + 0.9 * grain;

export function findStrokes(ground: Ground): Strokes {
  const { width, height, dpi, depth, grain, grid } = ground;
  const peak = dilate(depth, ground, reachOf(dpi, 2));
  const mask = new Uint8Array(depth.length);
  const step = reachOf(dpi, 0.8);
  const candidates = indicesFrom(depth, Math.ceil(faintestOn(0) / FRINGE_RATIO));
  // No more can be in doubt than have been looked at, so they are listed in place.
  const doubtful = candidates;
  const margins = new Int8Array(candidates.length);
  const columns = Int32Array.from({ length: width }, (_, x) => x / grid.cell.x);
  let [next, doubts] = [0, 0];

  const judgeRow = (y: number): void => {
    const up = y >= step.y ? step.y * width : 0;
    const down = y + step.y < height ? step.y * width : 0;
    const row = Math.floor(y / grid.cell.y) * grid.width;
    let at = next;
    for (; at < candidates.length && candidates[at] < (y + 1) * width; at++) {
      const i = candidates[at];
      const x = i - y * width;
      const top = peak[i];
      const own = depth[i];
      const faintest = faintestOn(grain[row + columns[x]]);
      if (top < faintest || own * FRINGE_RATIO < top) continue;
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
        doubtful[doubts] = i;
        margins[doubts++] = Math.floor(margin + 0.5);
      }
    }
    next = at;
  };
  for (let y = 0; y < height; y++) judgeRow(y);
  return { mask, peak, doubtful: doubtful.subarray(0, doubts), margins };
}
