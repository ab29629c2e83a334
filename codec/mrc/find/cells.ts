import { reachOf } from '../../page/grid.ts';
import { indicesFrom } from '../../simd/planes.ts';
import type { Ground } from './ground.ts';

/** A few pixels of one colour, or once merged, many. Colours are sums of luma and two differences from it. */
export interface Cell {
  root: Cell | undefined;
  count: number;
  luma: number;
  red: number;
  blue: number;
  /** Where its own pixels lie in `Cells.pixels`. */
  readonly start: number;
  readonly end: number;
}

export interface Cells {
  readonly cells: readonly Cell[];
  /** Those of the mask, cell by cell. */
  readonly pixels: Int32Array;
  /** The indices of the cells that touch, two by two. */
  readonly pairs: readonly number[];
  /** For each pixel of the page: its cell's index, complemented, or 0 off the mask. */
  readonly slots: Int32Array;
}

const TILE = 8;
/** Differences in strength count for less than those in hue: a thin stroke is paler, but it is the same ink. */
const LUMA_WEIGHT = 0.25;
const SAME_CELL = 24 ** 2;

const apart = (luma: number, red: number, blue: number): number =>
  LUMA_WEIGHT * luma * luma + (red * red + blue * blue);

/** Squared. */
export const cellsApart = (one: Cell, other: Cell): number =>
  apart(
    one.luma / one.count - other.luma / other.count,
    one.red / one.count - other.red / other.count,
    one.blue / one.count - other.blue / other.count,
  );

/** The colour of each pixel of the mask. One on an edge is mixed with the ground, so it takes that of the next inwards. */
function coreColours({ width, page, depth }: Ground, mask: Uint8Array, ink: Int32Array): Int32Array {
  const [red, green, blue] = page;
  const colours = new Int32Array(mask.length);
  for (let at = 0; at < ink.length; at++) {
    const i = ink[at];
    const x = i % width;
    const left = x > 0 ? i - 1 : i;
    const right = x < width - 1 ? i + 1 : i;
    const above = i >= width ? i - width : i;
    const below = i + width < mask.length ? i + width : i;
    let core = i;
    if (mask[left] === 0 && depth[right] > depth[core]) core = right;
    if (mask[right] === 0 && depth[left] > depth[core]) core = left;
    if (mask[above] === 0 && depth[below] > depth[core]) core = below;
    if (mask[below] === 0 && depth[above] > depth[core]) core = above;
    const luma = (77 * red[core] + 150 * green[core] + 29 * blue[core]) >> 8;
    colours[i] = (luma << 20) | ((red[core] - luma + 512) << 10) | (blue[core] - luma + 512);
  }
  return colours;
}

/** Cuts the mask into cells of like colour, none larger than a tile. */
export function cutCells(ground: Ground, mask: Uint8Array): Cells {
  const { width, height, dpi } = ground;
  const tile = reachOf(dpi, TILE);
  const ink = indicesFrom(mask);
  // A pixel's colour until it has a cell.
  const slots = coreColours(ground, mask, ink);
  const pixels = new Int32Array(ink.length);
  const cells: Cell[] = [];
  const pairs: number[] = [];
  /** For each cell, the label of the last that was found to touch it. */
  const touchedBy = new Int32Array(ink.length);

  const grow = (first: number, start: number): Cell => {
    const seed = slots[first];
    const label = ~cells.length;
    const left = (first % width) - ((first % width) % tile.x);
    const bottom = (Math.floor(first / width / tile.y) + 1) * tile.y;
    let luma = seed >> 20;
    let red = (seed >> 10) & 1023;
    let blue = seed & 1023;
    let end = start + 1;
    pixels[start] = first;
    slots[first] = label;
    for (let next = start; next < end; next++) {
      const row = (pixels[next] / width) | 0;
      const column = pixels[next] - row * width;
      const lastColumn = Math.min(width - 1, column + 1);
      for (let y = Math.max(0, row - 1); y <= row + 1 && y < height; y++) {
        for (let x = Math.max(0, column - 1); x <= lastColumn; x++) {
          const slot = slots[y * width + x];
          if (slot === 0 || slot === label) continue;
          if (slot < 0) {
            if (touchedBy[~slot] !== label) pairs.push(~label, ~slot);
            touchedBy[~slot] = label;
            continue;
          }
          if (x < left || x >= left + tile.x || y >= bottom) continue;
          const redder = ((slot >> 10) & 1023) - ((seed >> 10) & 1023);
          if (apart((slot >> 20) - (seed >> 20), redder, (slot & 1023) - (seed & 1023)) >= SAME_CELL) continue;
          luma += slot >> 20;
          red += (slot >> 10) & 1023;
          blue += slot & 1023;
          slots[(pixels[end++] = y * width + x)] = label;
        }
      }
    }
    return { root: undefined, count: end - start, luma, red, blue, start, end };
  };
  for (let at = 0, taken = 0; at < ink.length; at++) {
    if (slots[ink[at]] < 0) continue;
    const cell = grow(ink[at], taken);
    cells.push(cell);
    taken = cell.end;
  }
  return { cells, pixels, pairs, slots };
}
