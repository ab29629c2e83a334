import fc from 'fast-check';
import type { Lab } from '../../../codec/colour/lab.ts';
import { DEFAULT_LAB_SPACE } from '../../../codec/colour/t42.ts';
import { COLOUR_DPI, createSamples, type Primaries } from '../../../codec/raster/raster.ts';
import type { T43Raster } from '../../../codec/t43/decode.ts';
import { seededRandom } from '../../support/pictures.ts';

/** Runs of values below `limit`. */
function randomSamples(count: number, limit: number, seed: number) {
  const random = seededRandom(seed);
  const samples = createSamples(count, Math.ceil(Math.log2(limit)));
  for (let i = 0; i < count; i++) samples[i] = i === 0 || random() < 0.3 ? random() * limit : samples[i - 1];
  return samples;
}

export function indexedPage(width: number, height: number, colours: number, seed = 1) {
  const random = seededRandom(seed);
  const palette = Array.from({ length: colours }, (): Lab => [
    random() * 100,
    random() * 180 - 90,
    random() * 200 - 75,
  ]);
  const data = randomSamples(width * height, colours, seed);
  return { kind: 'indexed', width, height, dpi: COLOUR_DPI, data, palette } as const;
}

export function labPage(width: number, height: number, depths: number[], seed = 1) {
  const planes = depths.map((depth, i) => randomSamples(width * height, 2 ** depth, seed + i));
  return { kind: 'lab', width, height, dpi: COLOUR_DPI, planes, depths, space: DEFAULT_LAB_SPACE } as const;
}

export function primariesPage(width: number, height: number, primaries: Primaries, seed = 1) {
  const data = randomSamples(width * height, 2 ** primaries.length, seed) as Uint8Array;
  return { kind: 'primaries', width, height, dpi: COLOUR_DPI, primaries, data } as const;
}

export const samplesOf = (raster: T43Raster) => (raster.kind === 'lab' ? raster.planes : [raster.data]);

const depth = fc.integer({ min: 1, max: 12 });

/** Pages of every image type and depth, some taller than a stripe. */
export const anyPage = fc
  .tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 270 }), fc.nat())
  .chain(([width, height, seed]) =>
    fc.oneof(
      fc.integer({ min: 1, max: 600 }).map((colours): T43Raster => indexedPage(width, height, colours, seed)),
      depth.map((bits) => labPage(width, height, [bits], seed)),
      fc.tuple(depth, depth, depth).map((depths) => labPage(width, height, depths, seed)),
      fc.constantFrom<Primaries>('rgb', 'cmy', 'cmyk').map((names) => primariesPage(width, height, names, seed)),
    ),
  );
