import { expect, test } from 'vitest';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { inputOf, runCase, type Target } from './case.ts';
import { TARGETS } from './targets.ts';

const FIRST_SEED = Number(process.env.HUEFAX_SEED ?? 0) * 10_000;

test.for(Object.keys(TARGETS))('%s, mutated, gives a result or our own error', async (name, context) => {
  const target = TARGETS[name];
  needs(context, ...(target.needs ?? []));
  const [samples, folder] = [await target.samples(), scratchFolder()];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + target.quick; seed++) {
    const outcome = runCase(target, inputOf(target, samples, seed), folder);
    await expect(outcome, `npm run fuzz -- --seed ${seed} ${name}`).resolves.toMatch(/read|refused/);
  }
});

test.for([
  ['throws an error that is not ours', (data: Buffer) => data.readUInt32BE(1e6), 'out of range'],
  ['changes its input', (data: Buffer) => data.fill(0x5a), 'changed its input'],
] as const)('a parser that %s is a finding', async ([, read, message]) => {
  const target: Target = { samples: () => [], read, quick: 1 };
  await expect(runCase(target, { data: Buffer.alloc(50), random: () => 0 }, '')).rejects.toThrow(message);
});
