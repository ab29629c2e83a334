import type { Voter } from './prototype.ts';
import { ownBits, PAD, type Shape } from './shape.ts';

const POWER_STEPS = 5;

/** The pixels in which a member differs from the prototype, numbered by their place in the prototype's words. */
function differencesOf(prototype: Shape, { shape, dx, dy }: Voter): number[] {
  const { bands, pitch, height, words } = prototype;
  const left = Math.max(0, dx);
  const right = left - dx;
  const pixels: number[] = [];
  for (let band = 0; band < bands; band++) {
    for (let y = -1; y <= height; y++) {
      const at = band * pitch + PAD + y;
      const theirs = (shape.words[band * shape.pitch + PAD + y + dy] >>> right) << left;
      for (let bits = (words[at] ^ theirs) & ownBits(band, bands); bits !== 0; bits &= bits - 1) {
        pixels.push(at * 32 + Math.clz32(bits & -bits));
      }
    }
  }
  return pixels;
}

/**
 * Which side each member takes on the principal component of their pixels. For a letter that is mostly where it fell
 * between the scanner's samples, or how heavily it was inked.
 */
export function mainDifference(prototype: Shape, voters: readonly Voter[]): boolean[] {
  const differences = voters.map((voter) => differencesOf(prototype, voter));
  const direction = new Float64Array(prototype.bands * prototype.pitch * 32);
  let scores = differences.map((_, index) => ((index * 0.6180339887) % 1) - 0.5);
  for (let step = 0; step < POWER_STEPS; step++) {
    direction.fill(0);
    differences.forEach((pixels, index) => {
      for (const pixel of pixels) direction[pixel] += scores[index];
    });
    const sums = differences.map((pixels) => pixels.reduce((sum, pixel) => sum + direction[pixel], 0));
    const mean = sums.reduce((total, sum) => total + sum, 0) / sums.length;
    scores = sums.map((sum) => sum - mean);
  }
  return scores.map((score) => score > 0);
}
