import type { Rgb } from '../../colour/lab.ts';
import { cellOfPixel, reachOf } from '../../page/grid.ts';
import type { Ground } from './ground.ts';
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

/** A few pixels of one colour, or once merged, many. Colours are sums of luma and two differences from it. */
interface Cell {
  root: Cell | undefined;
  count: number;
  luma: number;
  red: number;
  blue: number;
  readonly pixels: number[];
}

const TILE = 8;
const LARGEST_SLIVER = 400;
/** Differences in strength count for less than those in hue: a thin stroke is paler, but it is the same ink. */
const LUMA_WEIGHT = 0.25;
const CHROMA_WEIGHT = 1;
const SAME_CELL = 24 ** 2;
const SAME_INK = 9 ** 2;
/** The squared error, summed over pixels, that it must save to split a shape. */
const SPLIT_PRICE = 30_000;

const apart = (luma: number, red: number, blue: number): number =>
  LUMA_WEIGHT * luma * luma + CHROMA_WEIGHT * (red * red + blue * blue);

const cellsApart = (one: Cell, other: Cell): number =>
  apart(
    one.luma / one.count - other.luma / other.count,
    one.red / one.count - other.red / other.count,
    one.blue / one.count - other.blue / other.count,
  );

function rootOf(cell: Cell): Cell {
  let root = cell;
  while (root.root) root = root.root;
  if (root !== cell) cell.root = root;
  return root;
}

/** The colour of each pixel of the mask. One on an edge is mixed with the ground, so it takes that of the next inwards. */
function coreColours({ width, height, page, depth }: Ground, mask: Uint8Array): Int32Array {
  const [red, green, blue] = page;
  const colours = new Int32Array(mask.length);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      if (mask[i] === 0) continue;
      let core = i;
      const left = x > 0 ? i - 1 : i;
      const right = x < width - 1 ? i + 1 : i;
      const above = y > 0 ? i - width : i;
      const below = y < height - 1 ? i + width : i;
      if (mask[left] === 0 && depth[right] > depth[core]) core = right;
      if (mask[right] === 0 && depth[left] > depth[core]) core = left;
      if (mask[above] === 0 && depth[below] > depth[core]) core = below;
      if (mask[below] === 0 && depth[above] > depth[core]) core = above;
      const luma = (77 * red[core] + 150 * green[core] + 29 * blue[core]) >> 8;
      colours[i] = (luma << 20) | ((red[core] - luma + 512) << 10) | (blue[core] - luma + 512);
    }
  }
  return colours;
}

/** Cuts the mask into cells of like colour, none larger than a tile, and lists the pairs of cells that touch. */
function cutCells(ground: Ground, mask: Uint8Array): { cells: Cell[]; pairs: [Cell, Cell][]; slots: Int32Array } {
  const { width, height, dpi } = ground;
  const tile = reachOf(dpi, TILE);
  // A pixel's colour until it has a cell; then the cell's index, complemented.
  const slots = coreColours(ground, mask);
  const cells: Cell[] = [];
  const pairs: [Cell, Cell][] = [];
  const touched: number[] = [];
  for (let start = 0; start < mask.length; start++) {
    const seed = slots[start];
    if (seed <= 0) continue;
    const left = (start % width) - ((start % width) % tile.x);
    const bottom = (Math.floor(start / width / tile.y) + 1) * tile.y;
    const cell: Cell = { root: undefined, count: 0, luma: 0, red: 0, blue: 0, pixels: [] };
    const label = ~(cells.push(cell) - 1);
    const take = (i: number): void => {
      cell.count++;
      cell.luma += slots[i] >> 20;
      cell.red += (slots[i] >> 10) & 1023;
      cell.blue += slots[i] & 1023;
      cell.pixels.push(i);
      slots[i] = label;
    };
    take(start);
    touched.length = 0;
    for (let next = 0; next < cell.pixels.length; next++) {
      const row = (cell.pixels[next] / width) | 0;
      const column = cell.pixels[next] - row * width;
      for (let y = Math.max(0, row - 1); y <= row + 1 && y < height; y++) {
        for (let x = Math.max(0, column - 1); x <= column + 1 && x < width; x++) {
          const slot = slots[y * width + x];
          if (slot === 0 || slot === label) continue;
          if (slot < 0) {
            if (!touched.includes(~slot)) touched.push(~slot);
          } else if (x >= left && x < left + tile.x && y < bottom) {
            const red = ((slot >> 10) & 1023) - ((seed >> 10) & 1023);
            if (apart((slot >> 20) - (seed >> 20), red, (slot & 1023) - (seed & 1023)) < SAME_CELL) take(y * width + x);
          }
        }
      }
    }
    for (const other of touched) pairs.push([cell, cells[other]]);
  }
  return { cells, pairs, slots };
}

/** Joins cells that touch, the most alike first, unless keeping them apart saves much error (Ward's measure). */
function mergeCells(pairs: readonly (readonly [Cell, Cell])[], splitPrice: number): void {
  const byDistance = Array.from({ length: 256 }, (): (readonly [Cell, Cell])[] => []);
  for (const pair of pairs) byDistance[Math.min(255, Math.sqrt(cellsApart(pair[0], pair[1])) | 0)].push(pair);
  for (const bucket of byDistance) {
    for (const pair of bucket) {
      const [first, second] = [rootOf(pair[0]), rootOf(pair[1])];
      if (first === second) continue;
      const distance = cellsApart(first, second);
      const error = (distance * first.count * second.count) / (first.count + second.count);
      if (distance > SAME_INK && error > splitPrice) continue;
      const [kept, joined] = first.count >= second.count ? [first, second] : [second, first];
      joined.root = kept;
      kept.count += joined.count;
      kept.luma += joined.luma;
      kept.red += joined.red;
      kept.blue += joined.blue;
    }
  }
}

/** A scanner whose colours are out of register leaves a coloured sliver along a stroke. It is no other ink. */
function absorbSlivers(pieces: readonly Cell[], cells: readonly Cell[], slots: Int32Array, width: number): void {
  const sides = [-1, 1, -width, width];
  for (const piece of pieces) {
    if (piece.count > LARGEST_SLIVER) continue;
    let host: Cell | undefined;
    let [touching, bare] = [0, 0];
    for (const i of piece.pixels) {
      for (const side of sides) {
        const slot = i + side >= 0 && i + side < slots.length ? slots[i + side] : 0;
        const other = slot < 0 ? rootOf(cells[~slot]) : undefined;
        if (!other) bare++;
        else if (other !== piece && other.count > piece.count && other === (host ??= other)) touching++;
      }
    }
    if (!host || touching < 0.4 * piece.count || touching < 0.6 * bare || bare < 0.5 * touching) continue;
    piece.root = host;
    host.pixels.push(...piece.pixels);
  }
}

const FRINGE = 2;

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

/** Marks the pixels beside the piece as `FRINGE` in `claimed`, so that their ink is counted once. */
function measure(pixels: number[], ground: Ground, { mask, peak }: Strokes, claimed: Uint8Array): Piece {
  const { width, grid, depth, grain, reversed, dpi } = ground;
  const [red, green, blue] = ground.page;
  const [underRed, underGreen, underBlue] = ground.under;
  const reach = reachOf(dpi, 1);
  const sides = [-1, 1, -width, width];
  const steps = [-reach.x, reach.x, -width * reach.y, width * reach.y];
  const block = cellOfPixel(grid, pixels[pixels.length >> 1]);
  const bias = reversed[block] === 1 ? -grain[block] : grain[block];
  let [r, g, b, peaks, edges, fall, edgePeaks, cluttered] = [0, 0, 0, 0, 0, 0, 0, 0];
  const [core, under] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (const i of pixels) {
    core[0] += red[i];
    core[1] += green[i];
    core[2] += blue[i];
    under[0] += underRed[i];
    under[1] += underGreen[i];
    under[2] += underBlue[i];
    peaks += peak[i];
    for (let side = 0; side < 4; side++) {
      const beside = i + sides[side];
      const step = steps[side];
      const beyond = i + 3 * step;
      if (beyond < 0 || beyond >= mask.length || i < step || i - step >= mask.length || mask[beside] === 1) continue;
      edges++;
      edgePeaks += peak[i];
      fall += Math.max(depth[i - step] - depth[i + step], depth[i] - Math.min(depth[i + step], depth[i + 2 * step]));
      const shift = Math.abs(underGreen[beyond] - underGreen[i]) + (mask[beyond] === 1 ? 0 : depth[beyond]);
      if (shift > 0.35 * peak[i]) cluttered++;
      if (claimed[beside] === FRINGE) continue;
      claimed[beside] = FRINGE;
      r += red[beside] - underRed[beside] + bias;
      g += green[beside] - underGreen[beside] + bias;
      b += blue[beside] - underBlue[beside] + bias;
    }
  }
  const share = shareOfFringe(core, [r, g, b], under);
  const level = (sum: number): number => Math.max(0, Math.min(255, sum / pixels.length));
  return {
    pixels,
    colour: [level(core[0] + share * r), level(core[1] + share * g), level(core[2] + share * b)],
    contrast: peaks / pixels.length,
    sharpness: edgePeaks > 0 ? fall / edgePeaks : 1,
    clutter: edges > 0 ? cluttered / edges : 0,
  };
}

/** The mask's shapes, split where two inks touch. */
export function findPieces(ground: Ground, strokes: Strokes): Piece[] {
  const { cells, pairs, slots } = cutCells(ground, strokes.mask);
  mergeCells(pairs, (SPLIT_PRICE * ground.grid.cell.x * ground.grid.cell.y) / 16);
  for (const cell of cells) if (cell.root) rootOf(cell).pixels.push(...cell.pixels);
  absorbSlivers(
    cells.filter(({ root }) => !root),
    cells,
    slots,
    ground.width,
  );
  const claimed = new Uint8Array(strokes.mask.length);
  return cells.filter(({ root }) => !root).map(({ pixels }) => measure(pixels, ground, strokes, claimed));
}
