import type { PageAnalysis } from './analyse.ts';
import { blur } from './filters.ts';
import { reachOf } from './grid.ts';
import { L_STEPS } from './planes.ts';
import { PICTURE } from './roles.ts';

const SHARPENING = 1.1;
/** Draws each pixel towards its neighbours, so that dots clump: MMR codes fewer runs, and printers smear less. */
const CLUMPING = 130;

/** How white each lightness should print: stretched over the pictures' range, and lightened, since dots spread. */
function printCurve({ sheet, roles, hasPaper }: PageAnalysis): Float32Array {
  const histogram = new Uint32Array(256);
  for (let i = 0; i < roles.length; i++) if (roles[i] === PICTURE) histogram[sheet.planes.l[i]]++;
  const total = histogram.reduce((sum, count) => sum + count);
  const levelAt = (share: number): number => {
    let seen = 0;
    return histogram.findIndex((count) => (seen += count) >= total * share);
  };
  const black = Math.min(40, levelAt(0.01)) + 10;
  const white = (hasPaper ? sheet.paper[0] * L_STEPS : Math.max(200, levelAt(0.995))) * 0.95;
  return new Float32Array(256).map(
    (_, level) => 255 * Math.max(0, Math.min(1, (level - black) / (white - black))) ** 0.9,
  );
}

/** Error diffusion over the pictures of a page, along alternate directions. Sets their pixels in `black` to 0 or 1. */
export function ditherPictures(page: PageAnalysis, black: Uint8Array): void {
  const { roles, sheet } = page;
  if (!roles.includes(PICTURE)) return;
  const { width, height, planes, dpi } = sheet;
  const lightness = planes.l;
  const curve = printCurve(page);
  const soft = blur(lightness, sheet, reachOf(dpi, 2));
  let errors = new Float32Array(width + 2);
  let below = new Float32Array(width + 2);
  for (let y = 0; y < height; y++) {
    const step = y % 2 === 0 ? 1 : -1;
    let previous = 0;
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const i = y * width + x;
      if (roles[i] !== PICTURE) continue;
      const detail = lightness[i] - soft[i];
      const wanted = curve[Math.max(0, Math.min(255, (lightness[i] + detail * SHARPENING) | 0))];
      const value = wanted + errors[x + 1];
      const above = y > 0 ? black[i - width] : 0;
      const threshold = 128 + (previous + above - 1) * CLUMPING - detail * 2;
      previous = black[i] = wanted === 0 || (wanted < 255 && value < threshold) ? 1 : 0;
      const error = wanted === 0 || wanted === 255 ? 0 : (value - (1 - previous) * 255) / 16;
      errors[x + 1 + step] += error * 7;
      below[x + 1 - step] += error * 3;
      below[x + 1] += error * 5;
      below[x + 1 + step] += error;
    }
    [errors, below] = [below, errors.fill(0)];
  }
}
