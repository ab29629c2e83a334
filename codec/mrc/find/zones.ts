import { blur, close, dilate, open } from '../../page/filters.ts';
import { cellOfPixel, maskOf, regionsOf, type Grid } from '../../page/grid.ts';
import type { ForcedRegion, Rectangle } from '../separation.ts';
import { WIDE_AREA, type Areas } from './areas.ts';
import { spanOf, square } from './blocks.ts';
import type { Ground } from './ground.ts';
import type { Piece } from './pieces.ts';

/** What a block of the page is taken for. */
export const PLAIN = 0;
export const PHOTOGRAPH = 1;
export const HALFTONE = 2;
export const FORCED_PICTURE = 3;
export const FORCED_TEXT = 4;

export const isPicture = (zone: number): boolean => zone !== PLAIN && zone !== FORCED_TEXT;

/** In blocks: about a quarter of an inch square. */
const LEAST_PICTURE = 170;
/** More grain than any paper has. */
const TEXTURE = 22;
/** An area with this spread and nothing written on it is a sky or a cheek. */
const SHADED = 10;

/** An area that looks flat and sharp: see `Outline`. */
interface Candidate {
  readonly index: number;
  readonly isSure: boolean;
}

/** Gravel and grass are soft, weak marks everywhere. Even faded print leaves room between its lines. */
function findMurk(grid: Grid, pieces: readonly Piece[]): Uint8Array {
  const touched = new Uint8Array(grid.count);
  for (const { pixels, contrast, sharpness } of pieces) {
    if (contrast > 28 && contrast < 100 && sharpness < 0.62)
      for (const i of pixels) touched[cellOfPixel(grid, i)] = 255;
  }
  return dilate(
    blur(touched, grid, square(8)).map((density) => Number(density > 255 * 0.66)),
    grid,
    square(8),
  );
}

/** Under print the ground is level, or steps at the edge of a solid. In a photograph it keeps changing. */
function findPhotographs(
  { grid, grain }: Ground,
  { owner, areas }: Areas,
  solids: readonly Candidate[],
  pieces: readonly Piece[],
): Uint8Array {
  // Foliage and rock are level too, once their detail is lifted off, but that detail is cluttered as print is not.
  const [clean, cluttered] = [0, 1].map(() => new Float64Array(areas.length));
  for (const { pixels, contrast, clutter } of pieces) {
    const area = owner[cellOfPixel(grid, pixels[pixels.length >> 1])];
    if (area >= 0 && contrast > 35) (clutter < 0.15 ? clean : cluttered)[area] += Math.min(pixels.length, 200);
  }
  const isCalm = areas.map(
    ({ blocks, spread }, index) =>
      (index === 0 || (blocks.length > WIDE_AREA && (spread < SHADED || clean[index] > 0))) &&
      cluttered[index] <= clean[index] + 0.05 * blocks.length,
  );
  const isPlain = areas.map((_, index) => index === 0 && isCalm[0]);
  for (const { index, isSure } of solids) if (isSure) isCalm[index] = isPlain[index] = true;
  const calm = maskOf(grid.count, (block) => owner[block] >= 0 && isCalm[owner[block]] && grain[block] < TEXTURE);
  const murky = findMurk(grid, pieces);
  const restless = dilate(calm, grid, square(1)).map((near, block) => (near === 1 && murky[block] === 0 ? 0 : 255));
  const density = blur(restless, grid, square(5));
  const zone = new Uint8Array(grid.count);
  for (const region of regionsOf(
    grid,
    maskOf(grid.count, (block) => density[block] > 255 * 0.5),
  )) {
    if (region.length < LEAST_PICTURE || !region.some((block) => density[block] > 255 * 0.9)) continue;
    for (const block of region) zone[block] = 1;
  }
  const grown = dilate(close(zone, grid, square(10)), grid, square(3));
  return grown.map((set, block) => (calm[block] > murky[block] && isPlain[owner[block]] ? 0 : set));
}

/** A screen's dots lie far thicker than any print's full stops. */
function findHalftones({ grid }: Ground, pieces: readonly Piece[]): Uint8Array {
  const dots = new Uint8Array(grid.count);
  const largestDot = 1.5 * grid.cell.x * grid.cell.y;
  for (const { pixels } of pieces) if (pixels.length <= largestDot) dots[cellOfPixel(grid, pixels[0])] = 255;
  const dense = blur(dots, grid, square(4)).map((density) => Number(density > 255 * 0.27));
  return dilate(close(open(dense, grid, square(2)), grid, square(6)), grid, square(2));
}

function force(zones: Uint8Array, { width, height, cell }: Grid, region: ForcedRegion): void {
  const clamp = (value: number, most: number): number => Math.max(0, Math.min(most, Math.round(value)));
  const [left, right] = [region.left, region.left + region.width].map((x) => clamp(x / cell.x, width));
  const [top, bottom] = [region.top, region.top + region.height].map((y) => clamp(y / cell.y, height));
  const zone = region.as === 'text' ? FORCED_TEXT : FORCED_PICTURE;
  for (let row = top; row < bottom; row++) zones.fill(zone, row * width + left, row * width + right);
}

/** For each block, what it is taken for.  */
export function findZones(
  ground: Ground,
  areas: Areas,
  solids: readonly Candidate[],
  pieces: readonly Piece[],
  forced: readonly ForcedRegion[],
): Uint8Array {
  const halftones = findHalftones(ground, pieces);
  const zones = findPhotographs(ground, areas, solids, pieces).map((set, block) =>
    set === 1 ? PHOTOGRAPH : halftones[block] * HALFTONE,
  );
  for (const region of forced) force(zones, ground.grid, region);
  return zones;
}

export function pictureRectangles(zones: Uint8Array, grid: Grid): Rectangle[] {
  const { page, cell } = grid;
  return regionsOf(
    grid,
    zones.map((zone) => Number(isPicture(zone))),
  )
    .filter((blocks) => blocks.length >= LEAST_PICTURE || zones[blocks[0]] === FORCED_PICTURE)
    .map((blocks) => {
      const [column, row, right, bottom] = spanOf(blocks, grid.width);
      const [left, top] = [column * cell.x, row * cell.y];
      const width = Math.min(page.width, right * cell.x) - left;
      return { left, top, width, height: Math.min(page.height, bottom * cell.y) - top };
    });
}
