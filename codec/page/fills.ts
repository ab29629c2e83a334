import type { Lab } from '../colour/lab.ts';
import { differenceBetween, differenceFrom, type Blocks } from './blocks.ts';
import { erode } from './filters.ts';
import { AROUND, boxOf, flood, maskOf, regionsOf, stepFrom } from './grid.ts';
import { L_STEPS } from './planes.ts';
import type { Sheet } from './sheet.ts';

/** An area of smooth colour too wide to be a stroke: a shaded cell, a highlight, a banner, a heavy letter. */
export interface Fill {
  readonly colour: Lab;
  /** The blocks that hold nothing else. */
  readonly blocks: readonly number[];
  /** Its colour drifts too far for one value to stand for it. */
  readonly graded: boolean;
  /** Whether darker or lighter marks are written on it. */
  readonly bears: 'dark' | 'light' | 'nothing';
}

export interface FillMap {
  readonly fills: readonly Fill[];
  /** For each block, 1 + the index of the fill that it shows or touches; 0 for none. */
  readonly owner: Uint16Array;
  /** For each owned block, the nearest that holds nothing but the fill: the fill's colour just there. */
  readonly sample: Int32Array;
  /** Set for a block with owned blocks all round it. */
  readonly enclosed: Uint8Array;
}

const LEAST_BLOCKS = 4;
const MOST_FILLS = 60_000;

/** Groups of like-coloured, smooth blocks that are not paper. */
export function findSmoothPatches({ blocks, paper, noise, tolerance, backdrop, width }: Sheet): number[][] {
  const { darkest, lightest, tone } = blocks;
  const [l, a, b] = paper;
  const roughness = 26 + 4 * noise;
  const smooth = maskOf(
    blocks.count,
    (block) =>
      lightest[block] - darkest[block] <= roughness && differenceFrom(blocks, block, l, a, b) > tolerance * 1.3,
  );
  const isWide = (block: number): boolean => {
    const { left, top } = boxOf(blocks, block);
    return backdrop[top * width + left] <= tone[block] + Math.min(roughness, (255 - tone[block]) / 2);
  };
  return regionsOf(blocks, smooth, (to, from) => differenceBetween(blocks, from, to) < tolerance + 1)
    .filter((patch) => patch.length >= LEAST_BLOCKS && patch.some(isWide))
    .sort((one, other) => other.length - one.length)
    .slice(0, MOST_FILLS);
}

/** Whether a good part of a block has the colour of the sample block. */
function shows({ blocks, planes, width, tolerance }: Sheet, block: number, sample: number): boolean {
  const { left, top, right, bottom } = boxOf(blocks, block);
  const limit = Math.min(12, 4 + 2 * tolerance);
  let matches = 0;
  for (let y = top; y < bottom; y++) {
    for (let i = y * width + left; i < y * width + right; i++) {
      if (differenceFrom(blocks, sample, planes.l[i] / L_STEPS, planes.a[i], planes.b[i]) < limit) matches++;
    }
  }
  return matches * 3 >= (right - left) * (bottom - top);
}

/** Follows each patch between the letters written on it, then one block further, over its blurred edge. */
function spread(sheet: Sheet, patches: readonly number[][]): Pick<FillMap, 'owner' | 'sample'> {
  const { blocks, paper } = sheet;
  const owner = new Uint16Array(blocks.count);
  const sample = new Int32Array(blocks.count);
  patches.forEach((patch, index) => {
    for (const block of patch) [owner[block], sample[block]] = [index + 1, block];
  });
  const take = (to: number, from: number): true => {
    owner[to] = owner[from];
    sample[to] = sample[from];
    return true;
  };
  // A pale fill is within the limit of `shows` from the paper, and would run on over it.
  const isLikeSample = (block: number, source: number): boolean =>
    blocks.lightest[block] - blocks.darkest[block] > 60
      ? blocks.darkest[block] > blocks.tone[source] - 40 || blocks.lightest[block] < (blocks.tone[source] + 255) / 2
      : differenceBetween(blocks, source, block) < differenceFrom(blocks, block, paper[0], paper[1], paper[2]);
  const reached = flood(
    blocks,
    patches.flat(),
    (to, from) => owner[to] === 0 && isLikeSample(to, sample[from]) && shows(sheet, to, sample[from]) && take(to, from),
  );
  for (const [columns, rows] of AROUND) {
    for (const block of reached) {
      const beside = stepFrom(blocks, block, columns, rows);
      if (owner[beside] === 0) take(beside, block);
    }
  }
  return { owner, sample };
}

function describe({ blocks, tolerance }: Sheet, patch: readonly number[]): Pick<Fill, 'colour' | 'graded'> {
  const [l, a, b] = [blocks.l, blocks.a, blocks.b].map(
    (plane) => Float32Array.from(patch, (block) => plane[block]).sort()[patch.length >> 1],
  );
  const strays = patch.filter((block) => differenceFrom(blocks, block, l, a, b) > 1.5 * tolerance + 1).length;
  return { colour: [l, a, b], graded: patch.length > 60 && strays > patch.length / 5 };
}

export function mapFills(sheet: Sheet, patches: readonly number[][]): FillMap {
  const { blocks } = sheet;
  const { owner, sample } = spread(sheet, patches);
  const owned = maskOf(blocks.count, (block) => owner[block] > 0);
  const enclosed = erode(owned, blocks, { x: 1, y: 1 });
  const [inner, dark, light] = [0, 1, 2].map(() => new Uint32Array(patches.length + 1));
  for (let block = 0; block < blocks.count; block++) {
    const fill = owner[block];
    if (fill === 0 || !isSurrounded(blocks, owner, block)) continue;
    const tone = blocks.tone[sample[block]];
    inner[fill]++;
    if (blocks.darkest[block] < tone - 55) dark[fill]++;
    if (blocks.lightest[block] > tone + 55) light[fill]++;
  }
  const fills = patches.map((patch, index): Fill => {
    const [darks, lights] = [dark[index + 1], light[index + 1]];
    const isMarked = Math.max(darks, lights) >= Math.max(4, inner[index + 1] / 200);
    return {
      ...describe(sheet, patch),
      blocks: patch,
      bears: isMarked ? (darks * 2 > lights ? 'dark' : 'light') : 'nothing',
    };
  });
  return { fills, owner, sample, enclosed };
}

/** Two blocks in from the rim is clear of the fill's own edge, and of a rule round it. */
function isSurrounded(blocks: Blocks, owner: Uint16Array, block: number): boolean {
  for (const [columns, rows] of AROUND) {
    if (owner[stepFrom(blocks, block, 2 * columns, 2 * rows)] !== owner[block]) return false;
  }
  return true;
}
