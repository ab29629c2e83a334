/** Finds dithered and screened pictures, which need their own template and would flood a dictionary with dots. */
import type { Bitmap } from '../../raster/bitmap.ts';
import { areaOf, countOnes, type Box } from './pieces.ts';

const TILE = 32;
/** Tops of dots and of holes in a tile. Print seldom has as many, and never in tile after tile. */
const LEAST_TOPS = 14;
/** So many that the picture is surely no print. */
const SURE_TOPS = 48;
const LEAST_CORE = 4;
const MOST_PICTURES = 16;

export interface Picture extends Box {
  readonly isSure: boolean;
}

function countTops({ height, stride, data }: Bitmap, columns: number): Int32Array {
  const tops = new Int32Array(columns * Math.ceil(height / TILE));
  const words = new DataView(data.buffer, data.byteOffset, data.length);
  for (let y = 1; y < height; y++) {
    const firstTile = Math.floor(y / TILE) * columns;
    for (let column = 1, at = y * stride + 1; column < stride - 1; column++, at++) {
      while (column < stride - 5 && words.getInt32(at, true) === words.getInt32(at - stride, true)) {
        column += 4;
        at += 4;
      }
      const here = data[at];
      if (here === data[at - stride]) continue;
      const left = ((data[at - 1] << 8) | here) >> 1;
      const above = (data[at - stride - 1] << 16) | (data[at - stride] << 8) | data[at - stride + 1];
      const alone = (here ^ left) & (here ^ (above >> 7)) & (here ^ (above >> 8)) & (here ^ (above >> 9));
      tops[firstTile + (column >> 2)] += countOnes(alone & 0xff);
    }
  }
  return tops;
}

/** The largest first. They may overlap. */
export function findPictures(bitmap: Bitmap): Picture[] {
  const columns = Math.ceil(bitmap.width / TILE);
  const tops = countTops(bitmap, columns);
  const around = [-columns - 1, -columns, -columns + 1, -1, 0, 1, columns - 1, columns, columns + 1];
  const isBusy = (tile: number): boolean => tile >= 0 && tile < tops.length && tops[tile] >= LEAST_TOPS;
  const cores = new Set<number>();
  for (let tile = 0; tile < tops.length; tile++) {
    const column = tile % columns;
    if (isBusy(tile) && column > 0 && column < columns - 1 && around.every((step) => isBusy(tile + step)))
      cores.add(tile);
  }

  const pictures: Picture[] = [];
  for (const first of cores) {
    const tiles = [first];
    cores.delete(first);
    let [left, right, bottom, sum] = [columns, 0, 0, 0];
    for (const tile of tiles) {
      left = Math.min(left, tile % columns);
      right = Math.max(right, tile % columns);
      bottom = Math.max(bottom, Math.floor(tile / columns));
      sum += tops[tile];
      for (const step of around) if (cores.delete(tile + step)) tiles.push(tile + step);
    }
    if (tiles.length < LEAST_CORE) continue;
    // A core has a busy tile on every side, and the picture's edge lies somewhere in the next.
    const [x, y] = [Math.max(0, left - 2) * TILE, Math.max(0, Math.floor(first / columns) - 2) * TILE];
    const width = Math.min(bitmap.width, (right + 3) * TILE) - x;
    const height = Math.min(bitmap.height, (bottom + 3) * TILE) - y;
    pictures.push({ x, y, width, height, isSure: sum >= tiles.length * SURE_TOPS });
  }
  return pictures.sort((a, b) => areaOf(b) - areaOf(a)).slice(0, MOST_PICTURES);
}
