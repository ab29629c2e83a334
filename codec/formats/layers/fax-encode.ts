/** The colours, masks and pictures that T.44 and TIFF-FX profile M have in common. */
import type { Lab } from '../../colour/lab.ts';
import { DEFAULT_LAB_SPACE, valueToSample } from '../../colour/t42.ts';
import { HuefaxError } from '../../errors.ts';
import { encodeJbig } from '../../jbig/encode.ts';
import { encodeFaxJpeg } from '../../jpeg/fax.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { LayeredRaster, LayerPicture, Paint, Resolution } from '../../raster/raster.ts';
import { toLab } from '../../raster/to-lab.ts';
import { toTone } from '../../raster/to-srgb.ts';
import { encodeT4 } from '../../t4/encode.ts';
import { kForResolution } from '../../t4/options.ts';
import { encodeT43 } from '../../t43/encode.ts';
import type { CodingOptions } from '../options.ts';
import { wholeOf, type MaskCoding } from './model.ts';
import { fitPictures, reductionOf } from './pictures.ts';
import { allowedReductions } from './reductions.ts';

export type PictureCoding = 'jpeg' | 't43';

export interface CodedPicture {
  readonly coding: PictureCoding;
  readonly data: Uint8Array;
  /** Pixels an inch. */
  readonly resolution: number;
}

/** Eight bits each of L*, a* and b*, in the default gamut. */
export function samplesOfColour(colour: Lab): number[] {
  return DEFAULT_LAB_SPACE.gamut.map((scale, i) => valueToSample(colour[i], scale, 8));
}

/** The page at one whole resolution, with pictures that a fax container can state. */
export function fitForFax(page: LayeredRaster): LayeredRaster {
  const figure = Math.round(page.dpi.x);
  if (figure !== Math.round(page.dpi.y) || !(figure >= 1 && figure <= 0xffff)) {
    throw new HuefaxError('usage', `layers need square pixels, and the page is ${page.dpi.x} x ${page.dpi.y} dpi`);
  }
  const dpi = { x: figure, y: figure };
  const allowed = allowedReductions('tiff', dpi) ?? [1];
  const fit = (paint: Paint): Paint => ({ ...paint, pictures: fitPictures(paint, wholeOf(page), allowed, dpi) });
  const overlays = page.overlays.map(({ mask, paint }) => ({ mask, paint: fit(paint) }));
  return { ...page, dpi, background: fit(page.background), overlays };
}

/** High bit first. `rtc` ends MH and MR as the line does; MMR always has its EOFB. */
export function encodeMask(mask: Bitmap, coding: MaskCoding, dpi: Resolution, rtc: boolean): Uint8Array {
  if (coding === 'jbig') return encodeJbig([mask]);
  return encodeT4(mask, { coding, k: kForResolution(dpi), endOfBlock: rtc || coding === 'mmr' });
}

/** A palette picture goes as T.43, unless it has JPEG settings. `dpi` is the page's. */
export function encodePicture(picture: LayerPicture, dpi: Resolution, options: CodingOptions): CodedPicture {
  const resolution = dpi.x / (reductionOf(picture) ?? 1);
  const raster = { ...picture.raster, dpi: { x: resolution, y: resolution } };
  const { bits, interleave, quality, huffman, restartInterval } = options;
  if (raster.kind === 'indexed' && !picture.jpeg) {
    return { coding: 't43', resolution, data: encodeT43(raster, { bits, interleave }) };
  }
  const tone = toTone(raster);
  const asked = picture.jpeg?.subsampling ?? options.subsampling;
  // Group 3 and RFC 3949 6.2.2 have no 2:1:1.
  const subsampling = asked === '2:1:1' ? '1:1:1' : asked;
  const lab = toLab(tone, tone.kind === 'grey' ? [8] : [8, 8, 8]);
  const data = encodeFaxJpeg(lab, { quality, huffman, restartInterval, ...picture.jpeg, subsampling });
  return { coding: 'jpeg', resolution, data };
}
