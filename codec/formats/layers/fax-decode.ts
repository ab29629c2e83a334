import { labAdapter } from '../../colour/illuminant.ts';
import type { Lab } from '../../colour/lab.ts';
import { DEFAULT_LAB_SPACE, sampleToValue } from '../../colour/t42.ts';
import { HuefaxError } from '../../errors.ts';
import { decodeJbigPlanes } from '../../jbig/decode.ts';
import { readJbigLayout } from '../../jbig/layout.ts';
import { decodeFaxJpeg, readFaxJpegHeader, type FaxJpegContext } from '../../jpeg/fax.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { FlatRaster, Size } from '../../raster/raster.ts';
import { decodeT43 } from '../../t43/decode.ts';
import { readT43Layout } from '../../t43/layout.ts';
import type { PictureCoding } from './fax-encode.ts';

export interface PictureFacts extends Size {
  /** Pixels an inch; undefined where the stream states none. */
  readonly resolution: number | undefined;
  /** Of the stream, which more data may follow. */
  readonly bytes: number;
}

/** From L* alone, or from L*, a* and b*. */
export function colourOfSamples(samples: ArrayLike<number>, bits = 8, space = DEFAULT_LAB_SPACE): Lab {
  const [l, a, b] = space.gamut.map((scale, i) => (i < samples.length ? sampleToValue(samples[i], scale, bits) : 0));
  return space.illuminant === 'D50' ? [l, a, b] : labAdapter(space.illuminant, 'D50')([l, a, b]);
}

/** Runs `read` on a layer that begins at `origin`, and makes its errors speak of the whole file. */
export function inLayer<Result>(name: string, origin: number, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof HuefaxError)) throw error;
    const cause = error.message.replace(/ \(at byte \d+\)$/, '');
    throw new HuefaxError(error.code, `in ${name}, ${cause}`, origin + (error.offset ?? 0));
  }
}

/** Decodes nothing. */
export function measurePicture(data: Uint8Array, coding: PictureCoding, context?: FaxJpegContext): PictureFacts {
  if (coding === 'jpeg') {
    const { width, height, dpi, bytesRead } = readFaxJpegHeader(data, context);
    return { width, height, resolution: dpi?.x, bytes: bytesRead };
  }
  const { header, jbig, end } = readT43Layout(data);
  return {
    width: jbig.header.width,
    height: jbig.header.height,
    resolution: header.resolution || undefined,
    bytes: end,
  };
}

export function decodePicture(data: Uint8Array, coding: PictureCoding, context?: FaxJpegContext): FlatRaster {
  return coding === 'jpeg' ? decodeFaxJpeg(data, context).raster : decodeT43(data).raster;
}

/** Refuses any other size before decoding it. */
export function decodeJbigMask(data: Uint8Array, { width, height }: Size): Bitmap {
  const layout = readJbigLayout(data);
  const { header } = layout;
  if (header.planeCount !== 1 || header.width !== width || header.height !== height) {
    const found = `${header.width} x ${header.height} x ${header.planeCount}`;
    throw new HuefaxError('corrupt', `the JBIG data is ${found} bits, not a mask of ${width} x ${height}`, 0);
  }
  return decodeJbigPlanes(data, layout)[0];
}
