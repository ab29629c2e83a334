import type { PageAnalysis } from '../../page/analyse.ts';
import { L_STEPS } from '../../page/planes.ts';
import { MARK } from '../../page/roles.ts';
import { indicesFrom } from '../../simd/planes.ts';
import type { Lab } from '../lab.ts';
import type { Inks } from './inks.ts';

/** The core of a stroke stands about this much further from its ground than the stroke's mean does. */
const CORE_GAIN = 1.4;
const MOST_LABELS = 256;

/**
 * Blurred black text on a red banner measures as dark red, and may have joined a red ink that would not show there.
 * Wherever an ink stands out from a fill much less than its marks did, those marks get a colour of their own.
 */
export function keepContrast({ sheet, fills, roles, grounds }: PageAnalysis, inks: Inks): Inks {
  if (fills.length === 0) return inks;
  const { planes } = sheet;
  const { labels } = inks;
  const pairAt = (i: number): number => grounds[i] * MOST_LABELS + labels[i];
  const sums = new Map<number, Float64Array>();
  const onFills = indicesFrom(roles, MARK).filter((i) => grounds[i] > 0);
  for (const i of onFills) {
    let sum = sums.get(pairAt(i));
    if (!sum) sums.set(pairAt(i), (sum = new Float64Array(4)));
    sum[0] += planes.l[i] / L_STEPS;
    sum[1] += planes.a[i];
    sum[2] += planes.b[i];
    sum[3]++;
  }
  const colours = [...inks.colours];
  const relabelled = new Map<number, number>();
  for (const [pair, sum] of sums) {
    const fill = fills[Math.floor(pair / MOST_LABELS) - 1].colour;
    const [l, a, b] = fill.map((ground, axis) => ground + (sum[axis] / sum[3] - ground) * CORE_GAIN);
    const core: Lab = [Math.max(0, Math.min(100, l)), a, b];
    const kept = (colours[pair % MOST_LABELS][0] - fill[0]) / (core[0] - fill[0]);
    if (kept < 0.6 && sum[3] >= 40 && colours.length < MOST_LABELS) relabelled.set(pair, colours.push(core) - 1);
  }
  if (relabelled.size === 0) return inks;
  const ownLabels = labels.slice();
  for (const i of onFills) ownLabels[i] = relabelled.get(pairAt(i)) ?? labels[i];
  return { colours, labels: ownLabels };
}
