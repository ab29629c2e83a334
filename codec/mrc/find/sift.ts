import { blur } from '../../page/filters.ts';
import { cellOfPixel, type Grid } from '../../page/grid.ts';
import type { Ground } from './ground.ts';
import type { Piece } from './pieces.ts';
import { faintestOn } from './strokes.ts';
import { FORCED_PICTURE, FORCED_TEXT, HALFTONE, PHOTOGRAPH } from './zones.ts';

function votesForZones(pixels: readonly number[], grid: Grid, zones: Uint8Array): number[] {
  const votes = [0, 0, 0, 0, 0];
  for (let at = 0; at < pixels.length; at += 7) votes[zones[cellOfPixel(grid, pixels[at])]]++;
  return votes;
}

/** The zone in which most of a piece lies. */
function zoneOf({ pixels }: Piece, grid: Grid, zones: Uint8Array): number {
  const votes = votesForZones(pixels, grid, zones);
  return votes.indexOf(Math.max(...votes));
}

/** In pixels at 200 dpi. */
const areaOf = ({ pixels }: Piece, { cell }: Grid): number => (16 * pixels.length) / (cell.x * cell.y);

/** A piece is a speck if its area times the square of its contrast is less than this. */
const SPECK = 12_000;
/** On plain ground, a piece of this contrast is ink however blurred. */
const SURE_CONTRAST = 75;

/** Strong, sharp, and with bare ground beside it. */
const isPrint = (piece: Piece, { grid, grain }: Ground): boolean =>
  piece.contrast > 85 + 1.5 * grain[cellOfPixel(grid, piece.pixels[0])] &&
  piece.sharpness > 0.6 &&
  piece.clutter < 0.2 &&
  areaOf(piece, grid) >= 10;

/**
 * For each block: whether the pieces round it are mostly like print. A caption is kept or left whole by this, and the
 * odd sharp twig or glint is left in its picture.
 */
function findPrint(pieces: readonly Piece[], ground: Ground): (block: number) => boolean {
  const { grid } = ground;
  const [print, other] = [0, 1].map(() => new Uint8ClampedArray(grid.count));
  const share = 255 / (grid.cell.x * grid.cell.y);
  for (const piece of pieces) {
    if (piece.contrast < 50) continue;
    const votes = isPrint(piece, ground) ? print : other;
    for (const pixel of piece.pixels) votes[cellOfPixel(grid, pixel)] += share;
  }
  const [near, against] = [print, other].map((votes) => blur(new Uint8Array(votes.buffer), grid, { x: 9, y: 3 }));
  return (block) => near[block] >= 12 && near[block] > 1.5 * against[block];
}

/** The pieces that are print or writing, and not grain, show-through or part of a picture. */
export function siftMarks(pieces: readonly Piece[], ground: Ground, zones: Uint8Array): Piece[] {
  const { grid, grain, reversed } = ground;
  let isAmongPrint: ((block: number) => boolean) | undefined;
  return pieces.filter((piece) => {
    const { pixels, contrast, sharpness, clutter } = piece;
    const block = cellOfPixel(grid, pixels[pixels.length >> 1]);
    const zone = zoneOf(piece, grid, zones);
    const isSpeck = areaOf(piece, grid) * (contrast - 0.6 * faintestOn(grain[block])) ** 2 < SPECK;
    if (isSpeck || zone === FORCED_PICTURE) return false;
    if (zone === FORCED_TEXT) return true;
    // Paper that shows between dark things is no light ink.
    if (reversed[block] === 1 && clutter > 0.35) return false;
    if (zone === HALFTONE) return areaOf(piece, grid) > 30 && isPrint(piece, ground);
    if (zone === PHOTOGRAPH)
      return contrast > 65 && clutter < 0.6 && sharpness > 0.5 && (isAmongPrint ??= findPrint(pieces, ground))(block);
    // Show-through is blurred by the paper; pencil is as faint, but sharp.
    return contrast > SURE_CONTRAST || (clutter < 0.35 && sharpness > 0.95 - contrast * 0.007);
  });
}
