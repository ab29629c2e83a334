/** Cuts a page into stripes, each with only the layers that show in it. */
import { labToSrgb } from '../../colour/lab.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { LayeredRaster, LayerPicture, Paint, Resolution } from '../../raster/raster.ts';
import { toRgb } from '../../raster/to-srgb.ts';
import { boundsOf, cutMask } from '../layers/masks.ts';
import { intersect, overlayNames, surround, type Box } from '../layers/model.ts';
import { cutPicture, redrawPaint, reductionOf } from '../layers/pictures.ts';

export interface CutOverlay {
  readonly names: { readonly mask: string; readonly paint: string };
  /** The size of the stripe. */
  readonly mask: Bitmap;
  /** Of what is 1 in the mask, from the stripe's top left. */
  readonly bounds: Box;
  /** It has at most one picture. */
  readonly paint: Paint;
}

/** The pictures keep their places on the page. */
export interface CutStripe extends Box {
  readonly background: Paint;
  readonly overlays: readonly CutOverlay[];
}

const bottomOf = ({ top, height }: Box): number => top + height;
const isBetweenRows = (picture: LayerPicture, y: number): boolean =>
  y <= picture.top || y >= bottomOf(picture) || (y - picture.top) % (reductionOf(picture) ?? 1) === 0;

/** As low as may be, but between the rows of every picture, and before a layer's next picture if its last has ended. */
function chooseBottom(paints: readonly Paint[], top: number, limit: number, pageHeight: number): number {
  const successors = paints.flatMap(({ pictures }) =>
    pictures.filter((later) => pictures.some((earlier) => bottomOf(earlier) > top && bottomOf(earlier) <= later.top)),
  );
  const lowest = Math.min(limit, pageHeight, ...successors.map((picture) => picture.top));
  if (lowest === pageHeight) return lowest;
  const all = paints.flatMap(({ pictures }) => pictures);
  for (let y = lowest; y > top; y--) if (all.every((picture) => isBetweenRows(picture, y))) return y;
  return lowest;
}

function isAllOf(picture: LayerPicture, { colour }: Paint): boolean {
  const rgb = labToSrgb(colour);
  return toRgb(picture.raster).data.every((value, i) => value === rgb[i % 3]);
}

/** A layer of a stripe has one picture, which begins inside the stripe. */
export function asOnePicture(paint: Paint, stripe: Box, dpi: Resolution): Paint {
  const { pictures } = paint;
  if (pictures.length === 0 || (pictures.length === 1 && pictures[0].top >= stripe.top)) return paint;
  const finest = Math.min(...pictures.map((picture) => reductionOf(picture) ?? 1));
  return { ...paint, pictures: [redrawPaint(paint, intersect(surround(pictures), stripe) ?? stripe, finest, dpi)] };
}

function cutPaint(paint: Paint, stripe: Box, dpi: Resolution): Paint {
  const pieces = paint.pictures.flatMap((picture) => cutPicture(picture, stripe) ?? []);
  // A piece that only repeats the colour is needed only to cover another.
  const needed = pieces.filter(
    (piece, i) => pieces.slice(0, i).some((under) => intersect(under, piece)) || !isAllOf(piece, paint),
  );
  const pictures = needed.flatMap((piece) => asOnePicture({ ...paint, pictures: [piece] }, stripe, dpi).pictures);
  return { ...paint, pictures };
}

export function cutStripes(page: LayeredRaster, mostLines: number): CutStripe[] {
  const { width, height, dpi, background } = page;
  const paints = [background, ...page.overlays.map(({ paint }) => paint)];
  const stripes: CutStripe[] = [];
  for (let top = 0; top < height; top += stripes[stripes.length - 1].height) {
    const box = { left: 0, top, width, height: chooseBottom(paints, top, top + mostLines, height) - top };
    const overlays = page.overlays.flatMap((overlay) => {
      const mask = cutMask(overlay.mask, box).bitmap;
      const bounds = boundsOf(mask);
      if (!bounds) return [];
      const paint = asOnePicture(cutPaint(overlay.paint, box, dpi), box, dpi);
      return { names: overlayNames(page.overlays, overlay), mask, bounds, paint };
    });
    stripes.push({ ...box, background: cutPaint(background, box, dpi), overlays });
  }
  return stripes;
}
