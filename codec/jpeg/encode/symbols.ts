import type { Sampling } from '../frame.ts';
import { categoryOf, EOB, ZRL } from '../huffman.ts';
import type { Blocks } from './transform.ts';

/** Tables are numbered in the order of T.503 B.8.4: DC and AC for lightness, then DC and AC for colour. */
export const TABLE_COUNT = 4;

export const RESTART = -1;

/** A scan as symbols, before they have codes. */
export class SymbolList {
  /** From the top down: table, symbol, and 16 bits for the value that follows the code. Or `RESTART`. */
  tokens = new Int32Array(1 << 12);
  /** By table and symbol. */
  readonly frequencies = new Uint32Array(TABLE_COUNT << 8);
  length = 0;

  /** For one more block and a restart. */
  makeRoom(): void {
    if (this.length + 66 <= this.tokens.length) return;
    const grown = new Int32Array(4 * this.tokens.length);
    grown.set(this.tokens);
    this.tokens = grown;
  }

  restart(): void {
    this.tokens[this.length++] = RESTART;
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
  addAc(table: number, { values, marks }: Blocks, index: number): void {
    let last = 0;
    for (let half = 0; half < 2; half++) {
      for (let bits = marks[2 * index + half]; bits !== 0; bits &= bits - 1) {
        const k = 32 * half + 31 - Math.clz32(bits & -bits);
        for (; k - last > 16; last += 16) this.add(table, ZRL, 0);
        this.add(table, (k - last - 1) << 4, values[index * 64 + k]);
        last = k;
      }
    }
    if (last < 63) this.add(table, EOB, 0);
  }
}

/** Interleaves the components' quantised blocks into one scan (A.2.3). */
export function listSymbols(
  components: readonly Blocks[],
  samplings: readonly Sampling[],
  restartInterval: number,
): SymbolList {
  const blocksInMcu = samplings.map(({ h, v }) => h * v);
  const mcuCount = components[0].weights.length / blocksInMcu[0];
  const list = new SymbolList();
  const predictions = new Int32Array(components.length);
  for (let mcu = 0; mcu < mcuCount; mcu++) {
    if (restartInterval > 0 && mcu > 0 && mcu % restartInterval === 0) {
      list.restart();
      predictions.fill(0);
    }
    for (let component = 0; component < components.length; component++) {
      const blocks = components[component];
      const { values, weights } = blocks;
      const table = component === 0 ? 0 : 2;
      for (let index = mcu * blocksInMcu[component]; index < (mcu + 1) * blocksInMcu[component]; index++) {
        // A block that nobody sees repeats the one before, which costs least.
        const dc = weights[index] === 0 ? predictions[component] : values[index * 64];
        list.makeRoom();
        list.add(table, 0, dc - predictions[component]);
        predictions[component] = dc;
        list.addAc(table + 1, blocks, index);
      }
    }
  }
  return list;
}
