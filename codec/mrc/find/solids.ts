import type { Rgb } from '../../colour/lab.ts';
import { dilate } from '../../page/filters.ts';
import { AROUND, boxOf, reachOf, stepFrom, type Grid } from '../../page/grid.ts';
import { WIDE_AREA, type Area, type Areas } from './areas.ts';
import { gapBetween, meanAt } from './blocks.ts';
import type { Ground } from './ground.ts';
import { isPicture } from './zones.ts';

/** A flat area with sharp edges. It runs on under the marks that lie on it. */
export interface Solid {
  readonly pixels: number[];
  readonly colour: Rgb;
}

/** An area that looks flat and sharp, and how far it stands out from what is round it. */
export interface Outline {
  readonly index: number;
  readonly contrast: number;
  /** Whether it is large, or stands on a large area. Any other may be a patch of a photograph. */
  readonly isSure: boolean;
}

/** In blocks: an edge is sharp if another area begins within this. */
const EDGE_REACH = 3;
const SIDES = AROUND.slice(0, 4);

function isInner(block: number, index: number, owner: Int32Array, grid: Grid): boolean {
  for (let side = 0; side < 4; side++)
    if (owner[stepFrom(grid, block, SIDES[side][0], SIDES[side][1])] !== index) return false;
  return true;
}

/** Counts over the sides of an area's blocks that face something else. */
interface Edges {
  all: number;
  sharp: number;
  /** Of the sharp ones: their summed steps in colour, and those that face a wide area. */
  steps: number;
  onWide: number;
}

function addEdges(edges: Edges, block: number, { areas, owner, colourAt }: Areas, grid: Grid): void {
  const index = owner[block];
  for (const [columns, rows] of SIDES) {
    if (owner[stepFrom(grid, block, columns, rows)] === index) continue;
    let beyond = block;
    for (let far = 1; far <= EDGE_REACH + 1 && (beyond === block || owner[beyond] < 0); far++) {
      beyond = stepFrom(grid, block, far * columns, far * rows);
    }
    const step = gapBetween(colourAt(block), colourAt(beyond));
    // Beyond a rule or a thin gap, the same colour says nothing either way.
    if (owner[beyond] === index || (owner[beyond] > 0 && step < 4)) continue;
    edges.all++;
    const near = gapBetween(colourAt(block), colourAt(stepFrom(grid, block, 2 * columns, 2 * rows)));
    if (owner[beyond] < 0 || near < 0.6 * step || step < 8) continue;
    edges.sharp++;
    edges.steps += step;
    if (areas[owner[beyond]].blocks.length > WIDE_AREA) edges.onWide++;
  }
}

function outlineOf(index: number, found: Areas, { grid }: Ground): Outline | undefined {
  const { blocks, colour, spread } = found.areas[index];
  const edges = { all: 0, sharp: 0, steps: 0, onWide: 0 };
  blocks.forEach((block) => {
    if (!isInner(block, index, found.owner, grid)) addEdges(edges, block, found, grid);
  });
  const contrast = Math.min(edges.steps / edges.sharp, gapBetween(colour, found.areas[0].colour));
  const isFlat = spread <= 0.5 + (blocks.length < 400 ? 0.08 : 0.035) * contrast;
  const isWorthIt = contrast >= 8 && contrast * contrast * blocks.length > 20_000;
  const isSure = blocks.length > WIDE_AREA / 3 || (edges.onWide > 0.6 * edges.all && contrast > 40);
  return edges.sharp > 0.55 * edges.all && isFlat && isWorthIt ? { index, contrast, isSure } : undefined;
}

export function findOutlines(areas: Areas, ground: Ground): Outline[] {
  return areas.areas.flatMap((_, index) => (index > 0 && outlineOf(index, areas, ground)) || []);
}

/** The colours of the other areas near a block: the rivals for its pixels. */
function rivalsAt(block: number, index: number, { owner, colourAt }: Areas, { grid }: Ground): Rgb[] {
  const seen = [index, -1];
  const rivals: Rgb[] = [];
  for (let far = 0; far <= EDGE_REACH; far++) {
    for (const [columns, rows] of AROUND) {
      const near = stepFrom(grid, block, far * columns, far * rows);
      if (seen.includes(owner[near])) continue;
      seen.push(owner[near]);
      rivals.push(colourAt(near));
    }
  }
  return rivals;
}

function fringeOf({ blocks }: Area, index: number, { owner }: Areas, { grid }: Ground): Set<number> {
  const fringe = new Set<number>();
  for (const block of blocks) {
    if (isInner(block, index, owner, grid)) continue;
    for (let rows = -2; rows <= 2; rows++) {
      for (let columns = -2; columns <= 2; columns++) {
        const near = stepFrom(grid, block, columns, rows);
        if (owner[near] < 0) fringe.add(near);
      }
    }
  }
  return fringe;
}

/** The mean colour of the pixels that are not hidden, or undefined if there are none. */
function shownColour({ page }: Ground, pixels: readonly number[], hidden: Uint8Array): Rgb | undefined {
  const shown = pixels.filter((i) => hidden[i] === 0);
  if (shown.length <= pixels.length / 8) return undefined;
  return [meanAt(page[0], shown), meanAt(page[1], shown), meanAt(page[2], shown)];
}

/** Appends the block's pixels. */
function pixelsOf(block: number, { grid, width }: Ground, pixels: number[] = []): number[] {
  const { left, top, right, bottom } = boxOf(grid, block);
  for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) pixels.push(y * width + x);
  return pixels;
}

function pixelsOfAll(blocks: readonly number[], ground: Ground): number[] {
  const pixels: number[] = [];
  for (const block of blocks) pixelsOf(block, ground, pixels);
  return pixels;
}

function trace({ index, contrast }: Outline, areas: Areas, ground: Ground, hidden: Uint8Array): Solid | undefined {
  const area = areas.areas[index];
  const inner = pixelsOfAll(area.blocks, ground);
  const colour = shownColour(ground, inner, hidden);
  if (!colour) return undefined;
  // A flat colour would wipe out whatever lies on the area and is not in the mask.
  const limit = 10 + 0.16 * contrast;
  const plain = area.blocks.filter(
    (block) => gapBetween(shownColour(ground, pixelsOf(block, ground), hidden) ?? colour, colour) < limit,
  );
  if (plain.length < 0.97 * area.blocks.length - 1) return undefined;
  const pixels = plain.length === area.blocks.length ? inner : pixelsOfAll(plain, ground);
  const [red, green, blue] = ground.under;
  const distance = (i: number, to: Rgb): number =>
    (red[i] - to[0]) ** 2 + 2 * (green[i] - to[1]) ** 2 + 0.5 * (blue[i] - to[2]) ** 2;
  for (const block of fringeOf(area, index, areas, ground)) {
    const rivals = rivalsAt(block, index, areas, ground).filter(
      (rival) => gapBetween(rival, area.colour) > 0.2 * contrast,
    );
    const farthest = 3.5 * (rivals.length > 0 ? 0.6 * contrast : limit) ** 2;
    for (const i of pixelsOf(block, ground)) {
      const own = distance(i, area.colour);
      if (own < farthest && rivals.every((rival) => own <= distance(i, rival))) pixels.push(i);
    }
  }
  return { pixels, colour };
}

/** `marks` is 1 for each pixel of a mark; `zones` is as `findZones` gives it. */
export function traceSolids(
  outlines: readonly Outline[],
  areas: Areas,
  ground: Ground,
  marks: Uint8Array,
  zones: Uint8Array,
): Solid[] {
  if (outlines.length === 0) return [];
  const hidden = dilate(marks, ground, reachOf(ground.dpi, 1.6));
  return outlines.flatMap((outline) => {
    const { blocks } = areas.areas[outline.index];
    const inPicture = blocks.filter((block) => isPicture(zones[block])).length;
    return (inPicture * 2 < blocks.length && trace(outline, areas, ground, hidden)) || [];
  });
}
