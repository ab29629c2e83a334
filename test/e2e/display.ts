import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isPresent, needs, ROOT, run, shared } from '../support/outside.ts';

/** As much of a test's context as a benchmark can supply too. */
export interface Context {
  skip(note: string): void;
  onTestFinished(tidy: () => void): void;
}

/** The path of a real Electron. Nothing here makes the `electron` package download one. */
export function electronBinary(context: Context) {
  const installed = join(ROOT, 'node_modules/electron');
  let folder = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (!folder && existsSync(join(installed, 'path.txt'))) {
    return join(installed, 'dist', readFileSync(join(installed, 'path.txt'), 'utf8'));
  }
  if (!folder) {
    needs(context, shared('tools/electron-runtime'));
    folder = Buffer.from(run(shared('tools/electron-runtime'), []))
      .toString()
      .trim();
  }
  needs(context, join(folder, 'electron'));
  return join(folder, 'electron');
}

/** Variables that name a display: a virtual one of the test's own where that can be had. */
export async function display(context: Context): Promise<Record<string, string>> {
  if (process.platform !== 'linux' || (process.env.DISPLAY && !isPresent('Xvfb'))) return {};
  needs(context, 'Xvfb');
  const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1600x1000x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  context.onTestFinished(() => void server.kill());
  const [number] = await once(server.stdout, 'data');
  return { DISPLAY: `:${String(number).trim()}`, WAYLAND_DISPLAY: '' };
}

export const SANDBOX_SWITCHES = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
