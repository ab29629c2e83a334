import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const JBIGKIT_DATA = '/usr/share/jbigkit-testdata';

export const shared = (...parts: string[]) => join(ROOT, '../shared', ...parts);

export const isPresent = (need: string) =>
  isAbsolute(need)
    ? existsSync(need)
    : (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, need)));

/** Skips the test, with the reason, unless these programs and absolute paths exist. In CI it fails instead. */
export function needs(context: { skip(note: string): void }, ...wanted: string[]) {
  const missing = wanted.filter((need) => !isPresent(need));
  if (missing.length === 0) return;
  const reason = `needs ${missing.join(', ')}`;
  if (process.env.CI === 'true') throw new Error(reason);
  context.skip(reason);
}

/** Runs an outside program and returns its standard output. Throws where it fails. */
export const run = (program: string, args: string[], input?: Uint8Array) =>
  new Uint8Array(execFileSync(program, args, { input, maxBuffer: 1 << 30, stdio: 'pipe' }));
