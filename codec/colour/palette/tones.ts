import { colourKey, errorAt, type LabPlanes } from '../../page/planes.ts';
import { indicesFrom } from '../../simd/planes.ts';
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

function sampleKeys(planes: LabPlanes, pixels: Int32Array, wanted: number): Uint32Array {
  // An irrational stride cannot fall into step with the rows or a screen.
  const stride = pixels.length <= wanted ? 1 : pixels.length / wanted + Math.SQRT2 / 1000;
  const keys = new Uint32Array(Math.floor((pixels.length - 1) / stride) + 1);
  for (let taken = 0; taken < keys.length; taken++) keys[taken] = colourKey(planes, pixels[Math.ceil(taken * stride)]);
  return keys;
}

/** Quantises the `chosen` pixels as continuous tone into `indices`, and returns the palette with their entries added. */
export function addTones(
  planes: LabPlanes,
  chosen: Uint8Array,
  indices: Uint16Array,
  fixed: readonly Lab[],
  { most, error, stickiness }: ToneGoal,
): readonly Lab[] {
  const pixels = indicesFrom(chosen);
  if (pixels.length === 0) return fixed;
  const palette = fixed.concat(quantise(sampleKeys(planes, pixels, 40_000 + 8 * most), { fixed, most, error }));
  const nearest = new NearestEntry(palette);
  const { width } = planes;
  for (let at = 0; at < pixels.length; at++) {
    const i = pixels[at];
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
