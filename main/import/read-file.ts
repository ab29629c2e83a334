import { open, readFile, stat } from 'node:fs/promises';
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

export function cannotRead(error: unknown): HuefaxError {
  if (error instanceof HuefaxError) return error;
  const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
  return new HuefaxError('io', CAUSES[code] ?? `the file could not be read (${code})`);
}

/** The first bytes of a file on disk that is larger than `least`, and within the limit. */
export async function readHeadOfLarge(path: string, least: number, length: number): Promise<Buffer | undefined> {
  try {
    const entry = await stat(path);
    if (!entry.isFile() || entry.size <= least || entry.size > MAX_FILE_BYTES) return undefined;
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, 0).finally(() => file.close());
    return buffer.subarray(0, bytesRead);
  } catch (error) {
    throw cannotRead(error);
  }
}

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
    throw cannotRead(error);
  }
}
