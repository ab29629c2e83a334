import { createSamples, type Samples, type Size } from '../../raster/raster.ts';
import { componentSize, largestSampling, mcuGrid, unitSide, type Frame, type Sampling } from '../frame.ts';

/** One component as it is coded. The samples go on past its size, to whole MCUs (T.81 A.2.4). */
export interface CodedPlane extends Size {
  readonly samples: Samples;
  readonly stride: number;
}

export function createPlane(frame: Frame, sampling: Sampling): CodedPlane {
  const { width, height } = mcuGrid(frame);
  const stride = width * sampling.h * unitSide(frame);
  const samples = createSamples(stride * height * sampling.v * unitSide(frame), frame.precision);
  return { ...componentSize(frame, sampling), samples, stride };
}

const WEIGHT_BITS = 7;
const WHOLE = 1 << WEIGHT_BITS;

/** For each pixel, its place among the samples in 128ths. A sample sits amid the pixels that it covers. */
function placesOf(pixels: number, samples: number, ratio: number): Int32Array {
  return new Int32Array(pixels).map((_, i) =>
    Math.round(WHOLE * Math.max(0, Math.min(samples - 1, (i + 0.5) * ratio - 0.5))),
  );
}

function blendRows({ samples, stride, width }: CodedPlane, place: number, blend: Int32Array): void {
  const weight = place & (WHOLE - 1);
  const upper = (place >> WEIGHT_BITS) * stride;
  const lower = weight > 0 ? upper + stride : upper;
  for (let x = 0; x < width; x++) blend[x] = samples[upper + x] * (WHOLE - weight) + samples[lower + x] * weight;
}

function stretchRow(blend: Int32Array, columns: Int32Array, target: Samples, start: number): void {
  for (let x = 0; x < columns.length; x++) {
    const left = columns[x] >> WEIGHT_BITS;
    const sum = (blend[left] << WEIGHT_BITS) + Math.imul(blend[left + 1] - blend[left], columns[x] & (WHOLE - 1));
    target[start + x] = (sum + (WHOLE * WHOLE) / 2) >> (2 * WEIGHT_BITS);
  }
}

/** As `stretchRow`, for the usual two pixels a sample: all but the outermost lie a quarter of the way to a neighbour. */
function doubleRow(blend: Int32Array, width: number, target: Samples, start: number): void {
  const last = start + width - 1;
  let left = blend[0];
  let to = start;
  target[to++] = (left + WHOLE / 2) >> WEIGHT_BITS;
  for (let x = 1; to < last; x++) {
    const right = blend[x];
    const both = left + right + 2 * WHOLE;
    target[to++] = (both + 2 * left) >> (WEIGHT_BITS + 2);
    target[to++] = (both + 2 * right) >> (WEIGHT_BITS + 2);
    left = right;
  }
  if (to === last) target[to] = (left + WHOLE / 2) >> WEIGHT_BITS;
}

/** A sample for each pixel of the frame, interpolated linearly where the component has fewer (T.503 B.8.6). */
export function toFullSize(plane: CodedPlane, frame: Frame, { h, v }: Sampling): Samples {
  const { width, height, precision } = frame;
  const { samples, stride } = plane;
  const largest = largestSampling(frame);
  if (h === largest.h && v === largest.v) {
    if (stride > width) for (let y = 1; y < height; y++) samples.copyWithin(y * width, y * stride, y * stride + width);
    return samples.length === width * height ? samples : samples.slice(0, width * height);
  }
  const full = createSamples(width * height, precision);
  const columns = placesOf(width, plane.width, h / largest.h);
  const rows = placesOf(height, plane.height, v / largest.v);
  const blend = new Int32Array(plane.width + 1);
  for (let y = 0; y < height; y++) {
    blendRows(plane, rows[y], blend);
    if (largest.h === 2 * h) doubleRow(blend, width, full, y * width);
    else stretchRow(blend, columns, full, y * width);
  }
  return full;
}
