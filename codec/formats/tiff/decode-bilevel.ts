import { reverseBitOrder } from '../../bytes/bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { decodeJbig } from '../../jbig/decode.ts';
import { drawBitmap } from '../../jbig2/bitmaps.ts';
import { clearSpareBits, createBitmap, invertInPlace, type Bitmap } from '../../raster/bitmap.ts';
import { bilevelRaster, type BilevelRaster } from '../../raster/raster.ts';
import { checkSomeLineRead, decodeT4Into, type T4ReadOptions } from '../../t4/decode.ts';
import { guessResolution, type T4Layout } from '../../t4/options.ts';
import type { DecodedPage } from '../container.ts';
import { checkLayerCount } from '../layers/limits.ts';
import type { Piece, TiffImage } from './image.ts';
import { decodeJbig2Strip } from './jbig2/strip.ts';
import { COMPRESSION, FILL_ORDER, hasFlag, PHOTOMETRIC, T4_OPTION, TAG, valueOf, type Fields } from './tags.ts';

type BilevelPage = DecodedPage & { readonly raster: BilevelRaster };

/** Receivers count the EOLs of an RTC as lines, or stop in the middle of the last, so ImageLength can be a little over. */
const FORGIVEN_ROWS = 8;

/** Where a BIH gives its number of planes, which here is 1. */
const PLANES_BYTE = 2;

/** What the fields say of a page in compression 2, 3, 4 or 32771. */
export function t4LayoutOf(fields: Fields): T4Layout {
  const bitOrder = valueOf(fields, TAG.FillOrder) === FILL_ORDER.lsb ? 'lsb' : 'msb';
  switch (valueOf(fields, TAG.Compression)) {
    case COMPRESSION.mhByteAligned:
      return { coding: 'mh', bitOrder, rowAlignment: 8 };
    case COMPRESSION.mhWordAligned:
      return { coding: 'mh', bitOrder, rowAlignment: 16 };
    case COMPRESSION.t4:
      return { coding: hasFlag(fields, TAG.T4Options, T4_OPTION.twoDimensional) ? 'mr' : 'mh', bitOrder };
    default:
      return { coding: 'mmr', bitOrder };
  }
}

export function t4OptionsFor(image: TiffImage, piece: Piece, layout: T4Layout): T4ReadOptions {
  const vouched = piece.length === 0 ? piece.height : FORGIVEN_ROWS;
  return {
    ...layout,
    forgivenRows: image.statesLengths ? vouched : 0,
    runsOn: piece.top > 0 && piece.height < (valueOf(image.fields, TAG.RowsPerStrip) ?? 0),
    fromFirstEol: piece.height === image.height,
    origin: piece.offset,
    top: piece.top,
  };
}

/** Writers are known to misstate FillOrder and T4Options, so a page that is mostly damage is tried the other ways. */
export function decodeT4Image(image: TiffImage): BilevelPage {
  const stated = t4LayoutOf(image.fields);
  const pieces = image.pieces();
  const attempt = (layout: T4Layout): BilevelPage | HuefaxError => {
    try {
      return decodeT4Pieces(image, pieces, layout);
    } catch (error) {
      if (error instanceof HuefaxError) return error;
      throw error;
    }
  };

  const first = attempt(stated);
  if (!(first instanceof HuefaxError) && first.repairedLines <= image.height / 2) return first;
  const codings = image.compression === COMPRESSION.t4 ? (['mh', 'mr'] as const) : [stated.coding];
  for (const coding of codings) {
    for (const bitOrder of ['msb', 'lsb'] as const) {
      if (coding === stated.coding && bitOrder === stated.bitOrder) continue;
      const other = attempt({ ...stated, coding, bitOrder });
      if (!(other instanceof HuefaxError) && other.repairedLines === 0) return other;
    }
  }
  if (first instanceof HuefaxError) throw first;
  return first;
}

function decodeT4Pieces(image: TiffImage, pieces: readonly Piece[], layout: T4Layout): BilevelPage {
  const page = createBitmap(image.width, image.height);
  // Tiles side by side share their lines, so each band counts the worst of its tiles.
  const repairsByBand = new Map<number, number>();
  for (const piece of pieces) {
    const inPlace = piece.width === page.width && piece.top + piece.height <= page.height;
    const target = inPlace ? rowsOf(page, piece) : createBitmap(piece.width, piece.height);
    const { repairedLines } = decodeT4Into(target, image.dataOf(piece), t4OptionsFor(image, piece, layout));
    if (!inPlace) paste(target, page, piece);
    const onPage = Math.min(repairedLines, page.height - piece.top);
    repairsByBand.set(piece.top, Math.max(onPage, repairsByBand.get(piece.top) ?? 0));
  }
  const repairedLines = [...repairsByBand.values()].reduce((sum, lines) => sum + lines, 0);
  checkSomeLineRead(repairedLines, page.height, pieces[0].offset);
  return finishPage(image, page, repairedLines);
}

export function decodeJbigImage(image: TiffImage): DecodedPage {
  const pieces = image.pieces();
  // Where the stream and the fields differ on the size, the stream is right (RFC 3949 2.1.2).
  if (pieces.length === 1 && pieces[0].width === image.width && pieces[0].height === image.height) {
    return finishPage(image, decodeJbigPiece(image, pieces[0]), 0);
  }
  const page = createBitmap(image.width, image.height);
  for (const piece of pieces) {
    const bitmap = decodeJbigPiece(image, piece);
    const fits = bitmap.height >= piece.height && bitmap.height <= Math.max(piece.height, pieces[0].height);
    if (bitmap.width !== piece.width || !fits) {
      throw new HuefaxError('corrupt', 'a JBIG strip is not of the size that the TIFF fields give', piece.offset);
    }
    paste(bitmap, page, piece);
  }
  return finishPage(image, page, 0);
}

/** The header shows the bit order. FillOrder cannot: libtiff writes compression 34661 reversed whatever it says. */
function decodeJbigPiece(image: TiffImage, piece: Piece): Bitmap {
  const data = image.dataOf(piece);
  const { planes } = decodeJbig(data[PLANES_BYTE] === 0x80 ? reverseBitOrder(data) : data);
  if (planes.length !== 1) {
    throw new HuefaxError('unsupported', `a JBIG page in TIFF has ${planes.length} planes, not one`, piece.offset);
  }
  return planes[0];
}

/** Profile T. */
export function decodeJbig2Image(image: TiffImage): DecodedPage {
  const pieces = image.pieces().filter(({ length }) => length > 0);
  checkLayerCount(pieces.length, 'jbig2Strips');
  const page = createBitmap(image.width, image.height);
  for (const piece of pieces) drawBitmap(page, decodeJbig2Strip(image, piece).bitmap, piece.left, piece.top, 'or');
  return finishPage(image, page, 0);
}

function rowsOf(page: Bitmap, { top, height }: Piece): Bitmap {
  return { ...page, height, data: page.data.subarray(top * page.stride, (top + height) * page.stride) };
}

/** `left` is a multiple of 8. */
function paste(source: Bitmap, page: Bitmap, { left, top }: Piece): void {
  const column = left / 8;
  const bytes = Math.min(source.stride, page.stride - column);
  for (let y = 0; y < source.height && top + y < page.height; y++) {
    page.data.set(source.data.subarray(y * source.stride, y * source.stride + bytes), (top + y) * page.stride + column);
  }
}

function finishPage(image: TiffImage, bitmap: Bitmap, repairedLines: number): BilevelPage {
  if (zeroIsBlack(image.fields)) invertInPlace(bitmap);
  else clearSpareBits(bitmap);
  return { raster: bilevelRaster(bitmap, image.dpi ?? guessResolution(bitmap)), repairedLines };
}

function zeroIsBlack(fields: Fields): boolean {
  const photometric = valueOf(fields, TAG.PhotometricInterpretation);
  if (photometric !== PHOTOMETRIC.palette) return photometric === PHOTOMETRIC.blackIsZero;
  const [red0, red1, green0, green1, blue0, blue1] = fields.values(TAG.ColorMap);
  return red0 + green0 + blue0 < red1 + green1 + blue1;
}
