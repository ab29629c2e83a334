import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';

/** Reads a font or other asset from an installed package, whether or not the package exports it. */
export function readPackageFile(path: string): Buffer {
  for (const folder of createRequire(import.meta.url).resolve.paths(path) ?? []) {
    try {
      return readFileSync(join(folder, path));
    } catch {
      // The package may be in a folder further up.
    }
  }
  throw new HuefaxError('internal', `${path} is missing from this installation of Huefax`);
}

/** For Emscripten modules, which would otherwise write to the terminal. */
export const SILENT = { print: (): void => undefined, printErr: (): void => undefined };
