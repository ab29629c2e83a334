import { categoryOf, EOB, ZRL } from '../huffman.ts';
import type { Blocks } from './transform.ts';

/** A coefficient of this many steps or more is never worth dropping, which keeps the search short. */
const ALWAYS_KEPT = 1.7;

/** Costs are whole numbers, with a node's number in the bits below them: so the least is found without a branch. */
const NODE_BITS = 6;
const NODE_MASK = (1 << NODE_BITS) - 1;
const UNIT = 1024;
/** More than dropping every coefficient that may be dropped, and little enough for a block's sum to fit. */
const DEAREST = 200;

const costOf = (squaredSteps: number): number => (squaredSteps * UNIT) << NODE_BITS;

// A node is a coefficient that rounding alone would keep. Node 0 stands for the start of the block.
const places = new Int32Array(64);
/** Of the best coding that ends at this node: its cost since the last that must be kept, its level, and the node before. */
const costs = new Int32Array(64);
const levels = new Int32Array(64);
const parents = new Int32Array(64);

/**
 * Chooses a block's AC levels for the least sum of squared error, in steps, and priced bits: a shortest path over the
 * runs of zeros (Crouse and Ramchandran, 1997).
 */
export class Trellis {
  private readonly inverseSteps: Float64Array;
  private readonly largestLevel: number;
  /** By run of zeros and category: the price of the codes and of the value's own bits. */
  private readonly prices = new Int32Array(64 * 16);
  private readonly endPrice: number;

  /** `steps` are on the coefficients' scale; `codeLengths` are by AC symbol. */
  constructor(steps: Float64Array, largestLevel: number, codeLengths: Float64Array, priceOfABit: number) {
    const priceOf = (bits: number): number => costOf(Math.min(DEAREST, priceOfABit * bits));
    this.inverseSteps = steps.map((step) => 1 / step);
    this.largestLevel = largestLevel;
    this.endPrice = priceOf(codeLengths[EOB]);
    for (let i = 0; i < this.prices.length; i++) {
      this.prices[i] = priceOf((i >> 8) * codeLengths[ZRL] + codeLengths[i & 0xff] + (i & 15));
    }
  }

  /** Replaces a block's marked coefficients by levels, and unmarks those that are dropped. */
  quantise({ values, marks, weights }: Blocks, index: number): void {
    const weight = weights[index];
    let node = 0;
    let earliest = 0;
    for (let half = 0; half < 2; half++) {
      for (let bits = marks[2 * index + half]; bits !== 0; bits &= bits - 1) {
        const place = 32 * half + 31 - Math.clz32(bits & -bits);
        const value = values[index * 64 + place];
        const sign = value >> 31;
        const size = ((value ^ sign) - sign) * this.inverseSteps[place];
        places[++node] = place;
        let level = Math.max(1, Math.min(this.largestLevel, (size + 0.5) | 0));
        let way = this.cheapestWay(earliest, node, level);
        // One less saves bits only where it falls into the category below.
        if (level > 1 && (level & (level - 1)) === 0) {
          const lower = this.cheapestWay(earliest, node, level - 1);
          if ((lower | NODE_MASK) + costOf(weight * (2 * (size - level) + 1)) < way) {
            way = lower;
            level--;
          }
        }
        levels[node] = (level ^ sign) - sign;
        parents[node] = way & NODE_MASK;
        if (weight * size * size >= ALWAYS_KEPT * ALWAYS_KEPT) costs[(earliest = node)] = node;
        // A tie goes to keeping it.
        else costs[node] = (way & ~NODE_MASK) - costOf(weight * level * (2 * size - level) + 1 / UNIT) + node;
      }
    }
    let best = costs[node] + (places[node] < 63 ? this.endPrice : 0);
    while (--node >= earliest) best = lesser(best, costs[node] + this.endPrice);
    marks[2 * index] = marks[2 * index + 1] = 0;
    for (node = best & NODE_MASK; node > 0; node = parents[node]) {
      values[index * 64 + places[node]] = levels[node];
      marks[2 * index + (places[node] >> 5)] |= 1 << places[node];
    }
  }

  /** The least cost of reaching a node with this level, and the node before it on that way. */
  private cheapestWay(earliest: number, node: number, level: number): number {
    const { prices } = this;
    const price = ((places[node] - 1) << 4) + categoryOf(level);
    let best = (costs[earliest] + prices[price - (places[earliest] << 4)]) | 0;
    for (let parent = earliest + 1; parent < node; parent++) {
      best = lesser(best, costs[parent] + prices[price - (places[parent] << 4)]);
    }
    return best;
  }
}

function lesser(one: number, other: number): number {
  const gap = (other - one) | 0;
  return (one + (gap & (gap >> 31))) | 0;
}
