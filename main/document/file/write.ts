import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { strToU8, Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import type { ExportSettings } from '../../export/settings.ts';
import { stageFile } from '../../files/atomic.ts';
import type { Document } from '../document.ts';
import { MANIFEST_ENTRIES, manifestOf, ORIGINALS } from './format.ts';
import { MEDIA_TYPE } from './signature.ts';

/** Fixed, so that the same document gives the same file and tells nothing of when it was made. */
const ENTRY_DATE = new Date(2000, 0, 1);
const LONGEST_NAME = 60;

/** Safe for whoever unzips the file, and it keeps the order and the names should the JSON be lost. */
function entryName(name: string, position: number): string {
  const plain = Array.from(name.replace(/[\p{Cc}\p{Cs}\\/:*?"<>|]/gu, '_')).slice(-LONGEST_NAME);
  return `${ORIGINALS}${position + 1}-${plain.join('')}`;
}

async function* zipOf(document: Document, settings: ExportSettings): AsyncGenerator<Uint8Array> {
  const manifest = manifestOf(document, settings, (id, at) => entryName(document.sources[id].file.name, at));
  const json = strToU8(`${JSON.stringify(manifest)}\n`);
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    ready.push(piece);
  });
  async function* add(
    entry: ZipPassThrough | ZipDeflate,
    pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  ): AsyncGenerator<Uint8Array> {
    entry.mtime = ENTRY_DATE;
    zip.add(entry);
    for await (const piece of pieces) {
      entry.push(piece);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }

  yield* add(new ZipPassThrough('mimetype'), [strToU8(MEDIA_TYPE)]);
  yield* add(new ZipDeflate(MANIFEST_ENTRIES[0]), [json]);
  // Stored, not deflated: most are compressed already, and a damaged byte then spoils only itself.
  for (const { id, entry } of manifest.sources) {
    yield* add(new ZipPassThrough(entry), createReadStream(document.sources[id].file.path, { highWaterMark: 2 ** 20 }));
  }
  yield* add(new ZipDeflate(MANIFEST_ENTRIES[1]), [json]);
  zip.end();
  yield* ready;
}

/** Streams the originals, a megabyte at a time. The target is replaced in one step or not at all. */
export async function writeDocument(path: string, document: Document, settings: ExportSettings): Promise<void> {
  const staged = await stageFile(path);
  try {
    await staged.fill(() => pipeline(zipOf(document, settings), createWriteStream(staged.temporaryPath)));
    await staged.commit();
  } finally {
    await staged.discard();
  }
}
