import { rmSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownerHasEnded, ownPrefix } from './owner.ts';

export interface WorkFolder {
  readonly path: string;
  remove(): void;
}

/** Copies of people's papers should not outlast a studio that was killed. */
async function sweep(parent: string): Promise<void> {
  for (const name of await readdir(parent)) {
    if (ownerHasEnded(name)) await rm(join(parent, name), { recursive: true, force: true });
  }
}

async function createUnder(home: string): Promise<string> {
  const parent = join(home, 'work');
  await mkdir(parent, { recursive: true, mode: 0o700 });
  await sweep(parent);
  return mkdtemp(join(parent, ownPrefix()));
}

/** A folder that only this user can read, gone when the process ends. */
export async function createWorkFolder(home: string): Promise<WorkFolder> {
  const path = await createUnder(home).catch(() => mkdtemp(join(tmpdir(), 'huefax-')));
  const remove = (): void => {
    process.off('exit', remove);
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  };
  process.on('exit', remove);
  return { path, remove };
}
