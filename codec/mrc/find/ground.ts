import { blur, close, dilate, erode, open } from '../../page/filters.ts';
import { boxOf, cellsOf, flood, gridOver, maskOf, reachOf, regionsOf, type Grid } from '../../page/grid.ts';
import { summarise } from '../../page/summary.ts';
import type { Resolution, RgbRaster, Size } from '../../raster/raster.ts';
import { toGrey } from '../../raster/to-srgb.ts';
import { splitChannels, subtractFromRows, weighDifferences, type Weights } from '../../simd/planes.ts';
import { fillAt, quantile, spanOf, square, type Planes } from './blocks.ts';

/** A page with its strokes lifted off. */
export interface Ground extends Size {
  readonly dpi: Resolution;
  /** The page at 50 dpi. */
  readonly grid: Grid;
  readonly page: Planes;
  /** What the strokes were drawn on. The edges of wide areas are as sharp as on the page. */
  readonly under: Planes;
  /** For each block: 1 where the strokes are lighter than their ground. */
  readonly reversed: Uint8Array;
  /** For each block: the depth that grain alone gives. `under` is off by as much. */
  readonly grain: Uint8Array;
  /** For each pixel: how far it stands out from its ground, beyond the grain. */
  readonly depth: Uint8Array;
}

const BLOCK = 4;
/** Anything up to twice this wide is a stroke. */
const STROKE_REACH = 9;
/** In blocks. A dark area is a ground only if it is larger and longer than a heavy letter. */
const LEAST_GROUND = 100;
const LEAST_GROUND_LENGTH = 28;
const FARTHEST_FROM_GROUND = 10;
/** On a ground darker than this, strokes are light unless shown to be dark. */
const DARK = 80;
/** Mostly by luma, which scanners keep sharpest; partly by the channel that differs most, so that yellow counts. */
const DEPTH: Weights = [58, 112, 22, 64];

/** Strokes are light where the page departs further upwards than downwards from the nearest level area. */
function findReversed(luma: Uint8Array, grid: Grid, dpi: Resolution): Uint8Array {
  const { mean, least, most } = summarise(luma, grid);
  // A printed tint is level once its screen is blurred.
  const blurred = summarise(blur(luma, grid.page, reachOf(dpi, 1)), grid);
  const level = maskOf(grid.count, (block) => blurred.most[block] - blurred.least[block] < 30);
  const paper = quantile(mean, 0.6);
  const distance = new Uint8Array(grid.count);
  const reference = mean.slice();
  const seeds = regionsOf(grid, level, (to, from) => Math.abs(mean[to] - mean[from]) < 12).filter((region) => {
    if (region.length < LEAST_GROUND) return region.length >= 4 && Math.abs(mean[region[0]] - paper) < 24;
    const [left, top, right, bottom] = spanOf(region, grid.width);
    return Math.max(right - left, bottom - top) >= LEAST_GROUND_LENGTH;
  });
  for (const region of seeds) fillAt(distance, region, 1);
  // Only the rim of a level area has anywhere to spread to.
  const inner = erode(distance, grid, square(1));
  const reached = cellsOf(maskOf(grid.count, (block) => distance[block] > inner[block]));
  flood(grid, reached, (to, from) => {
    if (distance[to] > 0 || distance[from] > FARTHEST_FROM_GROUND) return false;
    distance[to] = distance[from] + 1;
    reference[to] = reference[from];
    return true;
  });
  const lightest = dilate(most, grid, square(1));
  const darkest = erode(least, grid, square(1));
  const reversed = maskOf(
    grid.count,
    (block) =>
      distance[block] > 0 &&
      lightest[block] - reference[block] > reference[block] - darkest[block] + (reference[block] < DARK ? -40 : 36),
  );
  // Where letters come close to the edge of their band, the paper beyond is the nearest level area.
  return close(reversed, grid, { x: 4, y: 0 });
}

/** Runs of rows of blocks that hold reversed ones, with gaps of up to `gap` rows: each as its blocks. */
function bandsOf(reversed: Uint8Array, { width }: Grid, gap: number): number[][] {
  const bands: number[][] = [];
  let last = -Infinity;
  for (const block of cellsOf(reversed)) {
    if (block - last > gap * width) bands.push([]);
    bands[bands.length - 1].push((last = block));
  }
  return bands;
}

function liftStrokes(
  plane: Uint8Array,
  { width, height, dpi }: RgbRaster,
  grid: Grid,
  reversed: Uint8Array,
): Uint8Array {
  const reach = reachOf(dpi, STROKE_REACH);
  const under = close(plane, { width, height }, reach);
  // Opening reaches twice as far as its window, and is needed only near reversed print.
  const margin = 2 * reach.y;
  for (const band of bandsOf(reversed, grid, (4 * margin) / grid.cell.y)) {
    const first = Math.max(0, boxOf(grid, band[0]).top - margin);
    const end = Math.min(height, boxOf(grid, band[band.length - 1]).bottom + margin);
    const opened = open(plane.subarray(first * width, end * width), { width, height: end - first }, reach);
    band.forEach((block) => {
      const { left, top, right, bottom } = boxOf(grid, block);
      for (let y = top; y < bottom; y++)
        for (let i = y * width + left; i < y * width + right; i++) under[i] = opened[i - first * width];
    });
  }
  return under;
}

function subtractGrain(depth: Uint8Array, grain: Uint8Array, { page, cell, width, height }: Grid): void {
  const line = new Uint8Array(page.width);
  for (let row = 0; row < height; row++) {
    for (let x = 0; x < line.length; x++) line[x] = grain[row * width + ((x / cell.x) | 0)];
    subtractFromRows(depth.subarray(row * cell.y * page.width, (row + 1) * cell.y * page.width), line);
  }
}

export function findGround(raster: RgbRaster): Ground {
  const { width, height, dpi } = raster;
  const grid = gridOver(raster, reachOf(dpi, BLOCK));
  const page = splitChannels(raster.data);
  const reversed = findReversed(toGrey(raster).data, grid, dpi);
  const under = page.map((plane) => liftStrokes(plane, raster, grid, reversed));
  const depth = weighDifferences(page, under, DEPTH);
  const { mean } = summarise(depth, grid);
  const grain = blur(open(mean, grid, square(4)), grid, square(2));
  // A band of reversed print is often narrower than that window.
  const narrow = open(mean, grid, { x: 6, y: 1 });
  for (let block = 0; block < grid.count; block++)
    if (reversed[block] === 1) grain[block] = Math.min(narrow[block], 40);
  subtractGrain(depth, grain, grid);
  return { width, height, dpi, grid, page, under, reversed, grain, depth };
}
