import { INVERSE_SCALE, inverseDct, ZIGZAG } from '../dct.ts';
import { isProgressive } from '../frame.ts';
import { scanGrid, type Scan } from '../scan.ts';
import type { JpegStream } from '../stream.ts';
import { damaged, readIntervals, type BlockSource } from './entropy.ts';
import type { CodedPlane } from './plane.ts';

const block = new Float64Array(64);

/** Turns one component's quantised levels into samples (T.81 A.3). */
class Reconstruction {
  readonly blocksAcross: number;
  /** All of the component's, where several scans build them up; otherwise one block's. */
  readonly levels: Int16Array;
  /** Twice what any samples can give, which leaves room for any encoder's rounding. */
  readonly largestDc: number;
  private readonly plane: CodedPlane;
  private readonly factors: Float64Array;
  private readonly top: number;

  constructor(plane: CodedPlane, steps: Uint16Array, precision: number, keepsLevels: boolean) {
    this.plane = plane;
    this.blocksAcross = plane.stride / 8;
    this.levels = new Int16Array(keepsLevels ? plane.samples.length : 64);
    this.largestDc = Math.ceil((8 << precision) / steps[0]);
    this.factors = INVERSE_SCALE.map((scale, k) => scale * steps[k]);
    this.top = (1 << precision) - 1;
  }

  /** From the `count` levels at `at`. It clears the AC levels, ready for the next block. */
  draw(at: number, count: number, column: number, row: number): void {
    const { levels, factors, top } = this;
    const { samples, stride } = this.plane;
    const corner = 8 * (row * stride + column);
    // The level shift, and a half for rounding.
    const mean = levels[at] * factors[0] + top / 2 + 1;
    if (count === 1) {
      const sample = Math.max(0, Math.min(top, mean | 0));
      for (let y = 0, to = corner; y < 8; y++, to += stride) for (let x = 0; x < 8; x++) samples[to + x] = sample;
      return;
    }
    block[0] = mean;
    for (let k = 1; k < count; k++) {
      block[ZIGZAG[k]] = levels[at + k] * factors[k];
      levels[at + k] = 0;
    }
    inverseDct(block);
    for (let from = 0, to = corner; from < 64; from += 8, to += stride) {
      for (let x = 0; x < 8; x++) {
        const sample = block[from + x] | 0;
        // Without branches: beside print on white paper, whether a sample overshoots cannot be predicted.
        samples[to + x] = (sample | ((top - sample) >> 31)) & ~(sample >> 31) & top;
        block[from + x] = 0;
      }
    }
  }

  drawAll(): void {
    const { levels, blocksAcross } = this;
    for (let index = 0; index < levels.length / 64; index++) {
      let count = 64;
      while (count > 1 && levels[index * 64 + count - 1] === 0) count--;
      this.draw(index * 64, count, index % blocksAcross, Math.floor(index / blocksAcross));
    }
  }
}

/** Decodes the scans of a DCT frame into `planes`. */
export function decodeBlocks(
  data: Uint8Array,
  { frame, scans }: JpegStream,
  planes: readonly CodedPlane[],
  open: (scan: Scan) => BlockSource,
): void {
  const progressive = isProgressive(frame.mode);
  const targets: Reconstruction[] = [];
  for (const { index, quantisation } of scans.flatMap((scan) => scan.components)) {
    if (quantisation)
      targets[index] ??= new Reconstruction(planes[index], quantisation.steps, frame.precision, progressive);
  }
  for (const scan of scans) {
    const source = open(scan);
    const { components, shift } = scan;
    const { width, height } = scanGrid(frame, scan);

    const readBlock = (component: number, column: number, row: number): void => {
      const target = targets[components[component].index];
      const at = progressive ? 64 * (row * target.blocksAcross + column) : 0;
      const count = source.readBlock(component, target.levels, at);
      if (scan.first === 0 && Math.abs(target.levels[at]) > target.largestDc + (1 << shift)) {
        throw damaged('a block is far outside the range of its samples', source.offset);
      }
      if (!progressive) target.draw(at, count, column, row);
    };

    readIntervals(data, scan, width * height, source, (first, limit) => {
      for (let mcu = first; mcu < limit; mcu++) {
        const row = (mcu / width) | 0;
        const column = mcu - row * width;
        for (let component = 0; component < components.length; component++) {
          const { h, v } = components[component];
          for (let y = 0; y < v; y++) for (let x = 0; x < h; x++) readBlock(component, column * h + x, row * v + y);
        }
      }
    });
  }
  if (progressive) for (const target of targets) target.drawAll();
}
