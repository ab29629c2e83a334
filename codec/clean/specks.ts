import type { Box } from '../page/grid.ts';
import type { ToneRaster } from '../raster/raster.ts';
import { blotsOf, type Blot } from './blots.ts';
import { isEdgeShadow } from './edge-shadows.ts';
import { levelAt, MM_AN_INCH, tonesOf } from './measures.ts';

// Lengths are in millimetres. A speck and a full stop look alike, so a dot is judged by the company that it keeps.
const LARGEST_SPECK = 0.65;
/** Smaller than the full stop of the smallest print. */
const LARGEST_DUST = 0.2;
/** Punctuation and accents stand within this of a letter, even from a typewriter and after a space. */
const LETTER_REACH = { dust: 1.3, across: 4, down: 2 };
/** A full stop alone in a table's cell still sits on the line. */
const BASELINE = { reach: 30, slack: 0.2, tallest: 6 };
/** Dots this close together are a tint, a halftone or the crumbs of a pencil stroke. */
const CROWD = { reach: 1.6, count: 3 };
/** Leaders, dotted rules and dotted paper. */
const ROW = { pitch: 6, slack: 0.2 };
/** Coarser than this, whole letters are as small as specks. */
const LEAST_DPI = 90;
/** More than any dirty page has: it is a halftone. */
const MOST_BLOTS = 300_000;
const INK_SHARE = 0.88;
const CELL = 4;

/** A blot, with its box in millimetres. */
interface Spot extends Box {
  readonly blot: Blot;
  readonly x: number;
  readonly y: number;
  readonly size: number;
}

type Finder = (spot: Spot, across: number, down: number) => Spot[];

/** Finds the others whose middles are within reach of a spot's. */
function finderOf(spots: readonly Spot[], columns: number): Finder {
  const cells = new Map<number, Spot[]>();
  for (const spot of spots) {
    const key = Math.floor(spot.y / CELL) * columns + Math.floor(spot.x / CELL);
    if (!cells.get(key)?.push(spot)) cells.set(key, [spot]);
  }
  return (spot, across, down) => {
    const found: Spot[] = [];
    const last = Math.min(columns - 1, (spot.x + across) / CELL);
    for (let row = Math.floor((spot.y - down) / CELL); row <= (spot.y + down) / CELL; row++) {
      for (let column = Math.max(0, Math.floor((spot.x - across) / CELL)); column <= last; column++) {
        for (const other of cells.get(row * columns + column) ?? []) {
          const isNear = Math.abs(other.x - spot.x) <= across && Math.abs(other.y - spot.y) <= down;
          if (isNear && other !== spot) found.push(other);
        }
      }
    }
    return found;
  };
}

/** Whether it is one of three like dots, evenly spaced on a line: in the middle or at an end. */
function isInRow(dot: Spot, dotsNear: Finder, slack: number): boolean {
  const like = dotsNear(dot, 2 * ROW.pitch, 2 * ROW.pitch).filter(({ size }) => Math.abs(size - dot.size) <= slack);
  return like.some(({ x, y }) => {
    const [across, down] = [x - dot.x, y - dot.y];
    const standsAt = (steps: number): boolean =>
      like.some((third) => Math.hypot(third.x - dot.x - steps * across, third.y - dot.y - steps * down) <= slack);
    const isSquare = Math.min(Math.abs(across), Math.abs(down)) <= slack;
    return Math.hypot(across, down) <= (isSquare ? ROW.pitch : ROW.pitch / 2) && (standsAt(-1) || standsAt(2));
  });
}

export interface Dirt {
  /** The dots that belong to nothing: no letter, no line of print, and no pattern of other dots. */
  readonly specks: readonly Blot[];
  readonly shadows: readonly Blot[];
  /** A pixel of bare paper. */
  readonly paper: number;
}

export function findDirt(raster: ToneRaster): Dirt {
  const { width, height, dpi } = raster;
  if (Math.min(dpi.x, dpi.y) < LEAST_DPI) return { specks: [], shadows: [], paper: 0 };
  const tones = tonesOf(raster);
  const level = levelAt(tones, 0.7);
  const lightest = level * INK_SHARE;
  const ink = new Uint8Array(tones.length);
  for (let i = 0; i < ink.length; i++) if (tones[i] < lightest) ink[i] = 1;
  const [mmX, mmY] = [MM_AN_INCH / dpi.x, MM_AN_INCH / dpi.y];
  const spots = blotsOf(ink, raster, MOST_BLOTS).map((blot): Spot => {
    const [left, top, right, bottom] = [blot.left * mmX, blot.top * mmY, blot.right * mmX, blot.bottom * mmY];
    const size = Math.max(right - left, bottom - top);
    return { blot, left, top, right, bottom, x: (left + right) / 2, y: (top + bottom) / 2, size };
  });
  const dots = spots.filter(({ size }) => size <= LARGEST_SPECK);
  const letters = spots.filter(({ size }) => size > LARGEST_SPECK && size <= BASELINE.tallest);
  for (const { blot } of dots) for (const pixel of blot.pixels) ink[pixel] = 0;

  function hasInkNear({ blot }: Spot, across: number, down: number): boolean {
    const [x, y] = [Math.ceil(across / mmX), Math.ceil(down / mmY)];
    const [from, to] = [Math.max(0, blot.left - x), Math.min(width, blot.right + x)];
    for (let row = Math.max(0, blot.top - y); row < Math.min(height, blot.bottom + y); row++) {
      for (let at = row * width + from; at < row * width + to; at++) if (ink[at] === 1) return true;
    }
    return false;
  }
  const columns = Math.ceil((width * mmX) / CELL) + 1;
  const [dotsNear, lettersNear] = [finderOf(dots, columns), finderOf(letters, columns)];
  const isOnLine = (dot: Spot): boolean =>
    lettersNear(dot, BASELINE.reach, BASELINE.tallest / 2).filter(
      ({ bottom }) => Math.abs(bottom - dot.bottom) <= Math.max(BASELINE.slack, mmY),
    ).length >= 2;
  const belongs = (dot: Spot): boolean =>
    (dot.size <= LARGEST_DUST
      ? hasInkNear(dot, LETTER_REACH.dust, LETTER_REACH.dust)
      : hasInkNear(dot, LETTER_REACH.across, LETTER_REACH.down) || isOnLine(dot)) ||
    dotsNear(dot, CROWD.reach, CROWD.reach).length >= CROWD.count ||
    isInRow(dot, dotsNear, Math.max(ROW.slack, 1.1 * mmX, 1.1 * mmY));
  return {
    specks: dots.filter((dot) => !belongs(dot)).map(({ blot }) => blot),
    shadows: spots.map(({ blot }) => blot).filter((blot) => isEdgeShadow(blot, raster, dpi)),
    paper: tones.indexOf(level),
  };
}

/** Paints over the dirt and its blurred rim. `data` is `raster`'s own, or the palette indices that it was made from. */
export function paintOut({ specks, shadows, paper }: Dirt, raster: ToneRaster, data: Uint8Array | Uint16Array): void {
  const { width, height } = raster;
  const [channels, own] = [data.length / (width * height), raster.data.length / (width * height)];
  for (const pixel of shadows.flatMap(({ pixels }) => [...pixels])) {
    for (const at of [pixel - width, pixel - 1, pixel, pixel + 1, pixel + width]) {
      if (at >= 0 && at < width * height) data.copyWithin(at * channels, paper * channels, (paper + 1) * channels);
    }
  }
  for (const speck of specks) {
    const [left, right] = [Math.max(0, speck.left - 1), Math.min(width, speck.right + 1)];
    const [top, bottom] = [Math.max(0, speck.top - 1), Math.min(height, speck.bottom + 1)];
    const lightness = (pixel: number): number => raster.data[pixel * own + (own >> 1)];
    let lightest = top * width + left;
    for (let y = top; y < bottom; y++) {
      for (let at = y * width + left; at < y * width + right; at++)
        if (lightness(at) > lightness(lightest)) lightest = at;
    }
    for (let y = top; y < bottom; y++) {
      for (let at = y * width + left; at < y * width + right; at++) {
        data.copyWithin(at * channels, lightest * channels, (lightest + 1) * channels);
      }
    }
  }
}
