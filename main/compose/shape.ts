import type { Size } from '../../codec/raster/raster.ts';
import type { SourcePage } from '../import/source.ts';
import { overhangs } from './edit-facts.ts';
import type { Adjustments, Box, Quad } from './edits.ts';
import { chain, distance, IDENTITY, inverse, isPageShaped, ontoQuad, projectQuad } from './geometry.ts';
import { quadOf, rotating, turning, WHOLE, type Matrix } from './geometry.ts';

/** A page once corrected, straightened and cropped, but not turned. Its size is in pixels like those of its source. */
export interface Shape extends Size {
  /** From fractions of the shape to fractions of the source. */
  readonly toSource: Matrix;
  /** The part of the source that it is, where nothing is slanted. */
  readonly window: Box | undefined;
  /** A corrected photograph has no true size. */
  readonly corrected: boolean;
}

/** A phone's usual lens, as a multiple of the picture's long side. */
const FOCAL_LENGTH = 0.75;

const pixels = (count: number): number => Math.max(1, Math.round(count));

/** The far side of a tilted page looks short, so its proportions are worked out from the camera's view of it. */
function correctedSize({ width, height }: Size, corners: Quad): Size {
  const seen = projectQuad([width, 0, -width / 2, 0, height, -height / 2, 0, 0, 1], corners);
  const [a, b, , d, e, , g, h] = ontoQuad(seen);
  const focus = FOCAL_LENGTH * Math.max(width, height);
  const proportion = Math.hypot(a, d, g * focus) / Math.hypot(b, e, h * focus);
  const side = (from: number): number => distance(seen[from], seen[(from + 1) % 4]);
  const area = Math.max(side(0), side(2)) * Math.max(side(1), side(3));
  return { width: Math.sqrt(area * proportion), height: Math.sqrt(area / proportion) };
}

/** On whole pixels, so that cropping a fax resamples nothing. */
function snapped(crop: Box, { width, height }: Size, mayOverhang: boolean): Box {
  const span = (start: number, length: number, count: number): number[] => {
    if (mayOverhang) return [Math.round(start * count) / count, pixels(length * count) / count];
    const first = Math.max(0, Math.min(count - 1, Math.round(start * count)));
    return [first / count, Math.min(count - first, pixels(length * count)) / count];
  };
  const [[x, across], [y, down]] = [span(crop.x, crop.width, width), span(crop.y, crop.height, height)];
  return { x, y, width: across, height: down };
}

export function shapeOf(facts: SourcePage, { corners, straighten = 0, crop = WHOLE }: Adjustments = {}): Shape {
  const { x, y } = facts.dpi ?? { x: 1, y: 1 };
  const paper = corners && isPageShaped(corners) ? corners : undefined;
  const asItCame = { width: facts.width / x, height: facts.height / y };
  const flat = paper ? correctedSize(asItCame, paper) : asItCame;
  const whole = { width: pixels(flat.width * x), height: pixels(flat.height * y) };
  const kept = snapped(crop, whole, straighten !== 0 && overhangs(crop));
  return {
    width: pixels(whole.width * kept.width),
    height: pixels(whole.height * kept.height),
    toSource: chain(
      ontoQuad(quadOf(kept)),
      straighten === 0 ? IDENTITY : rotating(-straighten, flat),
      paper ? ontoQuad(paper) : IDENTITY,
    ),
    window: paper || straighten !== 0 ? undefined : kept,
    corrected: paper !== undefined,
  };
}

/** From fractions of the source to fractions of the page as it is seen. */
export const toSeen = (shape: Shape, turns: number): Matrix => chain(inverse(shape.toSource), turning(turns));
