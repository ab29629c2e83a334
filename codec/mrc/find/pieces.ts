import type { Rgb } from '../../colour/lab.ts';
import { cellOfPixel } from '../../page/grid.ts';
import { sumAt } from './blocks.ts';
import { cellsApart, cutCells, type Cell, type Cells } from './cells.ts';
import type { Ground } from './ground.ts';
import { Rims } from './rims.ts';
import type { Strokes } from './strokes.ts';

/** A connected part of the mask that is all of one ink. */
export interface Piece {
  readonly pixels: number[];
  /** The flat colour that puts as much ink on the mask as the page has on and beside it. */
  readonly colour: Rgb;
  /** The mean depth of its strokes. */
  readonly contrast: number;
  /** The share of that depth that is lost over the two pixels at its edge. */
  readonly sharpness: number;
  /** The share of its edge beyond which there is no bare ground, but more of the same tone. */
  readonly clutter: number;
}

const LARGEST_SLIVER = 400;
const SAME_INK = 9 ** 2;
/** The squared error, summed over pixels, that it must save to split a shape. */
const SPLIT_PRICE = 30_000;

function rootOf(cell: Cell): Cell {
  let root = cell;
  while (root.root) root = root.root;
  if (root !== cell) cell.root = root;
  return root;
}

/** Joins cells that touch, the most alike first, unless keeping them apart saves much error (Ward's measure). */
function mergeCells({ cells, pairs }: Cells, splitPrice: number): void {
  const byDistance = Array.from({ length: 256 }, (): number[] => []);
  for (let at = 0; at < pairs.length; at += 2)
    byDistance[Math.min(255, Math.sqrt(cellsApart(cells[pairs[at]], cells[pairs[at + 1]])) | 0)].push(at);
  for (const bucket of byDistance) {
    for (const at of bucket) {
      const first = rootOf(cells[pairs[at]]);
      const second = rootOf(cells[pairs[at + 1]]);
      if (first === second) continue;
      const distance = cellsApart(first, second);
      const error = (distance * first.count * second.count) / (first.count + second.count);
      if (distance > SAME_INK && error > splitPrice) continue;
      const kept = first.count >= second.count ? first : second;
      const joined = kept === first ? second : first;
      joined.root = kept;
      kept.count += joined.count;
      kept.luma += joined.luma;
      kept.red += joined.red;
      kept.blue += joined.blue;
    }
  }
}

/** For each cell that is a root: its own pixels, and then those of the cells that joined it. */
function pixelsOfRoots({ cells, pixels }: Cells): Map<Cell, number[]> {
  const roots = new Map<Cell, number[]>();
  const add = (cell: Cell, list: number[] = []): number[] => {
    for (let at = cell.start; at < cell.end; at++) list.push(pixels[at]);
    return list;
  };
  for (const cell of cells) if (!cell.root) roots.set(cell, add(cell));
  for (const cell of cells) if (cell.root) add(cell, roots.get(rootOf(cell)));
  return roots;
}

/** A scanner whose colours are out of register leaves a coloured sliver along a stroke. It is no other ink. */
function absorbSlivers(pieces: Map<Cell, number[]>, { cells, slots }: Cells, width: number): void {
  const sides = [-1, 1, -width, width];
  for (const [piece, pixels] of pieces) {
    if (piece.count > LARGEST_SLIVER) continue;
    let host: Cell | undefined;
    let [touching, bare] = [0, 0];
    for (const i of pixels) {
      for (let side = 0; side < 4; side++) {
        const beside = i + sides[side];
        const slot = beside >= 0 && beside < slots.length ? slots[beside] : 0;
        const other = slot < 0 ? rootOf(cells[~slot]) : undefined;
        if (!other) bare++;
        else if (other !== piece && other.count > piece.count && other === (host ??= other)) touching++;
      }
    }
    if (!host || touching < 0.4 * piece.count || touching < 0.6 * bare || bare < 0.5 * touching) continue;
    piece.root = host;
    pieces.get(host)?.push(...pixels);
    pieces.delete(piece);
  }
}

/** An ink is coloured where it lets through this much more of one primary than of another. */
const COLOURED = 0.25;

/** A hairline's fringe holds as much ink as its core. Adding it all would clip a coloured one to black. */
function shareOfFringe(core: readonly number[], fringe: Rgb, under: readonly number[]): number {
  const passed = core.map((sum, channel) => sum / Math.max(1, under[channel]));
  const most = Math.max(...passed);
  if (most > 1 || most - Math.min(...passed) < COLOURED) return 1;
  const brightest = passed.indexOf(most);
  return fringe[brightest] < 0 ? Math.min(1, (0.3 * core[brightest]) / -fringe[brightest]) : 1;
}

function measure(pixels: number[], ground: Ground, { peak }: Strokes, rims: Rims): Piece {
  const { grid, grain, reversed } = ground;
  const block = cellOfPixel(grid, pixels[pixels.length >> 1]);
  const { fringe, edges, peaks, fall, cluttered } = rims.around(
    pixels,
    reversed[block] === 1 ? -grain[block] : grain[block],
  );
  const core = ground.page.map((plane) => sumAt(plane, pixels));
  const under = ground.under.map((plane) => sumAt(plane, pixels));
  const share = shareOfFringe(core, fringe, under);
  const level = (channel: number): number =>
    Math.max(0, Math.min(255, (core[channel] + share * fringe[channel]) / pixels.length));
  return {
    pixels,
    colour: [level(0), level(1), level(2)],
    contrast: sumAt(peak, pixels) / pixels.length,
    sharpness: peaks > 0 ? fall / peaks : 1,
    clutter: edges > 0 ? cluttered / edges : 0,
  };
}

/** The mask's shapes, split where two inks touch. */
export function findPieces(ground: Ground, strokes: Strokes): Piece[] {
  const cells = cutCells(ground, strokes.mask);
  mergeCells(cells, (SPLIT_PRICE * ground.grid.cell.x * ground.grid.cell.y) / 16);
  const pieces = pixelsOfRoots(cells);
  absorbSlivers(pieces, cells, ground.width);
  const rims = new Rims(ground, strokes);
  return Array.from(pieces.values(), (pixels) => measure(pixels, ground, strokes, rims));
}
