import { HuefaxError } from '../../errors.ts';
import { drawBitmap, filledBitmap } from '../../jbig2/bitmaps.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { LayerPicture, Paint } from '../../raster/raster.ts';
import { decodeT4 } from '../../t4/decode.ts';
import type { DecodedPage } from '../container.ts';
import { colourOfSamples, decodeJbigMask, decodePicture, inLayer, measurePicture } from '../layers/fax-decode.ts';
import { LayerBudget } from '../layers/limits.ts';
import { boundsOf, enlargeMask } from '../layers/masks.ts';
import { BLACK, intersect, isMaskNumber, LAYER, layerName, pairsOf, WHITE, type Box } from '../layers/model.ts';
import { cutPicture, flatPicture, placePicture } from '../layers/pictures.ts';
import { stackBands, type Band, type Mark } from '../layers/stack.ts';
import type { StoredLayer, StoredStripe, T44Layout } from './layout.ts';
import { codedSizeOf, codingOf, FIRST_YCC_CODER, IMAGE_CODERS, isCoded } from './model.ts';
import { MASK_CODERS } from './model.ts';
import { colourOfYcc, decodeYccPicture } from './ycc.ts';

function refuseCoder(layer: StoredLayer): never {
  const coding = codingOf(layer);
  if (isMaskNumber(layer.number) === layer.isImage) {
    throw new HuefaxError('corrupt', `the coding ${coding} is not for that kind of layer`);
  }
  const reason = coding.startsWith('coder') ? 'is unknown' : 'belongs to mode 4, which Huefax does not read';
  throw new HuefaxError('unsupported', `the coding ${coding} ${reason}`);
}

/** Decodes the layers of one page, within its limits. */
export class LayerDecoder {
  readonly budget: LayerBudget;
  repairedLines = 0;
  private readonly layout: T44Layout;

  constructor(layout: T44Layout) {
    this.layout = layout;
    this.budget = new LayerBudget(layout);
  }

  /** At the resolution of the main mask. */
  mask(layer: StoredLayer): Bitmap {
    return inLayer(layerName(layer.number), layer.offset, () => {
      const coding = layer.isImage ? undefined : MASK_CODERS.at(layer.coder);
      if (coding === undefined || coding === 'jbig2') refuseCoder(layer);
      const reduction = this.reductionOf(layer);
      const size = codedSizeOf(layer, reduction);
      this.budget.spendOnMask(layer, reduction > 1 ? 8 : 1);
      if (coding === 'jbig') return enlargeMask(decodeJbigMask(layer.data, size), reduction, layer);
      const { bitmap, repairedLines } = decodeT4(layer.data, { coding, ...size });
      this.repairedLines += repairedLines * reduction;
      return enlargeMask(bitmap, reduction, layer);
    });
  }

  /** `top` is that of the stripe. */
  picture(layer: StoredLayer, top: number): LayerPicture {
    return inLayer(layerName(layer.number), layer.offset, () => {
      const coding = layer.isImage ? IMAGE_CODERS.at(layer.coder) : undefined;
      if (coding === undefined || coding === 't45') refuseCoder(layer);
      const reduction = this.reductionOf(layer);
      const { width, height } = measurePicture(layer.data, coding);
      this.budget.spendOnPicture({ width: width * reduction, height: height * reduction });
      const raster = (layer.coder >= FIRST_YCC_CODER ? decodeYccPicture : decodePicture)(layer.data, coding);
      const dpi = { x: layer.resolution, y: layer.resolution };
      return placePicture({ ...raster, dpi }, layer.left, top + layer.top, reduction);
    });
  }

  private reductionOf({ resolution }: StoredLayer): number {
    const reduction = this.layout.resolution / resolution;
    if (Number.isInteger(reduction)) return reduction;
    throw new HuefaxError('corrupt', `${resolution} dpi does not divide the page's ${this.layout.resolution}`);
  }
}

function decodeStripe(stripe: StoredStripe, layout: T44Layout, decoder: LayerDecoder): Band {
  const band = { left: 0, top: stripe.top, width: layout.width, height: stripe.height };
  const dpi = { x: layout.resolution, y: layout.resolution };
  const find = (wanted: number): StoredLayer | undefined => stripe.layers.find(({ number }) => number === wanted);
  const shownOf = (layer: StoredLayer): Box | undefined => intersect({ ...layer, top: band.top + layer.top }, band);

  function paintOf(layer: StoredLayer | undefined, usual: Paint['colour']): Paint {
    if (!layer) return { colour: usual, pictures: [] };
    const isYcc = layer.isImage && layer.coder >= FIRST_YCC_CODER;
    const shown = shownOf(layer);
    const picture = shown && isCoded(layer) ? cutPicture(decoder.picture(layer, band.top), shown) : undefined;
    return {
      colour: isYcc ? colourOfYcc(layer.colour) : colourOfSamples(layer.colour),
      pictures: picture ? [picture] : [],
    };
  }

  /** A.7.4: an image shows where its mask is 1, and wherever it has no mask. */
  function maskOf(mask: StoredLayer | undefined, covered: Box | undefined): Bitmap {
    const bitmap = decoder.budget.createMask(band);
    if (covered) drawBitmap(bitmap, filledBitmap(covered, 1), covered.left, covered.top - band.top, 'or');
    if (mask) drawBitmap(bitmap, decoder.mask(mask), mask.left, mask.top, 'replace');
    return bitmap;
  }

  const { colour, pictures } = paintOf(find(LAYER.background), WHITE);
  const backdrop = [...pictures];
  const marks: Mark[] = [];
  for (const number of pairsOf(stripe.layers)) {
    const mask = stripe.layers.find((layer) => layer.number === number && isCoded(layer));
    const image = find(number + 1);
    // Without a main mask, a foreground that the stripe's type does not name has nothing to colour.
    const isIdle = number === LAYER.mask && !(image && isCoded(image)) && !stripe.type.includes(LAYER.foreground);
    if (!mask && isIdle) continue;
    const covered = layout.mode === 1 ? band : image && shownOf(image);
    const paint = paintOf(image, BLACK);
    if (!mask && covered && marks.length === 0 && layout.mode > 1) {
      if (paint.pictures.length === 0) decoder.budget.spendOnPicture(covered);
      backdrop.push(paint.pictures.at(0) ?? flatPicture(paint.colour, covered, dpi));
      continue;
    }
    const bitmap = maskOf(mask, covered);
    if (boundsOf(bitmap)) marks.push({ mask: { left: 0, top: band.top, bitmap }, paint });
  }
  return { ...band, background: { colour, pictures: backdrop }, marks };
}

export function decodeT44(layout: T44Layout): DecodedPage {
  const decoder = new LayerDecoder(layout);
  const bands = layout.stripes.map((stripe) => decodeStripe(stripe, layout, decoder));
  const raster = stackBands(layout, { x: layout.resolution, y: layout.resolution }, bands, decoder.budget);
  return { raster, repairedLines: Math.min(layout.height, decoder.repairedLines) };
}
