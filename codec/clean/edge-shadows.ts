import type { Resolution, Size } from '../raster/raster.ts';
import type { Blot } from './blots.ts';
import { reachOfMm } from './measures.ts';

const TOUCHING_MM = 0.25;
const WIDEST_MM = 4;
const LEAST_SHARE_OF_SIDE = 0.2;

/** A long streak that runs off the picture and never leaves its rim: a sliver of the lid, or the sheet's shadow. */
export function isEdgeShadow(
  { left, top, right, bottom, pixels }: Blot,
  { width, height }: Size,
  dpi: Resolution,
): boolean {
  if (right - left < LEAST_SHARE_OF_SIDE * width && bottom - top < LEAST_SHARE_OF_SIDE * height) return false;
  const [touching, widest] = [reachOfMm(dpi, TOUCHING_MM), reachOfMm(dpi, WIDEST_MM)];
  const isWithin = (pixel: number, { x, y }: { x: number; y: number }): boolean => {
    const [column, row] = [pixel % width, Math.floor(pixel / width)];
    return column < x || column >= width - x || row < y || row >= height - y;
  };
  if (!pixels.every((pixel) => isWithin(pixel, widest))) return false;
  // A printed rule that runs off the page touches the edge only with its ends.
  return pixels.filter((pixel) => isWithin(pixel, touching)).length > 4 * Math.max(widest.x, widest.y);
}
