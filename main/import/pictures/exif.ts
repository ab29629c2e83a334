import { hasBytes } from '../../../codec/bytes/bytes.ts';
import { ByteReader } from '../../../codec/bytes/reader.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import type { Resolution } from '../../../codec/raster/raster.ts';
import { PER_CENTIMETRE, PER_INCH, statedDpi } from '../resolution.ts';

export const EXIF_PREFIX = 'Exif\0\0';

export interface Exif {
  readonly orientation?: number;
  readonly dpi?: Resolution;
}

const TAG = { orientation: 274, xResolution: 282, yResolution: 283, resolutionUnit: 296 } as const;
const TYPE = { short: 3, long: 4, rational: 5 } as const;

function readFirstDirectory(data: Uint8Array, values: Map<number, number>): void {
  const at = (position: number): ByteReader => new ByteReader(data, 'EXIF', position, hasBytes(data, 'II'));
  const directory = at(at(4).u32());
  for (let left = directory.u16(); left > 0; left--) {
    const start = directory.skip(12);
    const [tag, type] = [at(start).u16(), at(start + 2).u16()];
    if (type === TYPE.short) values.set(tag, at(start + 8).u16());
    else if (type === TYPE.long) values.set(tag, at(start + 8).u32());
    else if (type === TYPE.rational) {
      const fraction = at(at(start + 8).u32());
      if (fraction.remaining >= 8) values.set(tag, fraction.u32() / fraction.u32());
    }
  }
}

/** Read here because libexif invents 72 dpi where none is stated. Broken EXIF is no reason to refuse a picture. */
export function readExif(block: Uint8Array): Exif {
  const values = new Map<number, number>();
  try {
    readFirstDirectory(hasBytes(block, EXIF_PREFIX) ? block.subarray(EXIF_PREFIX.length) : block, values);
  } catch (error) {
    if (!(error instanceof HuefaxError)) throw error;
  }
  const x = values.get(TAG.xResolution) ?? 0;
  const y = values.get(TAG.yResolution) ?? x;
  const unit = values.get(TAG.resolutionUnit);
  return {
    orientation: values.get(TAG.orientation),
    dpi:
      unit === 1 ? undefined : statedDpi(x, y, unit === 3 ? PER_CENTIMETRE : PER_INCH, Number.isInteger(x) ? 1 : 0.01),
  };
}

/** Programs write 72 or 96 dpi for want of anything to say, so another figure in the same file is the real one. */
export function likelierDpi(own: Resolution | undefined, exif: Resolution | undefined): Resolution | undefined {
  const isFiller = (dpi?: Resolution): boolean => !dpi || (dpi.x === dpi.y && [1, 72, 96].includes(dpi.x));
  return isFiller(own) && !isFiller(exif) ? exif : (own ?? exif);
}
