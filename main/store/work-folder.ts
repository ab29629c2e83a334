import { rmSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';

export interface WorkFolder {
  readonly path: string;
  remove(): void;
}

/** A home folder may be shared between machines, and a process id means something on only one. */
const machine = (): string => `${hostname().replace(/[^\w.]/g, '_')}-`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Copies of people's papers should not outlast a studio that was killed. */
async function sweep(parent: string): Promise<void> {
  for (const name of await readdir(parent)) {
    const pid = name.startsWith(machine()) ? /^(\d+)-\w{6}$/.exec(name.slice(machine().length)) : null;
    if (pid && !isRunning(Number(pid[1]))) await rm(join(parent, name), { recursive: true, force: true });
  }
}

async function createUnder(home: string): Promise<string> {
  const parent = join(home, 'work');
  await mkdir(parent, { recursive: true, mode: 0o700 });
  await sweep(parent);
  return mkdtemp(join(parent, `${machine()}${process.pid}-`));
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
