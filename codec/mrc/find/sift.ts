import { cellOfPixel } from '../../page/grid.ts';
import { T } from '../prices.ts';
import type { Ground } from './ground.ts';
import type { Piece } from './pieces.ts';
import { faintestOn } from './strokes.ts';
import { FORCED_TEXT, HALFTONE, PHOTOGRAPH, PLAIN } from './zones.ts';

/** The zone in which most of a piece lies. */
function zoneOf({ pixels }: Piece, { grid }: Ground, zones: Uint8Array): number {
  const votes = [0, 0, 0, 0, 0];
  for (let at = 0; at < pixels.length; at += 7) votes[zones[cellOfPixel(grid, pixels[at])]]++;
  return votes.indexOf(Math.max(...votes));
}

function isMark(piece: Piece, ground: Ground, zone: number): boolean {
  const { pixels, contrast, sharpness, clutter } = piece;
  const { grid, grain } = ground;
  const area = (16 * pixels.length) / (grid.cell.x * grid.cell.y);
  const faintest = faintestOn(grain[cellOfPixel(grid, pixels[0])]);
  const isSpeck = area * (contrast - 0.6 * faintest) ** 2 < T('speck', 12_000);
  if (zone === FORCED_TEXT) return !isSpeck;
  if (zone === PHOTOGRAPH) return area >= 24 && contrast > 110 && sharpness > 0.65 && clutter < 0.12;
  if (zone === HALFTONE) return area > 30 && contrast > 100 && clutter < 0.25;
  if (zone !== PLAIN || isSpeck) return false;
  if (contrast > T('sure', 75)) return true;
  // Show-through is blurred by the paper; pencil is as faint, but sharp.
  return clutter < 0.35 && sharpness > T('sharp', 0.95) - contrast * T('sharpc', 0.007);
}

/** The pieces that are print or writing, and not grain, show-through or part of a picture. */
export function siftMarks(pieces: readonly Piece[], ground: Ground, zones: Uint8Array): Piece[] {
  return pieces.filter((piece) => isMark(piece, ground, zoneOf(piece, ground, zones)));
}
