import { HuefaxError } from '../../codec/errors.ts';

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  EACCES: 'permission is denied; choose another folder or name',
  EPERM: 'permission is denied; choose another folder or name',
  EROFS: 'the disk is read-only; choose another folder',
  ENOENT: 'its folder does not exist; create it or choose another',
  ENOTDIR: 'part of its path is not a folder',
  EISDIR: 'a folder has that name; choose another',
  ENOSPC: 'the disk is full; free some space and try again',
  EDQUOT: 'the disk quota is used up; free some space and try again',
  EFBIG: 'it is larger than this disk allows',
  ENAMETOOLONG: 'its name is too long',
  EBUSY: 'another program is using it',
};

export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** For a write that nobody explained. These codes come from no read. */
export function asDiskError(error: unknown): HuefaxError | undefined {
  const code = systemCodeOf(error) ?? '';
  if (!['ENOSPC', 'EDQUOT', 'EROFS', 'EFBIG'].includes(code)) return undefined;
  return cannotWrite((error as NodeJS.ErrnoException).path ?? 'a file', error);
}

export function cannotWrite(path: string, error: unknown): HuefaxError {
  if (error instanceof HuefaxError) return error;
  const cause = CAUSES[systemCodeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
  return new HuefaxError('io', `${path}: cannot be written: ${cause}`);
}
