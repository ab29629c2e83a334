import { cellOfPixel } from '../../page/grid.ts';
import { WIDE_AREA, type Areas } from './areas.ts';
import { gapBetween, meanAt } from './blocks.ts';
import type { Ground } from './ground.ts';
import type { Piece } from './pieces.ts';

/** A pixel is the same ink if it is within this share of the mark's contrast from the mark's colour. */
const SAME_INK = 0.33;
const LEAST_CONTRAST = 70;

/**
 * Where strokes cross or swell they are too wide to lift off the ground, and come out with holes. Each mark grows by
 * up to two blocks over the pixels of its own colour, but not onto a wide ground.
 * `marked` is 1 on every mark, and grows too.
 */
export function closeGaps(
  marks: readonly Piece[],
  { width, page, under, grid, reversed }: Ground,
  { areas, owner }: Areas,
  marked: Uint8Array,
): void {
  const [red, green, blue] = page;
  const sides = [-1, 1, -width, width];
  for (const { pixels, colour, contrast, clutter } of marks) {
    if (contrast < LEAST_CONTRAST || clutter === 0 || reversed[cellOfPixel(grid, pixels[0])] === 1) continue;
    const [r, g, b] = under.map((plane) => meanAt(plane, pixels));
    const limit = SAME_INK * gapBetween(colour, [r, g, b]);
    for (let round = 0, next = 0; round < 2 * grid.cell.x; round++) {
      for (const end = pixels.length; next < end; next++) {
        const x = pixels[next] % width;
        for (let side = 0; side < 4; side++) {
          const i = pixels[next] + sides[side];
          if (i < 0 || i >= marked.length || marked[i] === 1) continue;
          if ((side === 0 && x === 0) || (side === 1 && x === width - 1)) continue;
          if (Math.abs(green[i] - colour[1]) > limit) continue;
          if (Math.abs(red[i] - colour[0]) > limit || Math.abs(blue[i] - colour[2]) > limit) continue;
          const area = owner[cellOfPixel(grid, i)];
          if (area === 0 || (area > 0 && areas[area].blocks.length > WIDE_AREA)) continue;
          marked[i] = 1;
          pixels.push(i);
        }
      }
    }
  }
}
