import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts until the running test ends. A concurrent test must pass its context. */
export function scratchFolder(context = { onTestFinished }) {
  const folder = mkdtempSync(join(tmpdir(), 'huefax-test-'));
  context.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
