import { colourOfKey } from '../../page/planes.ts';
import type { Lab } from '../lab.ts';

const CACHE_BITS = 18;
const LEAF_SIZE = 8;

/** Finds the palette entry nearest to a colour in CIELAB, through a k-d tree. Of equal entries the first wins. */
export class NearestEntry {
  /** Each range of this is a node: its middle splits the rest along `axes[middle]`. */
  private readonly order: Int32Array;
  private readonly axes: Uint8Array;
  private readonly points: Float64Array;
  private readonly target = new Float64Array(3);
  private cache: Int32Array | undefined;
  private best = 0;
  private bestDistance = 0;

  constructor(palette: readonly Lab[]) {
    this.order = Int32Array.from(palette.keys());
    this.axes = new Uint8Array(palette.length);
    this.points = Float64Array.from(palette.flat());
    this.build(0, palette.length);
  }

  to(colour: Lab): number {
    [this.target[0], this.target[1], this.target[2]] = colour;
    this.bestDistance = Infinity;
    this.search(0, this.order.length);
    return this.best;
  }

  /** For a `colourKey`. Answers are remembered, since pixels repeat. */
  toKey(key: number): number {
    const cache = (this.cache ??= new Int32Array(2 << CACHE_BITS).fill(-1));
    const slot = (Math.imul(key, 0x9e3779b1) >>> (32 - CACHE_BITS)) * 2;
    if (cache[slot] !== key) {
      cache[slot] = key;
      cache[slot + 1] = this.to(colourOfKey(key));
    }
    return cache[slot + 1];
  }

  private build(start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return;
    const { points } = this;
    const entries = this.order.subarray(start, end);
    const extents = [0, 1, 2].map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (const entry of entries) {
        low = Math.min(low, points[entry * 3 + axis]);
        high = Math.max(high, points[entry * 3 + axis]);
      }
      return high - low;
    });
    const axis = extents.indexOf(Math.max(...extents));
    entries.sort((one, other) => points[one * 3 + axis] - points[other * 3 + axis]);
    const middle = (start + end) >> 1;
    this.axes[middle] = axis;
    this.build(start, middle);
    this.build(middle + 1, end);
  }

  private search(start: number, end: number): void {
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) this.consider(this.order[i]);
      return;
    }
    const middle = (start + end) >> 1;
    const axis = this.axes[middle];
    const beyond = this.target[axis] - this.points[this.order[middle] * 3 + axis];
    this.consider(this.order[middle]);
    if (beyond < 0) this.search(start, middle);
    else this.search(middle + 1, end);
    if (beyond * beyond > this.bestDistance) return;
    if (beyond < 0) this.search(middle + 1, end);
    else this.search(start, middle);
  }

  private consider(entry: number): void {
    const { points, target } = this;
    const l = points[entry * 3] - target[0];
    const a = points[entry * 3 + 1] - target[1];
    const b = points[entry * 3 + 2] - target[2];
    const distance = l * l + a * a + b * b;
    if (distance < this.bestDistance || (distance === this.bestDistance && entry < this.best)) {
      this.best = entry;
      this.bestDistance = distance;
    }
  }
}
