import type { Size } from '../raster/raster.ts';
import { DEGREE, type Corners, type Point } from './measures.ts';

export const [TOP, RIGHT, BOTTOM, LEFT] = [0, 1, 2, 3];

/** For the top and bottom, y = offset + slope * x. For the left and right, x = offset + slope * y. */
interface Line {
  readonly offset: number;
  readonly slope: number;
}

/** Four straight sides round a mask. */
export interface Outline {
  readonly corners: Corners;
  /** From the top, clockwise: whether the mask has a straight edge there. Any other side merely encloses it. */
  readonly seen: readonly boolean[];
  /** The slant of the edges, clockwise. */
  readonly degrees: number;
}

/** About 35 degrees. */
const STEEPEST = 0.7;
const LEAST_SUPPORT = 0.7;
/** A line with more of the mask beyond it is the far side's edge, seen from within. */
const MOST_OUTSIDE = 0.3;
const TRIED_PLACES = 24;
const NOTHING = -1;
const AT_FRAME = -2;

const isAcross = (side: number): boolean => side % 2 === 0;
const isNear = (side: number): boolean => side === TOP || side === LEFT;
const pointOn = (side: number, along: number, depth: number): Point =>
  isAcross(side) ? [along, depth] : [depth, along];

/** Where the mask is first met, coming in from one side. Within `rim` of the frame, it may well go on beyond it. */
function profileOf(mask: Uint8Array, { width, height }: Size, side: number, rim: number): Float64Array {
  const [count, depth] = isAcross(side) ? [width, height] : [height, width];
  const [along, inward] = isAcross(side) ? [1, width] : [width, 1];
  const [first, step] = isNear(side) ? [0, inward] : [(depth - 1) * inward, -inward];
  return Float64Array.from({ length: count }, (_, place) => {
    if (place < rim || place >= count - rim) return AT_FRAME;
    let gone = rim;
    while (gone < depth - rim && mask[place * along + first + gone * step] === 0) gone++;
    if (gone >= depth - rim) return NOTHING;
    return gone === rim ? AT_FRAME : isNear(side) ? gone : depth - gone;
  });
}

const fits = (profile: Float64Array, place: number, { offset, slope }: Line, slack: number): boolean =>
  profile[place] >= 0 && Math.abs(offset + slope * (place + 0.5) - profile[place]) <= slack;

function leastSquares(profile: Float64Array, places: readonly number[]): Line {
  const meanOf = (valueAt: (place: number) => number): number =>
    places.reduce((sum, place) => sum + valueAt(place), 0) / places.length;
  const [along, depth] = [meanOf((place) => place), meanOf((place) => profile[place])];
  const slope = meanOf((place) => (place - along) * (profile[place] - depth)) / meanOf((place) => (place - along) ** 2);
  return { offset: depth - slope * (along + 0.5), slope };
}

/** The line that most of the profile lies on, whatever tabs, tears and dog-ears it has. */
function fitLine(
  profile: Float64Array,
  side: number,
  slack: number,
  shortest: number,
): (Line & { count: number }) | undefined {
  const places = [...profile.keys()].filter((place) => profile[place] >= 0);
  const tried = places.filter((_, at) => at % Math.ceil(places.length / TRIED_PLACES) === 0);
  let best: number[] = [];
  for (const [at, from] of tried.entries()) {
    for (const to of tried.slice(at + 1)) {
      const line = leastSquares(profile, [from, to]);
      if (Math.abs(line.slope) > STEEPEST) continue;
      let [on, outside] = [0, 0];
      for (const place of places) {
        const inward = (profile[place] - line.offset - line.slope * (place + 0.5)) * (isNear(side) ? 1 : -1);
        if (inward < -slack) outside++;
        else if (inward <= slack) on++;
      }
      if (on <= best.length || outside > MOST_OUTSIDE * places.length) continue;
      best = places.filter((place) => fits(profile, place, line, slack));
    }
  }
  if (best.length < Math.max(4, shortest)) return undefined;
  const rough = leastSquares(profile, best);
  const on = places.filter((place) => fits(profile, place, rough, slack));
  return on.length < 4 ? undefined : { ...leastSquares(profile, on), count: on.length };
}

function cornersOf(lines: readonly Line[]): Corners {
  const meet = (across: Line, down: Line): Point => {
    const x = (down.offset + down.slope * across.offset) / (1 - down.slope * across.slope);
    return [x, across.offset + across.slope * x];
  };
  const [top, right, bottom, left] = lines;
  return [meet(top, left), meet(top, right), meet(bottom, right), meet(bottom, left)];
}

/** The line at this slant that touches the points from one side. */
function enclosing(points: readonly Point[], side: number, tangent: number): Line {
  const slope = isAcross(side) ? tangent : -tangent;
  const offsets = points.map(([x, y]) => (isAcross(side) ? y - slope * x : x - slope * y));
  return { offset: isNear(side) ? Math.min(...offsets) : Math.max(...offsets), slope };
}

/**
 * Lengths are in pixels: the `rim` of the frame is not looked at, an edge may wander by `slack`, and one under `shortest`
 * is none. `isEdge` may turn down a side that is straight enough.
 */
export function outlineMask(
  mask: Uint8Array,
  size: Size,
  { rim, slack, shortest }: { rim: number; slack: number; shortest: number },
  isEdge: (from: Point, to: Point) => boolean = () => true,
): Outline | undefined {
  const profiles = [TOP, RIGHT, BOTTOM, LEFT].map((side) => profileOf(mask, size, side, rim));
  const points = profiles.flatMap((profile, side) => {
    const depth = isAcross(side) ? size.height : size.width;
    const inner = [...profile.entries()].slice(rim, profile.length - rim).filter(([, value]) => value !== NOTHING);
    return inner.map(([place, value]) => pointOn(side, place + 0.5, value >= 0 ? value : isNear(side) ? 0 : depth));
  });
  const fitted = profiles.map((profile, side) => fitLine(profile, side, slack, shortest));
  const slantOf = (counts: readonly number[]): number => {
    const weights = counts.map((count) => count ** 3);
    const sum = fitted.reduce(
      (all, line, side) => all + weights[side] * (line?.slope ?? 0) * (isAcross(side) ? 1 : -1),
      0,
    );
    return sum / weights.reduce((all, weight) => all + weight);
  };
  if (fitted.every((line) => !line)) return undefined;

  const roughSlant = slantOf(fitted.map((line) => line?.count ?? 0));
  const rough = cornersOf(fitted.map((line, side) => line ?? enclosing(points, side, roughSlant)));
  const seen = fitted.map((line, side) => {
    if (!line) return false;
    const ends = [rough[side], rough[(side + 1) % 4]];
    const [from, to] = ends.map((end) => end[side % 2]).sort((a, b) => a - b);
    const profile = profiles[side];
    const places = [...profile.keys()].filter((place) => place >= from && place < to && profile[place] !== AT_FRAME);
    const support = places.filter((place) => fits(profile, place, line, slack)).length;
    return support >= Math.max(shortest, LEAST_SUPPORT * places.length) && isEdge(ends[0], ends[1]);
  });
  if (!seen.includes(true)) return undefined;
  const slant = slantOf(fitted.map((line, side) => (line && seen[side] ? line.count : 0)));
  const corners = cornersOf(fitted.map((line, side) => (line && seen[side] ? line : enclosing(points, side, slant))));
  return { corners, seen, degrees: Math.atan(slant) / DEGREE };
}
