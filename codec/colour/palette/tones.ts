import { colourKey, errorAt, type LabPlanes } from '../../page/planes.ts';
import type { Lab } from '../lab.ts';
import { NearestEntry } from './nearest.ts';
import { quantise } from './quantise.ts';

export interface ToneGoal {
  /** How many entries may be added. */
  readonly most: number;
  /** The root-mean-square CIELAB error that is good enough. */
  readonly error: number;
  /** A pixel repeats a neighbour's entry if that adds no more than this to its squared error. JBIG codes repeats cheaply. */
  readonly stickiness: number;
}

function sampleKeys(planes: LabPlanes, chosen: Uint8Array, wanted: number): Uint32Array {
  let count = 0;
  for (let i = 0; i < chosen.length; i++) count += chosen[i];
  const keys = new Uint32Array(Math.min(count, wanted));
  // An irrational stride cannot fall into step with the rows or a screen.
  const stride = count <= wanted ? 1 : count / wanted + Math.SQRT2 / 1000;
  let taken = 0;
  for (let i = 0, seen = 0; i < chosen.length; i++) {
    if (chosen[i] === 1 && seen++ >= taken * stride) keys[taken++] = colourKey(planes, i);
  }
  return keys.subarray(0, taken);
}

/** Quantises the `chosen` pixels as continuous tone into `indices`, and returns the palette with their entries added. */
export function addTones(
  planes: LabPlanes,
  chosen: Uint8Array,
  indices: Uint16Array,
  fixed: readonly Lab[],
  { most, error, stickiness }: ToneGoal,
): readonly Lab[] {
  if (!chosen.includes(1)) return fixed;
  const palette = fixed.concat(quantise(sampleKeys(planes, chosen, 40_000 + 8 * most), { fixed, most, error }));
  const nearest = new NearestEntry(palette);
  const { width } = planes;
  for (let i = 0; i < chosen.length; i++) {
    if (chosen[i] === 0) continue;
    const best = nearest.toKey(colourKey(planes, i));
    indices[i] = best;
    if (stickiness === 0 || i < width) continue;
    const left = indices[i - 1];
    const above = indices[i - width];
    if (left === best && above === best) continue;
    const errorOfLeft = errorAt(planes, i, palette[left]);
    const errorOfAbove = errorAt(planes, i, palette[above]);
    const least = errorAt(planes, i, palette[best]);
    // Where an entry fits closely, as in a smooth gradient, a slack repeat would show as a streak.
    const limit = least + Math.min(2 + 2 * least, left === above ? stickiness : stickiness / 2);
    if (Math.min(errorOfLeft, errorOfAbove) <= limit) indices[i] = errorOfLeft < errorOfAbove ? left : above;
  }
  return palette;
}
