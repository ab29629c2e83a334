import type { Resolution, Size } from '../raster/raster.ts';
import { indicesFrom } from '../simd/planes.ts';

/** A window's reach from its centre, or a cell's size, in pixels. */
export interface Reach {
  readonly x: number;
  readonly y: number;
}

/** Lengths in page analysis are given in pixels at this resolution. */
const REFERENCE_DPI = 200;

/** A resolution that no page has must not make windows useless or endless. */
const scaleOf = (dpi: number): number => Math.min(6, Math.max(0.4, dpi / REFERENCE_DPI || 1));

export function reachOf(dpi: Resolution, length: number): Reach {
  return { x: Math.max(1, Math.round(length * scaleOf(dpi.x))), y: Math.max(1, Math.round(length * scaleOf(dpi.y))) };
}

/** The page cut into cells, numbered row by row. Its width and height count cells. */
export interface Grid extends Size {
  readonly page: Size;
  readonly cell: Reach;
  readonly count: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export function gridOver(page: Size, cell: Reach): Grid {
  const width = Math.ceil(page.width / cell.x);
  const height = Math.ceil(page.height / cell.y);
  return { page: { width: page.width, height: page.height }, cell, width, height, count: width * height };
}

/** The pixels of a cell; `right` and `bottom` lie just past them. */
export function boxOf({ width, cell, page }: Grid, index: number): Box {
  const left = (index % width) * cell.x;
  const top = ((index / width) | 0) * cell.y;
  return { left, top, right: Math.min(page.width, left + cell.x), bottom: Math.min(page.height, top + cell.y) };
}

export function cellOfPixel({ width, cell, page }: Grid, pixel: number): number {
  const y = (pixel / page.width) | 0;
  return ((y / cell.y) | 0) * width + (((pixel - y * page.width) / cell.x) | 0);
}

/** The cell so many columns and rows away, stopping at the edge. */
export function stepFrom({ width, height }: Size, index: number, columns: number, rows: number): number {
  const row = (index / width) | 0;
  const column = Math.max(0, Math.min(width - 1, index - row * width + columns));
  return Math.max(0, Math.min(height - 1, row + rows)) * width + column;
}

/**
 * Spreads breadth first from `cells` to the four neighbours of each, and appends those that `claim` takes.
 * `claim` must take a cell only once.
 */
export function flood(
  { width, height }: Size,
  cells: number[],
  claim: (to: number, from: number) => boolean,
): number[] {
  const lastRow = width * (height - 1);
  for (let next = 0; next < cells.length; next++) {
    const from = cells[next];
    const column = from % width;
    if (column > 0 && claim(from - 1, from)) cells.push(from - 1);
    if (column < width - 1 && claim(from + 1, from)) cells.push(from + 1);
    if (from >= width && claim(from - width, from)) cells.push(from - width);
    if (from < lastRow && claim(from + width, from)) cells.push(from + width);
  }
  return cells;
}

/** The connected groups of the cells that are set in `members`. */
export function regionsOf(size: Size, members: Uint8Array, joined?: (to: number, from: number) => boolean): number[][] {
  const { width } = size;
  const open = members.slice();
  const starts = indicesFrom(members);
  const queue = new Int32Array(starts.length);
  const regions: number[][] = [];
  // As `flood`, but without a call for each neighbour: most are taken already.
  const spreadFrom = (start: number): number => {
    let end = 1;
    queue[0] = start;
    open[start] = 0;
    for (let next = 0; next < end; next++) {
      const from = queue[next];
      const column = from % width;
      for (let side = column > 0 ? 0 : 1; side < 4; side++) {
        const to = from + (side < 2 ? 2 * side - 1 : (2 * side - 5) * width);
        if (to < 0 || to >= open.length || open[to] === 0 || (side === 1 && column === width - 1)) continue;
        if (joined && !joined(to, from)) continue;
        open[to] = 0;
        queue[end++] = to;
      }
    }
    return end;
  };
  for (let i = 0; i < starts.length; i++) if (open[starts[i]] !== 0) regions.push(listOf(queue, spreadFrom(starts[i])));
  return regions;
}

/** The first `length` values. */
export function listOf(values: Int32Array, length = values.length): number[] {
  const list = new Array<number>(length);
  for (let i = 0; i < length; i++) list[i] = values[i];
  return list;
}

export function maskOf(count: number, holds: (index: number) => boolean): Uint8Array {
  const mask = new Uint8Array(count);
  for (let i = 0; i < count; i++) if (holds(i)) mask[i] = 1;
  return mask;
}

export const cellsOf = (mask: Uint8Array): number[] => listOf(indicesFrom(mask));

/** Columns and rows to the eight neighbours, the nearer four first. */
export const AROUND: readonly (readonly [columns: number, rows: number])[] = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];
