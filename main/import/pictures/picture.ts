import type { PageFacts } from '../../../codec/formats/container.ts';
import { checkDimensions } from '../../../codec/limits.ts';
import { invertInPlace, packBitmap } from '../../../codec/raster/bitmap.ts';
import { bilevelRaster, COLOUR_DPI, FINE_DPI } from '../../../codec/raster/raster.ts';
import type { BilevelRaster, Raster, Size, ToneRaster } from '../../../codec/raster/raster.ts';
import { isSameSize, stretchedDpi } from '../resolution.ts';
import type { SampledPage } from '../source-of.ts';
import { flattenOnWhite, toSrgb, transparencyOf } from './colour.ts';
import { loadVips, type Image, type VipsModule, type VipsScope } from './vips.ts';

/** An ordinary picture as it is stored, before it is turned upright. */
export interface Picture extends PageFacts {
  /** Names it in errors: "the JPEG picture". */
  readonly subject: string;
  /** 1 to 8, as EXIF and TIFF number them. */
  readonly orientation?: number;
  /** A pixel's height over its width, where the file states that and no resolution. */
  readonly pixelShape?: number;
  readonly loadVips?: () => Promise<VipsScope>;
  /** The picture will be made `reduction` times smaller, which a decoder may use to do less work. */
  load(vips: VipsModule, reduction: number): Image;
}

const MAX_PIXEL_SHAPE = 4;

/** For each orientation from 1: the clockwise turn that rights it, and whether a mirroring follows. */
const RIGHTING = [
  ['d0', false],
  ['d0', true],
  ['d180', false],
  ['d180', true],
  ['d90', true],
  ['d90', false],
  ['d270', true],
  ['d270', false],
] as const;

const transposed = ({ width, height }: Size): Size => ({ width: height, height: width });

function stretch(vips: VipsModule, image: Image, { width, height }: Size): Image {
  const [across, down] = [width / image.width, height / image.height];
  const shrunk =
    across < 1 || down < 1
      ? image.resize(Math.min(1, across), { vscale: Math.min(1, down), kernel: 'lanczos3' })
      : image;
  if (across <= 1 && down <= 1) return shrunk;
  // `resize` would enlarge too, but it moves the picture by half a pixel.
  const [x, y] = [Math.max(1, across), Math.max(1, down)];
  const centred = { idx: 0.5 - 0.5 / x, idy: 0.5 - 0.5 / y, oarea: [0, 0, width, height] };
  return shrunk.affine([x, 0, 0, y], {
    ...centred,
    interpolate: vips.Interpolate.newFromName('bicubic'),
    extend: 'copy',
  });
}

function turnUpright(image: Image, orientation: number): Image {
  if (orientation === 1) return image;
  const [angle, isMirrored] = RIGHTING[orientation - 1];
  // Decoders give their rows once, from the top; turning needs them all.
  const turned = image.copyMemory().rot(angle);
  return isMirrored ? turned.flip('horizontal') : turned;
}

/** With no resolution to carry their shape, oblong pixels are stretched square. */
function squaredSize({ width, height, dpi, pixelShape = 1 }: Picture): Size {
  if (dpi || !(pixelShape <= MAX_PIXEL_SHAPE && pixelShape >= 1 / MAX_PIXEL_SHAPE)) return { width, height };
  return pixelShape > 1
    ? { width, height: Math.round(height * pixelShape) }
    : { width: Math.round(width / pixelShape), height };
}

export function threshold({ width, height, dpi, data }: ToneRaster): BilevelRaster {
  const bitmap = packBitmap(data, width, height, 0x80);
  invertInPlace(bitmap);
  return bilevelRaster(bitmap, dpi);
}

function rasterImage(vips: VipsModule, { kind, width, height, data }: ToneRaster): Image {
  const image = vips.Image.newFromMemory(data, width, height, kind === 'rgb' ? 3 : 1, vips.BandFormat.uchar);
  return image.copy({ interpretation: kind === 'rgb' ? 'srgb' : 'b-w' });
}

export async function stretchRaster(raster: ToneRaster, size: Size): Promise<ToneRaster> {
  if (isSameSize(raster, size)) return raster;
  checkDimensions(size.width, size.height);
  const withVips = await loadVips();
  const data = withVips(
    'the page',
    (vips) => stretch(vips, rasterImage(vips, raster), size).writeToMemory() as Uint8Array,
  );
  return { ...raster, width: size.width, height: size.height, dpi: stretchedDpi(raster.dpi, raster, size), data };
}

export function picturePage(picture: Picture): SampledPage {
  const { subject, coding, colour, bytes } = picture;
  checkDimensions(picture.width, picture.height);
  const orientation = RIGHTING.some((_, i) => i + 1 === picture.orientation) ? (picture.orientation ?? 1) : 1;
  const isOnItsSide = orientation >= 5;
  const upright = isOnItsSide ? transposed(squaredSize(picture)) : squaredSize(picture);
  const dpi = picture.dpi && isOnItsSide ? { x: picture.dpi.y, y: picture.dpi.x } : picture.dpi;
  const isGrey = colour === 'bw' || colour === 'grey';

  async function decodeAt(size: Size): Promise<Raster> {
    const { width, height } = size;
    checkDimensions(width, height);
    const stored = isOnItsSide ? transposed(size) : size;
    const withVips = await (picture.loadVips ?? loadVips)();
    const data = withVips(subject, (vips) => {
      const loaded = picture.load(vips, Math.min(picture.width / stored.width, picture.height / stored.height));
      const image = toSrgb(stretch(vips, flattenOnWhite(loaded), stored), isGrey);
      return turnUpright(image, orientation).writeToMemory() as Uint8Array;
    });
    const rasterDpi = stretchedDpi(dpi ?? (colour === 'bw' ? FINE_DPI : COLOUR_DPI), upright, size);
    const raster: ToneRaster = { kind: isGrey ? 'grey' : 'rgb', width, height, dpi: rasterDpi, data };
    return colour === 'bw' && isSameSize(size, upright) ? threshold(raster) : raster;
  }

  return {
    ...upright,
    dpi,
    coding,
    colour,
    bytes,
    decode: async (size = upright) => ({ raster: await decodeAt(size), repairedLines: 0 }),
    transparency: () =>
      picturePage({
        ...picture,
        colour: 'grey',
        load: (vips, reduction) => transparencyOf(picture.load(vips, reduction)),
      }),
  };
}
