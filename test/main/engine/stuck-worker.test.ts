import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openWorkerLane } from '../../../main/engine/lanes.ts';
import { Pool } from '../../../main/engine/pool.ts';
import { needs, run } from '../../support/outside.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** Opening a pipe that nobody writes to blocks in the system, where a thread cannot be ended. */
const SCRIPT = `
  const { readFileSync, writeFileSync } = require('node:fs');
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', ({ input: { path } }) => {
    writeFileSync(path + '.begun', '');
    parentPort.postMessage({ output: readFileSync(path, 'utf8') });
  });
`;

test('a cancelled worker that cannot be ended holds up neither the next task nor closing', async (context) => {
  needs(context, 'mkfifo');
  const folder = scratchFolder();
  const [script, pipe, file] = ['worker.cjs', 'pipe', 'file'].map((name) => join(folder, name));
  writeFileSync(script, SCRIPT);
  writeFileSync(file, 'read');
  run('mkfifo', [pipe]);
  onTestFinished(() => writeFileSync(pipe, '', { flag: 'r+' }));
  const pool = new Pool(1, () => openWorkerLane(script));
  const stop = new AbortController();
  const stuck = pool.run('describe', { path: pipe, name: 'pipe' }, { signal: stop.signal });
  await vi.waitUntil(() => existsSync(`${pipe}.begun`), { timeout: 60_000 });
  stop.abort();
  await expect(stuck).rejects.toMatchObject({ code: 'cancelled' });
  expect(await pool.run('describe', { path: file, name: 'file' })).toBe('read');
  await pool.close();
});
