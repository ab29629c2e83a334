import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './outside.ts';

export const CLI = join(ROOT, 'out/main/cli.cjs');

/** Runs the built command in a folder. */
export function huefax(cwd: string, args: string[], env: Record<string, string> = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
