import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { HuefaxError } from '../../codec/errors.ts';
import { syncFolder, writeFileAtomically } from '../files/atomic.ts';
import { cannotWrite, systemCodeOf } from '../files/io-error.ts';
import { parseJson } from '../files/json.ts';

export interface JsonFormat<Value> {
  /** For messages: "the address book". */
  readonly name: string;
  readonly version: number;
  /** Of all but the `version` field. */
  readonly schema: z.ZodType<Value>;
  /** What a missing file holds. Without it, a missing file is an error. */
  readonly empty?: Value;
}

/** A file that several processes share. One that is damaged, or from a newer release, is refused and left as it is. */
export interface JsonStore<Value> {
  read(): Promise<Value>;
  /** Holds a lock from reading to writing. Where `change` returns what it was given, nothing is written. */
  update(change: (value: Value) => Value | Promise<Value>): Promise<Value>;
}

/** A lock is held for one write, so one this old was left by a process that died. */
const STALE_MILLISECONDS = 5000;
const LOCK_TRIES = { retries: 200, minTimeout: 5, maxTimeout: 150, factor: 1.5, randomize: true };

const versionSchema = z.looseObject({ version: z.int().positive() });

export const jsonText = (version: number, value: object): string =>
  `${JSON.stringify({ version, ...value }, undefined, 2)}\n`;

async function read<Value>(path: string, { name, version, schema, empty }: JsonFormat<Value>): Promise<Value> {
  let bytes: Uint8Array;
  try {
    bytes = await readFile(path);
  } catch (error) {
    const code = systemCodeOf(error);
    if (code === 'ENOENT' && empty !== undefined) return empty;
    throw new HuefaxError('io', `${path}: ${name} cannot be read (${code ?? String(error)})`);
  }
  const { version: found = 0, ...fields } = versionSchema.safeParse(parseJson(bytes)).data ?? {};
  if (found > version) {
    const advice = 'update Huefax to use it. The file has not been changed';
    throw new HuefaxError('unsupported', `${path}: ${name} is version ${found}, from a newer Huefax; ${advice}`);
  }
  const { data } = schema.safeParse(fields);
  if (found > 0 && data !== undefined) return data;
  throw new HuefaxError(
    'corrupt',
    `${path}: ${name} is damaged; mend the file or move it away. It has not been changed`,
  );
}

async function lock(path: string, create: boolean): Promise<() => Promise<void>> {
  const { default: lockfile } = await import('proper-lockfile');
  try {
    if (create) await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    const options = { realpath: false, stale: STALE_MILLISECONDS, retries: LOCK_TRIES };
    // The default throws where nothing can catch it, as after a computer has slept.
    return await lockfile.lock(path, { ...options, onCompromised: () => undefined });
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

export function jsonStore<Value extends object>(path: string, format: JsonFormat<Value>): JsonStore<Value> {
  return {
    read: () => read(path, format),
    async update(change) {
      // A file that cannot be read is not worth waiting for a lock on.
      await read(path, format);
      const unlock = await lock(path, format.empty !== undefined);
      try {
        const before = await read(path, format);
        const after = await change(before);
        if (after === before) return before;
        const fault = format.schema.safeParse(after).error?.issues.at(0);
        if (fault)
          throw new HuefaxError('usage', `${format.name} cannot hold that ${fault.path.at(-1)?.toString() ?? 'value'}`);
        await writeFileAtomically(path, jsonText(format.version, after));
        await syncFolder(dirname(path));
        return after;
      } finally {
        await unlock().catch(() => undefined);
      }
    },
  };
}
