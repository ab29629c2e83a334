import { sameSize } from '../../codec/raster/pad.ts';
import type { Size, ToneRaster } from '../../codec/raster/raster.ts';
import { resampleByArea } from '../../codec/raster/resample.ts';
import { stretchRaster } from '../import/pictures/picture.ts';
import type { OpenSource, SourcePage } from '../import/source.ts';
import type { Quad } from './edits.ts';
import { chain, scaling, type Matrix } from './geometry.ts';
import { channelsOf, plateOf, reframed, toneOf, twoToneIfExact, type Plate } from './plate.ts';
import { redacted } from './redact.ts';
import type { Shape } from './shape.ts';

/** PDFium smooths edges and scales pictures as it draws, which carries ink this many pixels. */
const DRAWING_REACH = 2;
/** A small crop of a drawn page is not worth drawing the whole page larger than this. */
const MOST_DRAWN_PIXELS = 60e6;
/** Slanting blurs, so it starts from a finer picture where there is one. */
const WARP_DETAIL = 1.5;

const scaled = ({ width, height }: Size, x: number, y: number): Size => ({
  width: Math.max(1, Math.round(width * x)),
  height: Math.max(1, Math.round(height * y)),
});

/** `m` leads from the new pixels to the source's. Where it leads outside them, there is white. */
export function warp(source: ToneRaster, { width, height }: Size, m: Matrix): ToneRaster {
  const channels = channelsOf(source);
  const from = source.data;
  const [lastX, lastY] = [source.width - 1, source.height - 1];
  const data = new Uint8Array(width * height * channels).fill(255);
  for (let row = 0.5, to = 0; row < height; row++) {
    for (let column = 0.5; column < width; column++, to += channels) {
      const depth = m[6] * column + m[7] * row + m[8];
      const exactX = (m[0] * column + m[1] * row + m[2]) / depth - 0.5;
      const exactY = (m[3] * column + m[4] * row + m[5]) / depth - 0.5;
      if (!(depth > 0 && exactX > -1 && exactY > -1 && exactX < lastX + 1 && exactY < lastY + 1)) continue;
      const x = Math.min(lastX, Math.max(0, exactX));
      const y = Math.min(lastY, Math.max(0, exactY));
      const across = x - (x | 0);
      const down = y - (y | 0);
      const right = x < lastX ? channels : 0;
      const below = y < lastY ? source.width * channels : 0;
      for (let channel = 0, at = ((y | 0) * source.width + (x | 0)) * channels; channel < channels; channel++, at++) {
        const upper = from[at] + (from[at + right] - from[at]) * across;
        const lower = from[at + below] + (from[at + below + right] - from[at + below]) * across;
        data[to + channel] = upper + (lower - upper) * down + 0.5;
      }
    }
  }
  return { ...source, width, height, data };
}

export async function resized(plate: Plate, size: Size): Promise<Plate> {
  if (sameSize(plate, size)) return plate;
  return plate.kind === 'indexed' ? twoToneIfExact(resampleByArea(toneOf(plate), size)) : stretchRaster(plate, size);
}

/** The size of the whole source at which the shape has the detail that is wanted. */
function sufficientSize(facts: SourcePage, shape: Shape, size: Size): Size {
  const [x, y] = [size.width / shape.width, size.height / shape.height];
  const wanted = shape.window ? scaled(facts, x, y) : scaled(facts, x * WARP_DETAIL, y * WARP_DETAIL);
  const room = Math.sqrt(Math.max(MOST_DRAWN_PIXELS, size.width * size.height) / (wanted.width * wanted.height));
  return room < 1 ? scaled(wanted, room, room) : wanted;
}

export interface ShapedPage {
  readonly plate: Plate;
  readonly repairedLines: number;
}

/** The source's pixels in their new shape at `size`. The boxes are overwritten before anything is resampled. */
export async function reshape(
  source: OpenSource,
  index: number,
  shape: Shape,
  size: Size,
  boxes: readonly Quad[],
): Promise<ShapedPage> {
  const facts = source.pages[index];
  const sufficient = sufficientSize(facts, shape, size);
  const isReduced = sufficient.width < facts.width && sufficient.height < facts.height;
  const decoderMayScale = facts.scalable || (boxes.length === 0 && (isReduced || sameSize(shape, facts)));
  const asked = facts.scalable || isReduced || shape.window ? sufficient : undefined;
  const { raster, repairedLines } = await source.decode(index, decoderMayScale ? asked : undefined);
  const whole = redacted(plateOf(raster), boxes, facts.scalable ? DRAWING_REACH : 0);

  if (shape.window) {
    const { x, y, width, height } = shape.window;
    const [left, top] = [Math.round(x * whole.width), Math.round(y * whole.height)];
    const part = width === 1 && height === 1 ? whole : reframed(whole, scaled(whole, width, height), -left, -top);
    return { plate: await resized(part, size), repairedLines };
  }
  const tone = toneOf(isReduced ? await resized(whole, sufficient) : whole);
  const toPixels = chain(scaling(1 / size.width, 1 / size.height), shape.toSource, scaling(tone.width, tone.height));
  return { plate: warp(tone, size, toPixels), repairedLines };
}
