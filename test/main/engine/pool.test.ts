import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openWorkerLane } from '../../../main/engine/lanes.ts';
import { Pool } from '../../../main/engine/pool.ts';
import { scratchFolder } from '../../support/scratch.ts';

const WORKER = `
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', ({ input }) => {
    if (input === 'spin') for (;;);
    if (input === 'die') process.exit(3);
    parentPort.postMessage(input === 'refuse' ? { code: 'corrupt', message: 'no good' } : { output: input });
  });`;

function poolOfOne() {
  const script = join(scratchFolder(), 'worker.cjs');
  writeFileSync(script, WORKER);
  const pool = new Pool(1, () => openWorkerLane(script));
  onTestFinished(() => pool.close());
  return { pool, ask: (input, options = {}) => pool.run('describe', input, options) };
}

test('neither background work nor long work holds up a thumbnail', async () => {
  const { pool, ask } = poolOfOne();
  const endless = Promise.allSettled([ask('spin', { background: true }), pool.run('preview', 'spin')]);
  expect(await pool.run('thumbnail', 'small')).toBe('small');
  await pool.close();
  await endless;
});

test('background work waits for whatever else is queued', async () => {
  const started = [];
  const pool = new Pool(1, () => ({ alive: true, perform: async (_, input) => started.push(input), stop() {} }));
  const ask = (input, options = {}) => pool.run('preview', input, options);
  await Promise.all([ask('a'), ask('b'), ask('later', { background: true }), ask('c')]);
  expect(started).toEqual(['a', 'b', 'c', 'later']);
});

test('a cancelled task that ends soon keeps its lane', async () => {
  let opened = 0;
  const pool = new Pool(1, () => {
    opened++;
    const lane = { alive: true, perform: async (_, input) => input, stop: () => (lane.alive = false) };
    return lane;
  });
  const cancel = new AbortController();
  const cancelled = pool.run('preview', 'first', cancel);
  cancel.abort();
  await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
  expect([await pool.run('preview', 'second'), opened]).toEqual(['second', 1]);
});

test('cancelling stops a task that never yields, and the next one runs', async () => {
  const { ask } = poolOfOne();
  await ask('warm');
  const cancel = new AbortController();
  const cancelled = Promise.allSettled([ask('spin', cancel), ask('spin', cancel)]);
  const next = ask('next');
  cancel.abort();
  expect(await cancelled).toMatchObject([{ reason: { code: 'cancelled' } }, { reason: { code: 'cancelled' } }]);
  expect(await next).toBe('next');
});

test('an error crosses with its code, and a dead worker is replaced', async () => {
  const { ask } = poolOfOne();
  await expect(ask('refuse')).rejects.toMatchObject({ name: 'HuefaxError', code: 'corrupt', message: 'no good' });
  await expect(ask('die')).rejects.toThrow('the worker stopped (status 3)');
  expect(await ask('again')).toBe('again');
});

test('closing ends running work', async () => {
  const { pool, ask } = poolOfOne();
  const ended = expect(ask('spin')).rejects.toMatchObject({ code: 'cancelled' });
  await pool.close();
  await ended;
});
