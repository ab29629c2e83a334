import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished, vi } from 'vitest';

/** Tests may run as root, whom no permission stops, so the system's refusals are made here. */
export const DISK_FAULTS = [
  { code: 'ENOSPC', says: 'the disk is full' },
  { code: 'EROFS', says: 'the disk is read-only' },
] as const;

const MAKING = ['writeFile', 'appendFile', 'mkdir', 'mkdtemp', 'link', 'copyFile'];

/**
 * From `failAfter(n)` until `mend()`, all but the first n writes under the folder fail with `code`. A failing write
 * to a file leaves it empty, as a full disk does.
 */
export function failingDisk(folder: string, code: string) {
  let left = Infinity;
  const disk = {
    refusals: 0,
    failAfter(writes: number) {
      [left, disk.refusals] = [writes, 0];
    },
    mend: () => void (left = Infinity),
  };
  function write(path: unknown) {
    if (!String(path).startsWith(folder) || left-- > 0) return;
    disk.refusals++;
    throw Object.assign(new Error(`${code}: refused, '${path}'`), { code, path, syscall: 'write' });
  }
  const { writeFileSync, existsSync, createWriteStream } = fs;
  function before(name: string, args: unknown[]) {
    // Making a folder that is there writes nothing.
    if (name === 'mkdir' && existsSync(args[0] as string)) return;
    try {
      write(args[name === 'link' || name === 'copyFile' ? 1 : 0]);
    } catch (error) {
      if (name === 'writeFile' && code === 'ENOSPC') writeFileSync(args[0] as string, '');
      throw error;
    }
  }
  const spies = [];
  const replace = (owner: object, name: string, make) => {
    const replacement = make(owner[name]);
    spies.push(vi.spyOn(owner as never, name as never).mockImplementation(replacement));
  };
  for (const name of MAKING) {
    replace(
      fs,
      `${name}Sync`,
      (real) =>
        (...args) => (before(name, args), real(...args)),
    );
    replace(
      fs.promises,
      name,
      (real) =>
        async (...args) => (before(name, args), real(...args)),
    );
  }
  replace(fs.promises, 'open', (real) => async (path, flags = 'r', mode) => {
    if (/[wa]/.test(flags)) write(path);
    const file = await real(path, flags, mode);
    for (const name of ['write', 'writeFile']) {
      const method = file[name].bind(file);
      file[name] = async (...args) => (write(path), method(...args));
    }
    return file;
  });
  replace(fs, 'createWriteStream', () => (path) => {
    const stream = createWriteStream(path);
    try {
      write(path);
    } catch (error) {
      stream.destroy(error);
    }
    return stream;
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  });
  return disk;
}

/** Runs `attempt` with the disk failing at its first write, then at its second, until it gets through. */
export async function atEachWrite(
  disk: ReturnType<typeof failingDisk>,
  attempt: () => Promise<unknown>,
  judge: (error: Error) => unknown,
) {
  for (let writes = 0; ; writes++) {
    disk.failAfter(writes);
    const error = await attempt().then(
      () => undefined,
      (thrown) => thrown,
    );
    disk.mend();
    if (!error) return writes;
    if (disk.refusals === 0) throw error;
    await judge(error);
  }
}
