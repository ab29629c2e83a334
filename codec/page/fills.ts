import type { Lab } from '../colour/lab.ts';
import { differenceBetween, differenceFrom, type Blocks } from './blocks.ts';
import { erode } from './filters.ts';
import { AROUND, boxOf, flood, maskOf, regionsOf, stepFrom } from './grid.ts';
import { apart, L_STEPS } from './planes.ts';
import type { Sheet } from './sheet.ts';

/** An area of smooth colour too wide to be a stroke: a shaded cell, a highlight, a banner, a heavy letter. */
export interface Fill {
  readonly colour: Lab;
  /** The blocks that hold nothing else. */
  readonly blocks: readonly number[];
  /** `graded` drifts too far for one colour to stand for it. */
  readonly evenness: 'even' | 'mottled' | 'graded';
  /** Whether darker or lighter marks are written on it. */
  readonly bears: 'dark' | 'light' | 'nothing';
  /** The blocks that hold those marks. */
  readonly marked: readonly number[];
  /** Nowhere wider than the stroke of a headline, and touched by nothing darker. */
  readonly isStroke: boolean;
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

type Patch = readonly number[];
type Territories = Pick<FillMap, 'owner' | 'sample'>;

const LEAST_BLOCKS = 4;
/** Leaves room in 16 bits for the paper and the inks. */
const MOST_FILLS = 60_000;

function medianColour(blocks: Blocks, patch: Patch): Lab {
  const values = new Float32Array(patch.length);
  const [l, a, b] = [blocks.l, blocks.a, blocks.b].map((plane) => {
    for (let i = 0; i < values.length; i++) values[i] = plane[patch[i]];
    return values.sort()[patch.length >> 1];
  });
  return [l, a, b];
}

/** Groups of like-coloured, smooth blocks that are not paper. */
export function findSmoothPatches({ blocks, paper, noise, tolerance, backdrop, width }: Sheet): Patch[] {
  const { darkest, lightest, tone } = blocks;
  const [l, a, b] = paper;
  const roughness = 26 + 4 * noise;
  const smooth = maskOf(
    blocks.count,
    (block) =>
      lightest[block] - darkest[block] <= roughness && differenceFrom(blocks, block, l, a, b) > tolerance * 0.7,
  );
  const floor = erode(darkest, blocks, { x: 1, y: 1 });
  // Neither a dark stroke, nor a light one on a dark fill.
  const isWide = (block: number): boolean => {
    const { left, top } = boxOf(blocks, block);
    if (tone[block] < 128 && floor[block] < darkest[block] - 14) return false;
    return backdrop[top * width + left] <= tone[block] + Math.min(roughness, (255 - tone[block]) / 2);
  };
  const solid = erode(smooth, blocks, { x: 1, y: 1 });
  // Show-through and stains make pale patches too, but small or straggling ones.
  const isConvincing = (patch: Patch): boolean => {
    const strength = apart(medianColour(blocks, patch), paper) / tolerance;
    if (strength > 5) return true;
    const inner = patch.filter((block) => solid[block] === 1).length;
    return strength > 1.1 && inner >= Math.max(patch.length / 6, (40 * Math.min(1, noise)) / strength);
  };
  return regionsOf(blocks, smooth, (to, from) => differenceBetween(blocks, from, to) < tolerance * 0.7 + 1.4)
    .filter(
      (patch) => patch.length >= Math.min(LEAST_BLOCKS, blocks.count) && patch.some(isWide) && isConvincing(patch),
    )
    .sort((one, other) => other.length - one.length)
    .slice(0, MOST_FILLS);
}

/** Whether a good part of a block has the colour of the sample block. */
function shows({ blocks, planes, width, tolerance, paper }: Sheet, block: number, sample: number): boolean {
  const { left, top, right, bottom } = boxOf(blocks, block);
  const limit = Math.min(12, 4 + 2 * tolerance, differenceFrom(blocks, sample, paper[0], paper[1], paper[2]) / 2.5);
  // JPEG smears the colour of light letters over a dark fill between them.
  const own = blocks.l[sample] < 30 ? 0.3 : 1;
  const [a, b] = [blocks.a[sample] * (1 - own), blocks.b[sample] * (1 - own)];
  let matches = 0;
  for (let y = top; y < bottom; y++) {
    for (let i = y * width + left; i < y * width + right; i++) {
      if (differenceFrom(blocks, sample, planes.l[i] / L_STEPS, a + planes.a[i] * own, b + planes.b[i] * own) < limit)
        matches++;
    }
  }
  return matches * 3 >= (right - left) * (bottom - top);
}

/** Follows each patch between the letters written on it, then one block further, over its blurred edge. */
function spread(sheet: Sheet, patches: readonly Patch[]): Territories {
  const { blocks } = sheet;
  const owner = new Uint16Array(blocks.count);
  const sample = new Int32Array(blocks.count).fill(-1);
  const reached: number[] = [];
  patches.forEach((patch, index) => {
    for (const block of patch) {
      owner[block] = index + 1;
      sample[block] = block;
      reached.push(block);
    }
  });
  const take = (to: number, from: number): true => {
    owner[to] = owner[from];
    sample[to] = sample[from];
    return true;
  };
  flood(blocks, reached, (to, from) => owner[to] === 0 && shows(sheet, to, sample[from]) && take(to, from));
  for (const [columns, rows] of AROUND) {
    for (const block of reached) {
      const beside = stepFrom(blocks, block, columns, rows);
      if (owner[beside] === 0) take(beside, block);
    }
  }
  return { owner, sample };
}

/** Letters cut a highlight into many patches. Joins those that meet in the same colour, and renumbers `owner`. */
function joinPatches({ blocks, tolerance }: Sheet, patches: readonly Patch[], owner: Uint16Array): Patch[] {
  const colours = patches.map((patch) => medianColour(blocks, patch));
  const parents = [...patches.keys()];
  const rootOf = (patch: number): number => {
    let root = patch;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  const meet = (block: number, beside: number): void => {
    if (owner[beside] === 0 || owner[beside] === owner[block]) return;
    const [one, other] = [rootOf(owner[block] - 1), rootOf(owner[beside] - 1)];
    const limit = tolerance * (1.2 + Math.hypot(colours[one][1], colours[one][2]) / 30);
    if (apart(colours[one], colours[other]) < limit) parents[Math.max(one, other)] = Math.min(one, other);
  };
  for (let block = 0; block < owner.length; block++) {
    if (owner[block] === 0) continue;
    meet(block, stepFrom(blocks, block, 1, 0));
    meet(block, stepFrom(blocks, block, 0, 1));
  }
  const joined: Patch[][] = [];
  const numbers = new Uint16Array(patches.length + 1);
  patches.forEach((patch, index) => {
    const root = rootOf(index);
    numbers[index + 1] = root === index ? joined.push([]) : numbers[root + 1];
    joined[numbers[index + 1] - 1].push(patch);
  });
  for (let block = 0; block < owner.length; block++) owner[block] = numbers[owner[block]];
  return joined.map((parts) => (parts.length === 1 ? parts[0] : parts.flat()));
}

function isSurrounded(blocks: Blocks, owner: Uint16Array, block: number): boolean {
  for (const step of AROUND) {
    if (owner[stepFrom(blocks, block, 2 * step[0], 2 * step[1])] !== owner[block]) return false;
  }
  return true;
}

function evennessOf({ blocks, tolerance }: Sheet, patch: Patch, [l, a, b]: Lab): Fill['evenness'] {
  const strays = (limit: number): number =>
    patch.filter((block) => differenceFrom(blocks, block, l, a, b) > limit).length / patch.length;
  if (strays(tolerance * 0.6) < 0.2) return 'even';
  return patch.length > 60 && strays(1.5 * tolerance + 1) > 0.2 ? 'graded' : 'mottled';
}

function describe(
  sheet: Sheet,
  patch: Patch,
  territory: Patch,
  { owner, sample }: Territories,
  wide: Uint8Array,
): Fill {
  const { blocks } = sheet;
  const { tone, darkest, lightest } = blocks;
  const holdsDark = (block: number): boolean =>
    darkest[block] < tone[sample[block]] - Math.min(55, 18 + tone[sample[block]] / 6);
  const holdsLight = (block: number): boolean => lightest[block] > tone[sample[block]] + 45;
  // Two blocks in from the rim is clear of the fill's own edge, and of a rule round it.
  const inner = territory.filter((block) => isSurrounded(blocks, owner, block));
  const [dark, light] = [inner.filter(holdsDark), inner.filter(holdsLight)];
  const isMarked = Math.max(dark.length, light.length) >= Math.max(4, inner.length / 200);
  const isDarkMarked = dark.length * 2 > light.length;
  const colour = medianColour(blocks, patch);
  return {
    colour,
    blocks: patch,
    evenness: evennessOf(sheet, patch, colour),
    bears: isMarked ? (isDarkMarked ? 'dark' : 'light') : 'nothing',
    marked: isDarkMarked ? dark : light,
    isStroke: !patch.some((block) => wide[block] === 1) && !territory.some(holdsDark),
  };
}

export function mapFills(sheet: Sheet, patches: readonly Patch[]): FillMap {
  const { blocks } = sheet;
  const { owner, sample } = spread(sheet, patches);
  const joined = joinPatches(sheet, patches, owner);
  const territories = joined.map((): number[] => []);
  const owned = new Uint8Array(blocks.count);
  for (let block = 0; block < blocks.count; block++) {
    if (owner[block] === 0) continue;
    owned[block] = 1;
    territories[owner[block] - 1].push(block);
  }
  const wide = erode(
    maskOf(blocks.count, (block) => sample[block] === block),
    blocks,
    { x: 3, y: 3 },
  );
  const fills = joined.map((patch, index) => describe(sheet, patch, territories[index], { owner, sample }, wide));
  return { fills, owner, sample, enclosed: erode(owned, blocks, { x: 1, y: 1 }) };
}
