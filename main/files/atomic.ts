import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { access, open, realpath, rename, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FilePiece } from '../../codec/bytes/file-bytes.ts';
import { HuefaxError } from '../../codec/errors.ts';
import { cannotWrite, systemCodeOf } from './io-error.ts';

/** A file being written beside its target, which it replaces in one step or not at all. */
export interface StagedFile {
  readonly target: string;
  readonly temporaryPath: string;
  write(data: Uint8Array | string): Promise<void>;
  /** For what is too long to hold: `work` writes it to `temporaryPath`, which exists and is empty. */
  fill<Result>(work: () => Promise<Result>): Promise<Result>;
  commit(): Promise<void>;
  /** Does nothing after `commit`. */
  discard(): Promise<void>;
}

/** Replacing a file keeps its permissions, and a link to it stays a link. */
async function existingFile(target: string): Promise<{ path: string; mode: number } | undefined> {
  try {
    const path = await realpath(target);
    const found = await stat(path);
    if (!found.isFile()) {
      const kind = found.isDirectory() ? 'a folder' : 'a device or pipe';
      throw new HuefaxError('io', `${target}: cannot be written: ${kind} has that name; choose another`);
    }
    await access(path, constants.W_OK);
    return { path, mode: found.mode & 0o777 };
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Fails at once where the target cannot be written, before any long work is spent on it. */
export async function stageFile(target: string): Promise<StagedFile> {
  const explained = <Result>(work: () => Promise<Result>): Promise<Result> =>
    work().catch((error: unknown) => {
      throw cannotWrite(target, error);
    });
  const existing = await explained(() => existingFile(target));
  const path = existing?.path ?? target;
  const temporaryPath = join(dirname(path), `.huefax-${randomBytes(6).toString('hex')}.tmp`);
  await explained(async () => (await open(temporaryPath, 'wx', existing ? 0o600 : 0o666)).close());
  const fill = <Result>(work: (file: FileHandle) => Promise<Result>): Promise<Result> =>
    explained(async () => {
      const file = await open(temporaryPath, 'r+');
      try {
        const result = await work(file);
        // Some removable and network disks have no permissions to set.
        if (existing) await file.chmod(existing.mode).catch(() => undefined);
        await file.sync();
        return result;
      } finally {
        await file.close();
      }
    });
  return {
    target,
    temporaryPath,
    write: (data) => fill((file) => file.writeFile(data)),
    fill,
    commit: () => explained(() => rename(temporaryPath, path)),
    discard: () => rm(temporaryPath, { force: true }),
  };
}

export async function writeFileAtomically(path: string, data: Uint8Array | string): Promise<void> {
  const staged = await stageFile(path);
  try {
    await staged.write(data);
    await staged.commit();
  } finally {
    await staged.discard();
  }
}

/** Into a file that exists, so that none is made anew for an export that was cancelled. Returns where they end. */
export async function writePieces(path: string, pieces: Iterable<FilePiece>): Promise<number> {
  const file = await open(path, 'r+');
  try {
    let end = 0;
    for (const { at, bytes } of pieces) {
      for (let done = 0; done < bytes.length;) {
        done += (await file.write(bytes, done, bytes.length - done, at + done)).bytesWritten;
      }
      end = Math.max(end, at + bytes.length);
    }
    return end;
  } finally {
    await file.close();
  }
}

/** For a new file of our own that need not outlast a power cut. A failure leaves no part of it. */
export async function writeWholeFile(path: string, data: Uint8Array): Promise<void> {
  try {
    await writeFile(path, data);
  } catch (error) {
    await rm(path, { force: true }).catch(() => undefined);
    throw cannotWrite(dirname(path), error);
  }
}

/** Makes a rename in the folder outlast a power cut. Windows cannot open a folder, and has no need to. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
