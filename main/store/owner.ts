import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';

/** A home folder may be shared between machines, and a process id means something on only one. */
const machine = (): string => `${hostname().replace(/[^\w.]/g, '_')}-`;

/** How the names of this process's folders begin. Six more characters follow. */
export const ownPrefix = (): string => `${machine()}${process.pid}-`;

/** A name for something that this process holds. */
export const ownName = (): string => ownPrefix() + randomBytes(3).toString('hex');

/** A killed process keeps its id until its parent collects it, which in a container may be never. */
function isZombie(pid: number): boolean {
  return process.platform === 'linux' && /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !isZombie(pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** `name` is that of a folder or of a claim. False too where it cannot be known, as for another machine's folder. */
export function ownerHasEnded(name: string): boolean {
  const pid = name.startsWith(machine()) ? /^(\d+)-\w{6}$/.exec(name.slice(machine().length)) : null;
  return pid !== null && !isRunning(Number(pid[1]));
}
