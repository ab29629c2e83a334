import { randomUUID } from 'node:crypto';
import { appendFile, chmod, constants, copyFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';
import { systemCodeOf } from '../files/io-error.ts';
import type { SourceFile } from '../import/source.ts';

/** The most that Node reads in one piece. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
  EBUSY: 'another program is using it',
  ENOSPC: 'the disk has no room for a working copy',
};

interface Incoming extends SourceFile {
  /** Where it still has to be copied from. */
  origin?: string;
  uploaded?: number;
}

function cannotTake(name: string, error: unknown): HuefaxError {
  if (error instanceof HuefaxError) return error;
  const cause = CAUSES[systemCodeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
  return new HuefaxError('io', `${name}: ${cause}`);
}

function checkSize(name: string, bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw new HuefaxError('limit', `${name}: it is larger than the limit of 2 GB`);
}

/** The system copies fastest, and some file systems share the blocks. It cannot be stopped, so a cancelled copy is removed when it ends. */
function copy(origin: string, path: string, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const leave = (): void => reject(new HuefaxError('cancelled', 'the work was cancelled'));
    signal.addEventListener('abort', leave, { once: true });
    copyFile(origin, path, constants.COPYFILE_FICLONE)
      // The copy comes with the original's permissions, which may not let its new owner read or remove it.
      .then(() => chmod(path, 0o600))
      .finally(async () => {
        signal.removeEventListener('abort', leave);
        if (signal.aborted) await rm(path, { force: true });
      })
      .then(resolve, reject);
  });
}

/** Files on their way into the document, each known by a handle and copied to the work folder. */
export class Intake {
  readonly #folder: string;
  readonly #files = new Map<string, Incoming>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  offer(origin: string): string {
    return this.#issue(basename(origin), { origin });
  }

  async beginUpload(name: string): Promise<string> {
    const handle = this.#issue(name, { uploaded: 0 });
    await writeFile(this.#find(handle).path, '').catch((error: unknown) => {
      throw cannotTake(name, error);
    });
    return handle;
  }

  async continueUpload(handle: string, data: Uint8Array): Promise<void> {
    const file = this.#find(handle);
    if (file.uploaded === undefined) throw new HuefaxError('usage', `${file.name}: it is not being uploaded`);
    checkSize(file.name, (file.uploaded += data.length));
    await appendFile(file.path, data).catch((error: unknown) => {
      throw cannotTake(file.name, error);
    });
  }

  nameOf(handle: string): string {
    return this.#find(handle).name;
  }

  /** `path` holds an upload. A file from the disk is at `origin` until it is secured. */
  locate(handle: string): Readonly<Omit<Incoming, 'uploaded'>> {
    return this.#find(handle);
  }

  /** The private copy, which from now on does not change. */
  async secure(handle: string, signal: AbortSignal): Promise<SourceFile> {
    const file = this.#find(handle);
    const { name, path, origin } = file;
    if (origin !== undefined) {
      try {
        const found = await stat(origin);
        if (!found.isFile()) {
          throw new HuefaxError(
            'io',
            `${name}: it is ${found.isDirectory() ? 'a folder' : 'a device or pipe'}, not a file`,
          );
        }
        checkSize(name, found.size);
        await copy(origin, path, signal);
      } catch (error) {
        throw cannotTake(name, error);
      }
    }
    this.#files.set(handle, { name, path });
    return { name, path };
  }

  /** The document has the copy now. */
  release(handle: string): void {
    this.#files.delete(handle);
  }

  async discard(handle: string): Promise<void> {
    const file = this.#files.get(handle);
    this.#files.delete(handle);
    if (file) await rm(file.path, { force: true });
  }

  #issue(name: string, state: Pick<Incoming, 'origin' | 'uploaded'>): string {
    const handle = randomUUID();
    // The name is the person's text; only a plain extension of it ever reaches a path.
    const extension = /^\.\w{1,8}$/.exec(extname(name))?.[0] ?? '';
    this.#files.set(handle, { name, path: join(this.#folder, handle + extension), ...state });
    return handle;
  }

  #find(handle: string): Incoming {
    const file = this.#files.get(handle);
    if (!file) throw new HuefaxError('usage', 'that file is no longer on offer; add it again');
    return file;
  }
}
