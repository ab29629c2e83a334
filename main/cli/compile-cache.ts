/**
 * Keeps V8's compiled form of our own files beside them, since parsing them is a quarter of a small conversion's time.
 * Node has such a cache only from version 22.
 */
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

type Wrapper = (exports: unknown, require: NodeJS.Require, module: NodeJS.Module, file: string, folder: string) => void;

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function save(path: string, script: Script): void {
  const temporary = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(temporary, script.createCachedData());
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch {
    // An installation that cannot be written to only starts a little later.
  }
}

/** V8 checks only the length of the source, so the files of `folder` must have their content's hash in their names. */
export function cacheCompiled(folder: string): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Node 20 has no other hook into require().
  const { extensions } = createRequire(join(folder, 'any.cjs'));
  const load = extensions['.js'];
  const unsaved = new Map<string, Script>();
  extensions['.cjs'] = (module, file): void => {
    if (dirname(file) !== folder) {
      load(module, file);
      return;
    }
    const path = join(folder, 'compiled', `${basename(file)}-${process.versions.v8}`);
    const cachedData = readIfThere(path);
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
    const script = new Script(source, { filename: file, cachedData });
    // By the end it also holds the functions that were compiled when first called.
    if (!cachedData || script.cachedDataRejected) unsaved.set(path, script);
    (script.runInThisContext() as Wrapper)(module.exports, createRequire(file), module, file, folder);
  };
  process.once('exit', () => {
    for (const [path, script] of unsaved) save(path, script);
  });
}
