import { packBitmap, unpackBitmap } from '../../raster/bitmap.ts';
import { bilevelRaster, type Raster, type Samples } from '../../raster/raster.ts';
import { toRgb } from '../../raster/to-srgb.ts';
import { turnRaster } from '../../raster/turn.ts';
import { TAG, valueOf, type Fields } from './tags.ts';

/** What makes a stored picture upright: a flip from left to right, then quarter turns clockwise. */
interface Correction {
  readonly flip: boolean;
  readonly turns: number;
}

/** By the value of the Orientation field. */
const CORRECTIONS = new Map<number | undefined, Correction>([
  [2, { flip: true, turns: 0 }],
  [3, { flip: false, turns: 2 }],
  [4, { flip: true, turns: 2 }],
  [5, { flip: true, turns: 3 }],
  [6, { flip: false, turns: 1 }],
  [7, { flip: true, turns: 1 }],
  [8, { flip: false, turns: 3 }],
]);

export function correctionFor(fields: Fields): Correction {
  return CORRECTIONS.get(valueOf(fields, TAG.Orientation)) ?? { flip: false, turns: 0 };
}

/** May change the raster that it is given. */
export function makeUpright(raster: Raster, { flip, turns }: Correction): Raster {
  return turnRaster(flip ? flipRaster(raster) : raster, turns);
}

function flipRaster(raster: Raster): Raster {
  const { width, height } = raster;
  if (raster.kind === 'layered') return flipRaster(toRgb(raster));
  if (raster.kind === 'bilevel') {
    const pixels = unpackBitmap(raster);
    flipRows(pixels, width, 1);
    return bilevelRaster(packBitmap(pixels, width, height), raster.dpi);
  }
  for (const plane of raster.kind === 'lab' ? raster.planes : [raster.data]) {
    flipRows(plane, width, raster.kind === 'rgb' ? 3 : 1);
  }
  return raster;
}

function flipRows(samples: Samples, width: number, channels: number): void {
  const reverseEach = (length: number): void => {
    for (let start = 0; start < samples.length; start += length) samples.subarray(start, start + length).reverse();
  };
  reverseEach(width * channels);
  if (channels > 1) reverseEach(channels);
}
