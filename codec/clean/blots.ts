import type { Box } from '../page/grid.ts';
import type { Size } from '../raster/raster.ts';

/** Pixels that touch, if only at a corner. */
export interface Blot extends Box {
  readonly pixels: Int32Array;
}

export const lengthOf = ({ left, top, right, bottom }: Box): number => Math.max(right - left, bottom - top);

/** The blots of a mask, in the order of their first pixels. It gives up, with nothing, beyond `most`. */
export function blotsOf(mask: Uint8Array, { width, height }: Size, most = Infinity): Blot[] {
  const open = new Uint8Array(mask);
  let count = 0;
  for (let i = 0; i < open.length; i++) if (open[i] !== 0) count++;
  const queue = new Int32Array(count);
  const blots: Blot[] = [];
  for (let start = 0, end = 0; end < count; start++) {
    if (open[start] === 0) continue;
    if (blots.length >= most) return [];
    const first = end;
    let [left, right, bottom] = [width, 0, 0];
    open[start] = 0;
    queue[end++] = start;
    for (let next = first; next < end; next++) {
      const y = (queue[next] / width) | 0;
      const x = queue[next] - y * width;
      if (x < left) left = x;
      if (x >= right) right = x + 1;
      if (y >= bottom) bottom = y + 1;
      const from = x > 0 ? x - 1 : 0;
      const to = x < width - 1 ? x + 1 : x;
      for (let row = y > 0 ? y - 1 : 0; row <= y + 1 && row < height; row++) {
        for (let at = row * width + from, last = row * width + to; at <= last; at++) {
          if (open[at] === 0) continue;
          open[at] = 0;
          queue[end++] = at;
        }
      }
    }
    blots.push({ left, top: (start / width) | 0, right, bottom, pixels: queue.subarray(first, end) });
  }
  return blots;
}
