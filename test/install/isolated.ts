import { existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const hasPackagesAbove = (folder: string) =>
  existsSync(join(folder, 'node_modules')) || (dirname(folder) !== folder && hasPackagesAbove(dirname(folder)));

/** A new folder from which Node can find no package, since one further up would stand in for one that is lost. */
export function isolatedFolder() {
  const parent = [tmpdir(), '/var/tmp'].find((folder) => existsSync(folder) && !hasPackagesAbove(folder));
  if (parent === undefined) throw new Error('set TMPDIR to a folder that has no node_modules in it or above it');
  return mkdtempSync(join(parent, 'huefax-test-'));
}
