import { readFile, stat } from 'node:fs/promises';
import { HuefaxError } from '../../codec/errors.ts';

/** The most that Node reads in one piece. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

const CAUSES: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission to read the file is denied',
  EPERM: 'permission to read the file is denied',
  EBUSY: 'another program has the file locked',
  ELOOP: 'the path is a loop of links',
  ENAMETOOLONG: 'the path is too long',
  EIO: 'the disk could not read the file',
};

/** Pipes are read too, so that `/dev/stdin` works; devices such as `/dev/zero` would never end. */
export async function readSourceFile(path: string): Promise<Buffer> {
  try {
    const entry = await stat(path);
    if (entry.isDirectory()) throw new HuefaxError('io', 'this is a folder, not a file');
    if (!entry.isFile() && !entry.isFIFO()) throw new HuefaxError('io', 'this is a device, not a file');
    if (entry.size > MAX_FILE_BYTES) throw new HuefaxError('limit', 'the file is larger than the limit of 2 GB');
    const data = await readFile(path);
    if (data.length === 0) throw new HuefaxError('truncated', 'the file is empty');
    return data;
  } catch (error) {
    if (error instanceof HuefaxError) throw error;
    const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
    throw new HuefaxError('io', CAUSES[code] ?? `the file could not be read (${code})`);
  }
}
