import { blur } from '../page/filters.ts';
import { evenLight } from '../page/light.ts';
import { findPaper, type Paper } from '../page/paper.ts';
import { asRgb } from '../page/planes.ts';
import type { RgbRaster, ToneRaster } from '../raster/raster.ts';
import { toGrey } from '../raster/to-srgb.ts';
import { reachOfMm } from './measures.ts';

/** The page under even light, scaled so that its paper is white on average. Grain and all that is written remain. */
export function onWhite(raster: RgbRaster, { tint, light }: Paper): RgbRaster {
  const grid = light?.grid ?? {
    page: raster,
    cell: { x: raster.width, y: raster.height },
    width: 1,
    height: 1,
    count: 1,
  };
  const gains = tint.map((level, channel) =>
    (light?.gains[channel] ?? Float32Array.of(1)).map((gain) => Math.min(MOST_GAIN, (gain * 255) / Math.max(1, level))),
  );
  return evenLight(raster, { grid, gains });
}

/** Beyond this there is only noise to bring up. */
const MOST_GAIN = 6;
/** Depths under white, in 255ths, that blank paper has however smooth it is. */
const LEAST_GRAIN = 5;
const NEAR_MM = 0.15;

/** 0 up to `from`, and 256 from twice that. */
const ramp = (from: number): Uint16Array =>
  Uint16Array.from({ length: 256 }, (_, depth) => 256 * Math.max(0, Math.min(1, depth / from - 1)));

/** Grain cancels out among neighbours, and the faintest stroke or tint does not: so they decide what goes white. */
function clearGrain(raster: RgbRaster, noise: number): void {
  const { data } = raster;
  const depths = new Uint8Array(data.length / 3);
  for (let i = 0, at = 0; i < depths.length; i++, at += 3) {
    depths[i] = 255 - Math.min(data[at], data[at + 1], data[at + 2]);
  }
  const near = blur(depths, raster, reachOfMm(raster.dpi, NEAR_MM));
  const [byNear, byOwn] = [ramp(LEAST_GRAIN + 1.2 * noise), ramp(2 * LEAST_GRAIN + 3.5 * noise)];
  for (let i = 0, at = 0; i < depths.length; i++, at += 3) {
    const kept = Math.max(byNear[near[i]], byOwn[depths[i]]);
    if (kept === 256) continue;
    data[at] = 255 - (((255 - data[at]) * kept) >> 8);
    data[at + 1] = 255 - (((255 - data[at + 1]) * kept) >> 8);
    data[at + 2] = 255 - (((255 - data[at + 2]) * kept) >> 8);
  }
}

/** Evens out the light and makes the paper pure white. A picture in which no paper is found comes back as it is. */
export function whitenPaper(raster: ToneRaster): ToneRaster {
  const rgb = asRgb(raster);
  const paper = findPaper(rgb);
  if (!paper) return raster;
  const white = onWhite(rgb, paper);
  clearGrain(white, paper.noise);
  return raster.kind === 'grey' ? toGrey(white) : white;
}
