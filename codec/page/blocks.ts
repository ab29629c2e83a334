import type { Lab } from '../colour/lab.ts';
import type { Resolution } from '../raster/raster.ts';
import { boxOf, gridOver, reachOf, type Grid } from './grid.ts';
import { L_STEPS, type LabPlanes } from './planes.ts';

/** The page at 50 dpi, where fills and pictures are told apart. */
export interface Blocks extends Grid {
  /** Mean L*, a* and b*. */
  readonly l: Float32Array;
  readonly a: Float32Array;
  readonly b: Float32Array;
  readonly tone: Uint8Array;
  readonly darkest: Uint8Array;
  readonly lightest: Uint8Array;
}

const BLOCK = 4;

export function measureBlocks(planes: LabPlanes, tones: Uint8Array, dpi: Resolution): Blocks {
  const grid = gridOver(planes, reachOf(dpi, BLOCK));
  const [l, a, b] = [0, 1, 2].map(() => new Float32Array(grid.count));
  const [tone, darkest, lightest] = [0, 1, 2].map(() => new Uint8Array(grid.count));
  const { width, l: planeL, a: planeA, b: planeB } = planes;
  for (let block = 0; block < grid.count; block++) {
    const { left, top, right, bottom } = boxOf(grid, block);
    let sumL = 0;
    let sumA = 0;
    let sumB = 0;
    let sumTone = 0;
    let least = 255;
    let most = 0;
    for (let y = top; y < bottom; y++) {
      for (let i = y * width + left, end = y * width + right; i < end; i++) {
        const value = tones[i];
        sumL += planeL[i];
        sumA += planeA[i];
        sumB += planeB[i];
        sumTone += value;
        least += (value - least) & ((value - least) >> 31);
        most -= (most - value) & ((most - value) >> 31);
      }
    }
    const share = 1 / ((right - left) * (bottom - top));
    l[block] = (sumL * share) / L_STEPS;
    a[block] = sumA * share;
    b[block] = sumB * share;
    tone[block] = sumTone * share + 0.5;
    darkest[block] = least;
    lightest[block] = most;
  }
  return { ...grid, l, a, b, tone, darkest, lightest };
}

export const colourOfBlock = ({ l, a, b }: Blocks, block: number): Lab => [l[block], a[block], b[block]];

/** A CIELAB difference from a block's colour that, as in CIE94, forgives more the more vivid that colour is. */
export function differenceFrom(blocks: Blocks, block: number, l: number, a: number, b: number): number {
  const ownA = blocks.a[block];
  const ownB = blocks.b[block];
  const lightness = l - blocks.l[block];
  const chromatic = (a - ownA) * (a - ownA) + (b - ownB) * (b - ownB);
  return Math.sqrt(lightness * lightness + chromatic / (1 + (ownA * ownA + ownB * ownB) / 900));
}

export function differenceBetween(blocks: Blocks, one: number, other: number): number {
  return differenceFrom(blocks, one, blocks.l[other], blocks.a[other], blocks.b[other]);
}
