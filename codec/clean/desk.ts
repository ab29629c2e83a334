import { close, open } from '../page/filters.ts';
import { outlineMask } from './edges.ts';
import { areaOf, levelAt, reachOfMm } from './measures.ts';
import { beyond, countSeen, FRINGE_MM, maskOfThings, pixelsWithin, shareOf, thingsIn } from './scene.ts';
import type { FoundSheet, Scene } from './scene.ts';

const LEAST_SHARE = 0.08;
/** Of what is round the sheet: more fine, strong detail than this may be writing. */
const MOST_DETAIL = 0.006;
/** A hand-held sheet bows. */
const SLACK_MM = 1.5;

/** Otsu's method: the level that best parts the plane into two. */
function partingLevel(plane: Uint8Array): number {
  const histogram = new Float64Array(256);
  for (const value of plane) histogram[value]++;
  const total = histogram.reduce((sum, count, value) => sum + count * value, 0);
  let [count, sum, best, level] = [0, 0, 0, 0];
  for (let value = 0; value < 255; value++) {
    count += histogram[value];
    sum += histogram[value] * value;
    const rest = plane.length - count;
    const variance = count * rest * (sum / count - (total - sum) / rest) ** 2;
    if (variance > best) [best, level] = [variance, value];
  }
  return level;
}

/** Finds a sheet as the large, light, four-sided thing on a ground that has a grain or a shading of its own. */
export function sheetOnDesk(scene: Scene): FoundSheet | undefined {
  const { tones, pixelsAMm, rgb } = scene;
  const reach = reachOfMm(rgb.dpi, 1.2);
  const [unwritten, unlit] = [close(tones, scene, reach), open(tones, scene, reach)];
  const smooth = open(unwritten, scene, reachOfMm(rgb.dpi, 2));
  const [middle, dark, light] = [partingLevel(smooth), levelAt(smooth, 0.05), levelAt(smooth, 0.95)];
  if (light - dark < 20) return undefined;
  const isWriting = (pixel: number): boolean =>
    unwritten[pixel] - tones[pixel] > Math.max(35, 0.4 * unwritten[pixel]) || tones[pixel] - unlit[pixel] > 90;

  // A shadow on the sheet asks for a lower level, and a pale desk for a higher one.
  const found = [middle, (2 * middle + dark) / 3, (middle + light) / 2].flatMap((level): FoundSheet[] => {
    const things = thingsIn(
      scene,
      smooth.map((tone) => Number(tone > level)),
    );
    if (things.length === 0) return [];
    const [sheet, ...others] = things;
    const outline = outlineMask(maskOfThings(scene, [sheet]), scene, { ...scene.lengths, slack: SLACK_MM * pixelsAMm });
    if (!outline || countSeen(outline) < 3 || areaOf(outline.corners) < LEAST_SHARE * tones.length) return [];
    const band = (from: number, to: number): number[] =>
      pixelsWithin(scene, outline.corners, from * pixelsAMm, to * pixelsAMm);
    const isFilled = shareOf(band(0, Infinity), (pixel) => tones[pixel] > level) > 0.65;
    // A slope of light crosses any level somewhere, but with no step.
    const meanOf = (pixels: number[]): number => pixels.reduce((sum, pixel) => sum + smooth[pixel], 0) / pixels.length;
    const hasStep = meanOf(band(1, 4)) - meanOf(band(-4, -1)) > 12;
    const hasRival = others.some(({ pixels }) => pixels.length > 0.25 * sheet.pixels.length);
    if (!isFilled || !hasStep || hasRival || shareOf(band(-Infinity, -FRINGE_MM), isWriting) > MOST_DETAIL) return [];
    return [{ ...outline, overhang: beyond(scene, outline.corners, sheet) }];
  });
  return found.sort((a, b) => countSeen(b) - countSeen(a) || a.overhang.length - b.overhang.length).at(0);
}
