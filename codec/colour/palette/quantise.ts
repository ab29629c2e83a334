import { colourOfKey } from '../../page/planes.ts';
import type { Lab } from '../lab.ts';
import { NearestEntry } from './nearest.ts';

interface Sample {
  readonly colour: Lab;
  readonly weight: number;
}

interface Cluster {
  readonly samples: readonly Sample[];
  readonly mean: Lab;
  /** The summed squared distance from the mean. */
  readonly error: number;
  readonly widestAxis: number;
}

export interface QuantiseGoal {
  /** Entries that are there already, and stay as they are. */
  readonly fixed: readonly Lab[];
  /** How many entries may be added. */
  readonly most: number;
  /** No more are added once the root-mean-square CIELAB error is down to this. */
  readonly error: number;
}

/** Sorts `keys`. */
function distinctSamples(keys: Uint32Array): Sample[] {
  keys.sort();
  const samples: Sample[] = [];
  for (let start = 0, end = 0; start < keys.length; start = end) {
    while (end < keys.length && keys[end] === keys[start]) end++;
    samples.push({ colour: colourOfKey(keys[start]), weight: end - start });
  }
  return samples;
}

/** The total weight, then for each axis the weighted sum, then for each the weighted sum of squares. */
function momentsOf(samples: readonly Sample[]): Float64Array {
  const moments = new Float64Array(7);
  for (let i = 0; i < samples.length; i++) {
    const { colour, weight } = samples[i];
    moments[0] += weight;
    for (let axis = 0; axis < 3; axis++) {
      moments[1 + axis] += weight * colour[axis];
      moments[4 + axis] += weight * colour[axis] * colour[axis];
    }
  }
  return moments;
}

function clusterOf(samples: readonly Sample[]): Cluster {
  const [total, ...sums] = momentsOf(samples);
  const spreads = [0, 1, 2].map((axis) => sums[3 + axis] - (sums[axis] * sums[axis]) / total);
  return {
    samples,
    mean: [sums[0] / total, sums[1] / total, sums[2] / total],
    error: samples.length > 1 ? spreads[0] + spreads[1] + spreads[2] : 0,
    widestAxis: spreads.indexOf(Math.max(...spreads)),
  };
}

function halve({ samples, mean, widestAxis }: Cluster): Cluster[] {
  const below: Sample[] = [];
  const above: Sample[] = [];
  for (const sample of samples) (sample.colour[widestAxis] < mean[widestAxis] ? below : above).push(sample);
  return [clusterOf(below), clusterOf(above)];
}

/** Halves the worst clusters, a sixteenth of them at a time so that large palettes need few sorts. */
function divide(samples: readonly Sample[], most: number, allowedError: number): Lab[] {
  const clusters = [clusterOf(samples)];
  while (clusters.length < most && clusters.reduce((sum, { error }) => sum + error, 0) > allowedError) {
    clusters.sort((one, other) => other.error - one.error);
    const count = Math.min(Math.ceil(clusters.length / 16), most - clusters.length);
    for (let i = 0; i < count && clusters[i].error > 0; i++) {
      const [below, above] = halve(clusters[i]);
      clusters[i] = below;
      clusters.push(above);
    }
  }
  return clusters.map(({ mean }) => mean);
}

/** One round of k-means. An entry that attracts nothing is dropped. */
function settle(samples: readonly Sample[], fixed: readonly Lab[], free: readonly Lab[]): Lab[] {
  const nearest = new NearestEntry([...fixed, ...free]);
  const members = free.map((): Sample[] => []);
  for (const sample of samples) {
    const entry = nearest.to(sample.colour) - fixed.length;
    if (entry >= 0) members[entry].push(sample);
  }
  return members.filter((group) => group.length > 0).map((group) => clusterOf(group).mean);
}

/** A general quantiser: the entries to add for pixels with these `colourKey`s, whose order it does not keep. */
export function quantise(keys: Uint32Array, { fixed, most, error }: QuantiseGoal): Lab[] {
  if (keys.length === 0 || most < 1) return [];
  const samples = distinctSamples(keys);
  let entries = divide(samples, most, error * error * keys.length);
  const rounds = entries.length <= 256 ? 4 : 1;
  for (let round = 0; round < rounds; round++) entries = settle(samples, fixed, entries);
  return entries;
}
