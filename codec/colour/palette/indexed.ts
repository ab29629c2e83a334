import { HuefaxError } from '../../errors.ts';
import { createSamples, type IndexedRaster, type Samples, type ToneRaster } from '../../raster/raster.ts';
import type { Lab } from '../lab.ts';

/** The largest table of T.43. */
export const MOST_COLOURS = 65536;

export function checkColourCount(count: number, least: number): void {
  if (Number.isInteger(count) && count >= least && count <= MOST_COLOURS) return;
  throw new HuefaxError('usage', `a palette holds from ${least} to ${MOST_COLOURS} colours, not ${count}`);
}

export function createIndices(pixels: number, colours: number): Samples {
  return createSamples(pixels, colours > 256 ? 16 : 8);
}

export function countEntries(indices: Samples, colours: number): Uint32Array {
  const counts = new Uint32Array(colours);
  // Run by run, since adding to one count over and over stalls the processor.
  for (let start = 0, end = 0; start < indices.length; start = end) {
    const entry = indices[start];
    while (end < indices.length && indices[end] === entry) end++;
    counts[entry] += end - start;
  }
  return counts;
}

/** `to` may be `from`. */
export function renumber<To extends Samples>(from: Samples, numbers: Int32Array, to: To): To {
  for (let i = 0; i < to.length; i++) to[i] = numbers[from[i]];
  return to;
}

/** Drops unused entries and puts the rest in order of use, after the paper's if there is one. */
export function tidyRaster(source: ToneRaster, indices: Samples, palette: readonly Lab[], paper = -1): IndexedRaster {
  const counts = countEntries(indices, palette.length);
  const kept = [...palette.keys()]
    .filter((entry) => counts[entry] > 0)
    .sort((one, other) => Number(other === paper) - Number(one === paper) || counts[other] - counts[one]);
  const renumbered = new Int32Array(palette.length);
  kept.forEach((entry, position) => (renumbered[entry] = position));
  const data = renumber(indices, renumbered, createIndices(indices.length, kept.length));
  const { width, height, dpi } = source;
  return { kind: 'indexed', width, height, dpi, data, palette: kept.map((entry) => palette[entry]) };
}
