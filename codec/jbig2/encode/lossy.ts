/**
 * The lossy step, apart from all coding: marks that differ only in the roughness of their edges are redrawn alike.
 * What it returns is then coded losslessly, so it is exactly what the file shows.
 */
import { createBitmap, getPixel, unpackBitmap, type Bitmap } from '../../raster/bitmap.ts';
import { cutBitmap, drawBitmap } from '../bitmaps.ts';
import { copyPiece, type Piece } from './pieces.ts';
import { countShapes, ShapeFinder } from './symbols/components.ts';
import { Grouping } from './symbols/groups.ts';
import { Neighbours, type Match } from './symbols/neighbours.ts';
import { bitmapOf, MAX_SHIFT, type Shape } from './symbols/shape.ts';

/** At most this share of a mark's outline, and this share of its black pixels, may change. */
const OUTLINE_SHARE = 0.25;
const BLACK_SHARE = 0.25;
/** In pixels. Where strokes are thinner on average, noise alone can bring one letter within an edge of another. */
const LEAST_STROKE = 1.2;
const TRIES = 4;
const BORDER = MAX_SHIFT + 2;

interface StandIn {
  readonly shape: Shape;
  readonly bitmap: Bitmap;
}

/** Whether turning a pixel over joins and parts nothing, black or white: Yokoi's connectivity number is 1. */
function isSimple(pixels: Uint8Array, at: number, width: number): boolean {
  const white = [1, 1 - width, -width, -1 - width, -1, width - 1, width, width + 1, 1].map(
    (step) => 1 - pixels[at + step],
  );
  let crossings = 0;
  for (let i = 0; i < 8; i += 2) crossings += white[i] - white[i] * white[i + 1] * white[i + 2];
  return crossings === 1;
}

/**
 * Each pixel that differs must lie on the edge of both bitmaps, and none may open or close a gap. The crossbar of an
 * e fails the first test against a c, and the waist of an 8 the second against a 6.
 */
function differsInEdgesOnly(mark: Bitmap, { item, dx, dy }: Match<StandIn>): boolean {
  const frame = { width: mark.width + 2 * BORDER, height: mark.height + 2 * BORDER };
  const { width } = frame;
  const pixels = unpackBitmap(cutBitmap(mark, -BORDER, -BORDER, frame));
  const target = unpackBitmap(cutBitmap(item.bitmap, -BORDER - dx, -BORDER - dy, frame));
  const isOnEdge = (grid: Uint8Array, at: number): boolean =>
    grid[at - 1] + grid[at + 1] + grid[at - width] + grid[at + width] !== 4 * grid[at];
  let waiting: number[] = [];
  for (let at = 0; at < pixels.length; at++) {
    if (pixels[at] === target[at]) continue;
    if (!isOnEdge(pixels, at) || !isOnEdge(target, at)) return false;
    waiting.push(at);
  }
  while (waiting.length > 0) {
    const stuck: number[] = [];
    for (const at of waiting) {
      if (isSimple(pixels, at, width)) pixels[at] ^= 1;
      else stuck.push(at);
    }
    if (stuck.length === waiting.length) return false;
    waiting = stuck;
  }
  return true;
}

/** Each shape is compared with the very bitmap that will replace it, so small differences cannot add up. */
function chooseStandIns(counts: ReadonlyMap<Shape, number>): Map<Shape, Match<StandIn>> {
  // Looser groups would average two letters, and that average could pass for either.
  const grouping = new Grouping(counts, OUTLINE_SHARE);
  const averages = grouping.groups.filter(({ members }) => members.length > 2).sort((a, b) => b.uses - a.uses);
  const standIns = new Neighbours(averages.map(({ shape }) => ({ shape, bitmap: bitmapOf(shape) })));
  const chosen = new Map<Shape, Match<StandIn>>();
  for (const { shape } of grouping.members) {
    if (2 * shape.black < LEAST_STROKE * shape.outline) continue;
    const bitmap = bitmapOf(shape);
    const tolerance = Math.min(shape.outline * OUTLINE_SHARE, shape.black * BLACK_SHARE);
    const match = standIns.nearest(shape, TRIES, tolerance).find((near) => differsInEdgesOnly(bitmap, near));
    if (match) chosen.set(shape, match);
    else standIns.add({ shape, bitmap });
  }
  return chosen;
}

/** Whether the piece lies on the page, and gains no pixel that touches another mark. */
function hasRoom({ bitmap, x, y }: Piece, old: Piece, page: Bitmap): boolean {
  if (x < 0 || y < 0 || x + bitmap.width > page.width || y + bitmap.height > page.height) return false;
  const wasMine = (column: number, row: number): number => getPixel(old.bitmap, column - old.x, row - old.y);
  for (let row = y; row < y + bitmap.height; row++) {
    for (let column = x; column < x + bitmap.width; column++) {
      if (getPixel(bitmap, column - x, row - y) <= wasMine(column, row)) continue;
      for (let i = 0; i < 9; i++) {
        const [nearX, nearY] = [column - 1 + (i % 3), row - 1 + Math.floor(i / 3)];
        if (getPixel(page, nearX, nearY) > wasMine(nearX, nearY)) return false;
      }
    }
  }
  return true;
}

function unify(bitmaps: readonly Bitmap[], union?: Bitmap): Bitmap[] {
  const finder = new ShapeFinder();
  const marks = bitmaps.map((bitmap) => finder.marksOf(bitmap));
  const standIns = chooseStandIns(countShapes(marks));
  return bitmaps.map((original, index) => {
    const page = copyPiece({ bitmap: original, x: 0, y: 0 }).bitmap;
    for (const { shape, x, y } of marks[index]) {
      const match = standIns.get(shape);
      if (!match || match.cost === 0) continue;
      const old = { bitmap: bitmapOf(shape), x, y };
      const replacement = { bitmap: match.item.bitmap, x: x + match.dx, y: y + match.dy };
      if (!hasRoom(replacement, old, union ?? page)) continue;
      for (const target of union ? [page, union] : [page]) {
        for (const piece of [old, replacement]) drawBitmap(target, piece.bitmap, piece.x, piece.y, 'xor');
      }
    }
    return page;
  });
}

/** Copies of the pages, in which one bitmap stands for each set of near-identical marks. */
export function unifySymbols(pages: readonly Bitmap[]): Bitmap[] {
  return unify(pages);
}

/** The same for the disjoint inks of one page, which stay disjoint. */
export function unifyInks(inks: readonly Bitmap[]): Bitmap[] {
  if (inks.length === 0) return [];
  const union = createBitmap(inks[0].width, inks[0].height);
  for (const ink of inks) drawBitmap(union, ink, 0, 0, 'or');
  return unify(inks, union);
}
