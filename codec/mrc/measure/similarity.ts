import type { Reference } from './reference.ts';

const WINDOW = 7;
const STRIDE = 5;
/** The constants of Wang, Bovik, Sheikh and Simoncelli (2004). */
const C1 = (0.01 * 255) ** 2;
const C2 = (0.03 * 255) ** 2;

/** The variance from which a window holds print. */
const PRINT = 45 ** 2;
/** So many perfect windows are counted in, lest a few stray ones decide for a page with no print. */
const PRIOR = 400;

/** The mean structural similarity (SSIM) of overlapping windows: of all, and of those that hold print. */
export function similarityOf(
  { halves, luma: before }: Reference,
  { luma: after }: Reference,
): { structure: number; sharpness: number } {
  const { width, height } = halves;
  const [across, down] = [Math.min(WINDOW, width), Math.min(WINDOW, height)];
  const count = across * down;
  let total = 0;
  let windows = 0;
  let printTotal = PRIOR;
  let printWindows = PRIOR;
  for (let top = 0; top + down <= height; top += STRIDE) {
    for (let left = 0; left + across <= width; left += STRIDE, windows++) {
      let one = 0;
      let other = 0;
      let squares = 0;
      let products = 0;
      for (let y = top; y < top + down; y++) {
        for (let i = y * width + left, end = i + across; i < end; i++) {
          one += before[i];
          other += after[i];
          squares += before[i] * before[i] + after[i] * after[i];
          products += before[i] * after[i];
        }
      }
      const meanSquares = (one * one + other * other) / (count * count);
      const meanProduct = (one * other) / (count * count);
      const variances = (squares - count * meanSquares) / (count - 1);
      const covariance = (products - count * meanProduct) / (count - 1);
      const similarity = ((2 * meanProduct + C1) * (2 * covariance + C2)) / ((meanSquares + C1) * (variances + C2));
      total += similarity;
      if (variances < 2 * PRINT) continue;
      printTotal += similarity;
      printWindows++;
    }
  }
  return { structure: total / windows, sharpness: printTotal / printWindows };
}
