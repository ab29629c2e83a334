import { HuefaxError } from '../errors.ts';
import type { Samples } from '../raster/raster.ts';
import { indicesFrom } from '../simd/planes.ts';

/** The position of the first sample that is `limit` or more; -1 if none is. */
export function findSampleFrom(samples: Samples, limit: number): number {
  if (limit >= 2 ** (8 * samples.BYTES_PER_ELEMENT)) return -1;
  if (samples instanceof Uint8Array && limit > 0) return indicesFrom(samples, limit).at(0) ?? -1;
  for (let i = 0; i < samples.length; i++) if (samples[i] >= limit) return i;
  return -1;
}

export function checkSamplesBelow(samples: Samples, limit: number): void {
  const stray = findSampleFrom(samples, limit);
  if (stray >= 0) throw new HuefaxError('usage', `a pixel is ${samples[stray]}, but must be below ${limit}`);
}
