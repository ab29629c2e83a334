import { readdirSync } from 'node:fs';
import { getPriority } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../../main/engine/create.ts';
import { CLI } from '../../support/cli.ts';
import { needs } from '../../support/outside.ts';

const THREADS = '/proc/self/task';

test("a window's worker lowers its own priority and no other thread's, and the command's does not", async (context) => {
  needs(context, THREADS);
  const usual = getPriority();
  const lowered = () => readdirSync(THREADS).filter((thread) => getPriority(Number(thread)) > usual);
  for (const [givesWay, count] of [
    [false, 0],
    [true, 1],
  ] as const) {
    const engine = createEngine({ givesWay, workerScript: join(dirname(CLI), 'worker.cjs') });
    onTestFinished(() => engine.close());
    await expect(engine.describe({ path: 'no such file', name: 'none' })).rejects.toThrow('no such file');
    expect([lowered().length, getPriority()]).toEqual([count, usual]);
  }
});
