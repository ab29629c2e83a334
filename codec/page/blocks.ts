import type { Lab } from '../colour/lab.ts';
import type { Resolution } from '../raster/raster.ts';
import { gridOver, reachOf, type Grid } from './grid.ts';
import { L_STEPS, type LabPlanes } from './planes.ts';
import { summarise, summariseExactly } from './summary.ts';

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
  const [l, a, b] = [planes.l, planes.a, planes.b].map((plane) => summariseExactly(plane, grid).mean);
  for (let block = 0; block < grid.count; block++) {
    l[block] /= L_STEPS;
    a[block] -= 128;
    b[block] -= 128;
  }
  const { mean: tone, least: darkest, most: lightest } = summarise(tones, grid);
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
