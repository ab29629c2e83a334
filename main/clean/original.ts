import type { Size, ToneRaster } from '../../codec/raster/raster.ts';
import { resampleByArea } from '../../codec/raster/resample.ts';
import { isRedaction } from '../compose/edit-facts.ts';
import type { Adjustments, Point, Quad } from '../compose/edits.ts';
import { chain, projectQuad, scaling } from '../compose/geometry.ts';
import { toneOf } from '../compose/plate.ts';
import { reshape, warp } from '../compose/reshape.ts';
import { inchesOf } from '../compose/seen.ts';
import { shapeOf } from '../compose/shape.ts';
import type { PageRecipe } from '../engine/engine.ts';
import type { OpenSource, SourcePage } from '../import/source.ts';

export type Geometry = Pick<Adjustments, 'corners' | 'straighten' | 'crop'>;

/** The page as it came, redacted, in square pixels. */
export interface Original {
  readonly facts: SourcePage;
  readonly picture: ToneRaster;
  /** In the picture's pixels: the redactions, and the corners of all marks. */
  readonly hidden: readonly Quad[];
  readonly marked: readonly Point[];
}

const DPI = 150;
const MOST_PIXELS = 5e6;

export const changesShape = ({ corners, straighten, crop }: Geometry): boolean =>
  [corners, straighten, crop].some(Boolean);

/** It is redacted before anything looks at it, so what is found owes nothing to what lies under a box. */
export async function originalOf(
  source: OpenSource,
  { index, compose: { marks = [] } = {} }: PageRecipe,
): Promise<Original> {
  const facts = source.pages[index];
  const shape = shapeOf(facts);
  const inches = inchesOf(facts, shape);
  const own = Math.max(facts.width / inches.width, facts.height / inches.height);
  // Resampling would blur the specks of a page in black and white, and hardly shrink a fax.
  const wanted = facts.colour === 'bw' ? 1.4 * DPI : DPI;
  const dpi = Math.min(wanted, own, Math.sqrt(MOST_PIXELS / (inches.width * inches.height)));
  const [width, height] = [inches.width, inches.height].map((length) => Math.max(1, Math.round(length * dpi)));
  const boxes = marks.filter(isRedaction).map(({ corners }) => corners);
  const { plate } = await reshape(source, index, shape, { width, height }, boxes);
  const inPixels = (quad: Quad): Quad => projectQuad(scaling(width, height), quad);
  const marked = marks.flatMap(({ corners }) => inPixels(corners));
  return { facts, picture: { ...toneOf(plate), dpi: { x: dpi, y: dpi } }, hidden: boxes.map(inPixels), marked };
}

/** The page as it will be shown, at `dpi` or the picture's own resolution. */
export function shaped({ facts, picture }: Original, geometry: Geometry, dpi = picture.dpi.x): ToneRaster {
  const scale = Math.min(1, dpi / picture.dpi.x);
  const sized = (across: number, down: number): Size => ({
    width: Math.max(1, Math.round(picture.width * across * scale)),
    height: Math.max(1, Math.round(picture.height * down * scale)),
  });
  const source = scale < 1 ? resampleByArea(picture, sized(1, 1)) : picture;
  if (!changesShape(geometry)) return source;
  const shape = shapeOf(facts, geometry);
  const size = sized(shape.width / facts.width, shape.height / facts.height);
  const toPixels = chain(
    scaling(1 / size.width, 1 / size.height),
    shape.toSource,
    scaling(source.width, source.height),
  );
  return warp(source, size, toPixels);
}
