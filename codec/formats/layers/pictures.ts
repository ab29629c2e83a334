/** Cutting, joining and redrawing the pictures of a layer. */
import type { Lab } from '../../colour/lab.ts';
import {
  createSamples,
  type FlatRaster,
  type LayerPicture,
  type Paint,
  type Resolution,
  type Samples,
} from '../../raster/raster.ts';
import { resampleByArea } from '../../raster/resample.ts';
import { toRgb, toTone } from '../../raster/to-srgb.ts';
import { intersect, wholeOf, type Box } from './model.ts';

type ByteRaster = Exclude<FlatRaster, { kind: 'bilevel' }>;

const withBytes = (raster: FlatRaster): ByteRaster => (raster.kind === 'bilevel' ? toTone(raster) : raster);
const planesOf = (raster: ByteRaster): readonly Samples[] => (raster.kind === 'lab' ? raster.planes : [raster.data]);

/** A raster like `model`, from planes of the same types as its own. */
function withPlanes(model: ByteRaster, width: number, height: number, planes: Samples[]): FlatRaster {
  return { ...model, width, height, ...(model.kind === 'lab' ? { planes } : { data: planes[0] }) } as FlatRaster;
}

/** `box` is in the raster's own pixels, and inside it. */
function cutRaster(whole: FlatRaster, { left, top, width, height }: Box): FlatRaster {
  if (width === whole.width && height === whole.height) return whole;
  const raster = withBytes(whole);
  const channels = raster.kind === 'rgb' ? 3 : 1;
  const planes = planesOf(raster).map((plane) => {
    const piece = createSamples(width * height * channels, plane.BYTES_PER_ELEMENT * 8);
    for (let y = 0; y < height; y++) {
      const start = ((top + y) * raster.width + left) * channels;
      piece.set(plane.subarray(start, start + width * channels), y * width * channels);
    }
    return piece;
  });
  return withPlanes(raster, width, height, planes);
}

/** Across and down. */
const scalesOf = ({ width, height, raster }: LayerPicture): number[] => [width / raster.width, height / raster.height];

/** Undefined unless it is the same whole number both ways. */
export function reductionOf(picture: LayerPicture): number | undefined {
  const [across, down] = scalesOf(picture);
  return across === down && Number.isInteger(across) ? across : undefined;
}

export function placePicture(raster: FlatRaster, left: number, top: number, reduction: number): LayerPicture {
  return { left, top, width: raster.width * reduction, height: raster.height * reduction, raster };
}

/** The picture's pixels that touch the box, which they may overhang. */
export function cutPicture(picture: LayerPicture, box: Box): LayerPicture | undefined {
  const common = intersect(picture, box);
  if (!common) return undefined;
  const [across, down] = scalesOf(picture);
  const [x, y] = [common.left - picture.left, common.top - picture.top];
  const [left, top] = [Math.floor(x / across), Math.floor(y / down)];
  const width = Math.min(picture.raster.width, Math.ceil((x + common.width) / across)) - left;
  const height = Math.min(picture.raster.height, Math.ceil((y + common.height) / down)) - top;
  return {
    ...picture,
    left: picture.left + left * across,
    top: picture.top + top * down,
    width: width * across,
    height: height * down,
    raster: cutRaster(picture.raster, { left, top, width, height }),
  };
}

/** A rectangle of one colour. */
export function flatPicture(colour: Lab, { left, top, width, height }: Box, dpi: Resolution): LayerPicture {
  const own = { x: dpi.x / width, y: dpi.y / height };
  const raster = {
    kind: 'indexed',
    width: 1,
    height: 1,
    dpi: own,
    data: new Uint8Array(1),
    palette: [colour],
  } as const;
  return { left, top, width, height, raster };
}

/** What the paint shows in a box, as one picture, with the finest JPEG settings that its own have. */
export function redrawPaint(paint: Paint, box: Box, reduction: number, dpi: Resolution): LayerPicture {
  const size = { width: Math.ceil(box.width / reduction), height: Math.ceil(box.height / reduction) };
  const area = { width: size.width * reduction, height: size.height * reduction };
  const moved = paint.pictures.map((each) => ({ ...each, left: each.left - box.left, top: each.top - box.top }));
  const pictures = moved.flatMap((picture) => {
    // Flattening takes no picture that begins above or to the left.
    const shown = intersect(picture, wholeOf(area));
    if (!shown || (picture.left >= 0 && picture.top >= 0)) return shown ? [picture] : [];
    const near = cutPicture(picture, shown) ?? picture;
    const background = { ...paint, pictures: [{ ...near, left: 0, top: 0 }] };
    const full = toRgb({ kind: 'layered', width: near.width, height: near.height, dpi, background, overlays: [] });
    return cutPicture({ ...near, raster: full }, shown) ?? [];
  });
  const drawn = toRgb({ kind: 'layered', ...area, dpi, background: { ...paint, pictures }, overlays: [] });
  const [jpeg] = paint.pictures.flatMap((picture) => picture.jpeg ?? []).sort((a, b) => b.quality - a.quality);
  return { ...placePicture(resampleByArea(drawn, size), box.left, box.top, reduction), jpeg };
}

/** The pictures, each at a reduction that is allowed, and with no pixel wholly off the page. */
export function fitPictures(paint: Paint, page: Box, allowed: readonly number[], dpi: Resolution): LayerPicture[] {
  return paint.pictures.flatMap((picture) => {
    if (allowed.includes(reductionOf(picture) ?? 0)) return cutPicture(picture, page) ?? [];
    const reduction = Math.max(1, ...allowed.filter((by) => by <= Math.min(...scalesOf(picture))));
    return redrawPaint({ ...paint, pictures: [picture] }, intersect(picture, page) ?? page, reduction, dpi);
  });
}

/** All that the parts of one raster must share. */
function formOf(raster: FlatRaster): string {
  if (raster.kind === 'lab') return JSON.stringify([raster.depths, raster.space]);
  if (raster.kind === 'indexed') return JSON.stringify(raster.palette);
  return raster.kind === 'primaries' ? raster.primaries : raster.kind;
}

/** Whether `lower` carries on where `upper` stops, as the parts of a picture that was cut into stripes do. */
export function continues(upper: LayerPicture, lower: LayerPicture): boolean {
  return (
    upper.top + upper.height === lower.top &&
    upper.left === lower.left &&
    upper.width === lower.width &&
    scalesOf(upper).join() === scalesOf(lower).join() &&
    formOf(upper.raster) === formOf(lower.raster)
  );
}

/** Of pictures that each continue the one before. As one they are interpolated without a seam. */
export function joinPictures(parts: readonly LayerPicture[]): LayerPicture {
  const [first] = parts;
  if (parts.length === 1) return first;
  const rasters = parts.map(({ raster }) => withBytes(raster));
  const rows = rasters.reduce((sum, { height }) => sum + height, 0);
  const planes = planesOf(rasters[0]).map((model, index) => {
    const joined = createSamples((model.length / rasters[0].height) * rows, model.BYTES_PER_ELEMENT * 8);
    let position = 0;
    for (const raster of rasters) {
      joined.set(planesOf(raster)[index], position);
      position += planesOf(raster)[index].length;
    }
    return joined;
  });
  const height = parts.reduce((sum, part) => sum + part.height, 0);
  return { ...first, height, raster: withPlanes(rasters[0], first.raster.width, rows, planes) };
}
