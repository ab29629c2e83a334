import { HuefaxError } from '../../codec/errors.ts';
import { ScanError } from '../../native/scanner/scanner.ts';
import { mutatedBytes, pick, type Random } from '../support/mutate.ts';
import { seededRandom } from '../support/pictures.ts';

export interface Surroundings {
  readonly random: Random;
  /** For files. Each case may overwrite those of the last. */
  readonly folder: string;
}

/** One parser, or several that read the same bytes. */
export interface Target {
  /** Sound inputs, the same on every call. */
  samples(): readonly Uint8Array[] | Promise<readonly Uint8Array[]>;
  read(data: Buffer, surroundings: Surroundings): unknown;
  /** The default is `mutatedBytes`. */
  readonly mutate?: (sample: Uint8Array, random: Random) => Buffer;
  /** Outside programs that make the samples. */
  readonly needs?: readonly string[];
  /** How many cases the quick pass runs. */
  readonly quick: number;
}

/** A library's own exception, wrapped by us, still shows in its wording. */
const STRAY = /\bundefined\b|\[object |Cannot read prop|is not a function|is not iterable|out of bounds of|call stack/;

/** Our own typed error, for a fault that is the input's. */
function isRefusal(error: unknown) {
  const isOurs = error instanceof ScanError || (error instanceof HuefaxError && error.code !== 'internal');
  return isOurs && !STRAY.test(error.message);
}

/** Runs every step, even after one refuses, and then throws the first refusal. */
export async function each(...steps: (() => unknown)[]) {
  const refusals: unknown[] = [];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusals.push(error);
    }
  }
  if (refusals.length > 0) throw refusals[0];
}

export function inputOf(target: Target, samples: readonly Uint8Array[], seed: number) {
  const random = seededRandom(seed);
  return { data: (target.mutate ?? mutatedBytes)(pick(random, samples), random), random };
}

/** Whatever this throws is a finding. */
export async function runCase(target: Target, { data, random }: ReturnType<typeof inputOf>, folder: string) {
  const before = Buffer.from(data);
  let outcome: 'read' | 'refused' = 'read';
  try {
    await target.read(data, { random, folder });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    outcome = 'refused';
  }
  if (!data.equals(before)) throw new Error('the parser changed its input');
  return outcome;
}

export const texts = (...samples: string[]) => samples.map((text) => Buffer.from(text));
