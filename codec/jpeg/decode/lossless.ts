import { JpegFault } from '../fault.ts';
import type { Frame } from '../frame.ts';
import { scanGrid, type Scan } from '../scan.ts';
import { damaged, readIntervals, type DifferenceSource } from './entropy.ts';
import type { CodedPlane } from './plane.ts';

/** T.81 Table H.1. */
function predict(predictor: number, left: number, above: number, corner: number): number {
  switch (predictor) {
    case 1:
      return left;
    case 2:
      return above;
    case 3:
      return corner;
    case 4:
      return left + above - corner;
    case 5:
      return left + ((above - corner) >> 1);
    case 6:
      return above + ((left - corner) >> 1);
    default:
      return (left + above) >> 1;
  }
}

/** Decodes one scan of a lossless frame into `planes` (H.2). */
export function decodeLossless(
  data: Uint8Array,
  frame: Frame,
  scan: Scan,
  planes: readonly CodedPlane[],
  source: DifferenceSource,
): void {
  const { components, first: predictor, shift } = scan;
  const { width, height } = scanGrid(frame, scan);
  if (scan.restartInterval % width !== 0) {
    throw new JpegFault('T.81 H.1.1', 'the restart interval of a lossless scan is not whole rows', scan.offset);
  }
  const levelCount = 1 << (frame.precision - shift);
  // The latest difference in each column, and in each row of the MCU.
  const differencesAbove = components.map(({ h }) => new Int32Array(width * h));
  const differencesLeft = components.map(({ v }) => new Int32Array(v));

  function readSample(component: number, x: number, y: number, isFirstLine: boolean): void {
    const { index, v } = components[component];
    const { samples, stride } = planes[index];
    const above = differencesAbove[component];
    const left = differencesLeft[component];
    const difference = source.readDifference(component, x > 0 ? left[y % v] : 0, isFirstLine ? 0 : above[x]);
    above[x] = left[y % v] = difference;
    const at = y * stride + x;
    let prediction: number;
    if (isFirstLine) prediction = x > 0 ? samples[at - 1] : levelCount >> 1;
    else if (x === 0) prediction = samples[at - stride];
    else prediction = predict(predictor, samples[at - 1], samples[at - stride], samples[at - stride - 1]);
    const sample = (prediction + difference) & 0xffff;
    if (sample >= levelCount) throw damaged('a sample is out of range', source.offset);
    samples[at] = sample;
  }

  readIntervals(data, scan, width * height, source, (first, limit) => {
    for (let row = first / width; row < limit / width; row++) {
      const isFirstRow = row * width === first;
      for (let column = 0; column < width; column++) {
        for (let component = 0; component < components.length; component++) {
          const { h, v } = components[component];
          for (let y = 0; y < v; y++) {
            for (let x = 0; x < h; x++) readSample(component, column * h + x, row * v + y, isFirstRow && y === 0);
          }
        }
      }
    }
  });
  if (shift === 0) return;
  for (const { samples } of components.map(({ index }) => planes[index])) {
    for (let i = 0; i < samples.length; i++) samples[i] <<= shift;
  }
}
