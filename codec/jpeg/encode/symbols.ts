import type { Sampling } from '../frame.ts';
import { categoryOf, EOB, ZRL } from '../huffman.ts';
import type { Blocks } from './transform.ts';

/** Tables are numbered in the order of T.503 B.8.4: DC and AC for lightness, then DC and AC for colour. */
export const TABLE_COUNT = 4;

export const RESTART = -1;

/** A scan as symbols, before they have codes. */
export class SymbolList {
  /** From the top down: table, symbol, and 16 bits for the value that follows the code. Or `RESTART`. */
  readonly tokens: Int32Array;
  /** By table and symbol. */
  readonly frequencies = new Uint32Array(TABLE_COUNT << 8);
  length = 0;

  constructor(capacity: number) {
    this.tokens = new Int32Array(capacity);
  }

  frequenciesOf(table: number): Uint32Array {
    return this.frequencies.subarray(table << 8, (table + 1) << 8);
  }

  /** T.81 F.1.2.1: a negative value is sent less one, in as many bits as its category. */
  add(table: number, symbol: number, value: number): void {
    const category = categoryOf(value);
    const entry = (table << 8) | symbol | category;
    this.frequencies[entry]++;
    this.tokens[this.length++] = (entry << 16) | ((value + (value >> 31)) & ((1 << category) - 1));
  }

  /** F.1.2.2. */
  addAc(table: number, levels: Int16Array, at: number, count: number): void {
    for (let k = 1, run = 0; k < count; k++, run++) {
      if (levels[at + k] === 0) continue;
      for (; run > 15; run -= 16) this.add(table, ZRL, 0);
      this.add(table, run << 4, levels[at + k]);
      run = -1;
    }
    if (count < 64) this.add(table, EOB, 0);
  }
}

/** Interleaves the components' quantised blocks into one scan (A.2.3). */
export function listSymbols(
  components: readonly Blocks[],
  samplings: readonly Sampling[],
  restartInterval: number,
): SymbolList {
  const blocksInMcu = samplings.map(({ h, v }) => h * v);
  const mcuCount = components[0].counts.length / blocksInMcu[0];
  let capacity = mcuCount;
  for (const { counts } of components) for (let i = 0; i < counts.length; i++) capacity += counts[i] + 1;
  const list = new SymbolList(capacity);
  const predictions = new Int32Array(components.length);
  for (let mcu = 0; mcu < mcuCount; mcu++) {
    if (restartInterval > 0 && mcu > 0 && mcu % restartInterval === 0) {
      list.tokens[list.length++] = RESTART;
      predictions.fill(0);
    }
    for (let component = 0; component < components.length; component++) {
      const { values, counts, weights } = components[component];
      const table = component === 0 ? 0 : 2;
      for (let index = mcu * blocksInMcu[component]; index < (mcu + 1) * blocksInMcu[component]; index++) {
        // A block that nobody sees repeats the one before, which costs least.
        const dc = weights[index] === 0 ? predictions[component] : values[index * 64];
        list.add(table, 0, dc - predictions[component]);
        predictions[component] = dc;
        list.addAc(table + 1, values, index * 64, counts[index]);
      }
    }
  }
  return list;
}
