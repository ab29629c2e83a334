import { labToSrgb, srgbToLab, type Lab } from '../colour/lab.ts';
import { HuefaxError } from '../errors.ts';
import type { Quality } from '../formats/options.ts';
import { dilate } from '../page/filters.ts';
import { reachOf } from '../page/grid.ts';
import { packBitmap, unpackBitmap } from '../raster/bitmap.ts';
import type { LayeredRaster, Overlay, Paint, Resolution, RgbRaster, Size, ToneRaster } from '../raster/raster.ts';
import { toRgb } from '../raster/to-srgb.ts';
import { indicesFrom } from '../simd/planes.ts';
import { commonestColour, paintOf } from './paint/paint.ts';
import { softenEdges } from './paint/soft-edges.ts';
import { stackPlates } from './paint/stack.ts';
import { PRICES } from './prices.ts';
import { eachPixel, UNTAGGED, type Instance, type Separation } from './separation.ts';

export interface LayerOptions {
  /** The default is `standard`. */
  readonly quality?: Quality;
  /**
   * `tags` gives one flat overlay an ink, and at `high` another for the tone of its edges. `picture` gives one mask,
   * and a picture of what it covers.
   */
  readonly foreground: 'tags' | 'picture';
  /** With false, every layer is a flat colour, and photographs are lost. */
  readonly pictures?: boolean;
  /** By how much a picture's resolution may be divided. */
  readonly reductions?: readonly number[];
}

/** At 200 dpi. */
const REDUCTIONS = [2, 3, 4, 6, 12];

/** How much a pixel counts towards the background, of 255, one and two pixels from the mask. */
const BESIDE_MASK = 1;
const NEAR_MASK = 60;

/** 255 for each pixel of the instances. */
function coverOf(instances: readonly Instance[], { width, height }: Size): Uint8Array {
  const cover = new Uint8Array(width * height);
  for (const instance of instances) eachPixel(instance, width, (pixel) => (cover[pixel] = 255));
  return cover;
}

/** Pixels beside the mask are part ink, and would leave a halo. */
function weightsBeyond(cover: Uint8Array, raster: RgbRaster): Uint8Array {
  const beside = dilate(cover, raster, reachOf(raster.dpi, 1));
  const weights = dilate(cover, raster, reachOf(raster.dpi, 2));
  const near = indicesFrom(weights);
  weights.fill(255);
  for (let at = 0; at < near.length; at++) {
    const i = near[at];
    weights[i] = beside[i] === 0 ? NEAR_MASK : cover[i] === 0 ? BESIDE_MASK : 0;
  }
  return weights;
}

/** The page with each tagged instance shifted to the colour of its ink. It keeps its own variation. */
function inked(raster: RgbRaster, instances: readonly Instance[], inks: readonly Lab[]): RgbRaster {
  const { width, data: source } = raster;
  const data = new Uint8ClampedArray(source);
  const colours = inks.map(labToSrgb);
  for (const instance of instances) {
    if (instance.tag === UNTAGGED) continue;
    const pixels: number[] = [];
    eachPixel(instance, width, (pixel) => pixels.push(pixel * 3));
    colours[instance.tag].forEach((level, channel) => {
      const shift = level - pixels.reduce((sum, at) => sum + source[at + channel], 0) / pixels.length;
      for (const at of pixels) data[at + channel] = source[at + channel] + shift;
    });
  }
  return { ...raster, data: new Uint8Array(data.buffer) };
}

/** One mask cannot hold both a panel and the print on it, so the panel stays in the background. */
function withoutPanels(instances: readonly Instance[], page: Size): Instance[] {
  const marks = instances.filter(({ kind }) => kind === 'mark');
  const inksOnTop = new Int16Array(page.width * page.height).fill(UNTAGGED - 1);
  for (const mark of marks) eachPixel(mark, page.width, (pixel) => (inksOnTop[pixel] = mark.tag));
  return instances.filter((instance) => {
    if (instance.kind === 'mark') return true;
    let [area, printed] = [0, 0];
    eachPixel(instance, page.width, (pixel) => {
      area++;
      if (inksOnTop[pixel] >= UNTAGGED && inksOnTop[pixel] !== instance.tag) printed++;
    });
    return printed * 200 < area;
  });
}

function reductionsFor(dpi: Resolution, allowed: readonly number[] | undefined): number[] {
  if (allowed && !(allowed.length > 0 && allowed.every((value) => Number.isInteger(value) && value >= 1))) {
    throw new HuefaxError('usage', `reductions are whole numbers from 1, not [${allowed.join(', ')}]`);
  }
  const usual = REDUCTIONS.map((reduction) => reachOf(dpi, reduction)).map(({ x, y }) => Math.min(x, y));
  return [...new Set(allowed ?? usual)].sort((one, other) => one - other);
}

/** Builds a page's layers from its separation, which may have been corrected since it was found. */
export function layersOf(page: ToneRaster, separation: Separation, options: LayerOptions): LayeredRaster {
  const { width, height, dpi } = page;
  if (separation.width !== width || separation.height !== height) {
    throw new HuefaxError('usage', 'the separation is of a page of another size');
  }
  const { quality = 'standard', foreground, pictures = true } = options;
  const { step, edgeBit } = PRICES[quality];
  const { inks } = separation;
  const raster = toRgb(page);
  const reductions = reductionsFor(dpi, options.reductions);
  const paint = (source: RgbRaster, weights: Uint8Array): Paint =>
    pictures
      ? paintOf({ raster: source, weights, step, reductions })
      : { colour: commonestColour(source, weights), pictures: [] };

  const isOneMask = foreground === 'picture' && pictures;
  const instances = isOneMask ? withoutPanels(separation.instances, page) : separation.instances;
  const cover = coverOf(instances, page);
  const background = paint(raster, weightsBeyond(cover, raster));
  const layers = { kind: 'layered', width, height, dpi, background } as const;
  if (instances.length === 0) return { ...layers, overlays: [] };
  if (isOneMask) {
    const colours = paint(inked(raster, instances, inks), cover);
    return { ...layers, overlays: [{ mask: packBitmap(cover, width, height), paint: colours }] };
  }

  const marks = instances.filter(({ kind }) => kind === 'mark');
  const soft = edgeBit ? softenEdges(raster, marks, inks, weightsBeyond(coverOf(marks, page), raster), edgeBit) : [];
  const overlays = stackPlates(instances, soft, page).map(({ plate, mask }): Overlay => {
    if (plate === UNTAGGED) return { mask, paint: paint(raster, unpackBitmap(mask, 0, 255)) };
    return { mask, paint: { colour: typeof plate === 'number' ? inks[plate] : srgbToLab(plate.tone), pictures: [] } };
  });
  return { ...layers, overlays };
}
