import { HuefaxError } from '../../errors.ts';
import type { DecodedPage } from '../container.ts';
import type { ColourMode } from '../options.ts';
import { decodeJbig2Image, decodeJbigImage, decodeT4Image, t4LayoutOf } from './decode-bilevel.ts';
import { decodeJpegImage } from './jpeg-page.ts';
import { decodeT43Image, t43ColourOf } from './t43-page.ts';
import type { Directory } from './file.ts';
import type { TiffImage } from './image.ts';
import { decodeLayers, decodeReversedPage } from './mrc/decode.ts';
import { childrenOf, isBlackAndWhite, isLayeredPage, isTagged, layerBytes } from './mrc/tree.ts';
import { COMPRESSION, PHOTOMETRIC, TAG, valueOf, type Fields } from './tags.ts';

/** How to name and decode one kind of fax page. */
export interface PageReader {
  coding(fields: Directory): string;
  colour(fields: Directory): ColourMode;
  /** Where it is more than the IFD's own strips. */
  bytes?(image: TiffImage): number;
  decode(image: TiffImage): DecodedPage;
}

const T4: PageReader = { coding: (fields) => t4LayoutOf(fields).coding, colour: () => 'bw', decode: decodeT4Image };
const JBIG: PageReader = { coding: () => 'jbig', colour: () => 'bw', decode: decodeJbigImage };
const JBIG2: PageReader = { coding: () => 'jbig2', colour: () => 'bw', decode: decodeJbig2Image };
const REVERSED_JBIG2: PageReader = { ...JBIG2, decode: decodeReversedPage };
const LAYERS: PageReader = {
  coding: (fields) => (childrenOf(fields).some(isTagged) ? 'tags' : 'mrc'),
  colour: () => 'full',
  bytes: layerBytes,
  decode: decodeLayers,
};
const T43: PageReader = { coding: () => 't43', colour: t43ColourOf, decode: decodeT43Image };
const JPEG: PageReader = {
  coding: () => 'jpeg',
  colour: (fields) => OTHER_PAGE.colour(fields),
  decode: decodeJpegImage,
};

const compressedAs =
  (...compressions: number[]) =>
  (fields: Fields): boolean =>
    compressions.includes(valueOf(fields, TAG.Compression) ?? COMPRESSION.none);

/** The first that fits is used. */
const PAGE_READERS: readonly (readonly [fits: (fields: Fields) => boolean, PageReader])[] = [
  [compressedAs(COMPRESSION.mhByteAligned, COMPRESSION.t4, COMPRESSION.t6, COMPRESSION.mhWordAligned), T4],
  [compressedAs(COMPRESSION.t85, COMPRESSION.libtiffJbig), JBIG],
  [compressedAs(COMPRESSION.jbig2), JBIG2],
  [compressedAs(COMPRESSION.t43), T43],
  [
    (fields) =>
      compressedAs(COMPRESSION.jpeg)(fields) && valueOf(fields, TAG.PhotometricInterpretation) === PHOTOMETRIC.ituLab,
    JPEG,
  ],
];

const OTHER_CODINGS = new Map([
  [1, 'none'],
  [5, 'lzw'],
  [6, 'old-jpeg'],
  [7, 'jpeg'],
  [8, 'deflate'],
  [32773, 'packbits'],
  [32946, 'deflate'],
  [34712, 'jpeg2000'],
  [34925, 'lzma'],
  [50000, 'zstd'],
  [50001, 'webp'],
]);

/** Nothing for a page that is not a fax. */
export function findPageReader(fields: Directory): PageReader | undefined {
  if (isLayeredPage(fields)) return isBlackAndWhite(fields) ? REVERSED_JBIG2 : LAYERS;
  return PAGE_READERS.find(([fits]) => fits(fields))?.[1];
}

/** Describes an ordinary picture, which is left for a general image library to decode. */
export const OTHER_PAGE: PageReader = {
  coding(fields) {
    const compression = valueOf(fields, TAG.Compression) ?? COMPRESSION.none;
    return OTHER_CODINGS.get(compression) ?? `compression ${compression}`;
  },
  colour(fields) {
    if (valueOf(fields, TAG.PhotometricInterpretation) === PHOTOMETRIC.palette) return 'palette';
    const channels = (valueOf(fields, TAG.SamplesPerPixel) ?? 1) - fields.values(TAG.ExtraSamples).length;
    if (channels > 2) return 'full';
    return valueOf(fields, TAG.BitsPerSample) === 1 ? 'bw' : 'grey';
  },
  decode: ({ fields }) => refuse(`the coding "${OTHER_PAGE.coding(fields)}"`),
};

function refuse(what: string): never {
  throw new HuefaxError('unsupported', `a TIFF page uses ${what}, which Huefax's fax decoders do not read`);
}
