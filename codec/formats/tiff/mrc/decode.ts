/** Profile M, with its extensions for more layers, JBIG2 and colour tags. */
import { hasBytes, reverseBitOrder } from '../../../bytes/bytes.ts';
import type { Lab } from '../../../colour/lab.ts';
import { HuefaxError } from '../../../errors.ts';
import { drawBitmap, filledBitmap } from '../../../jbig2/bitmaps.ts';
import { packBitmap, type Bitmap } from '../../../raster/bitmap.ts';
import { bilevelRaster, type LayerPicture, type Overlay, type Paint } from '../../../raster/raster.ts';
import { toGrey } from '../../../raster/to-srgb.ts';
import type { DecodedPage } from '../../container.ts';
import { colourOfSamples, decodeJbigMask, decodePicture, inLayer, measurePicture } from '../../layers/fax-decode.ts';
import { checkLayerCount, LayerBudget } from '../../layers/limits.ts';
import { boundsOf, enlargeMask } from '../../layers/masks.ts';
import {
  BLACK,
  contains,
  intersect,
  LAYER,
  layerName,
  pairsOf,
  sameColour,
  WHITE,
  wholeOf,
} from '../../layers/model.ts';
import { cutPicture, flatPicture, placePicture } from '../../layers/pictures.ts';
import { PaintBuilder } from '../../layers/stack.ts';
import { decodeT4Image } from '../decode-bilevel.ts';
import { spaceOf } from '../decode-field.ts';
import type { Piece, TiffImage } from '../image.ts';
import { decodeJbig2Strip } from '../jbig2/strip.ts';
import { isInLineOrder, jpegContextOf } from '../jpeg-page.ts';
import { COMPRESSION, PHOTOMETRIC, TAG, valueOf, type Fields } from '../tags.ts';
import { InkSorter } from './colour-tags.ts';
import { boxOfPiece, hasData, isJbig2, isTagged, layerImagesOf, resolutionOfPage, type LayerImage } from './tree.ts';

/** A strip of a layer. */
interface Part {
  readonly layer: LayerImage;
  readonly piece: Piece;
}

/** RFC 3949 8.2.3: in the terms of the IFD's own samples if those are CIELAB, and otherwise in 8-bit CIELAB. */
export function baseColourOf(fields: Fields): Lab | undefined {
  const samples = fields.values(TAG.ImageBaseColor);
  if (samples.length === 0 || !samples.every(Number.isFinite)) return undefined;
  const isLab = valueOf(fields, TAG.PhotometricInterpretation) === PHOTOMETRIC.ituLab;
  const bits = valueOf(fields, TAG.BitsPerSample) ?? 0;
  const isOwn = hasData(fields) && isLab && valueOf(fields, TAG.Indexed) !== 1 && bits >= 2 && bits <= 16;
  return isOwn ? colourOfSamples(samples, bits, spaceOf(fields)) : colourOfSamples(samples);
}

function refuseCompression({ number, image }: LayerImage): never {
  const message = `${layerName(number)} has compression ${image.compression}, which is not read in such a layer`;
  throw new HuefaxError('unsupported', message, image.fields.offset);
}

class PageDecoder {
  repairedLines = 0;
  readonly parts: Part[] = [];
  private readonly page: TiffImage;
  private readonly budget: LayerBudget;

  constructor(page: TiffImage) {
    this.page = page;
    this.budget = new LayerBudget(page);
    for (const layer of layerImagesOf(page)) {
      for (const piece of layer.image.pieces()) checkLayerCount(this.parts.push({ layer, piece }), 'parts');
    }
    checkLayerCount(this.parts.filter(({ layer }) => isJbig2(layer.image.fields)).length, 'jbig2Strips');
  }

  paint(number: number, usual: Lab): Paint {
    const whole = wholeOf(this.page);
    const dpi = resolutionOfPage(this.page);
    const parts = this.partsOf(number);
    // An IFD without data colours only its own rectangle.
    const general = parts.filter(({ layer }) => hasData(layer.image.fields) || contains(layer, whole));
    const colour = general.map(({ layer }) => baseColourOf(layer.image.fields)).find(Boolean) ?? usual;
    const pictures: LayerPicture[] = [];
    for (const part of parts.filter(({ layer }) => !isTagged(layer.image.fields))) {
      const shown = intersect(boxOfPiece(part.layer, part.piece), whole);
      const own = baseColourOf(part.layer.image.fields) ?? usual;
      if (!shown || (part.piece.length === 0 && pictures.length === 0 && sameColour(own, colour))) continue;
      if (part.piece.length === 0) this.budget.spendOnPicture(shown);
      const picture = part.piece.length === 0 ? flatPicture(own, shown, dpi) : cutPicture(this.picture(part), shown);
      if (picture) pictures.push(picture);
    }
    const builder = new PaintBuilder(colour, dpi);
    builder.add({ colour, pictures }, whole);
    return builder.finish();
  }

  /** Of the mask with this number, and the foreground above it. */
  overlays(number: number): Overlay[] {
    const mask = this.budget.createMask(this.page);
    const draw = ({ layer, piece }: Part, bitmap: Bitmap): void => {
      const box = boxOfPiece(layer, piece);
      drawBitmap(mask, enlargeMask(bitmap, layer.reduction, box), box.left, box.top, 'or');
    };
    const [own, above] = [this.partsOf(number), this.partsOf(number + 1)];
    const tagged = above.filter(({ layer, piece }) => isTagged(layer.image.fields) && piece.length > 0);
    const hasTags = ({ piece }: Part): boolean => tagged.some((other) => other.piece.offset === piece.offset);
    for (const part of own) if (part.piece.length > 0 && !hasTags(part)) draw(part, this.mask(part));
    // As in T.44, a foreground with no mask covers its own rectangle.
    for (const { layer, piece } of own.length > 0 ? [] : above.filter((part) => !hasTags(part))) {
      this.budget.spendOnMask(boxOfPiece(layer, piece), layer.reduction > 1 ? 8 : 1);
      draw({ layer, piece }, filledBitmap(piece, 1));
    }

    const sorter = new InkSorter(mask, this.budget);
    for (const part of tagged) {
      const { layer, piece } = part;
      this.budget.spendOnMask(piece);
      const { bitmap, instances, tags } = decodeJbig2Strip(layer.image, piece);
      if (!tags)
        throw new HuefaxError('corrupt', `${layerName(layer.number)} is JBIG2 without colour tags`, piece.offset);
      if (layer.reduction > 1)
        throw new HuefaxError('unsupported', 'colour tags coarser than the page are not read', piece.offset);
      if (own.length === 0 || own.some((other) => other.piece.offset === piece.offset)) draw(part, bitmap);
      sorter.sort(layer.image.fields, boxOfPiece(layer, piece), instances, tags);
    }
    const inks = sorter.inks.map(({ colour, mask }) => ({ mask, paint: { colour, pictures: [] } }));
    return [{ mask, paint: this.paint(number + 1, BLACK) }, ...inks].filter((overlay) => boundsOf(overlay.mask));
  }

  private partsOf(number: number): Part[] {
    return this.parts.filter(({ layer }) => layer.number === number);
  }

  private mask({ layer, piece }: Part): Bitmap {
    const { image, reduction } = layer;
    this.budget.spendOnMask(boxOfPiece(layer, piece), reduction > 1 ? 8 : 1);
    if (image.compression === COMPRESSION.jbig2) return decodeJbig2Strip(image, piece).bitmap;
    if (image.compression === COMPRESSION.t85) {
      const data = image.dataOf(piece);
      const inOrder = hasBytes(data, [0, 0, 0x80]) ? reverseBitOrder(data) : data;
      return inLayer(layerName(layer.number), piece.offset, () => decodeJbigMask(inOrder, piece));
    }
    if (image.compression !== COMPRESSION.t4 && image.compression !== COMPRESSION.t6) refuseCompression(layer);
    const { width, height } = piece;
    const { raster, repairedLines } = decodeT4Image({
      ...image,
      width,
      height,
      pieces: () => [{ ...piece, left: 0, top: 0 }],
    });
    this.repairedLines += repairedLines * reduction;
    return raster;
  }

  private picture({ layer, piece }: Part): LayerPicture {
    const { image, reduction } = layer;
    if (image.compression !== COMPRESSION.jpeg && image.compression !== COMPRESSION.t43) refuseCompression(layer);
    const coding = image.compression === COMPRESSION.jpeg ? 'jpeg' : 't43';
    const stored = image.dataOf(piece);
    const data = isInLineOrder(stored) ? reverseBitOrder(stored) : stored;
    return inLayer(layerName(layer.number), piece.offset, () => {
      if (coding === 'jpeg' && valueOf(image.fields, TAG.PhotometricInterpretation) !== PHOTOMETRIC.ituLab) {
        throw new HuefaxError('unsupported', 'JPEG that is not CIELAB is not read');
      }
      const context = jpegContextOf(image);
      const { width, height } = measurePicture(data, coding, context);
      this.budget.spendOnPicture({ width: width * reduction, height: height * reduction });
      const { left, top } = boxOfPiece(layer, piece);
      return placePicture(decodePicture(data, coding, context), left, top, reduction);
    });
  }
}

export function decodeLayers(page: TiffImage): DecodedPage {
  const decoder = new PageDecoder(page);
  const { width, height } = page;
  const background = decoder.paint(LAYER.background, WHITE);
  const pairs = pairsOf(decoder.parts.map(({ layer }) => layer));
  checkLayerCount(pairs.length, 'overlays');
  const overlays: Overlay[] = [];
  for (const number of pairs) checkLayerCount(overlays.push(...decoder.overlays(number)), 'overlays');
  return {
    raster: { kind: 'layered', width, height, dpi: resolutionOfPage(page), background, overlays },
    repairedLines: Math.min(height, decoder.repairedLines),
  };
}

/** Profile T with children, which may make white print on black (E1.6.2.1). */
export function decodeReversedPage(page: TiffImage): DecodedPage {
  const { raster, repairedLines } = decodeLayers(page);
  const dark = toGrey(raster).data.map((grey) => ~grey);
  return { raster: bilevelRaster(packBitmap(dark, page.width, page.height, 0x80), raster.dpi), repairedLines };
}
