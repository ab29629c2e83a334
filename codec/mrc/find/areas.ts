import type { Rgb } from '../../colour/lab.ts';
import { maskOf, regionsOf } from '../../page/grid.ts';
import { summarise } from '../../page/summary.ts';
import { meanAt, quantile, type Planes } from './blocks.ts';
import type { Ground } from './ground.ts';

/** Connected blocks over which the ground is level, or changes only slowly. */
export interface Area {
  readonly blocks: readonly number[];
  readonly colour: Rgb;
  /** The mean difference of its blocks from that colour. */
  readonly spread: number;
}

export interface Areas {
  /** The largest first: the paper, on most pages. */
  readonly areas: readonly Area[];
  /** For each block, the index of its area, or -1. */
  readonly owner: Int32Array;
  /** For each block, the range of the ground's colour in it. */
  readonly range: Uint8Array;
  readonly colourAt: (block: number) => Rgb;
}

/** A stroke too wide to lift leaves a level patch of at least this many blocks. */
const LEAST_AREA = 4;
/** In blocks: over half a square inch. */
export const WIDE_AREA = 1500;

function sumOfGaps(blocks: readonly number[], [red, green, blue]: Planes, [r, g, b]: Rgb): number {
  let sum = 0;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at];
    sum += Math.max(Math.abs(red[block] - r), Math.abs(green[block] - g), Math.abs(blue[block] - b));
  }
  return sum;
}

function areaOf(blocks: readonly number[], means: Planes): Area {
  const colour: Rgb = [meanAt(means[0], blocks), meanAt(means[1], blocks), meanAt(means[2], blocks)];
  return { blocks, colour, spread: sumOfGaps(blocks, means, colour) / blocks.length };
}

export function findAreas({ grid, under, grain }: Ground): Areas {
  const channels = under.map((plane) => summarise(plane, grid));
  const [red, green, blue] = channels.map(({ mean }) => mean);
  const range = new Uint8Array(grid.count);
  for (const { least, most } of channels) {
    for (let block = 0; block < grid.count; block++) range[block] = Math.max(range[block], most[block] - least[block]);
  }

  const [paperRed, paperGreen, paperBlue] = [red, green, blue].map((plane) => quantile(plane, 0.6));
  const base = 3 + quantile(grain, 0.5);
  // Heavy ink lies less evenly than paper does.
  const tolerance = grain.map(
    (level, block) =>
      Math.max(base, 0.6 * level) +
      0.1 *
        Math.max(
          Math.abs(paperRed - red[block]),
          Math.abs(paperGreen - green[block]),
          Math.abs(paperBlue - blue[block]),
        ),
  );
  const colourAt = (block: number): Rgb => [red[block], green[block], blue[block]];
  const areas = regionsOf(
    grid,
    maskOf(grid.count, (block) => range[block] <= tolerance[block]),
    (to, from) =>
      Math.max(Math.abs(red[to] - red[from]), Math.abs(green[to] - green[from]), Math.abs(blue[to] - blue[from])) <=
      0.7 * tolerance[to],
  )
    .filter((blocks) => blocks.length >= LEAST_AREA)
    .sort((one, other) => other.length - one.length)
    .map((blocks) => areaOf(blocks, [red, green, blue]));
  const owner = new Int32Array(grid.count).fill(-1);
  areas.forEach(({ blocks }, index) => {
    for (const block of blocks) owner[block] = index;
  });
  return { areas, owner, range, colourAt };
}
