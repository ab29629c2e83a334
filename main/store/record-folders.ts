import { randomBytes } from 'node:crypto';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';
import { syncFolder, writeFileAtomically } from '../files/atomic.ts';
import { cannotWrite, systemCodeOf } from '../files/io-error.ts';
import { jsonStore, jsonText, type JsonFormat, type JsonStore } from './json-store.ts';
import { ownerHasEnded, ownName } from './owner.ts';

export interface Listing<Item> {
  /** The newest first. */
  readonly items: readonly Item[];
  /** One for each record that cannot be read. It hides no other. */
  readonly problems: readonly string[];
}

interface Dated {
  readonly id: string;
  readonly created: number;
}

const ID = /^[0-9a-f]{10}$/;
/** Where a folder is made, and where it goes to be removed, so that a record is whole or absent. */
const SCRATCH = '.scratch';

export const newId = (): string => randomBytes(5).toString('hex');

async function namesIn(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return [];
    throw new HuefaxError('io', `${folder}: it cannot be read (${systemCodeOf(error) ?? String(error)})`);
  }
}

/** A folder for each record: its JSON file, and the files that go with it. Several processes may share them. */
export class RecordFolders<Item extends Dated> {
  readonly #root: string;
  readonly #fileName: string;
  readonly #format: JsonFormat<Item>;
  #known = new Map<string, { stamp: string; item: Item }>();

  constructor(root: string, fileName: string, format: JsonFormat<Item>) {
    this.#root = root;
    this.#fileName = fileName;
    this.#format = format;
  }

  pathOf(id: string, file = ''): string {
    if (!ID.test(id)) throw new HuefaxError('usage', `"${id}" is not the id of ${this.#format.name}`);
    return join(this.#root, id, file);
  }

  record(id: string): JsonStore<Item> {
    return jsonStore(this.pathOf(id, this.#fileName), this.#format);
  }

  /** Cheap enough to call every second: only what has changed is read again. */
  async list(): Promise<Listing<Item>> {
    const known = new Map<string, { stamp: string; item: Item }>();
    const problems: string[] = [];
    for (const id of (await namesIn(this.#root)).filter((name) => ID.test(name))) {
      const found = await stat(this.pathOf(id, this.#fileName)).catch(() => undefined);
      if (!found) continue;
      const stamp = `${found.ino} ${found.mtimeMs} ${found.size}`;
      const before = this.#known.get(id);
      try {
        known.set(id, before?.stamp === stamp ? before : { stamp, item: { ...(await this.record(id).read()), id } });
      } catch (error) {
        if (!(error instanceof HuefaxError)) throw error;
        problems.push(error.message);
      }
    }
    this.#known = known;
    return { items: [...known.values()].map(({ item }) => item).sort((a, b) => b.created - a.created), problems };
  }

  /** The records appear only when `work` has returned them, each with the files put in the folder of its id. */
  async create(work: (scratch: string) => Promise<readonly Item[]>): Promise<readonly Item[]> {
    const scratch = await this.#newScratch();
    try {
      const items = await work(scratch);
      for (const item of items) {
        await mkdir(join(scratch, item.id), { recursive: true });
        const text = jsonText(this.#format.version, this.#format.schema.parse(item));
        await writeFileAtomically(join(scratch, item.id, this.#fileName), text);
        await syncFolder(join(scratch, item.id));
      }
      for (const { id } of items) await rename(join(scratch, id), this.pathOf(id));
      await syncFolder(this.#root);
      return items;
    } catch (error) {
      throw cannotWrite(this.#root, error);
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }

  async remove(id: string): Promise<void> {
    const scratch = await this.#newScratch();
    try {
      await rename(this.pathOf(id), join(scratch, id));
    } catch (error) {
      throw cannotWrite(this.pathOf(id), error);
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }

  async #newScratch(): Promise<string> {
    const parent = join(this.#root, SCRATCH);
    const path = join(parent, ownName());
    try {
      await mkdir(path, { recursive: true, mode: 0o700 });
      for (const name of (await namesIn(parent)).filter(ownerHasEnded)) {
        await rm(join(parent, name), { recursive: true, force: true, maxRetries: 3 });
      }
    } catch (error) {
      throw cannotWrite(this.#root, error);
    }
    return path;
  }
}
