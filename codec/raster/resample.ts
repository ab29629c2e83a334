import type { Size, ToneRaster } from './raster.ts';

/** For each target pixel: the first source pixel under it, and how much of it each of `span` source pixels covers. */
interface Coverage {
  readonly span: number;
  readonly first: Int32Array;
  readonly weights: Float32Array;
}

function coverage(from: number, to: number): Coverage {
  const ratio = from / to;
  const span = Math.min(from, Math.ceil(ratio) + 1);
  const first = new Int32Array(to);
  const weights = new Float32Array(to * span);
  for (let target = 0; target < to; target++) {
    const start = target * ratio;
    first[target] = Math.min(Math.floor(start), from - span);
    for (let tap = 0; tap < span; tap++) {
      const source = first[target] + tap;
      weights[target * span + tap] = Math.max(0, Math.min(source + 1, start + ratio) - Math.max(source, start)) / ratio;
    }
  }
  return { span, first, weights };
}

/**
 * Each pixel becomes the mean of the area under it. That suits received faxes, which are all edges: no line is skipped,
 * nothing rings, and doubling the rows is exact.
 */
export function resampleByArea(raster: ToneRaster, { width, height }: Size): ToneRaster {
  const channels = raster.kind === 'rgb' ? 3 : 1;
  const across = coverage(raster.width, width);
  const down = coverage(raster.height, height);
  const source = raster.data;
  const row = new Float32Array(raster.width * channels);
  const data = new Uint8Array(width * height * channels);
  for (let y = 0, to = 0; y < height; y++) {
    row.fill(0);
    for (let tap = 0; tap < down.span; tap++) {
      const weight = down.weights[y * down.span + tap];
      const start = (down.first[y] + tap) * row.length;
      if (weight > 0) for (let i = 0; i < row.length; i++) row[i] += weight * source[start + i];
    }
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < channels; channel++) {
        let sum = 0.5;
        for (let tap = 0; tap < across.span; tap++) {
          sum += across.weights[x * across.span + tap] * row[(across.first[x] + tap) * channels + channel];
        }
        data[to++] = sum;
      }
    }
  }
  const dpi = { x: (raster.dpi.x * width) / raster.width, y: (raster.dpi.y * height) / raster.height };
  return { kind: raster.kind, width, height, dpi, data };
}
