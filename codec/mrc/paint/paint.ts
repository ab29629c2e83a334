import { srgbToLab, type Lab, type Rgb } from '../../colour/lab.ts';
import { decodeJfif, encodeJfif } from '../../jpeg/jfif.ts';
import type { LayerPicture, Paint, RgbRaster, ToneRaster } from '../../raster/raster.ts';
import { toRgb } from '../../raster/to-srgb.ts';
import { splitChannels } from '../../simd/planes.ts';
import type { Rectangle } from '../separation.ts';
import { errorAt, errorOf, fillHidden, gather, medianColour, pixelsOf, shrink, type Field } from './field.ts';

export interface PaintRequest {
  readonly raster: RgbRaster;
  /** For each pixel, how much its error matters, up to 255. */
  readonly weights: Uint8Array;
  /** The JPEG step of a picture at 100 dpi. */
  readonly step: number;
  /** Those allowed, in rising order. */
  readonly reductions: readonly number[];
}

/** Errors are judged on means of 2 x 2 pixels at 200 dpi, in which grain and screens are gone. */
const JUDGED_DPI = 100;
/** The squared error, in JPEG steps, that one bit is worth. */
const BIT_PRICE = 0.09;
/** What a container spends on a picture besides its JPEG. */
const WRAPPING_BYTES = 200;
/** The side, in judged samples, of the squares by which a picture's extent is chosen. */
const PATCH = 4;
/** A picture's pixel of which this share is seen keeps its own colour. */
const TRUSTED = 0.25;
const SHARPENING = 0.1;

/** The inverse of the scale in jpeg/encode/steps.ts, which has a step of 40 at 50. */
const qualityOfStep = (step: number): number =>
  Math.round(Math.max(10, Math.min(95, step > 40 ? 2000 / step : 100 - 1.25 * step)));

function edgeSamples({ width, height }: Field): number[] {
  const rows = Array.from({ length: height }, (_, y) => [y * width, y * width + width - 1]);
  return rows.flat();
}

/** In samples: round all that differs visibly from `colour`. */
function extentBeyond(patches: Field, colour: Rgb, least: number): Rectangle | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let y = 0, sample = 0; y < patches.height; y++) {
    for (let x = 0; x < patches.width; x++, sample++) {
      if (errorAt(patches, sample, colour) < least) continue;
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x + 1);
      bottom = y + 1;
    }
  }
  return right > 0 ? { left, top, width: right - left, height: bottom - top } : undefined;
}

/** For each of `count` judged samples, where its centre falls among a picture's pixels. */
function placesIn(count: number, ratio: number, size: number): Float32Array {
  return Float32Array.from({ length: count }, (_, i) => Math.max(0, Math.min(size - 1, (i + 0.5) * ratio - 0.5)));
}

/** The weighted squared error of a picture, interpolated as viewers do. `ratio` is its pixels to a judged sample. */
function errorOfPicture({ width, height, data }: Field, picture: RgbRaster, ratio: number): number {
  const columns = placesIn(width, ratio, picture.width);
  const rows = placesIn(height, ratio, picture.height);
  const stride = picture.width * 3;
  const line = new Float32Array(stride + 3);
  const source = picture.data;
  // A sample of the rows is enough, if it does not fall into step with JPEG's blocks.
  const skip = height > 300 ? 5 : 1;
  let error = 0;
  for (let y = 0; y < height; y += skip) {
    const upper = Math.floor(rows[y]) * stride;
    const lower = Math.ceil(rows[y]) * stride;
    const down = rows[y] % 1;
    for (let i = 0; i < stride; i++) line[i] = source[upper + i] + (source[lower + i] - source[upper + i]) * down;
    for (let x = 0, at = y * width * 4; x < width; x++, at += 4) {
      const first = columns[x] | 0;
      const share = columns[x] - first;
      const i = first * 3;
      const red = line[i] + (line[i + 3] - line[i]) * share - data[at];
      const green = line[i + 1] + (line[i + 4] - line[i + 1]) * share - data[at + 1];
      const blue = line[i + 2] + (line[i + 5] - line[i + 2]) * share - data[at + 2];
      error += data[at + 3] * errorOf(red, green, blue);
    }
  }
  return error * skip;
}

function greyIfNeutral(raster: RgbRaster): ToneRaster {
  const { data } = raster;
  for (let at = 0; at < data.length; at += 3) {
    if (Math.abs(data[at] - data[at + 1]) > 1 || Math.abs(data[at + 2] - data[at + 1]) > 1) return raster;
  }
  return { ...raster, kind: 'grey', data: splitChannels(data)[1] };
}

interface Trial {
  readonly picture: LayerPicture;
  readonly cost: number;
}

function tryReduction(request: PaintRequest, extent: Rectangle, judged: Field, unit: number, reduction: number): Trial {
  const { raster, weights, step } = request;
  const field = reduction % unit === 0 ? shrink(judged, reduction / unit) : gather(raster, weights, extent, reduction);
  const { width, height } = fillHidden(field, TRUSTED);
  const dpi = { x: raster.dpi.x / reduction, y: raster.dpi.y / reduction };
  const data = pixelsOf(field, reduction > 1 ? SHARPENING : 0);
  const small = greyIfNeutral({ kind: 'rgb', width, height, dpi, data });
  // An error in one pixel counts for every sample that it covers.
  const jpeg = { quality: qualityOfStep(step * (unit / reduction)), subsampling: '4:1:1' } as const;
  const coded = encodeJfif(small, jpeg);
  const error = errorOfPicture(judged, toRgb(decodeJfif(coded)), unit / reduction);
  return {
    picture: {
      left: extent.left,
      top: extent.top,
      width: width * reduction,
      height: height * reduction,
      raster: small,
      jpeg,
    },
    cost: error + 8 * (coded.length + WRAPPING_BYTES) * BIT_PRICE * step * step,
  };
}

export function commonestColour(raster: RgbRaster, weights: Uint8Array): Lab {
  return srgbToLab(medianColour(gather(raster, weights, { ...raster, left: 0, top: 0 }, 2 * PATCH)));
}

/** A layer's colour and, if it is worth its bytes, the picture whose error and priced bytes sum to least. */
export function paintOf(request: PaintRequest): Paint {
  const { raster, weights, reductions } = request;
  const { width, height, dpi } = raster;
  const unit = Math.max(1, Math.min(6, Math.round(Math.min(dpi.x, dpi.y) / JUDGED_DPI) || 1));
  const whole = gather(raster, weights, { left: 0, top: 0, width, height }, unit);
  const patches = shrink(whole, PATCH);
  // The page's commonest colour, or that of its margins: whichever leaves less for a picture.
  const [{ colour, box }] = [medianColour(patches), medianColour(patches, edgeSamples(patches))]
    .map((candidate) => ({ colour: candidate, box: extentBeyond(patches, candidate, 4) }))
    .sort(
      (one, other) =>
        (one.box ? one.box.width * one.box.height : 0) - (other.box ? other.box.width * other.box.height : 0),
    );
  const flat: Paint = { colour: srgbToLab(colour), pictures: [] };
  if (!box) return flat;
  const side = PATCH * unit;
  const [left, top] = [box.left * side, box.top * side];
  // Whole pixels of the coarsest picture, so that none spills where its error is not judged.
  const coarsest = Math.max(...reductions);
  const [across, down] = [box.width, box.height].map((patches) => Math.ceil((patches * side) / coarsest) * coarsest);
  const extent = {
    left,
    top,
    width: Math.min(width - left, across),
    height: Math.min(height - top, down),
  };
  const judged = extent.width === width && extent.height === height ? whole : gather(raster, weights, extent, unit);
  let flatCost = 0;
  for (let sample = 0; sample < judged.width * judged.height; sample++) flatCost += errorAt(judged, sample, colour);
  let best: Trial | undefined;
  // From coarse to fine, until finer no longer pays.
  for (const reduction of [...reductions].reverse()) {
    if (best && reduction < unit) break;
    const trial = tryReduction(request, extent, judged, unit, reduction);
    if (best && trial.cost > best.cost) break;
    best = trial;
  }
  return best && best.cost < flatCost ? { ...flat, pictures: [best.picture] } : flat;
}
