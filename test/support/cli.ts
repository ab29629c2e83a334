import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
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

/** Likewise, but leaves this process free to serve it. `node` holds options for Node itself. */
export function startHuefax(
  cwd: string,
  args: string[],
  env: Record<string, string> = {},
  node: string[] = [],
  context = { onTestFinished },
) {
  const child = spawn(process.execPath, [...node, CLI, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = once(child, 'close').then(([status, signal]) => ({
    status,
    signal,
    ...output,
    json: () => JSON.parse(output.stdout),
  }));
  context.onTestFinished(() => void child.kill('SIGKILL'));
  return Object.assign(ended, { child });
}
