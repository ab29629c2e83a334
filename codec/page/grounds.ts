import type { Lab } from '../colour/lab.ts';
import { colourOfBlock, differenceFrom } from './blocks.ts';
import type { FillMap } from './fills.ts';
import { dilate } from './filters.ts';
import { AROUND, boxOf, stepFrom } from './grid.ts';
import { L_STEPS } from './planes.ts';
import { GROUND, MARK, REVERSED } from './roles.ts';
import type { Sheet } from './sheet.ts';

/** A fill as it looks near one block. */
interface Candidate {
  readonly owner: number;
  readonly sample: number;
  readonly colour: Lab;
  readonly tone: number;
}

/** A colour this near the line between two others, in CIELAB, is their blurred border. */
const BLEND = 17;
/** A tone that differs from a fill's by this much is not the fill's own noise. */
const MARGIN = 34;

/** How far along the line from `from` to `to` the colour lies, from 0 to 1. */
function shareOfBlend(from: Lab, to: Lab, l: number, a: number, b: number): number {
  const stepL = to[0] - from[0];
  const stepA = to[1] - from[1];
  const stepB = to[2] - from[2];
  const along = (l - from[0]) * stepL + (a - from[1]) * stepA + (b - from[2]) * stepB;
  return Math.max(0, Math.min(1, along / (stepL * stepL + stepA * stepA + stepB * stepB + 1e-6)));
}

function isBlend(from: Lab, to: Lab, l: number, a: number, b: number): boolean {
  const share = shareOfBlend(from, to, l, a, b);
  const offL = l - from[0] - (to[0] - from[0]) * share;
  const offA = a - from[1] - (to[1] - from[1]) * share;
  const offB = b - from[2] - (to[2] - from[2]) * share;
  return offL * offL + offA * offA + offB * offB < BLEND * BLEND;
}

function candidatesFor({ blocks }: Sheet, { owner, sample }: FillMap, block: number): Candidate[] {
  const candidates: Candidate[] = [];
  for (const near of [block, ...AROUND.map(([columns, rows]) => stepFrom(blocks, block, columns, rows))]) {
    if (owner[near] === 0 || candidates.some((candidate) => candidate.owner === owner[near])) continue;
    const source = sample[near];
    candidates.push({
      owner: owner[near],
      sample: source,
      colour: colourOfBlock(blocks, source),
      tone: blocks.tone[source],
    });
  }
  return candidates;
}

/**
 * Says for each pixel which fill it lies on (1 + its index; 0 for paper), and corrects `roles` on and beside fills:
 * what looked like a dark stroke may be the fill showing between reversed letters.
 */
export function resolveGrounds(sheet: Sheet, map: FillMap, roles: Uint8Array): Uint16Array {
  const { width, blocks, planes, tone, core, paper } = sheet;
  const grounds = new Uint16Array(roles.length);
  const peaks = dilate(blocks.lightest, blocks, { x: 1, y: 1 });

  const resolve = (i: number, block: number, candidates: readonly Candidate[]): void => {
    const l = planes.l[i] / L_STEPS;
    const a = planes.a[i];
    const b = planes.b[i];
    let fill = candidates[0];
    let distance = Infinity;
    for (const candidate of candidates) {
      const difference = differenceFrom(blocks, candidate.sample, l, a, b);
      if (difference < distance) [fill, distance] = [candidate, difference];
    }
    const rise = tone[i] - fill.tone;
    const fadesToPaper = isBlend(fill.colour, paper, l, a, b);
    const isPaperSide = shareOfBlend(fill.colour, paper, l, a, b) > 0.5 && (rise > 0 || fill.tone > 240);
    grounds[i] = isPaperSide ? 0 : fill.owner;
    for (const other of candidates) {
      if (other === fill || Math.min(other.tone, fill.tone) - MARGIN > tone[i]) continue;
      if (isPaperSide && fadesToPaper) continue;
      if (!isBlend(fill.colour, other.colour, l, a, b)) continue;
      grounds[i] = fill.owner;
      roles[i] = GROUND;
      return;
    }
    if (rise < -MARGIN) return;
    const isEnclosed = map.enclosed[block] === 1;
    if (isEnclosed && rise > MARGIN) {
      const isStroke = rise > (peaks[block] - fill.tone) * 0.42;
      if (!fadesToPaper && roles[i] === MARK && isPaperSide && tone[i] - core[i] < MARGIN / 2) return;
      grounds[i] = isStroke && fadesToPaper ? 0 : fill.owner;
      roles[i] = isStroke && !fadesToPaper ? REVERSED : GROUND;
    } else if (fadesToPaper && core[i] < fill.tone + MARGIN) roles[i] = GROUND;
  };

  for (let block = 0; block < blocks.count; block++) {
    const owner = map.owner[block];
    if (owner === 0) continue;
    const { left, top, right, bottom } = boxOf(blocks, block);
    const candidates = map.sample[block] === block ? undefined : candidatesFor(sheet, map, block);
    for (let y = top; y < bottom; y++) {
      for (let i = y * width + left; i < y * width + right; i++) {
        if (candidates) resolve(i, block, candidates);
        else {
          grounds[i] = owner;
          roles[i] = GROUND;
        }
      }
    }
  }
  return grounds;
}
