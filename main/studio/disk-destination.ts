import { createReadStream, createWriteStream } from 'node:fs';
import { lstat, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { stageFile, type StagedFile } from '../files/atomic.ts';
import { fileNames, type Destination, type FilePlan } from './host.ts';

const LONGER_SPELLINGS: Readonly<Partial<Record<string, string>>> = { '.tif': '.tiff', '.jpg': '.jpeg' };

export interface DiskChoice {
  readonly path: string;
  /** The dialog that gave the path has asked about replacing it. */
  readonly replaceConfirmed: boolean;
  readonly confirmReplacing: (paths: readonly string[]) => Promise<boolean>;
}

/** A typed extension counts only where it fits the container: "Minutes 3.1" becomes "Minutes 3.1.pdf". */
export function targetPaths(chosen: string, plan: FilePlan): string[] {
  const typed = extname(chosen);
  const fits = [plan.extension, LONGER_SPELLINGS[plan.extension]].includes(typed.toLowerCase());
  const named = fits
    ? { ...plan, stem: basename(chosen, typed), extension: typed }
    : { ...plan, stem: basename(chosen) };
  return fileNames(named).map((name) => join(dirname(chosen), name));
}

async function existing(paths: readonly string[]): Promise<string[]> {
  const found = await Promise.all(paths.map((path) => lstat(path).catch(() => undefined)));
  return paths.filter((_, at) => found[at]);
}

async function copyAll(sources: readonly string[], targets: readonly string[]): Promise<number> {
  const staged: StagedFile[] = [];
  let bytes = 0;
  try {
    for (const [at, target] of targets.entries()) {
      const file = await stageFile(target);
      staged.push(file);
      await file.fill(() => pipeline(createReadStream(sources[at]), createWriteStream(file.temporaryPath)));
      bytes += (await stat(sources[at])).size;
    }
    for (const file of staged) await file.commit();
    return bytes;
  } finally {
    for (const file of staged) await file.discard();
  }
}

/** Asks before replacing any file: once before the work, and again for those that appeared during it. */
export async function diskDestination(choice: DiskChoice, plan: FilePlan): Promise<Destination | undefined> {
  const targets = targetPaths(choice.path, plan);
  const agreed = new Set(choice.replaceConfirmed ? await existing([choice.path]) : []);

  async function mayWrite(): Promise<boolean> {
    const clashes = (await existing(targets)).filter((path) => !agreed.has(path));
    if (clashes.length > 0 && !(await choice.confirmReplacing(clashes))) return false;
    for (const path of clashes) agreed.add(path);
    return true;
  }

  if (!(await mayWrite())) return undefined;
  // An unwritable folder is better found before the coding than after.
  await (await stageFile(targets[0])).discard();
  return {
    async deliver(paths) {
      if (!(await mayWrite())) return undefined;
      return { bytes: await copyAll(paths, targets), names: targets.map((path) => basename(path)) };
    },
  };
}
