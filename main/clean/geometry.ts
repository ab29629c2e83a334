import type { FoundSheet } from '../../codec/clean/find-sheet.ts';
import { areaOf, DEGREE, mapCorners, MM_AN_INCH } from '../../codec/clean/measures.ts';
import type { Skew } from '../../codec/clean/skew.ts';
import type { Size, ToneRaster } from '../../codec/raster/raster.ts';
import type { Box, Point, Quad } from '../compose/edits.ts';
import {
  boundsOf,
  chain,
  distance,
  isPageShaped,
  project,
  projectQuad,
  quadOf,
  rotating,
} from '../compose/geometry.ts';
import { scaling, WHOLE } from '../compose/geometry.ts';

/** In degrees. Less is not worth resampling a page for. */
const LEAST_TURN = 0.08;
/** A few words may be crooked on their sheet by design, and by more than this. */
const MOST_DISAGREEMENT = 1.5;
/** In millimetres: trimmed off an edge, with its shadow, and kept round the ink. */
const TRIM = 0.7;
const CLEARANCE = 0.8;
/** A corner may be this share of the picture out of it. */
const JUST_OUTSIDE = 0.012;

/** Degrees clockwise. The print decides, and the sheet's edges where there is too little of it. */
export function turnFor(skew: Skew | undefined, sheet: FoundSheet | undefined): number {
  const edges = sheet?.seen.includes(true) ? sheet.degrees : undefined;
  const byPrint = skew && (skew.ample || edges === undefined || Math.abs(skew.degrees - edges) < MOST_DISAGREEMENT);
  const slant = byPrint ? skew.degrees : (edges ?? 0);
  return Math.abs(slant) < LEAST_TURN ? 0 : -Math.round(slant * 20) / 20;
}

/** The corners, in fractions, of a sheet that is seen in perspective. A scanner's is not, however it was torn. */
export function cornersFor(
  { corners, seen, overhang }: FoundSheet,
  picture: ToneRaster,
  byCamera: boolean,
): Quad | undefined {
  const { width, height, dpi } = picture;
  const slantOf = (from: number, to: number): number =>
    Math.atan2(corners[to][1] - corners[from][1], corners[to][0] - corners[from][0]) / DEGREE;
  const [acrossGap, downGap] = [Math.abs(slantOf(0, 1) - slantOf(3, 2)), Math.abs(slantOf(0, 3) - slantOf(1, 2))];
  const proportion = distance(corners[0], corners[3]) / distance(corners[0], corners[1]);
  const isSheetLike = Math.max(proportion, 1 / proportion) < 1.7 && areaOf(corners) > 0.3 * width * height;
  const isTilted = Math.max(acrossGap, downGap) > (byCamera ? 0.6 : 1.2) && (byCamera || isSheetLike);
  const isInside = corners.every(
    ([x, y]) => Math.max(Math.abs(x / width - 0.5), Math.abs(y / height - 0.5)) < 0.5 + JUST_OUTSIDE,
  );
  if (!isTilted || !isInside || seen.includes(false) || overhang.length > 0) return undefined;

  const { x, y, width: across, height: down } = boundsOf(corners);
  const trim = (2 * TRIM * dpi.x) / MM_AN_INCH;
  const inward = (value: number, middle: number, whole: number): number =>
    Math.round(Math.max(0, Math.min(1, (value + trim * Math.sign(middle - value)) / whole)) * 1e4) / 1e4;
  const quad = mapCorners(corners, (at) => [inward(at[0], x + across / 2, width), inward(at[1], y + down / 2, height)]);
  return isPageShaped(quad) ? quad : undefined;
}

/** The crop of the straightened page: just inside the sheet's edges, or else the frame, but always round all of `kept`. */
export function cropFor(picture: ToneRaster, turn: number, sheet: FoundSheet | undefined, kept: readonly Point[]): Box {
  const size: Size = picture;
  const turned = chain(scaling(1 / size.width, 1 / size.height), rotating(turn, size));
  const [mmX, mmY] = [size.width, size.height].map((pixels) => picture.dpi.x / MM_AN_INCH / pixels);
  let [left, top, right, bottom] = [0, 0, 1, 1];
  if (sheet) {
    const [a, b, c, d] = projectQuad(turned, sheet.corners);
    const [hasTop, hasRight, hasBottom, hasLeft] = sheet.seen;
    top = hasTop ? Math.max(a[1], b[1]) + TRIM * mmY : Math.min(a[1], b[1]);
    right = hasRight ? Math.min(b[0], c[0]) - TRIM * mmX : Math.max(b[0], c[0]);
    bottom = hasBottom ? Math.min(c[1], d[1]) - TRIM * mmY : Math.max(c[1], d[1]);
    left = hasLeft ? Math.max(a[0], d[0]) + TRIM * mmX : Math.min(a[0], d[0]);
  }
  const frame = boundsOf(projectQuad(rotating(turn, size), quadOf(WHOLE)));
  for (const point of [...kept, ...(sheet?.overhang ?? [])]) {
    const [x, y] = project(turned, point);
    [left, right] = [Math.min(left, x - CLEARANCE * mmX), Math.max(right, x + CLEARANCE * mmX)];
    [top, bottom] = [Math.min(top, y - CLEARANCE * mmY), Math.max(bottom, y + CLEARANCE * mmY)];
  }
  const [x, y] = [Math.max(left, frame.x), Math.max(top, frame.y)];
  return {
    x,
    y,
    width: Math.min(right, frame.x + frame.width) - x,
    height: Math.min(bottom, frame.y + frame.height) - y,
  };
}
