import { labToSrgb, srgbToLab, type Lab } from '../colour/lab.ts';
import { HuefaxError } from '../errors.ts';
import type { Quality } from '../formats/options.ts';
import { dilate } from '../page/filters.ts';
import { reachOf } from '../page/grid.ts';
import { asRgb } from '../page/planes.ts';
import { createBitmap, packBitmap, setPixel } from '../raster/bitmap.ts';
import type { LayeredRaster, Overlay, Paint, RgbRaster, ToneRaster } from '../raster/raster.ts';
import { gather, medianColour } from './paint/field.ts';
import { paintOf } from './paint/paint.ts';
import { PRICES, T } from './prices.ts';
import { eachPixel, UNTAGGED, type Instance, type Separation } from './separation.ts';

export interface LayerOptions {
  /** The default is `standard`. */
  readonly quality?: Quality;
  /** `tags` gives one flat overlay an ink; `picture` gives one mask and a picture of the inks. */
  readonly foreground: 'tags' | 'picture';
  /** With false, every layer is a flat colour, and photographs are lost. */
  readonly pictures?: boolean;
  /** By how much a picture's resolution may be divided. */
  readonly reductions?: readonly number[];
}

/** At 200 dpi. */
const REDUCTIONS = [2, 3, 4, 6, 12];
/** An error in the colour of a stroke is seen less than one in its ground. */
const FOREGROUND_STEP = 1.5;

/** For each pixel, 1 + the index of the last of the instances over it, or 0. */
function topmost(
  instances: readonly Instance[],
  { width, height }: Separation,
  valueOf: (instance: Instance) => number,
): Uint8Array {
  const map = new Uint8Array(width * height);
  for (const instance of instances) {
    const value = valueOf(instance);
    eachPixel(instance, width, (pixel) => (map[pixel] = value));
  }
  return map;
}

/** Pixels beside the mask are part ink, and would leave a halo. */
function backgroundWeights(covered: Uint8Array, raster: RgbRaster): Uint8Array {
  const near = dilate(covered, raster, reachOf(raster.dpi, 1));
  const weights = dilate(covered, raster, reachOf(raster.dpi, 2));
  const [w1, w2] = [T('w1', 1), T('w2', 60)];
  for (let i = 0; i < weights.length; i++) {
    weights[i] = weights[i] === 0 ? 255 : near[i] === 0 ? w2 : covered[i] === 0 ? w1 : 0;
  }
  return weights;
}

/** The page with each tagged instance in its flat ink. */
function inked(raster: RgbRaster, instances: readonly Instance[], inks: readonly Lab[]): RgbRaster {
  const data = Uint8Array.from(raster.data);
  const colours = inks.map(labToSrgb);
  for (const instance of instances) {
    if (instance.tag === UNTAGGED) continue;
    const [r, g, b] = colours[instance.tag];
    eachPixel(instance, raster.width, (pixel) => {
      data[pixel * 3] = r;
      data[pixel * 3 + 1] = g;
      data[pixel * 3 + 2] = b;
    });
  }
  return { ...raster, data };
}

/** The tags in use, in painting order: those with the most solid area first, so that marks need leave no holes. */
function paintingOrder(instances: readonly Instance[]): number[] {
  const areas = new Map<number, number>();
  for (const { tag, kind, shape } of instances) {
    areas.set(tag, (areas.get(tag) ?? 0) + (kind === 'solid' ? shape.width * shape.height : 0));
  }
  return [...areas]
    .sort(([tag, area], [otherTag, otherArea]) => otherArea - area || otherTag - tag)
    .map(([tag]) => tag);
}

export function layersOf(page: ToneRaster, separation: Separation, options: LayerOptions): LayeredRaster {
  const { width, height, dpi } = page;
  if (separation.width !== width || separation.height !== height) {
    throw new HuefaxError('usage', 'the separation is of a page of another size');
  }
  const { quality = 'standard', foreground, pictures = true } = options;
  const raster = asRgb(page);
  const { inks } = separation;
  const scale = reachOf(dpi, 2);
  const usual = REDUCTIONS.map((reduction) => Math.max(1, Math.round((reduction * Math.min(scale.x, scale.y)) / 2)));
  const reductions = [...new Set(options.reductions ?? usual)].sort((one, other) => one - other);
  const paint = (source: RgbRaster, weights: Uint8Array, step: number): Paint =>
    pictures
      ? paintOf({ raster: source, weights, step, reductions })
      : {
          colour: srgbToLab(medianColour(gather(source, weights, { left: 0, top: 0, width, height }, 8))),
          pictures: [],
        };
  const { step } = PRICES[quality];
  const isOneMask = foreground === 'picture' && pictures;
  const instances = isOneMask
    ? separation.instances.filter(
        ({ kind, shape }) => kind === 'mark' || Math.max(shape.width, shape.height) < dpi.x / 2,
      )
    : separation.instances;
  const order = paintingOrder(instances);
  const top = topmost(instances, separation, ({ tag }) => order.indexOf(tag) + 1);
  const background = paint(raster, backgroundWeights(top, raster), step);
  const layers = { kind: 'layered', width, height, dpi, background } as const;
  if (instances.length === 0) return { ...layers, overlays: [] };
  if (isOneMask) {
    const colours = paint(
      inked(raster, instances, inks),
      top.map((rank) => (rank > 0 ? 255 : 0)),
      step * FOREGROUND_STEP,
    );
    return { ...layers, overlays: [{ mask: packBitmap(top, width, height), paint: colours }] };
  }
  const overlays = order.map((tag, index): Overlay => {
    const mask = createBitmap(width, height);
    for (const instance of instances) {
      if (instance.tag !== tag) continue;
      eachPixel(instance, width, (pixel) => {
        if (top[pixel] > index) setPixel(mask, pixel % width, (pixel / width) | 0);
      });
    }
    if (tag !== UNTAGGED) return { mask, paint: { colour: inks[tag], pictures: [] } };
    return {
      mask,
      paint: paint(
        raster,
        top.map((rank) => (rank === index + 1 ? 255 : 0)),
        step * FOREGROUND_STEP,
      ),
    };
  });
  return { ...layers, overlays };
}
