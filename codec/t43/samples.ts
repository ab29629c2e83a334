import type { Samples } from '../raster/raster.ts';

/** The position of the first sample that is `limit` or more; -1 if none is. */
export function findSampleFrom(samples: Samples, limit: number): number {
  if (limit >= 2 ** (8 * samples.BYTES_PER_ELEMENT)) return -1;
  for (let i = 0; i < samples.length; i++) if (samples[i] >= limit) return i;
  return -1;
}
