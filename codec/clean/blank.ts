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
/** A stroke loses this share of its depth within a quarter of a millimetre. What shows through is blurred. */
const SHARP_SHARE = 0.62;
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

/** The line that a blot follows, with how far its middle lies along that line. */
interface Axis {
  readonly length: number;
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
    length: lengthOf(blot) / pixelsAMm,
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

function isSharp({ width, tones, ground, pixelsAMm }: Page, { pixels }: Blot): boolean {
  const step = Math.max(1, Math.round(0.25 * pixelsAMm));
  const depthAt = (pixel: number): number => ground[pixel] - tones[pixel];
  const core = quantile(pixels.map(depthAt), 0.6);
  const rise = (pixel: number, by: number): number =>
    ((tones.at(pixel - by) ?? 0) + (tones.at(pixel + by) ?? 0)) / 2 - tones[pixel];
  const ridges = Float64Array.from(
    pixels.filter((pixel) => depthAt(pixel) >= core),
    (pixel) => Math.max(rise(pixel, step), rise(pixel, step * width)) / Math.max(1, depthAt(pixel)),
  );
  return quantile(ridges) >= SHARP_SHARE;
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
  const tones = paper.noise < 1.5 ? sharp : blur(sharp, raster, { x: 1, y: 1 });
  const ground = close(tones, raster, reachOfMm(dpi, 0.8));
  const page = { width, height, pixelsAMm, tones, ground };
  const faintest = FAINTEST_DEPTH + 1.2 * paper.noise;
  const mask = new Uint8Array(tones.length);
  for (let i = 0; i < mask.length; i++) {
    if (ground[i] - tones[i] >= faintest || 255 - tones[i] >= TINT.depth + faintest - FAINTEST_DEPTH) mask[i] = 1;
  }
  const marks = blotsOf(mask, raster).filter((blot) => lengthOf(blot) >= SMALLEST_WRITING * pixelsAMm);
  const isWriting = (blot: Blot): boolean =>
    blot.pixels.some((pixel) => 255 - tones[pixel] >= SURE_DEPTH) ||
    blot.pixels.filter((pixel) => 255 - ground[pixel] >= TINT.depth).length > (TINT.side * pixelsAMm) ** 2 ||
    isSharp(page, blot);
  return !withoutLines(page, marks).some((blot) => isWriting(blot) && !isAtEdge(page, blot) && !isHole(page, blot));
}
