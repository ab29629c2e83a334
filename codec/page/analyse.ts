import type { RgbRaster, Size } from '../raster/raster.ts';
import { countFrom, indicesFrom } from '../simd/planes.ts';
import { findSmoothPatches, mapFills, type Fill } from './fills.ts';
import { resolveGrounds } from './grounds.ts';
import { boxOf, type Grid } from './grid.ts';
import { findMarks } from './marks.ts';
import { findPaper, type Paper } from './paper.ts';
import { findPictures } from './pictures.ts';
import { MARK, PICTURE } from './roles.ts';
import { measureSheet, type Sheet } from './sheet.ts';
import { gradeStrokes } from './strokes.ts';

/** A page taken apart into paper, fills, marks and pictures. */
export interface PageAnalysis {
  readonly sheet: Sheet;
  /** False for a photograph or a dark page. The sheet's paper is then white. */
  readonly hasPaper: boolean;
  readonly fills: readonly Fill[];
  /** For each pixel, one of the values of roles.ts. */
  readonly roles: Uint8Array;
  /** For each pixel, 1 + the index of the fill that it lies on; 0 for paper. */
  readonly grounds: Uint16Array;
}

/** In pixels: what a person says that a part of the page is. The last over a place decides. */
export interface MarkedRegion extends Size {
  readonly left: number;
  readonly top: number;
  readonly as: 'text' | 'picture';
}

const NO_PAPER: Paper = { tint: [255, 255, 255], noise: 1 };

function markRegions(pictures: Uint8Array, blocks: Grid, regions: readonly MarkedRegion[]): void {
  for (const { left, top, width, height, as } of regions) {
    const [first, last] = [left, left + width].map((x) => Math.min(blocks.width, Math.round(x / blocks.cell.x)));
    const end = Math.min(blocks.height, Math.round((top + height) / blocks.cell.y));
    for (let row = Math.round(top / blocks.cell.y); row < end; row++)
      pictures.fill(Number(as === 'picture'), row * blocks.width + first, row * blocks.width + last);
  }
}

function separate(sheet: Sheet, hasPaper: boolean, regions: readonly MarkedRegion[]): PageAnalysis {
  const { blocks, width } = sheet;
  const everyFill = mapFills(sheet, findSmoothPatches(sheet));
  const { mask, others } = findPictures(sheet, everyFill);
  markRegions(mask, blocks, regions);
  const map =
    others.length === everyFill.fills.length
      ? everyFill
      : mapFills(
          sheet,
          others.map((fill) => fill.blocks),
        );
  const roles = new Uint8Array(sheet.tone.length);
  const grades = gradeStrokes(sheet, map.owner, mask);
  const grounds = resolveGrounds(sheet, map, grades, roles);
  findMarks(sheet, grades, roles);
  for (const block of indicesFrom(mask)) {
    const { left, top, right, bottom } = boxOf(blocks, block);
    for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) roles[y * width + x] = PICTURE;
  }
  return { sheet, hasPaper, fills: map.fills, roles, grounds };
}

/** A sky or a wall passes for paper, but nothing is written on it and it does not frame the picture. */
function isPhotograph({ sheet, hasPaper, roles, grounds }: PageAnalysis): boolean {
  const pictures = (countFrom(roles, PICTURE) - countFrom(roles, PICTURE + 1)) / roles.length;
  if (!hasPaper) return pictures > 0.6;
  if (pictures < 0.25) return false;
  const { width, height } = sheet;
  const isPaper = (x: number, y: number): number =>
    Number(roles[y * width + x] !== PICTURE && grounds[y * width + x] === 0);
  let frame = 0;
  for (let x = 0; x < width; x++) frame += isPaper(x, 0) + isPaper(x, height - 1);
  for (let y = 0; y < height; y++) frame += isPaper(0, y) + isPaper(width - 1, y);
  const framed = frame / (2 * (width + height));
  const writing = indicesFrom(roles, MARK).filter((i) => roles[i] === MARK && grounds[i] === 0).length;
  // Clouds and branches pass for a little writing. Allow for them where the paper is the smaller part.
  const leastWriting = pictures > 0.6 ? 0.028 : 0.008;
  return framed < 0.7 && writing / roles.length < leastWriting * (1 - pictures);
}

export function analysePage(raster: RgbRaster, regions: readonly MarkedRegion[] = []): PageAnalysis {
  const paper = findPaper(raster);
  const page = separate(measureSheet(raster, paper ?? NO_PAPER), paper !== undefined, regions);
  if (regions.some(({ as }) => as === 'text') || !isPhotograph(page)) return page;
  const sheet = paper ? measureSheet(raster, NO_PAPER) : page.sheet;
  return { sheet, hasPaper: false, fills: [], roles: page.roles.fill(PICTURE), grounds: page.grounds.fill(0) };
}
