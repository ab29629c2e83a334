import { reachOf } from '../../page/grid.ts';
import type { Ground } from './ground.ts';
import type { Strokes } from './strokes.ts';

/** Sums over the edges of a shape's pixels that face off the mask. */
export interface Rim {
  edges: number;
  /** The depth of the stroke. */
  peaks: number;
  /** The depth that is lost over two pixels. */
  fall: number;
  /** The edges beyond which there is no bare ground. */
  cluttered: number;
  /** Red, green and blue: how the pixels beside the shape differ from their ground. */
  readonly fringe: [number, number, number];
}

export class Rims {
  private readonly ground: Ground;
  private readonly strokes: Strokes;
  private readonly sides: Int32Array;
  private readonly steps: Int32Array;
  /** The pixels that are in some shape's fringe already, so that their ink is counted once. */
  private readonly claimed: Uint8Array;

  constructor(ground: Ground, strokes: Strokes) {
    const { width, dpi } = ground;
    const reach = reachOf(dpi, 1);
    this.ground = ground;
    this.strokes = strokes;
    this.sides = Int32Array.of(-1, 1, -width, width);
    this.steps = Int32Array.of(-reach.x, reach.x, -width * reach.y, width * reach.y);
    this.claimed = new Uint8Array(strokes.mask.length);
  }

  /** `bias` is how far the grain puts the ground off. */
  around(pixels: readonly number[], bias: number): Rim {
    const rim: Rim = { edges: 0, peaks: 0, fall: 0, cluttered: 0, fringe: [0, 0, 0] };
    const { sides, steps } = this;
    const { mask } = this.strokes;
    for (let at = 0; at < pixels.length; at++) {
      const i = pixels[at];
      for (let side = 0; side < 4; side++) {
        const step = steps[side];
        const beyond = i + 3 * step;
        const isOnPage = beyond >= 0 && beyond < mask.length && i >= step && i - step < mask.length;
        if (isOnPage && mask[i + sides[side]] === 0) this.addEdge(rim, i, i + sides[side], step, bias);
      }
    }
    return rim;
  }

  private addEdge(rim: Rim, i: number, beside: number, step: number, bias: number): void {
    const { page, under, depth } = this.ground;
    const { mask, peak } = this.strokes;
    const beyond = i + 3 * step;
    rim.edges++;
    rim.peaks += peak[i];
    rim.fall += Math.max(depth[i - step] - depth[i + step], depth[i] - Math.min(depth[i + step], depth[i + 2 * step]));
    const shift = Math.abs(under[1][beyond] - under[1][i]) + (mask[beyond] === 1 ? 0 : depth[beyond]);
    if (shift > 0.35 * peak[i]) rim.cluttered++;
    if (this.claimed[beside] === 1) return;
    this.claimed[beside] = 1;
    for (let channel = 0; channel < 3; channel++)
      rim.fringe[channel] += page[channel][beside] - under[channel][beside] + bias;
  }
}
