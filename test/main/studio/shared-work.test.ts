import { expect, test } from 'vitest';
import { SharedWork } from '../../../main/studio/shared-work.ts';

const { signal } = new AbortController();

test('results are kept up to their weight, the least recently used going first', async () => {
  const work = new SharedWork<string>(2, (text) => text.length);
  let done = '';
  for (const key of 'abacab') await work.get(key, signal, async () => ((done += key), key));
  expect(done).toBe('abcb');
});

test('a shared job ends only when its last caller cancels, and can then start again', async () => {
  const work = new SharedWork<string>(9, () => 1);
  const jobs: AbortSignal[] = [];
  const callers = [new AbortController(), new AbortController()];
  const calls = callers.map((caller) => work.get('a', caller.signal, (job) => new Promise(() => jobs.push(job))));
  for (const [at, caller] of callers.entries()) {
    expect(jobs.map((job) => job.aborted)).toEqual([false]);
    caller.abort();
    await expect(calls[at]).rejects.toMatchObject({ code: 'cancelled' });
  }
  expect(jobs[0].aborted).toBe(true);
  expect(await work.get('a', signal, async () => 'again')).toBe('again');
});

test('a failure is not kept', async () => {
  const work = new SharedWork<string>(9, () => 1);
  await expect(work.get('a', signal, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(await work.get('a', signal, async () => 'yes')).toBe('yes');
});
