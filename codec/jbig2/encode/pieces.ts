import type { Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { cutBitmap } from '../bitmaps.ts';
import type { Point } from '../model.ts';

/** A bitmap with the place of its top left corner. */
export interface Piece extends Point {
  readonly bitmap: Bitmap;
}

export type Box = Point & Size;

export const areaOf = ({ width, height }: Size): number => width * height;

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A copy of the part that lies in `box`, which is measured from the piece's own corner. */
export function cutPiece({ bitmap, x, y }: Piece, box: Box): Piece {
  const { width, height, stride, data } = bitmap;
  const isBand = box.x === 0 && box.width === width && box.y >= 0 && box.y + box.height <= height;
  const part = isBand
    ? {
        width,
        height: box.height,
        stride,
        data: new Uint8Array(data.subarray(box.y * stride, (box.y + box.height) * stride)),
      }
    : cutBitmap(bitmap, box.x, box.y, box);
  return { bitmap: part, x: x + box.x, y: y + box.y };
}

export function copyPiece(piece: Piece): Piece {
  return cutPiece(piece, { x: 0, y: 0, width: piece.bitmap.width, height: piece.bitmap.height });
}

/** A copy without the white margins, or nothing if all is white. */
export function trimPiece(piece: Piece): Piece | undefined {
  const { stride, data } = piece.bitmap;
  let first = 0;
  while (first < data.length && data[first] === 0) first++;
  if (first === data.length) return undefined;
  let last = data.length - 1;
  while (data[last] === 0) last--;
  const top = Math.floor(first / stride);
  const bottom = Math.floor(last / stride);
  const columnBits = (column: number): number => {
    let bits = 0;
    for (let y = top; y <= bottom; y++) bits |= data[y * stride + column];
    return bits;
  };
  let left = 0;
  while (columnBits(left) === 0) left++;
  let right = stride - 1;
  while (columnBits(right) === 0) right--;
  const x = left * 8 + Math.clz32(columnBits(left)) - 24;
  const rightBits = columnBits(right);
  const width = right * 8 + Math.clz32(rightBits & -rightBits) - 23 - x;
  return cutPiece(piece, { x, y: top, width, height: bottom + 1 - top });
}
