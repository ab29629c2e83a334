import type { Rgb } from '../../../codec/colour/lab.ts';
import type { ColourMode } from '../../../codec/formats/options.ts';
import type { Image } from './vips.ts';

const PROFILE = 'icc-profile-data';
/** Paper stays white and the darkest ink becomes black. */
const RENDERING = { intent: 'relative', black_point_compensation: true, depth: 8 } as const;

/** What a picture with this colour table is, whatever its format calls it. */
export function colourOfTable(table: readonly Rgb[]): ColourMode {
  if (!table.every(([r, g, b]) => r === g && g === b)) return 'palette';
  return table.length <= 2 && table.every(([grey]) => grey === 0 || grey === 255) ? 'bw' : 'grey';
}

/** Most profiles in the wild are these, and converting through them costs time and a step of rounding. */
function isPlainSrgb(profile: Uint8Array): boolean {
  const bytes = Buffer.from(profile);
  const tag = bytes.indexOf('desc', 132);
  if (tag < 0 || tag + 12 > bytes.length) return false;
  const start = bytes.readUInt32BE(tag + 4);
  const description = bytes.toString('latin1', start, start + bytes.readUInt32BE(tag + 8)).replaceAll('\0', '');
  return /sRGB (IEC ?61966-2\.1|built-in)/.test(description) && !/linear/i.test(description);
}

function colourBands({ interpretation, bands }: Image): number {
  if (interpretation === 'cmyk') return 4;
  return bands < 3 ? 1 : 3;
}

function inWholeNumbers(image: Image): Image {
  if (image.format === 'uchar' || image.format === 'ushort') return image;
  // Floating-point samples run from 0 to 1.
  const isFloat = image.format === 'float' || image.format === 'double';
  const bytes = isFloat ? image.linear(255, 0.5, { uchar: true }) : image.msb();
  return bytes.copy({ interpretation: image.bands < 3 ? 'b-w' : 'srgb' });
}

/** 8-bit grey: white where the picture is clear, and black where it is solid. */
export function transparencyOf(loaded: Image): Image {
  const image = inWholeNumbers(loaded);
  const bands = colourBands(image);
  const [band, scale] = image.bands > bands ? [bands, image.format === 'ushort' ? -1 / 257 : -1] : [0, 0];
  const clear = image.extractBand(band).linear(scale, scale === 0 ? 0 : 255.5, { uchar: true });
  const grey = clear.copy({ interpretation: 'b-w' });
  grey.remove(PROFILE);
  return grey;
}

/** Leaves 8 or 16-bit grey, RGB or CMYK with no alpha, ready to be resampled. */
export function flattenOnWhite(loaded: Image): Image {
  const image = inWholeNumbers(loaded);
  const bands = colourBands(image);
  if (image.bands === bands) return image;
  const full = image.format === 'ushort' ? 0xffff : 0xff;
  const paper = image.interpretation === 'cmyk' ? 0 : full;
  return image.extractBand(0, { n: bands + 1 }).flatten({ background: paper, max_alpha: full });
}

/** One byte a pixel if `isGrey`, otherwise three. */
export function toSrgb(flat: Image, isGrey: boolean): Image {
  let image = flat;
  if (image.interpretation === 'cmyk') {
    // Without a profile of its own, CMYK is taken to be for an ordinary press.
    image = image.iccTransform('srgb', { ...RENDERING, embedded: true, input_profile: 'cmyk' });
  } else if (image.getTypeof(PROFILE) !== 0 && !isPlainSrgb(image.getBlob(PROFILE))) {
    image = image.iccTransform('srgb', { ...RENDERING, embedded: true });
  } else if (image.format === 'ushort') image = image.linear(1 / 257, 0.5, { uchar: true });
  if (isGrey) return image.bands === 1 ? image : image.extractBand(1);
  return image.bands === 1 ? image.bandjoin([image, image]) : image;
}
