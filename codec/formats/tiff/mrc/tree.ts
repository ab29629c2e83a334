/** The IFDs that make up a page of profile M or T (RFC 3949 8.1.2). */
import { HuefaxError } from '../../../errors.ts';
import type { Resolution } from '../../../raster/raster.ts';
import { guessResolution } from '../../../t4/options.ts';
import { checkLayerCount } from '../../layers/limits.ts';
import { isMaskNumber, LAYER, layerName, type Box } from '../../layers/model.ts';
import type { Directory } from '../file.ts';
import { readImage, type Piece, type TiffImage } from '../image.ts';
import { COMPRESSION, EXTENSION, hasFlag, SUBFILE, TAG, valueOf, type Fields } from '../tags.ts';

/** Its box is in page pixels. */
export interface LayerImage extends Box {
  readonly number: number;
  readonly order: number;
  readonly reduction: number;
  readonly image: TiffImage;
}

const knownChildren = new WeakMap<Directory, readonly Directory[]>();

export const layerNumberOf = (fields: Fields): number => valueOf(fields, TAG.ImageLayer) ?? LAYER.mask;
export const isJbig2 = (fields: Fields): boolean => valueOf(fields, TAG.Compression) === COMPRESSION.jbig2;
export const isTagged = (fields: Fields): boolean => isJbig2(fields) && !isMaskNumber(layerNumberOf(fields));
export const hasData = (fields: Fields): boolean => fields.values(TAG.StripByteCounts).some((count) => count > 0);

const isLayer = (fields: Fields): boolean =>
  hasFlag(fields, TAG.NewSubfileType, SUBFILE.mrc) || fields.values(TAG.ImageLayer).length > 0;

/** The children that are layers, whether SubIFDs lists them all or only the heads of their chains. */
export function childrenOf(primary: Directory): readonly Directory[] {
  const known = knownChildren.get(primary);
  if (known) return known;
  const { file } = primary;
  const found = new Set([primary]);
  for (const first of isLayer(primary) ? primary.values(TAG.SubIFDs) : []) {
    for (let child = file.directoryAt(first); !found.has(child);) {
      checkLayerCount(found.add(child).size, 'parts');
      file.spend(1 + child.values(TAG.StripOffsets).length, child.offset);
      if (child.next) child = file.directoryAt(child.next);
    }
  }
  const children = [...found].slice(1).filter(isLayer);
  knownChildren.set(primary, children);
  return children;
}

/** A mask with nothing else is a page in black and white like any other. */
export function isLayeredPage(primary: Directory): boolean {
  return childrenOf(primary).length > 0 || !isMaskNumber(layerNumberOf(primary));
}

/** Profile T, whose children only reverse black and white, or add masks. */
export function isBlackAndWhite(primary: Directory): boolean {
  if (!isJbig2(primary)) return false;
  const children = childrenOf(primary);
  if (children.length === 0) return true;
  const global = primary.file.globalDirectory();
  const declared = (global && valueOf(global, TAG.TiffFxExtensions)) ?? 0;
  const hasPicture = children.some((child) => !isMaskNumber(layerNumberOf(child)) && hasData(child));
  return !hasPicture && (declared & (EXTENSION.profileT | EXTENSION.jbig2InProfileM)) === EXTENSION.profileT;
}

export const resolutionOfPage = (page: TiffImage): Resolution => page.dpi ?? guessResolution(page);

function placeChild(fields: Directory, dpi: Resolution): LayerImage {
  const image = readImage(fields.file, fields);
  const [number = 0, order = 1] = fields.values(TAG.ImageLayer);
  const refuse = (message: string): HuefaxError => new HuefaxError('corrupt', message, fields.offset);
  if (!Number.isInteger(number) || number < 1) throw refuse('an IFD of a layered page does not say which layer it is');
  const own = image.dpi ?? dpi;
  const reduction = Math.round(dpi.x / own.x);
  // 204 and 196 count as 200.
  if (![dpi.x / own.x, dpi.y / own.y].every((ratio) => Math.abs(ratio / reduction - 1) < 0.03)) {
    throw refuse(`the resolution of ${layerName(number)} does not divide that of its page`);
  }
  const left = Math.round((valueOf(fields, TAG.XPosition) ?? 0) * dpi.x);
  const top = Math.round((valueOf(fields, TAG.YPosition) ?? 0) * dpi.y);
  if (![left, top].every((place) => place >= 0 && place < 2 ** 31))
    throw refuse(`${layerName(number)} has no place on its page`);
  return {
    number,
    order,
    reduction,
    image,
    left,
    top,
    width: image.width * reduction,
    height: image.height * reduction,
  };
}

/** The primary and its children, each layer's in the order of drawing. A lone foreground is as good as a background. */
export function layerImagesOf(page: TiffImage): LayerImage[] {
  const { fields, width, height } = page;
  const number = isMaskNumber(layerNumberOf(fields)) ? LAYER.mask : LAYER.background;
  const primary = { number, order: 1, reduction: 1, image: page, left: 0, top: 0, width, height };
  const children = childrenOf(fields).map((child) => placeChild(child, resolutionOfPage(page)));
  return [primary, ...children].sort((a, b) => a.order - b.order);
}

/** In page pixels. */
export function boxOfPiece({ left, top, reduction }: LayerImage, piece: Piece): Box {
  const [width, height] = [piece.width * reduction, piece.height * reduction];
  return { left: left + piece.left * reduction, top: top + piece.top * reduction, width, height };
}

/** Of all its layers. A mask and its tags are one strip, and count once. */
export function layerBytes({ fields }: TiffImage): number {
  const lengths = new Map<number, number>();
  for (const directory of [fields, ...childrenOf(fields)]) {
    const counts = directory.values(TAG.StripByteCounts);
    directory.values(TAG.StripOffsets).forEach((offset, i) => {
      lengths.set(offset, Math.max(lengths.get(offset) ?? 0, counts.at(i) ?? 0));
    });
  }
  return [...lengths.values()].reduce((sum, length) => sum + length, 0);
}

/** The bits of TiffFxExtensions that a page with these layers calls for, shared data aside. */
export function extensionsFor(layers: readonly Fields[], isProfileT: boolean): number {
  const jbig2 = isProfileT ? EXTENSION.profileT : EXTENSION.jbig2InProfileM;
  const hasMore = layers.some((fields) => layerNumberOf(fields) > LAYER.foreground);
  return (layers.some(isJbig2) ? jbig2 : 0) | (hasMore ? EXTENSION.moreLayers : 0);
}
