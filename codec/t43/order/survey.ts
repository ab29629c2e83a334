import type { IndexedRaster } from '../../raster/raster.ts';

/** A pixel and the nearest six of JBIG's template, as steps right and down. The pixel itself comes first. */
// prettier-ignore
const PLACES = [[0, 0], [-1, 0], [0, -1], [1, -1], [-1, -1], [-2, 0], [0, -2]];

export const PATCH_SIZE = PLACES.length;

const PIXELS_VISITED = 250_000;

/** A sample of a picture, in patches of `PATCH_SIZE` pixels. */
export interface Survey {
  /** The colours of each patch that has more than one, a patch after another. */
  readonly mixed: Uint16Array;
  /** For each colour, the patches that hold nothing else. */
  readonly plain: Float64Array;
}

export function surveyPicture({ data, width, height, palette }: IndexedRaster): Survey {
  const offsets = Int32Array.from(PLACES, ([x, y]) => y * width + x);
  const area = Math.max(0, height - 2) * width - 1;
  const visits = Math.max(0, Math.min(area, PIXELS_VISITED));
  const step = area / visits;
  const mixed = new Uint16Array(visits * PATCH_SIZE);
  const plain = new Float64Array(palette.length);
  let length = 0;
  for (let visit = 0; visit < visits; visit++) {
    // An uneven step, so that the visits do not fall in line with columns or a dither pattern.
    const jitter = (Math.imul(visit, 0x9e3779b1) >>> 16) / 0x10000;
    const position = 2 * width + Math.floor((visit + jitter) * step);
    let differs = 0;
    for (let place = 0; place < PATCH_SIZE; place++) {
      mixed[length + place] = data[position + offsets[place]];
      differs |= mixed[length + place] ^ data[position];
    }
    if (differs === 0) plain[data[position]]++;
    else length += PATCH_SIZE;
  }
  return { mixed: mixed.subarray(0, length), plain };
}
