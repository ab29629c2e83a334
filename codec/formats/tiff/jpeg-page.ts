import { hasBytes, reverseBitOrder } from '../../bytes/bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { decodeFaxJpeg, type FaxJpegContext, type FaxJpegHeader } from '../../jpeg/fax.ts';
import { createSamples, type LabRaster } from '../../raster/raster.ts';
import type { DecodedPage } from '../container.ts';
import type { Subsampling } from '../options.ts';
import { shortField, type Field } from './assemble.ts';
import { decodeField, spaceOf } from './decode-field.ts';
import type { Piece, TiffImage } from './image.ts';
import { PHOTOMETRIC, TAG } from './tags.ts';

const CHROMA_FACTORS: Readonly<Record<Subsampling, readonly number[]>> = {
  '4:1:1': [2, 2],
  '2:1:1': [2, 1],
  '1:1:1': [1, 1],
};
const CENTRED = 1;

/** The fields that repeat what a JPEG stream says (RFC 3949 6.2). */
export function jpegFields({ colour, depth, subsampling, space }: FaxJpegHeader): Field[] {
  const depths = colour === 'grey' ? [depth] : [depth, depth, depth];
  return [
    shortField(TAG.PhotometricInterpretation, PHOTOMETRIC.ituLab),
    shortField(TAG.SamplesPerPixel, depths.length),
    shortField(TAG.BitsPerSample, ...depths),
    decodeField(depths, space),
    ...(subsampling
      ? [shortField(TAG.ChromaSubSampling, ...CHROMA_FACTORS[subsampling]), shortField(TAG.ChromaPositioning, CENTRED)]
      : []),
  ];
}

/** A strip need not have APP1 entries or tables of its own. */
export function jpegContextOf({ fields, dpi }: TiffImage): FaxJpegContext {
  const tables = fields.values(TAG.JPEGTables);
  return { dpi, space: spaceOf(fields), tables: tables.length > 0 ? Uint8Array.from(tables) : undefined };
}

/** Writers disagree on whether FillOrder applies to JPEG, so the first marker decides. */
export const isInLineOrder = (data: Uint8Array): boolean => hasBytes(data, [0xff, 0x1b]);

function paste(part: LabRaster, piece: Piece, page: LabRaster): void {
  const width = Math.min(piece.width, page.width - piece.left);
  const height = Math.min(piece.height, page.height - piece.top);
  if (part.width < width || part.height < height || part.depths.join() !== page.depths.join()) {
    throw new HuefaxError(
      'corrupt',
      'a JPEG strip is not of the size or depth that the TIFF fields give',
      piece.offset,
    );
  }
  part.planes.forEach((plane, i) => {
    for (let y = 0; y < height; y++) {
      page.planes[i].set(
        plane.subarray(y * part.width, y * part.width + width),
        (piece.top + y) * page.width + piece.left,
      );
    }
  });
}

/** Profile C: each strip or tile is a JPEG stream. */
export function decodeJpegImage(image: TiffImage): DecodedPage {
  const context = jpegContextOf(image);
  const decodePiece = (piece: Piece): LabRaster => {
    const data = image.dataOf(piece);
    return decodeFaxJpeg(isInLineOrder(data) ? reverseBitOrder(data) : data, context).raster;
  };
  const pieces = image.pieces();
  const first = decodePiece(pieces[0]);
  const { width, height } = image;
  const planes = first.depths.map((bits) => createSamples(width * height, bits));
  const raster = { ...first, width, height, dpi: image.dpi ?? first.dpi, planes };
  pieces.forEach((piece, i) => paste(i === 0 ? first : decodePiece(piece), piece, raster));
  return { raster, repairedLines: 0 };
}
