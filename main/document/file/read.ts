import type { Engine } from '../../engine/engine.ts';
import { huefaxHome } from '../../store/home.ts';
import { createWorkFolder, type WorkFolder } from '../../store/work-folder.ts';
import { openZip } from './archive.ts';
import { assemble, openOriginal, type LoadedDocument, type Opened } from './assemble.ts';
import { unpackDocument } from './unpack.ts';

let folder: Promise<WorkFolder> | undefined;

/** Reads a document in one go, with one password for all. Its originals stay in a work folder until the process ends. */
export async function readDocument(
  engine: Engine,
  path: string,
  password?: string,
): Promise<LoadedDocument & { readonly version: number | undefined }> {
  const work = await (folder ??= createWorkFolder(huefaxHome()));
  const unpacked = await unpackDocument(await openZip(path), work.path);
  const opened = new Map<string, Opened>();
  for (const original of unpacked.originals) {
    opened.set(original.id, await openOriginal(engine, original, { password }));
  }
  return { ...assemble(unpacked, opened), version: unpacked.manifest?.version };
}
