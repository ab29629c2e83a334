import type { Rgb } from '../colour/lab.ts';
import { toneOf } from '../page/tone.ts';
import { lengthOf, type Blot } from './blots.ts';
import { BOTTOM, outlineMask } from './edges.ts';
import { areaOf, levelAt, quantile, type Corners, type Point } from './measures.ts';
import {
  beyond,
  countSeen,
  maskOfThings,
  pixelsWithin,
  shareOf,
  thingsIn,
  type FoundSheet,
  type Scene,
} from './scene.ts';

/** A colour of which the frame's border has much. It may be a lid, or just the paper. */
interface Ground {
  readonly colour: Rgb;
  readonly tone: number;
  /** How far most of it strays from that colour, in any channel. */
  readonly spread: number;
}

/** What differs from a ground. */
interface Contrast {
  readonly ground: Ground;
  readonly distance: Uint8Array;
  readonly things: readonly Blot[];
  readonly mask: Uint8Array;
}

const LEAST_BORDER_SHARE = 0.04;
const MOST_GROUNDS = 3;
const DARKEST_SHEET = 95;
/** A printed rule is darker than the shadow of a sheet's edge. */
const DEEPEST_SHADOW = 95;
const LITTER = { count: 4, mm: 12 };
/** A light rim round so much of the picture does no harm, and may be the page's own margin. */
const WHOLE_FRAME = 0.96;
const SMALLEST_SHEET_MM = 20;

const colourAt = ({ rgb: { data } }: Scene, pixel: number): Rgb => [
  data[pixel * 3],
  data[pixel * 3 + 1],
  data[pixel * 3 + 2],
];
const apart = (a: Rgb, b: Rgb): number => Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));
const isNeutral = ({ colour }: Ground): boolean => Math.max(...colour) - Math.min(...colour) < 28;

/** The darkest first, since a lid is more often darker than the paper. */
function groundsOf(scene: Scene): Ground[] {
  const { width, height, lengths } = scene;
  const { rim } = lengths;
  const border: Rgb[] = [];
  for (let x = rim; x < width - rim; x += 2)
    border.push(...[rim, height - 1 - rim].map((y) => colourAt(scene, y * width + x)));
  for (let y = rim; y < height - rim; y += 2)
    border.push(...[rim, width - 1 - rim].map((x) => colourAt(scene, y * width + x)));
  const grounds: Ground[] = [];
  for (let left = border; grounds.length < MOST_GROUNDS && left.length > 0;) {
    const among = left;
    const groups = among
      .filter((_, at) => at % Math.ceil(among.length / 40) === 0)
      .map((seed) => among.filter((colour) => apart(colour, seed) <= (toneOf(...seed) > 200 ? 4 : 10)));
    const group = groups.reduce((largest, other) => (other.length > largest.length ? other : largest));
    if (group.length < LEAST_BORDER_SHARE * border.length) break;
    const [red, green, blue] = [0, 1, 2].map((channel) => quantile(group.map((colour) => colour[channel])));
    const colour: Rgb = [red, green, blue];
    const spread = quantile(
      group.map((other) => apart(other, colour)),
      0.75,
    );
    const tone = toneOf(...colour);
    grounds.push({ colour, tone, spread });
    left = among.filter((other) => apart(other, colour) > (tone > 200 ? 5 : 25));
  }
  return grounds.sort((a, b) => a.tone - b.tone);
}

function distanceFrom({ rgb: { data }, tones }: Scene, [red, green, blue]: Rgb): Uint8Array {
  const distance = new Uint8Array(tones.length);
  for (let i = 0, at = 0; i < distance.length; i++, at += 3) {
    distance[i] = Math.max(Math.abs(data[at] - red), Math.abs(data[at + 1] - green), Math.abs(data[at + 2] - blue));
  }
  return distance;
}

/** A sheet that is all of another colour than the lid. */
function solidSheet(scene: Scene, { ground, things, mask }: Contrast, isDrawn: boolean): FoundSheet | undefined {
  const [sheet, ...others] = things;
  if (sheet.pixels.length < (SMALLEST_SHEET_MM * scene.pixelsAMm) ** 2) return undefined;
  const outline = outlineMask(maskOfThings(scene, [sheet]), scene, scene.lengths);
  if (!outline) return undefined;
  const inside = pixelsWithin(scene, outline.corners, scene.pixelsAMm, Infinity);
  const margin = pixelsWithin(scene, outline.corners, scene.pixelsAMm, 4 * scene.pixelsAMm);
  const paper = quantile(
    inside.map((pixel) => scene.tones[pixel]),
    0.7,
  );
  const isFilled = Math.min(...[inside, margin].map((part) => shareOf(part, (pixel) => mask[pixel] === 1))) > 0.7;
  if (paper < DARKEST_SHEET || !isFilled) return undefined;

  // The ground may be the page itself, or a band printed on it: then there is writing out there.
  const sides = countSeen(outline);
  const isDarker = ground.tone < paper * 0.85;
  const strays = others.filter((thing) => beyond(scene, outline.corners, thing).length > 0);
  const isLitter =
    strays.length <= LITTER.count && strays.every((thing) => lengthOf(thing) < LITTER.mm * scene.pixelsAMm);
  if (strays.length > 0 && !(isDarker && sides >= 2 && isLitter)) return undefined;
  if (sides < (!isNeutral(ground) ? 3 : ground.tone > paper ? 2 : 1)) return undefined;
  if (!isDarker && areaOf(outline.corners) > WHOLE_FRAME * mask.length) return undefined;
  const isBand = sides < 3 && areaOf(outline.corners) > 0.85 * mask.length;
  if (isDrawn && Math.abs(outline.degrees) < 0.02 && (!isDarker || isBand || !isNeutral(ground))) return undefined;
  return { ...outline, overhang: beyond(scene, outline.corners, sheet) };
}

/** A white sheet on a white lid, which shows only by the shadow of its edges. */
function shadowedSheet(scene: Scene, { distance, things, mask }: Contrast): FoundSheet | undefined {
  const { width, height, pixelsAMm } = scene;
  function isShadow([x0, y0]: Point, [x1, y1]: Point): boolean {
    const length = Math.hypot(x1 - x0, y1 - y0);
    const inward = (share: number, from: number, to: number): number[] =>
      Array.from({ length: Math.ceil((to - from) * pixelsAMm) }, (_, step) => {
        const depth = (from * pixelsAMm + step) / length;
        const [x, y] = [x0 + (x1 - x0) * share + (y0 - y1) * depth, y0 + (y1 - y0) * share + (x1 - x0) * depth];
        return (
          Math.max(0, Math.min(height - 1, Math.floor(y))) * width + Math.max(0, Math.min(width - 1, Math.floor(x)))
        );
      });
    const shares = Array.from({ length: 97 }, (_, at) => (at + 2) / 100);
    const depth = quantile(shares.map((share) => Math.max(...inward(share, 0, 2).map((pixel) => distance[pixel]))));
    const isBare = shareOf(shares, (share) => inward(share, 2.5, 4).some((pixel) => mask[pixel] === 1)) < 0.1;
    // Ruled paper has another such line close by.
    const isRuled = shareOf(shares, (share) => inward(share, 2.5, 11).some((pixel) => mask[pixel] === 1)) > 0.9;
    return depth < DEEPEST_SHADOW && isBare && !isRuled;
  }
  const outline = outlineMask(mask, scene, scene.lengths, isShadow);
  if (!outline || things.some((thing) => beyond(scene, outline.corners, thing).length > 0)) return undefined;
  const { seen, corners, degrees } = outline;
  if (areaOf(corners) > WHOLE_FRAME * mask.length) return undefined;
  if (seen.some((is, side) => is && seen[(side + 1) % 4])) return { ...outline, overhang: [] };
  // A feeder that scans on past the end of the sheet.
  const [, , right, left] = corners;
  if (!seen[BOTTOM] || height < 1.5 * width || right[0] - left[0] < 0.95 * width || left[1] < width) return undefined;
  return { corners: [[0, 0], [width, 0], right, left], seen: [false, false, true, false], degrees, overhang: [] };
}

/** Several receipts on a dark lid, or a sheet with no straight edge: the box round them all. */
function looseSheets(scene: Scene, { ground, things }: Contrast): FoundSheet | undefined {
  const isSolid = ({ left, top, right, bottom, pixels }: Blot): boolean =>
    pixels.length > Math.max((1.5 * SMALLEST_SHEET_MM * scene.pixelsAMm) ** 2, 0.55 * (right - left) * (bottom - top));
  const solid = things.filter(isSolid);
  const isOn = (thing: Blot, sheet: Blot): boolean =>
    thing.left >= sheet.left && thing.right <= sheet.right && thing.top >= sheet.top && thing.bottom <= sheet.bottom;
  const others = things.filter((thing) => !solid.some((sheet) => isOn(thing, sheet)));
  const isLight = ({ pixels }: Blot): boolean => quantile(pixels.map((pixel) => scene.tones[pixel])) > ground.tone + 80;
  if (!isNeutral(ground) || solid.length === 0 || others.length > LITTER.count || !solid.every(isLight))
    return undefined;
  const [left, top] = [Math.min(...things.map((box) => box.left)), Math.min(...things.map((box) => box.top))];
  const [right, bottom] = [Math.max(...things.map((box) => box.right)), Math.max(...things.map((box) => box.bottom))];
  const corners: Corners = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  if (areaOf(corners) > 0.8 * scene.tones.length) return undefined;
  return { corners, seen: [false, false, false, false], degrees: 0, overhang: [] };
}

/** Finds a sheet on a plain ground. A picture that `isDrawn` has no grain, so a square panel in it is a design. */
export function sheetOnLid(scene: Scene, isDrawn: boolean): FoundSheet | undefined {
  const light = levelAt(scene.tones, 0.99);
  let loose: FoundSheet | undefined;
  for (const ground of groundsOf(scene)) {
    const distance = distanceFrom(scene, ground.colour);
    const least = 2.5 + 1.5 * ground.spread;
    const isLight = ground.tone > 0.85 * light;
    const tolerances = isLight ? [least, 2 * least + 4] : [Math.max(least, Math.min(40, (light - ground.tone) / 3))];
    for (const tolerance of tolerances) {
      const things = thingsIn(
        scene,
        distance.map((value) => Number(value > tolerance)),
      );
      if (things.length === 0) break;
      const contrast = { ground, distance, things, mask: maskOfThings(scene, things) };
      const sheet = solidSheet(scene, contrast, isDrawn);
      if (sheet) return sheet;
      const shadowed = isLight ? shadowedSheet(scene, contrast) : undefined;
      if (shadowed && !(isDrawn && Math.abs(shadowed.degrees) < 0.02)) return shadowed;
      if (!isLight && !isDrawn) loose ??= looseSheets(scene, contrast);
    }
  }
  return loose;
}
