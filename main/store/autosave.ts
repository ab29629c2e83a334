import { copyFileSync, existsSync, linkSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { open, readdir, readFile, rename, rm, stat, utimes } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import type { Document } from '../document/document.ts';
import type { Archive } from '../document/file/archive.ts';
import { DOCUMENT_VERSION, MANIFEST_ENTRIES, manifestOf, ORIGINALS } from '../document/file/format.ts';
import type { ExportSettings } from '../export/settings.ts';
import { cannotWrite } from '../files/io-error.ts';
import { parseJson } from '../files/json.ts';
import { ownerHasEnded, ownName } from './owner.ts';

const VERSION = 1;
const STATE = MANIFEST_ENTRIES[0];
const DISCARDED = 'discarded-';
/** A process id may be reused, or be another machine's, so a running studio also keeps its folders' dates fresh. */
const HEARTBEAT_MS = 20_000;
const SILENT_MS = 120_000;

const stateSchema = z.object({
  version: z.int(),
  autosave: z.object({ version: z.int(), name: z.string().optional(), path: z.string().optional() }),
  pages: z.array(z.unknown()).catch([]),
  sources: z.array(z.object({ name: z.string() })).catch([]),
});

/** The file that a document was opened from or saved as. A browser knows only its name. */
export interface DocumentFile {
  readonly name?: string;
  readonly path?: string;
}

export interface Work {
  readonly document: Document;
  readonly settings: ExportSettings;
  readonly file: DocumentFile;
}

/** What a studio left when it ended without asking. */
export interface LeftWork {
  readonly id: string;
  readonly file: DocumentFile;
  readonly title: string;
  /** Absent where the list of pages is damaged. */
  readonly pageCount: number | undefined;
  readonly time: number;
}

/** A link costs no room and no time. A copy is renamed into place, so that it is never seen half made. */
function share(from: string, to: string, scratch: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, scratch);
    renameSync(scratch, to);
  }
}

async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}

/** Renamed first, so that a kill meanwhile leaves nothing that looks like work. */
function removeFolder(folder: string): void {
  if (!existsSync(folder)) return;
  const doomed = join(dirname(folder), DISCARDED + basename(folder));
  renameSync(folder, doomed);
  rmSync(doomed, { recursive: true, force: true, maxRetries: 3 });
}

const originalsIn = (folder: string): Promise<string[]> => readdir(join(folder, ORIGINALS)).catch(() => []);

/** Keeps the unsaved document under `autosave/`, laid out as an unzipped .huefax, and finds what others left there. */
export class Autosave {
  readonly #parent: string;
  readonly #folder: string;
  readonly #heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS).unref();
  #kept = new Set<string>();
  #flushing: Promise<unknown> = Promise.resolve();
  #left: LeftWork[] = [];
  /** Whether a newer Huefax has left work, which is not touched. */
  foundNewer = false;

  constructor(home: string) {
    this.#parent = join(home, 'autosave');
    this.#folder = join(this.#parent, ownName());
  }

  /** The latest first. */
  get left(): readonly LeftWork[] {
    return this.#left;
  }

  /** Synchronous, so that no change reaches the window before it would outlive a kill. Flushing to disk follows. */
  keep({ document, settings, file }: Work): void {
    const [state, scratch] = [join(this.#folder, STATE), join(this.#folder, 'next.tmp')];
    const manifest = manifestOf(document, settings, (id) => ORIGINALS + basename(document.sources[id].file.path));
    const written = [state];
    try {
      if (mkdirSync(join(this.#folder, ORIGINALS), { recursive: true, mode: 0o700 })) this.#kept.clear();
      for (const { id, entry } of manifest.sources.filter((source) => !this.#kept.has(source.entry))) {
        share(document.sources[id].file.path, join(this.#folder, entry), scratch);
        this.#kept.add(entry);
        written.push(join(this.#folder, entry));
      }
      writeFileSync(scratch, JSON.stringify({ ...manifest, autosave: { version: VERSION, ...file } }));
      renameSync(scratch, state);
      const used = new Set(manifest.sources.map(({ entry }) => entry));
      for (const entry of this.#kept) if (!used.has(entry)) rmSync(join(this.#folder, entry), { force: true });
      this.#kept = used;
    } catch (error) {
      throw cannotWrite(this.#parent, error);
    }
    for (const path of written) this.#flushing = this.#flushing.then(() => flush(path)).catch(() => undefined);
  }

  clear(): void {
    removeFolder(this.#folder);
  }

  /** Renaming a folder makes it this studio's, so of two that start together only one offers it. */
  async claimLeftWork(): Promise<void> {
    for (const name of await readdir(this.#parent).catch(() => [])) {
      // Another studio may get there first.
      await this.#claim(name).catch(() => undefined);
    }
    this.#left.sort((a, b) => b.time - a.time);
  }

  archiveOf({ id }: LeftWork): Archive {
    const folder = join(this.#parent, id);
    const names = async (): Promise<string[]> => (await originalsIn(folder)).map((name) => ORIGINALS + name);
    let known: Promise<string[]> | undefined;
    return {
      names,
      read: async (name) => (name === STATE ? readFile(join(folder, STATE)).catch(() => undefined) : undefined),
      async extract(name, path) {
        if (!(await (known ??= names())).includes(name)) return 'missing';
        share(join(folder, name), path, `${path}.tmp`);
        return 'whole';
      },
      close: () => Promise.resolve(),
    };
  }

  /** It is not offered again until the next start. */
  passOver(work: LeftWork): void {
    this.#left = this.#left.filter((other) => other !== work);
  }

  discard(work: LeftWork): void {
    removeFolder(join(this.#parent, work.id));
    this.passOver(work);
  }

  async close(): Promise<void> {
    clearInterval(this.#heartbeat);
    await this.#flushing;
  }

  async #claim(name: string): Promise<void> {
    const folder = join(this.#parent, name);
    if (name.startsWith(DISCARDED)) return rm(folder, { recursive: true, force: true });
    const found = await stat(folder);
    if (!found.isDirectory() || (!ownerHasEnded(name) && Date.now() - found.mtimeMs < SILENT_MS)) return;
    const bytes = await readFile(join(folder, STATE)).catch(() => new Uint8Array());
    const state = stateSchema.safeParse(parseJson(bytes)).data;
    if (state && (state.version > DOCUMENT_VERSION || state.autosave.version > VERSION)) {
      this.foundNewer = true;
      return;
    }
    if (!state && (await originalsIn(folder)).length === 0) return rm(folder, { recursive: true });
    const { mtimeMs: time } = await stat(join(folder, STATE)).catch(() => found);
    const id = ownName();
    await rename(folder, join(this.#parent, id));
    const file = { name: state?.autosave.name, path: state?.autosave.path };
    const title = file.name ?? state?.sources.at(0)?.name ?? 'Untitled';
    this.#left.push({ id, file, title, pageCount: state?.pages.length, time });
    this.#beat();
  }

  #beat(): void {
    const now = new Date();
    for (const folder of [this.#folder, ...this.#left.map(({ id }) => join(this.#parent, id))]) {
      utimes(folder, now, now).catch(() => undefined);
    }
  }
}
