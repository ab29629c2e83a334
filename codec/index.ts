// `huefax/codec`. Whatever is exported here keeps working in every later release, so add with care.

export { HuefaxError, type ErrorCode } from './errors.ts';
export { LIMITS } from './limits.ts';

export { createBitmap, getPixel, packBitmap, setPixel, unpackBitmap, type Bitmap } from './raster/bitmap.ts';
export { bilevelRaster, COLOUR_DPI, FINE_DPI, STANDARD_DPI } from './raster/raster.ts';
export type {
  BilevelRaster,
  GreyRaster,
  IndexedRaster,
  LabRaster,
  LayeredRaster,
  PrimariesRaster,
  Raster,
  Resolution,
  RgbRaster,
  ToneRaster,
} from './raster/raster.ts';
export { toLab } from './raster/to-lab.ts';
export { toPrimaries } from './raster/to-primaries.ts';
export { toGrey, toRgb } from './raster/to-srgb.ts';

export { deltaE2000 } from './colour/difference.ts';
export { labToSrgb, srgbToLab, type Lab, type Rgb } from './colour/lab.ts';
export { DEFAULT_LAB_SPACE, type LabSpace } from './colour/t42.ts';
export { paletteRaster, type PaletteOptions } from './colour/palette/document.ts';
export { mapToPalette } from './colour/palette/map.ts';
export { toBlackAndWhite } from './page/black-and-white.ts';

export { decodeT4, type T4DecodeOptions } from './t4/decode.ts';
export { encodeT4, type T4EncodeOptions } from './t4/encode.ts';
export { decodeJbig } from './jbig/decode.ts';
export { encodeJbig, type JbigOptions } from './jbig/encode.ts';
export { decodeT43 } from './t43/decode.ts';
export { encodeT43, type T43Options } from './t43/encode.ts';
export { orderPalette } from './t43/order.ts';
export { decodeFaxJpeg, encodeFaxJpeg, type FaxJpegOptions } from './jpeg/fax.ts';
export { openEmbeddedJbig2, openJbig2, openJbig2Globals } from './jbig2/decode.ts';
export { encodeJbig2, type Jbig2Options } from './jbig2/encode/index.ts';
export type { T45Values } from './t45/model.ts';
export { readT45 } from './t45/read.ts';
export { writeT45 } from './t45/write.ts';

export { assembleT503 } from './formats/t503/assemble.ts';
export { decodeCapabilities, decodeT503 } from './formats/t503/decode.ts';
export { encodeCapabilities, encodeT503 } from './formats/t503/encode.ts';
export type { Characteristics, T503Document } from './formats/t503/model.ts';
export { shortfallsFor, type Shortfall } from './formats/t503/negotiate.ts';

export { checkFile } from './formats/check.ts';
export type { DecodedPage, StoredDocument, StoredPage, StructureNode } from './formats/container.ts';
export { readFaxFile, writeFaxFile } from './formats/files.ts';
export type { Finding } from './formats/finding.ts';
export type { Coding, CodingOptions } from './formats/options.ts';
