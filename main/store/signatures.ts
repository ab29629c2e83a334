import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { HuefaxError } from '../../codec/errors.ts';
import { drawingSchema } from '../compose/edits.ts';
import { writeFileAtomically } from '../files/atomic.ts';
import { systemCodeOf } from '../files/io-error.ts';
import { parseJson } from '../files/json.ts';

const VERSION = 1;

export const signatureSchema = z.strictObject({ drawing: drawingSchema, aspect: z.number().min(0.001).max(1000) });
const keptSchema = signatureSchema.extend({ id: z.string().max(100) });
const fileSchema = z.looseObject({ version: z.int().positive(), signatures: z.unknown().optional() });

export type KeptSignature = z.infer<typeof keptSchema>;

export interface KeptSignatures {
  /** The newest first. */
  readonly signatures: readonly KeptSignature[];
  /** What the person should be told about the file that was found. */
  readonly warning?: string;
}

export interface SignatureStore {
  list(): Promise<KeptSignatures>;
  keep(signature: z.infer<typeof signatureSchema>): Promise<KeptSignatures>;
  forget(id: string): Promise<KeptSignatures>;
}

interface Found {
  /** With any that make no sense to this release, so that they are written back. */
  readonly entries: readonly unknown[];
  readonly warning?: string;
  readonly locked?: boolean;
}

async function load(path: string): Promise<Found> {
  const leftAlone = (why: string): Found => ({
    entries: [],
    locked: true,
    warning: `${path} ${why}. It is left as it is, and new signatures will not be kept.`,
  });
  try {
    const stored = fileSchema.safeParse(parseJson(await readFile(path))).data;
    if (stored && stored.version > VERSION) return leftAlone('is from a newer Huefax');
    if (Array.isArray(stored?.signatures)) return { entries: stored.signatures };
    const kept = `${path}.damaged-${Date.now()}`;
    await rename(path, kept);
    return { entries: [], warning: `The file of signatures was damaged. It is kept as ${kept}.` };
  } catch (error) {
    return systemCodeOf(error) === 'ENOENT' ? { entries: [] } : leftAlone('cannot be read');
  }
}

const shown = ({ entries, warning }: Found): KeptSignatures => ({
  signatures: entries.flatMap((entry) => keptSchema.safeParse(entry).data ?? []),
  warning,
});

/** The file is read afresh each time, since another studio may have written it. */
export function openSignatures(home: string): SignatureStore {
  const path = join(home, 'signatures.json');
  let queue: Promise<unknown> = Promise.resolve();

  function update(change: (entries: readonly unknown[]) => unknown[]): Promise<KeptSignatures> {
    const done = queue.then(async () => {
      const found = await load(path);
      if (found.locked) throw new HuefaxError('io', found.warning ?? path);
      const entries = change(found.entries);
      await mkdir(home, { recursive: true, mode: 0o700 });
      await writeFileAtomically(path, `${JSON.stringify({ version: VERSION, signatures: entries })}\n`);
      return shown({ ...found, entries });
    });
    queue = done.catch(() => undefined);
    return done;
  }

  return {
    list: async () => shown(await queue.then(() => load(path))),
    keep: (signature) => update((entries) => [{ id: randomUUID(), ...signature }, ...entries]),
    forget: (id) => update((entries) => entries.filter((entry) => keptSchema.safeParse(entry).data?.id !== id)),
  };
}
