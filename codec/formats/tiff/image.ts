import { HuefaxError } from '../../errors.ts';
import { checkDimensions } from '../../limits.ts';
import type { Resolution, Size } from '../../raster/raster.ts';
import type { Directory, TiffFile } from './file.ts';
import { COMPRESSION, hasFlag, SUBFILE, TAG, UNIT, valueOf, type Fields } from './tags.ts';

/** A strip or a tile. A tile may hang over the picture's right and lower edges. */
export interface Piece extends Size {
  readonly left: number;
  readonly top: number;
  readonly offset: number;
  readonly length: number;
}

/** The picture of one IFD, as it is stored: the orientation field is not yet applied. */
export interface TiffImage extends Size {
  readonly fields: Directory;
  readonly compression: number;
  readonly dpi: Resolution | undefined;
  /** Of the coded picture. */
  readonly bytes: number;
  /** False where the byte counts are missing, and each piece is taken to run up to whatever follows it. */
  readonly statesLengths: boolean;
  pieces(): Piece[];
  dataOf(piece: Piece): Uint8Array;
}

/** RFC 3949 2.2.2: pixels a centimetre, and the figure an inch that stands for each. */
const METRIC_FAX_DPI = new Map([
  [80, 204],
  [160, 408],
  [38.5, 98],
  [77, 196],
  [154, 391],
]);

/** Below this, figures without a unit are only an aspect ratio. */
const LEAST_LIKELY_DPI = 50;

export function resolutionOf(fields: Fields): Resolution | undefined {
  const unit = valueOf(fields, TAG.ResolutionUnit);
  const across = valueOf(fields, TAG.XResolution) ?? 0;
  const [x, y] = [across, valueOf(fields, TAG.YResolution) ?? across].map((figure) => {
    const dpi = unit === UNIT.centimetre ? (METRIC_FAX_DPI.get(figure) ?? figure * 2.54) : figure;
    // A whole figure that went through centimetres or a binary fraction comes back a hair off.
    return Math.abs(dpi - Math.round(dpi)) < 0.02 ? Math.round(dpi) : dpi;
  });
  if (![x, y].every((dpi) => dpi > 0 && Number.isFinite(dpi))) return undefined;
  // Some fax programs give 204 x 98 without its unit. Ignoring that would squash the page.
  return unit === UNIT.none && (x === y || Math.min(x, y) < LEAST_LIKELY_DPI) ? undefined : { x, y };
}

/** Throws where the picture's data lies past the end of the file. */
export function readImage(file: TiffFile, fields: Directory): TiffImage {
  const width = valueOf(fields, TAG.ImageWidth) ?? 0;
  const height = valueOf(fields, TAG.ImageLength) ?? 0;
  checkDimensions(width, height);
  const compression = valueOf(fields, TAG.Compression) ?? COMPRESSION.none;
  const firstOf = (...tags: number[]): readonly number[] =>
    tags.map((tag) => fields.values(tag)).find((values) => values.length > 0) ?? [];
  const offsets = firstOf(TAG.TileOffsets, TAG.StripOffsets, TAG.JPEGInterchangeFormat);
  const counts = firstOf(TAG.TileByteCounts, TAG.StripByteCounts, TAG.JPEGInterchangeFormatLength);
  if (offsets.length === 0 || ![offsets, counts].every((values) => values.every(isWholeNumber))) {
    throw new HuefaxError('corrupt', 'a TIFF page does not say where its data is', fields.offset);
  }
  // In a layer, a strip of no bytes stands for the base colour (RFC 3949 8.2.1).
  const mayBeEmpty = hasFlag(fields, TAG.NewSubfileType, SUBFILE.mrc);
  const statesLengths = counts.length >= offsets.length && (mayBeEmpty || counts.some((count) => count > 0));
  const lengths = statesLengths ? counts.slice(0, offsets.length) : inferLengths(file, offsets);
  // The byte counts of old-style JPEG are known to be wrong, and its readers ignore them.
  const reach = (offset: number, i: number): number => offset + (compression === COMPRESSION.oldJpeg ? 0 : lengths[i]);
  if (offsets.some((offset, i) => reach(offset, i) > file.bytes.length)) {
    throw new HuefaxError('truncated', 'the TIFF file is cut short inside a page', file.bytes.length);
  }
  const bytes = lengths.reduce((sum, length) => sum + length, 0);

  function pieces(): Piece[] {
    // Blank pieces may share their data, but not so much that decoding has no bound.
    if (bytes > file.bytes.length + width * height) {
      throw new HuefaxError('corrupt', 'the strips of a TIFF page overlap', fields.offset);
    }
    return layOut(fields, { width, height }, offsets, lengths);
  }

  const dataOf = ({ offset, length }: Piece): Uint8Array => file.bytes.subarray(offset, offset + length);
  return { fields, width, height, compression, dpi: resolutionOf(fields), bytes, statesLengths, pieces, dataOf };
}

function isWholeNumber(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

function inferLengths(file: TiffFile, offsets: readonly number[]): number[] {
  const starts = [...offsets, ...file.directories.map(({ offset }) => offset), file.bytes.length];
  const sorted = Float64Array.from(new Set(starts)).sort();
  const room = new Map<number, number>();
  for (let i = 1; i < sorted.length; i++) room.set(sorted[i - 1], sorted[i] - sorted[i - 1]);
  return offsets.map((offset) => room.get(offset) ?? 0);
}

/** RFC 3949 8.2.3. */
function layOutUneven(fields: Directory, size: Size, offsets: readonly number[], lengths: readonly number[]): Piece[] {
  const counts = fields.values(TAG.StripRowCounts);
  const total = counts.reduce((sum, rows) => sum + rows, 0);
  if (
    counts.length > offsets.length ||
    total !== size.height ||
    !counts.every((rows) => rows > 0 && isWholeNumber(rows))
  ) {
    throw new HuefaxError(
      'corrupt',
      'the StripRowCounts of a TIFF page do not fit its strips and length',
      fields.offset,
    );
  }
  let bottom = 0;
  return counts.map((height, i) => {
    bottom += height;
    return { left: 0, top: bottom - height, width: size.width, height, offset: offsets[i], length: lengths[i] };
  });
}

function layOut(fields: Directory, size: Size, offsets: readonly number[], lengths: readonly number[]): Piece[] {
  if (fields.values(TAG.StripRowCounts).length > 0) return layOutUneven(fields, size, offsets, lengths);
  const tileWidth = valueOf(fields, TAG.TileWidth);
  const stripRows = valueOf(fields, TAG.RowsPerStrip) ?? 0;
  const oneStrip = offsets.length === 1 || !(stripRows >= 1);
  const width = tileWidth ?? size.width;
  const height =
    tileWidth === undefined
      ? Math.min(size.height, oneStrip ? Infinity : stripRows)
      : (valueOf(fields, TAG.TileLength) ?? 0);
  checkDimensions(width, height);
  const across = Math.ceil(size.width / width);
  const count = across * Math.ceil(size.height / height);
  if (across > 1 && width % 8 !== 0) {
    throw new HuefaxError('corrupt', `a TIFF page has tiles ${width} pixels wide`, fields.offset);
  }
  if (count > offsets.length) {
    throw new HuefaxError(
      'corrupt',
      `a TIFF page needs ${count} strips or tiles and has ${offsets.length}`,
      fields.offset,
    );
  }
  return offsets.slice(0, count).map((offset, i) => {
    const top = Math.floor(i / across) * height;
    const rows = tileWidth === undefined ? Math.min(height, size.height - top) : height;
    return { left: (i % across) * width, top, width, height: rows, offset, length: lengths[i] };
  });
}
