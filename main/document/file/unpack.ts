import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import { LIMITS } from '../../../codec/limits.ts';
import { parseJsonWithinLimits } from '../../files/json.ts';
import type { SourceFile } from '../../import/source.ts';
import type { Archive, Condition } from './archive.ts';
import { MANIFEST_ENTRIES, NOT_REDACTED, ORIGINALS, readManifest, type Manifest, type ReadManifest } from './format.ts';

export interface UnpackedOriginal {
  readonly id: string;
  readonly file: SourceFile;
  readonly condition: Condition;
}

/** A stored document whose originals are out on the disk, but not yet opened. */
export interface Unpacked {
  /** Absent where it is lost. */
  readonly manifest: Manifest | undefined;
  readonly originals: readonly UnpackedOriginal[];
  readonly problems: readonly string[];
}

/** Room for a file of its own for every page, and as many placed pictures. */
const MOST_ORIGINALS = 2 * LIMITS.pages;

const EDITS_LOST =
  'The list of pages and edits is lost, so these are the original files as they were added: ' +
  `deleted pages are back, and ${NOT_REDACTED}`;

async function findManifest(archive: Archive): Promise<ReadManifest | undefined> {
  for (const name of MANIFEST_ENTRIES) {
    const bytes = await archive.read(name);
    const found = bytes && readManifest(parseJsonWithinLimits(bytes));
    if (!found) continue;
    if (name === MANIFEST_ENTRIES[0]) return found;
    return { ...found, problems: ['The list of pages is damaged, so its spare copy was used.', ...found.problems] };
  }
  return undefined;
}

async function strayOriginals(archive: Archive): Promise<Manifest['sources']> {
  return (await archive.names())
    .filter((entry) => entry.startsWith(ORIGINALS))
    .map((entry) => ({ id: randomUUID(), entry, name: entry.slice(ORIGINALS.length).replace(/^\d+-/, '') }));
}

export async function removeFiles(files: readonly SourceFile[]): Promise<void> {
  // Windows may hold one open; the work folder goes at the end anyway.
  for (const { path } of files) await rm(path, { force: true }).catch(() => undefined);
}

/** Takes the originals out into `folder`, under names of its own making, and closes the archive. */
export async function unpackDocument(archive: Archive, folder: string, signal?: AbortSignal): Promise<Unpacked> {
  const made: SourceFile[] = [];
  try {
    const found = await findManifest(archive);
    const listed = found?.manifest.sources ?? (await strayOriginals(archive));
    if (!found && listed.length === 0) {
      throw new HuefaxError('corrupt', 'it is not a Huefax document, or is too damaged to give back any page');
    }
    if (listed.length > MOST_ORIGINALS) {
      throw new HuefaxError('limit', `it has more original files than the limit of ${MOST_ORIGINALS}`);
    }
    const originals: UnpackedOriginal[] = [];
    for (const { id, name, entry } of listed) {
      if (signal?.aborted) throw new HuefaxError('cancelled', 'opening was cancelled');
      const file = { name, path: join(folder, randomUUID()) };
      made.push(file);
      originals.push({ id, file, condition: await archive.extract(entry, file.path) });
    }
    return { manifest: found?.manifest, originals, problems: found?.problems ?? [EDITS_LOST] };
  } catch (error) {
    await removeFiles(made);
    throw error;
  } finally {
    await archive.close();
  }
}
