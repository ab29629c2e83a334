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
  for (let i = 0; i < indices.length; i++) counts[indices[i]]++;
  return counts;
}

/** Drops unused entries and puts the rest in order of use, after the paper's if there is one. */
export function tidyRaster(source: ToneRaster, indices: Samples, palette: readonly Lab[], paper = -1): IndexedRaster {
  const counts = countEntries(indices, palette.length);
  const kept = [...palette.keys()]
    .filter((entry) => counts[entry] > 0)
    .sort((one, other) => Number(other === paper) - Number(one === paper) || counts[other] - counts[one]);
  const renumbered = new Uint16Array(palette.length);
  kept.forEach((entry, position) => (renumbered[entry] = position));
  const data = createIndices(indices.length, kept.length);
  for (let i = 0; i < data.length; i++) data[i] = renumbered[indices[i]];
  const { width, height, dpi } = source;
  return { kind: 'indexed', width, height, dpi, data, palette: kept.map((entry) => palette[entry]) };
}
