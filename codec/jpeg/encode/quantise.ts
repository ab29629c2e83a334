import { forEachCode, LONGEST_CODE, type HuffmanTable } from '../huffman.ts';
import { SymbolList } from './symbols.ts';
import { coefficientScale, type Blocks } from './transform.ts';
import { Trellis } from './trellis.ts';

export interface Quantiser {
  /** In zigzag order. */
  readonly steps: Uint16Array;
  readonly precision: number;
  /** The highest category of AC level that can be coded. */
  readonly largestCategory: number;
  /** The squared error, in steps, that saving one bit is worth. */
  readonly thrift: number;
  /** The AC codes; or, where they are yet to be fitted, the first guess at them. */
  readonly codes: HuffmanTable;
  readonly fitsCodes: boolean;
}

/** About so many blocks are tried, to learn what the codes will cost. */
const TRIAL_BLOCKS = 1500;
const TRIAL_ROUNDS = 2;

function lengthsOf(table: HuffmanTable): Float64Array {
  const lengths = new Float64Array(256).fill(LONGEST_CODE);
  forEachCode(table, (symbol, _, length) => (lengths[symbol] = length));
  return lengths;
}

/** The code lengths that would suit what `trellis` makes of a sample of the blocks. */
function tryOut(components: readonly Blocks[], trellis: Trellis): Float64Array {
  const total = components.reduce((sum, { weights }) => sum + weights.length, 0);
  // Odd, so that it does not fall into step with the MCUs.
  const stride = Math.floor(total / TRIAL_BLOCKS) | 1;
  const list = new SymbolList();
  const trial: Blocks = { values: new Int16Array(64), marks: new Int32Array(2), weights: new Float32Array(1) };
  for (const { values, marks, weights } of components) {
    for (let index = 0; index < weights.length; index += stride) {
      for (let k = 1; k < 64; k++) trial.values[k] = values[index * 64 + k];
      trial.marks[0] = marks[2 * index];
      trial.marks[1] = marks[2 * index + 1];
      trial.weights[0] = weights[index];
      trellis.quantise(trial, 0);
      list.length = 0;
      list.addAc(0, trial, 0);
    }
  }
  const frequencies = list.frequenciesOf(0);
  const sum = frequencies.reduce((a, b) => a + b, 0);
  return Float64Array.from(frequencies, (frequency) =>
    Math.max(1, Math.min(LONGEST_CODE, Math.log2((sum + 1) / (frequency + 0.25)))),
  );
}

/** Turns the coefficients of components that share their tables into levels, in place. */
export function quantiseComponents(components: readonly Blocks[], quantiser: Quantiser): void {
  const { precision, largestCategory, thrift, codes, fitsCodes } = quantiser;
  const steps = Float64Array.from(quantiser.steps, (step) => step * coefficientScale(precision));
  const largest = (1 << largestCategory) - 1;
  let trellis = new Trellis(steps, largest, lengthsOf(codes), thrift);
  for (let round = 0; fitsCodes && round < TRIAL_ROUNDS; round++) {
    trellis = new Trellis(steps, largest, tryOut(components, trellis), thrift);
  }
  for (const blocks of components) {
    const { values, marks, weights } = blocks;
    for (let index = 0; index < weights.length; index++) {
      const dc = values[index * 64] / steps[0];
      values[index * 64] = Math.max(-largest - 1, Math.min(largest, Math.trunc(dc < 0 ? dc - 0.5 : dc + 0.5)));
      if ((marks[2 * index] | marks[2 * index + 1]) !== 0) trellis.quantise(blocks, index);
    }
  }
}
