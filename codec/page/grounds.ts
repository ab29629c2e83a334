import type { Lab } from '../colour/lab.ts';
import { colourOfBlock, differenceFrom } from './blocks.ts';
import type { FillMap } from './fills.ts';
import { dilate, erode } from './filters.ts';
import { AROUND, boxOf, reachOf, stepFrom } from './grid.ts';
import { L_STEPS } from './planes.ts';
import { GROUND, REVERSED } from './roles.ts';
import type { Sheet } from './sheet.ts';
import { EDGE_SHARE, NONE, SURE } from './strokes.ts';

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

function isBlend(from: Lab, to: Lab, l: number, a: number, b: number, limit = BLEND): boolean {
  const share = shareOfBlend(from, to, l, a, b);
  const offL = l - from[0] - (to[0] - from[0]) * share;
  const offA = a - from[1] - (to[1] - from[1]) * share;
  const offB = b - from[2] - (to[2] - from[2]) * share;
  return offL * offL + offA * offA + offB * offB < limit * limit;
}

function candidatesFor({ blocks }: Sheet, { owner, sample }: FillMap, block: number): Candidate[] {
  const candidates: Candidate[] = [];
  const consider = (near: number): void => {
    if (owner[near] === 0) return;
    for (const candidate of candidates) if (candidate.owner === owner[near]) return;
    const source = sample[near];
    candidates.push({
      owner: owner[near],
      sample: source,
      colour: colourOfBlock(blocks, source),
      tone: blocks.tone[source],
    });
  };
  consider(block);
  for (const step of AROUND) consider(stepFrom(blocks, block, step[0], step[1]));
  return candidates;
}

/** Judges the pixels on and beside fills by the fill's own colour, where the backdrop misleads. */
class FillPixels {
  readonly grounds: Uint16Array;
  private readonly sheet: Sheet;
  private readonly map: FillMap;
  private readonly grades: Uint8Array;
  private readonly roles: Uint8Array;
  /** The least and greatest lightness near each pixel. */
  private readonly darkest: Uint8Array;
  private readonly lightest: Uint8Array;
  /** The least difference in L* from a fill that makes a mark. */
  private readonly contrast: number;

  constructor(sheet: Sheet, map: FillMap, grades: Uint8Array, roles: Uint8Array) {
    const reach = reachOf(sheet.dpi, 2);
    this.grounds = new Uint16Array(roles.length);
    this.sheet = sheet;
    this.map = map;
    this.grades = grades;
    this.roles = roles;
    this.darkest = erode(sheet.planes.l, sheet, reach);
    this.lightest = dilate(sheet.planes.l, sheet, reach);
    this.contrast = 9 + sheet.noise;
  }

  resolveBlock(block: number): void {
    const { sheet, map, grounds, grades } = this;
    const { blocks, width, noise } = sheet;
    const { left, top, right, bottom } = boxOf(blocks, block);
    const isSample = map.sample[block] === block;
    const isBare = isSample && blocks.lightest[block] - blocks.darkest[block] < 8 + 4 * noise;
    const candidates = isBare ? undefined : candidatesFor(sheet, map, block);
    for (let y = top; y < bottom; y++) {
      for (let i = y * width + left; i < y * width + right; i++) {
        if (candidates) this.resolve(i, candidates, map.enclosed[block] === 1);
        else grades[i] = NONE;
        if (isSample) grounds[i] = map.owner[block];
      }
    }
  }

  private resolve(i: number, candidates: readonly Candidate[], isEnclosed: boolean): void {
    const { sheet, grounds, grades, contrast } = this;
    const { planes, paper, blocks, tone, core } = sheet;
    const l = planes.l[i] / L_STEPS;
    const a = planes.a[i];
    const b = planes.b[i];
    let fill = candidates[0];
    let lowest = fill.colour[0];
    let highest = lowest;
    for (let next = 1; next < candidates.length; next++) {
      const other = candidates[next];
      if (differenceFrom(blocks, other.sample, l, a, b) < differenceFrom(blocks, fill.sample, l, a, b)) fill = other;
      lowest = Math.min(lowest, other.colour[0]);
      highest = Math.max(highest, other.colour[0]);
    }
    const fadesToPaper = isBlend(fill.colour, paper, l, a, b);
    const isPaperSide = shareOfBlend(fill.colour, paper, l, a, b) > 0.5 && (tone[i] > fill.tone || fill.tone > 240);
    grounds[i] = isPaperSide ? 0 : fill.owner;

    const ground = Math.min(lowest, paper[0]);
    const depth = ground - this.darkest[i] / L_STEPS;
    if (depth > contrast && l < ground) {
      if (ground - l >= depth * EDGE_SHARE) grades[i] = SURE;
      else if (isEnclosed) grades[i] = NONE;
      return;
    }
    const height = this.lightest[i] / L_STEPS - highest;
    if (isEnclosed && height > contrast && l > highest - contrast / 2) {
      // A stroke on the paper between two fills is no reversed mark.
      if (grades[i] !== NONE && isPaperSide && !fadesToPaper && tone[i] - core[i] < MARGIN / 2) return;
      const isStroke = l - highest >= height * EDGE_SHARE;
      const isWhite =
        isBlend(fill.colour, paper, l, a, b, 7 + Math.hypot(fill.colour[1], fill.colour[2]) / 5) &&
        height > (paper[0] - highest) * 0.45;
      grades[i] = NONE;
      grounds[i] = isStroke && isWhite ? 0 : fill.owner;
      this.roles[i] = isStroke && !isWhite ? REVERSED : GROUND;
      return;
    }
    if (fadesToPaper && core[i] < fill.tone + MARGIN) grades[i] = NONE;
    if (isPaperSide && fadesToPaper) return;
    for (const other of candidates) {
      if (other === fill || !isBlend(fill.colour, other.colour, l, a, b)) continue;
      grounds[i] = fill.owner;
      grades[i] = NONE;
    }
  }
}

/**
 * Says for each pixel which fill it lies on (1 + its index; 0 for paper). Corrects `grades`, since what looked like a
 * stroke may be the fill showing between reversed letters, and enters those letters in `roles`.
 */
export function resolveGrounds(sheet: Sheet, map: FillMap, grades: Uint8Array, roles: Uint8Array): Uint16Array {
  if (map.fills.length === 0) return new Uint16Array(roles.length);
  const pixels = new FillPixels(sheet, map, grades, roles);
  for (let block = 0; block < map.owner.length; block++) if (map.owner[block] > 0) pixels.resolveBlock(block);
  return pixels.grounds;
}
