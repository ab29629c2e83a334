import { boxOf } from './grid.ts';
import type { Sheet } from './sheet.ts';

/** How sure it is that a pixel is ink, before its neighbours are consulted. */
export const NONE = 0;
export const FAINT = 1;
export const LIKELY = 2;
export const SURE = 3;

/** A pixel belongs to a stroke from this share of the stroke's depth. Under a half keeps thin strokes whole. */
export const EDGE_SHARE = 0.43;
const SOLID_SHARE = 0.6;
/** Outside fills, a backdrop darker than this is ink itself, in a blot or a heavy stroke. */
const DARKEST_BACKDROP = 205;
/** The share of its depth that a sharp stroke loses over two pixels. Show-through, blurred by the paper, loses less. */
const SHARP_SLOPE = 0.53;

/** Depths below the backdrop. */
interface Levels {
  readonly faint: number;
  /** Ink if its edge is sharp. */
  readonly likely: number;
  /** Ink however blurred. */
  readonly sure: number;
}

/** Show-through is a fraction of the depth of the page's ink, so on a page of pale writing less depth is needed. */
function levelsFor({ tone, backdrop, noise }: Sheet): Levels {
  const histogram = new Uint32Array(256);
  for (let i = 0; i < tone.length; i += 5) histogram[backdrop[i] - tone[i]]++;
  let ink = 255;
  for (let seen = histogram[ink]; ink > 0 && seen < tone.length / 5 / 2000; seen += histogram[ink]) ink--;
  const likely = 16 + 5.5 * Math.min(noise, 3) + 3 * Math.max(0, noise - 3);
  return { faint: 11 + 2.5 * noise, likely, sure: Math.max(likely + 10, Math.min(72, ink * 0.5)) };
}

function gradeRun(sheet: Sheet, levels: Levels, grades: Uint8Array, start: number, end: number, darkest: number): void {
  const { width, tone, backdrop, core, dpi } = sheet;
  const { faint, likely, sure } = levels;
  const across = dpi.x > 350 ? 2 : 1;
  const down = dpi.y > 350 ? 2 * width : width;
  const last = tone.length - 1;
  for (let i = start; i < end; i++) {
    const own = tone[i];
    const ground = Math.max(backdrop[i], darkest);
    const depth = ground - own;
    if (depth < faint) continue;
    const left = tone[Math.max(0, i - across)] - own;
    const right = tone[Math.min(last, i + across)] - own;
    const above = tone[i < down ? i : i - down] - own;
    const below = tone[i + down > last ? i : i + down] - own;
    // A ridge is a hairline beside a heavy stem, and a valley the gap between two strokes that nearly touch.
    // On the slope of an edge they are only its roughness.
    const slopeX = Math.abs(left - right) >> 1;
    const slopeY = Math.abs(above - below) >> 1;
    const ridge = Math.max(Math.min(left, right) - slopeY, Math.min(above, below) - slopeX, 0);
    const valley = Math.min(Math.max(left, right) + slopeY, Math.max(above, below) + slopeX, 0);
    const peak = ground - core[i];
    // Deep in a stroke or a dark area, a valley is only the screen that it was printed with.
    const isSolid = depth > SOLID_SHARE * peak || backdrop[i] < darkest;
    if (depth + ridge + (isSolid ? 0 : valley) < EDGE_SHARE * peak) continue;
    const isSharp = Math.max(2 * slopeX, 2 * slopeY, ridge) >= Math.max(peak * SHARP_SLOPE, likely - 2);
    grades[i] = peak < likely ? FAINT : peak >= sure || isSharp ? SURE : LIKELY;
  }
}

/** Grades each pixel as part of a stroke darker than its backdrop. The blocks of `pictures` are left out. */
export function gradeStrokes(sheet: Sheet, fillOwner: Uint16Array, pictures: Uint8Array): Uint8Array {
  const { width, blocks } = sheet;
  const levels = levelsFor(sheet);
  const grades = new Uint8Array(sheet.tone.length);
  for (let block = 0; block < blocks.count; block++) {
    if (pictures[block] === 1 || 255 - blocks.darkest[block] < levels.faint) continue;
    const { left, top, right, bottom } = boxOf(blocks, block);
    const darkest = fillOwner[block] === 0 ? DARKEST_BACKDROP : 0;
    for (let y = top; y < bottom; y++) gradeRun(sheet, levels, grades, y * width + left, y * width + right, darkest);
  }
  return grades;
}
