import { categoryOf, EOB, ZRL } from '../huffman.ts';
import type { Blocks } from './transform.ts';

/** A coefficient of this many steps or more is never worth dropping, which keeps the search short. */
const ALWAYS_KEPT = 1.7;

// A node is a coefficient that rounding alone would keep. Node 0 stands for the start of the block.
const places = new Int32Array(65);
const sizes = new Float64Array(65);
/** Of the best coding that ends at this node: its cost against dropping everything, its level, and the node before. */
const costs = new Float64Array(65);
const levels = new Int32Array(65);
const parents = new Int32Array(65);

/**
 * Chooses a block's AC levels for the least sum of squared error, in steps, and priced bits: a shortest path over the
 * runs of zeros (Crouse and Ramchandran, 1997).
 */
export class Trellis {
  private readonly inverseSteps: Float64Array;
  private readonly largestLevel: number;
  /** By run of zeros and category: the price of the codes and of the value's own bits. */
  private readonly prices = new Float64Array(64 * 16);
  private readonly endPrice: number;

  /** `steps` are on the coefficients' scale; `codeLengths` are by AC symbol. */
  constructor(steps: Float64Array, largestLevel: number, codeLengths: Float64Array, priceOfABit: number) {
    this.inverseSteps = steps.map((step) => 1 / step);
    this.largestLevel = largestLevel;
    this.endPrice = priceOfABit * codeLengths[EOB];
    for (let i = 0; i < this.prices.length; i++) {
      this.prices[i] = priceOfABit * ((i >> 8) * codeLengths[ZRL] + codeLengths[i & 0xff] + (i & 15));
    }
  }

  /** Replaces a block's marked coefficients by levels, and unmarks those that are dropped. */
  quantise(blocks: Blocks, index: number): void {
    const { values, marks } = blocks;
    const at = index * 64;
    const weight = blocks.weights[index];
    const nodes = this.findNodes(blocks, index);
    let earliest = 0;
    for (let node = 1; node <= nodes; node++) {
      const size = sizes[node];
      const level = Math.min(this.largestLevel, (size + 0.5) | 0);
      costs[node] = Infinity;
      this.tryLevel(node, earliest, level, weight);
      // One less saves bits only where it falls into the category below.
      if (level > 1 && (level & (level - 1)) === 0) this.tryLevel(node, earliest, level - 1, weight);
      if (weight * size * size >= ALWAYS_KEPT * ALWAYS_KEPT) earliest = node;
    }
    let last = earliest;
    let least = Infinity;
    for (let node = earliest; node <= nodes; node++) {
      const cost = costs[node] + (places[node] < 63 ? this.endPrice : 0);
      if (cost < least) {
        least = cost;
        last = node;
      }
    }
    marks[2 * index] = marks[2 * index + 1] = 0;
    for (let node = last; node > 0; node = parents[node]) {
      const sign = values[at + places[node]] >> 31;
      values[at + places[node]] = (levels[node] ^ sign) - sign;
      marks[2 * index + (places[node] >> 5)] |= 1 << places[node];
    }
  }

  private findNodes({ values, marks }: Blocks, index: number): number {
    let nodes = 0;
    for (let half = 0; half < 2; half++) {
      for (let bits = marks[2 * index + half]; bits !== 0; bits &= bits - 1) {
        const k = 32 * half + 31 - Math.clz32(bits & -bits);
        places[++nodes] = k;
        sizes[nodes] = Math.abs(values[index * 64 + k]) * this.inverseSteps[k];
      }
    }
    return nodes;
  }

  private tryLevel(node: number, earliest: number, level: number, weight: number): void {
    const { prices } = this;
    const size = sizes[node];
    const gain = weight * level * (2 * size - level);
    const price = ((places[node] - 1) << 4) + categoryOf(level);
    for (let parent = earliest; parent < node; parent++) {
      const cost = costs[parent] + prices[price - (places[parent] << 4)] - gain;
      if (cost < costs[node]) {
        costs[node] = cost;
        levels[node] = level;
        parents[node] = parent;
      }
    }
  }
}
