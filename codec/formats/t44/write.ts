import { HuefaxError } from '../../errors.ts';
import { createBitmap, type Bitmap } from '../../raster/bitmap.ts';
import type { LayerPicture, Paint, Raster, Resolution } from '../../raster/raster.ts';
import type { ContainerWriter } from '../container.ts';
import { encodeMask, encodePicture, fitForFax, samplesOfColour } from '../layers/fax-encode.ts';
import { cutMask } from '../layers/masks.ts';
import { intersect, LAYER, layersToWrite, sumLayers, WHITE, wholeOf } from '../layers/model.ts';
import type { Box, CodedLayers, LayerOptions } from '../layers/model.ts';
import { asOnePicture, cutStripes, type CutStripe } from './cut.ts';
import { codingOf, HIGHEST_LAYER, IMAGE_CODERS, isCoded, MASK_CODERS, USUAL_STRIPE_LINES } from './model.ts';
import type { Layer } from './model.ts';
import { headerFor, serialiseT44 } from './serialise.ts';

interface NamedLayer extends Layer {
  readonly name: string;
}

const NO_DATA = new Uint8Array(0);

function codeStripe(stripe: CutStripe, dpi: Resolution, options: LayerOptions): NamedLayer[] {
  const { maskCoding = 'jbig' } = options;
  const whole = wholeOf(stripe);

  function maskLayer(name: string, number: number, mask: Bitmap | undefined, box: Box): NamedLayer {
    const data = mask ? encodeMask(cutMask(mask, box).bitmap, maskCoding, dpi, true) : NO_DATA;
    const coder = MASK_CODERS.indexOf(maskCoding);
    return { ...box, name, number, isImage: false, coder, resolution: dpi.x, colour: [0, 0, 0], data };
  }

  function imageLayer(
    name: string,
    number: number,
    paint: Paint,
    picture: LayerPicture | undefined,
    box: Box,
  ): NamedLayer {
    const common = { name, number, isImage: true, colour: samplesOfColour(paint.colour) };
    if (!picture) return { ...common, ...box, coder: 0, resolution: dpi.x, data: NO_DATA };
    const { coding, resolution, data } = encodePicture(picture, dpi, options);
    const place = intersect({ ...picture, top: picture.top - stripe.top }, whole) ?? whole;
    return { ...common, ...place, coder: IMAGE_CODERS.indexOf(coding), resolution, data };
  }

  const { background, overlays } = stripe;
  const further = background.pictures.slice(1);
  const layers = [imageLayer('background', LAYER.background, background, background.pictures.at(0), whole)];
  let number: number = LAYER.mask;
  if (overlays.length === 0 || further.length > 0) {
    // Only a lone picture may go without a mask.
    const blank = background.pictures.length === 1 ? undefined : createBitmap(whole.width, whole.height);
    layers.unshift(maskLayer('mask', number, blank, whole));
    number += 2;
  }
  // An image without a mask covers its own rectangle.
  for (const picture of further) {
    layers.push(imageLayer('background', number + 1, background, picture, whole));
    number += 2;
  }
  for (const { names, mask, bounds, paint } of overlays) {
    const box = number === LAYER.mask || paint.pictures.length > 0 ? whole : bounds;
    layers.splice(number === LAYER.mask ? 0 : layers.length, 0, maskLayer(names.mask, number, mask, box));
    layers.push(imageLayer(names.paint, number + 1, paint, paint.pictures.at(0), box));
    number += 2;
  }
  if (number - 1 > HIGHEST_LAYER) {
    throw new HuefaxError('usage', `a T.44 stripe holds at most ${(HIGHEST_LAYER - 1) / 2} inks and pictures`);
  }
  const isDefault = (layer: Layer): boolean =>
    layer.number === LAYER.background && !isCoded(layer) && layer.colour.join() === samplesOfColour(WHITE).join();
  return layers.filter((layer) => !isDefault(layer));
}

function codePage(raster: Raster, options: LayerOptions): CodedLayers {
  const { coding, t44Mode, stripeLines = USUAL_STRIPE_LINES } = options;
  const refuse = (message: string): HuefaxError => new HuefaxError('usage', message);
  if (coding !== 'mrc') throw refuse(`a T.44 stream cannot hold the coding "${coding}"`);
  if (options.profile !== undefined) throw refuse('JBIG2 profiles need T.44 mode 4, which Huefax does not write');
  if (t44Mode !== undefined && ![1, 2, 3].includes(t44Mode)) throw refuse(`T.44 mode ${t44Mode} is not written`);
  if (!(stripeLines >= 1)) throw refuse(`a stripe cannot have ${stripeLines} lines`);
  const page = fitForFax(layersToWrite(raster, options));
  const { width, height, dpi } = page;

  const cut = cutStripes(page, Math.floor(stripeLines));
  const hasSeveralInks = cut.some(({ overlays }) => overlays.length > 1);
  const mode = t44Mode ?? (hasSeveralInks || cut.some(({ background }) => background.pictures.length > 1) ? 3 : 1);
  if (mode < 3 && hasSeveralInks) throw refuse(`T.44 mode ${mode} holds one mask, and this page's inks need mode 3`);
  const stripes = cut.map((stripe) => {
    const background = mode < 3 ? asOnePicture(stripe.background, stripe, dpi) : stripe.background;
    return { height: stripe.height, layers: codeStripe({ ...stripe, background }, dpi, options) };
  });
  const pieces = stripes.flatMap(({ layers }) => layers.filter(isCoded));
  return {
    width,
    height,
    dpi,
    coding,
    data: serialiseT44(headerFor(stripes, mode, dpi.x, width), stripes),
    layers: sumLayers(pieces.map((layer) => ({ name: layer.name, coding: codingOf(layer), bytes: layer.data.length }))),
  };
}

export const t44Writer = {
  code: codePage,
  wrap(pages): Uint8Array {
    if (pages.length !== 1) throw new HuefaxError('usage', `a T.44 stream holds one page, not ${pages.length}`);
    return pages[0].data;
  },
} satisfies ContainerWriter<CodedLayers>;
