import { blur, close } from '../page/filters.ts';
import { findPaper } from '../page/paper.ts';
import { asRgb } from '../page/planes.ts';
import type { Size, ToneRaster } from '../raster/raster.ts';
import { blotsOf, lengthOf, type Blot } from './blots.ts';
import { MM_AN_INCH, quantile, reachOfMm, tonesOf } from './measures.ts';
import { onWhite } from './whiten.ts';

// Lengths are in millimetres, and depths in 255ths of the paper's lightness. In doubt, a page is not blank.
/** Shorter than the figure 1 of small print. */
const SMALLEST_WRITING = 1.25;
/** Nothing that shows through paper is as deep. */
const SURE_DEPTH = 85;
const FAINTEST_DEPTH = 13;
/** The share of its depth that a stroke loses within `reach`. What shows through is more blurred. */
const SHARP = { reach: 0.34, share: 0.52, surely: 0.6 };
/** So many faint marks may be the back of the page: then writing has to stand out from them, or they all be crisp. */
const SHOW_THROUGH = { count: 25, deepest: 30, outdone: 1.6 };
const LEAST_DPI_TO_SMOOTH = 140;
const EDGE = { touching: 1.5, shadow: 6, corner: 18 };
const HOLE = { smallest: 3, largest: 10, margin: 25 };
const FOLD = { shortest: 12, thickest: 1, share: 0.4 };
/** A pale tint of this depth and area was printed. */
const TINT = { depth: 30, side: 6 };

interface Page extends Size {
  readonly pixelsAMm: number;
  /** Under even light, with the grain smoothed. */
  readonly tones: Uint8Array;
  /** With thin strokes lifted off. */
  readonly ground: Uint8Array;
}

/** The line that a blot follows. */
interface Axis {
  readonly offAxis: (pixel: number) => number;
}

function axisOf({ width, pixelsAMm }: Page, blot: Blot): Axis {
  const { pixels } = blot;
  const meanOf = (valueAt: (x: number, y: number) => number): number =>
    pixels.reduce((sum, pixel) => sum + valueAt(pixel % width, Math.floor(pixel / width)), 0) / pixels.length;
  const [midX, midY] = [meanOf((x) => x), meanOf((_, y) => y)];
  const skew = meanOf((x, y) => 2 * (x - midX) * (y - midY));
  const angle =
    Math.atan2(
      skew,
      meanOf((x, y) => (x - midX) ** 2 - (y - midY) ** 2),
    ) / 2;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return {
    offAxis: (pixel) => Math.abs((Math.floor(pixel / width) - midY) * cos - ((pixel % width) - midX) * sin) / pixelsAMm,
  };
}

function fromEdges({ width, height, pixelsAMm }: Page, pixel: number): [across: number, down: number] {
  const [x, y] = [pixel % width, Math.floor(pixel / width)];
  return [Math.min(x, width - 1 - x) / pixelsAMm, Math.min(y, height - 1 - y) / pixelsAMm];
}

/** The shadow of an edge, a sliver of the lid, or a dog-ear. */
function isAtEdge(page: Page, { pixels }: Blot): boolean {
  const isWithin = (pixel: number, mm: number): boolean => Math.min(...fromEdges(page, pixel)) < mm;
  const isInCorner = (pixel: number): boolean => Math.hypot(...fromEdges(page, pixel)) < EDGE.corner;
  return (
    pixels.some((pixel) => isWithin(pixel, EDGE.touching)) &&
    pixels.every((pixel) => isWithin(pixel, EDGE.shadow) || isInCorner(pixel))
  );
}

/** A disc, or the ring or crescent of its shadow, in the margin. A figure 0 of that size is oval. */
function isHole(page: Page, blot: Blot): boolean {
  const { left, top, right, bottom, pixels } = blot;
  const { width, pixelsAMm, tones } = page;
  const size = lengthOf(blot);
  if (size < HOLE.smallest * pixelsAMm || size > HOLE.largest * pixelsAMm) return false;
  if (Math.min(...fromEdges(page, pixels[0])) > HOLE.margin) return false;
  const radius = size / 2;
  const middles = [left + radius, right - radius].flatMap((x) => [top + radius, bottom - radius].map((y) => [x, y]));
  const isFaint = pixels.every((pixel) => tones[pixel] > 110);
  return middles.some(([x, y]) => {
    const radii = Float64Array.from(
      pixels,
      (pixel) => Math.hypot((pixel % width) + 0.5 - x, Math.floor(pixel / width) + 0.5 - y) / radius,
    );
    const isRound = Math.min(right - left, bottom - top) > 0.88 * size;
    const isDisc = isRound && pixels.length > 0.6 * size * size;
    const isRing = quantile(radii, 0.05) > 0.6 && size > 4.5 * pixelsAMm && (isRound || isFaint);
    return quantile(radii, 0.98) < 1.12 && (isDisc || isRing);
  });
}

function strokeOf({ width, tones, ground, pixelsAMm }: Page, { pixels }: Blot): { depth: number; sharpness: number } {
  const reach = Math.max(1, SHARP.reach * pixelsAMm);
  const [near, share] = [Math.floor(reach), reach % 1];
  const depthAt = (pixel: number): number => ground[pixel] - tones[pixel];
  const depth = quantile(pixels.map(depthAt), 0.6);
  const beside = (pixel: number, by: number): number => ((tones.at(pixel - by) ?? 0) + (tones.at(pixel + by) ?? 0)) / 2;
  const rise = (pixel: number, step: number): number =>
    beside(pixel, near * step) * (1 - share) + beside(pixel, (near + 1) * step) * share - tones[pixel];
  const ridges = Float64Array.from(
    pixels.filter((pixel) => depthAt(pixel) >= depth),
    (pixel) => Math.max(rise(pixel, 1), rise(pixel, width)) / Math.max(1, depthAt(pixel)),
  );
  return { depth, sharpness: quantile(ridges) };
}

function hasFaintWriting(page: Page, blots: readonly Blot[], faintest: number): boolean {
  const strokes = blots.map((blot) => strokeOf(page, blot));
  const sharp = strokes.filter(({ sharpness }) => sharpness >= SHARP.share);
  if (strokes.length < SHOW_THROUGH.count) return sharp.some(({ depth }) => depth >= 1.25 * faintest);
  const usual = quantile(
    strokes.map(({ depth }) => depth),
    0.85,
  );
  const crisp = sharp.filter(({ depth, sharpness }) => depth >= SHOW_THROUGH.deepest && sharpness >= SHARP.surely);
  return crisp.length > strokes.length / 6 || sharp.some(({ depth }) => depth >= SHOW_THROUGH.outdone * usual);
}

/** Folds, a feeder's streaks and the ruling of a pad are long, thin and straight, and often come in pieces. */
function withoutLines(page: Page, blots: readonly Blot[]): Blot[] {
  const shortSide = Math.min(page.width, page.height) / page.pixelsAMm;
  const liesOn = ({ offAxis }: Axis, { pixels }: Blot): boolean =>
    pixels.every((pixel) => offAxis(pixel) < FOLD.thickest);
  const gone = new Set<Blot>();
  for (const blot of blots) {
    if (gone.has(blot) || lengthOf(blot) < FOLD.shortest * page.pixelsAMm) continue;
    const axis = axisOf(page, blot);
    if (!liesOn(axis, blot)) continue;
    const pieces = blots.filter((other) => liesOn(axis, other));
    const share = pieces.reduce((sum, piece) => sum + lengthOf(piece), 0) / page.pixelsAMm / shortSide;
    // A printed rule stops at the margins.
    const isFaint =
      quantile(
        blot.pixels.map((pixel) => page.tones[pixel]),
        0.25,
      ) >
      255 - SURE_DEPTH;
    if (share > (isFaint ? FOLD.share : 0.96)) for (const piece of pieces) gone.add(piece);
  }
  return blots.filter((blot) => !gone.has(blot));
}

/** Whether a sheet, cropped and with square pixels, bears nothing that anyone put there. */
export function isBlank(raster: ToneRaster): boolean {
  const rgb = asRgb(raster);
  const paper = findPaper(rgb);
  if (!paper) return false;
  const { width, height, dpi } = raster;
  const pixelsAMm = dpi.x / MM_AN_INCH;
  const sharp = tonesOf(onWhite(rgb, paper));
  const tones = paper.noise < 1.5 || dpi.x < LEAST_DPI_TO_SMOOTH ? sharp : blur(sharp, raster, { x: 1, y: 1 });
  const ground = close(tones, raster, reachOfMm(dpi, 0.8));
  const page = { width, height, pixelsAMm, tones, ground };
  const faintest = FAINTEST_DEPTH + 1.2 * paper.noise;
  const mask = new Uint8Array(tones.length);
  for (let i = 0; i < mask.length; i++) {
    if (ground[i] - tones[i] >= faintest || 255 - tones[i] >= TINT.depth + faintest - FAINTEST_DEPTH) mask[i] = 1;
  }
  const marks = blotsOf(mask, raster).filter((blot) => lengthOf(blot) >= SMALLEST_WRITING * pixelsAMm);
  const inland = withoutLines(page, marks).filter((blot) => !isAtEdge(page, blot) && !isHole(page, blot));
  const isPlain = ({ pixels }: Blot): boolean =>
    pixels.some((pixel) => 255 - tones[pixel] >= SURE_DEPTH) ||
    pixels.filter((pixel) => 255 - ground[pixel] >= TINT.depth).length > (TINT.side * pixelsAMm) ** 2;
  return !inland.some(isPlain) && !hasFaintWriting(page, inland, faintest);
}
