import { expect, test } from 'vitest';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { runCase, type Target } from './case.ts';
import { TARGETS } from './targets.ts';

const FIRST_SEED = Number(process.env.HUEFAX_SEED ?? 0) * 10_000;

/** Each of these once found a fault. */
const FOUND: Record<string, number[]> = {};

test.for(Object.keys(TARGETS))('%s, mutated, gives a result or our own error', async (name, context) => {
  const target = TARGETS[name];
  needs(context, ...(target.needs ?? []));
  const [samples, folder] = [await target.samples(), scratchFolder()];
  const seeds = Array.from({ length: target.quick }, (_, i) => FIRST_SEED + i);
  for (const seed of [...(FOUND[name] ?? []), ...seeds]) {
    const outcome = runCase(target, samples, seed, folder);
    await expect(outcome, `npm run fuzz -- --seed ${seed} ${name}`).resolves.toMatch(/read|refused/);
  }
});

test.for([
  ['throws an error that is not ours', (data: Buffer) => data.readUInt32BE(1e6), 'out of range'],
  ['changes its input', (data: Buffer) => data.fill(0x5a), 'changed its input'],
] as const)('a parser that %s is a finding', async ([, read, message]) => {
  const target: Target = { samples: () => [], read, quick: 1 };
  await expect(runCase(target, [new Uint8Array(50)], 1, '')).rejects.toThrow(message);
});
