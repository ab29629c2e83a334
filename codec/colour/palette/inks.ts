import type { PageAnalysis } from '../../page/analyse.ts';
import { erode } from '../../page/filters.ts';
import { AROUND, boxOf, reachOf, stepFrom } from '../../page/grid.ts';
import { L_STEPS } from '../../page/planes.ts';
import { FAINT_RULE, REVERSED } from '../../page/roles.ts';
import { summarise } from '../../page/summary.ts';
import { indicesFrom } from '../../simd/planes.ts';
import type { Lab } from '../lab.ts';
import { inkDistance, InkGroups } from './ink-groups.ts';

export interface Inks {
  readonly colours: readonly Lab[];
  /** For each pixel that is a mark of any kind, its index in `colours`. */
  readonly labels: Uint8Array;
}

const MOST_INKS = 64;
/** Blocks are linked up to this far apart, which joins the letters of a word. */
const LINK_REACH = 3;
/** Links between colours further apart than this are taken last, in any order. */
const FARTHEST = 63;
const LIGHTER_THAN_PAPER = 270;

/** A few blocks may differ from their neighbours by chance: by a scanner's fringe, or JPEG's coarse colour. */
const allowance = (blocks: number): number => 9 + 34 / Math.sqrt(blocks);

interface MarkedBlocks {
  readonly blocks: readonly number[];
  /** For each block of the page, its index in `blocks`, or -1. */
  readonly indexOf: Int32Array;
  readonly groups: InkGroups;
}

/** Takes each block's colour from the cores of its strokes: their edges are mixed with the ground. */
function measureMarks({ sheet, roles }: PageAnalysis): MarkedBlocks {
  const { width, planes, tone, core, paper } = sheet;
  const blocks: number[] = [];
  const indexOf = new Int32Array(sheet.blocks.count).fill(-1);
  const groups = new InkGroups();
  const darkest = erode(planes.l, sheet, reachOf(sheet.dpi, 2));
  const measure = (block: number): void => {
    const { left, top, right, bottom } = boxOf(sheet.blocks, block);
    let total = 0;
    let holdsCore = false;
    let marks = 0;
    let l = 0;
    let a = 0;
    let b = 0;
    for (let y = top; y < bottom; y++) {
      for (let i = y * width + left; i < y * width + right; i++) {
        if (roles[i] < FAINT_RULE) continue;
        const isReversed = roles[i] === REVERSED;
        const depth = isReversed ? tone[i] - core[i] + 1 : 256 - tone[i];
        // A fringe is dark in one channel, which lowers its tone more than its lightness.
        const darkness = (LIGHTER_THAN_PAPER - planes.l[i]) / (LIGHTER_THAN_PAPER - darkest[i]);
        const cover = isReversed ? depth / 256 : Math.min(darkness, depth / (256 - core[i]));
        const weight = cover * cover * cover * cover * depth * depth * depth;
        holdsCore ||= isReversed || cover > 0.88;
        marks++;
        total += weight;
        l += weight * planes.l[i];
        a += weight * planes.a[i];
        b += weight * planes.b[i];
      }
    }
    if (total === 0) return;
    indexOf[block] = blocks.push(block) - 1;
    // A block with only the edge of a stroke has no size, and so joins a neighbour whatever its colour.
    const isEdge = !holdsCore && marks * 3 <= (right - left) * (bottom - top);
    groups.add(l / total / L_STEPS - paper[0], a / total - paper[1], b / total - paper[2], total, Number(!isEdge));
  };
  indicesFrom(summarise(roles, sheet.blocks).most, FAINT_RULE).forEach(measure);
  return { blocks, indexOf, groups };
}

/** Joins neighbouring blocks into strokes and words of one ink, the most alike first. */
function joinNeighbours({ sheet }: PageAnalysis, { blocks, indexOf, groups }: MarkedBlocks): void {
  const linksByDistance = Array.from({ length: FARTHEST + 1 }, (): number[] => []);
  const link = (index: number, columns: number, rows: number): boolean => {
    const other = indexOf[stepFrom(sheet.blocks, blocks[index], columns, rows)];
    if (other >= 0) linksByDistance[Math.min(FARTHEST, Math.floor(groups.distance(index, other)))].push(index, other);
    return other >= 0;
  };
  for (let index = 0; index < blocks.length; index++) {
    for (let step = 1; step <= LINK_REACH && !link(index, step, 0);) step++;
    for (let step = 1; step <= LINK_REACH && !link(index, 0, step);) step++;
    link(index, 1, 1);
    link(index, -1, 1);
  }
  for (const links of linksByDistance) {
    for (let at = 0; at < links.length; at += 2) {
      const one = groups.rootOf(links[at]);
      const other = groups.rootOf(links[at + 1]);
      if (one === other) continue;
      if (groups.distance(one, other) < allowance(Math.min(groups.size(one), groups.size(other))))
        groups.join(one, other);
    }
  }
}

/** Gathers the words into inks, the largest first. A word unlike every ink so far founds one, however small it is. */
function gatherInks({ blocks, groups }: MarkedBlocks): number[] {
  const words = [...blocks.keys()].filter((index) => groups.rootOf(index) === index);
  const inks: number[] = [];
  for (const word of words.sort((one, other) => groups.size(other) - groups.size(one))) {
    const distances = inks.map((ink) => groups.distance(ink, word));
    const least = Math.min(...distances);
    const size = groups.size(word);
    const isNew = inks.length === 0 || (size > 1 && least > allowance(size) + 2);
    if (isNew && inks.length < MOST_INKS) inks.push(word);
    else groups.join(inks[distances.indexOf(least)], word);
  }
  return inks;
}

/** Each pixel takes its block's ink, except where inks meet: there it takes the one that it looks like. */
function labelPixels({ sheet, roles }: PageAnalysis, marked: MarkedBlocks, inks: readonly number[]): Uint8Array {
  const { width, planes, paper } = sheet;
  const { blocks, indexOf, groups } = marked;
  const labels = new Uint8Array(roles.length);
  const inkOf = Uint8Array.from(blocks, (_, index) => inks.indexOf(groups.rootOf(index)));
  const offsets = inks.map((ink) => groups.mean(ink));
  const isVivid = offsets.map(([, a, b]) => Math.hypot(a, b) > 35);
  const choices: number[] = [];
  const choose = (i: number): number => {
    const l = planes.l[i] / L_STEPS - paper[0];
    const a = planes.a[i] - paper[1];
    const b = planes.b[i] - paper[2];
    let best = choices[0];
    let least = Infinity;
    for (const ink of choices) {
      const offset = offsets[ink];
      // Much darker than a coloured ink, a pixel is something else seen through it.
      const seenThrough = isVivid[ink] ? 4 * Math.max(0, offset[0] - l - 8) : 0;
      const distance =
        inkDistance(l, a, b, offset[0], offset[1], offset[2]) + seenThrough + (ink === choices[0] ? 0 : 4);
      if (distance >= least) continue;
      best = ink;
      least = distance;
    }
    return best;
  };
  blocks.forEach((block, index) => {
    choices.length = 0;
    choices.push(inkOf[index]);
    for (const step of AROUND) {
      const near = indexOf[stepFrom(sheet.blocks, block, step[0], step[1])];
      if (near >= 0 && !choices.includes(inkOf[near])) choices.push(inkOf[near]);
    }
    const { left, top, right, bottom } = boxOf(sheet.blocks, block);
    for (let y = top; y < bottom; y++) {
      for (let i = y * width + left; i < y * width + right; i++) {
        if (roles[i] >= FAINT_RULE) labels[i] = choices.length === 1 ? choices[0] : choose(i);
      }
    }
  });
  return labels;
}

/** The inks that the page's marks were made with. Deciding by the word, not the pixel, keeps fringes off black text. */
export function findInks(page: PageAnalysis): Inks {
  const marked = measureMarks(page);
  joinNeighbours(page, marked);
  const inks = gatherInks(marked);
  const { paper } = page.sheet;
  const colours = inks.map((ink): Lab => {
    const [l, a, b] = marked.groups.mean(ink);
    return [paper[0] + l, paper[1] + a, paper[2] + b];
  });
  return { colours, labels: labelPixels(page, marked, inks) };
}
