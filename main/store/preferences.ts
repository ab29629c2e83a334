import { mkdir, readFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { settingsSchema } from '../export/settings.ts';
import { writeFileAtomically } from '../files/atomic.ts';
import { systemCodeOf } from '../files/io-error.ts';
import { parseJson } from '../files/json.ts';

const VERSION = 1;

export const VIEWS = ['original', 'fax', 'bw', 'layers', 'tags'] as const;
export const PANELS = ['page', 'palette', 'coding'] as const;
export const THEMES = ['system', 'light', 'dark'] as const;

/** One value that makes no sense costs that value, not the whole file. */
const lenient = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);

const preferencesSchema = z.object({
  export: lenient(settingsSchema),
  view: lenient(z.enum(VIEWS)),
  panel: lenient(z.enum(PANELS)),
  compare: lenient(z.boolean()),
  theme: lenient(z.enum(THEMES)),
  window: lenient(z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximised: z.boolean() })),
  openFolder: lenient(z.string()),
  exportFolder: lenient(z.string()),
  recent: lenient(z.array(z.string())),
});
const fileSchema = z.looseObject({ version: z.int().positive() });

export type Preferences = z.infer<typeof preferencesSchema>;

export interface PreferenceStore {
  /** What the person should be told about the file that was found. */
  readonly warning: string | undefined;
  get(): Preferences;
  /** Takes effect at once and is written soon after. */
  update(changes: Preferences): void;
  /** Resolves when every update has been written. */
  flush(): Promise<void>;
}

interface Found {
  /** With the keys that this release does not know, so that they are written back. */
  readonly stored: object;
  readonly writable: boolean;
  readonly warning?: string;
}

async function load(path: string): Promise<Found> {
  const leftAlone = (why: string): Found => ({
    stored: {},
    writable: false,
    warning: `${path} ${why}. It is left as it is, and changes to settings will not be remembered.`,
  });
  try {
    const stored = fileSchema.safeParse(parseJson(await readFile(path))).data;
    if (stored) return stored.version > VERSION ? leftAlone('is from a newer Huefax') : { stored, writable: true };
    const kept = `${path}.damaged-${Date.now()}`;
    await rename(path, kept);
    return {
      stored: {},
      writable: true,
      warning: `The settings were damaged, so Huefax starts afresh. They are kept as ${kept}.`,
    };
  } catch (error) {
    return systemCodeOf(error) === 'ENOENT' ? { stored: {}, writable: true } : leftAlone('cannot be read');
  }
}

export async function openPreferences(home: string): Promise<PreferenceStore> {
  const path = join(home, 'settings.json');
  const found = await load(path);
  let stored = found.stored;
  let unwritten: Preferences | undefined;
  let writing = Promise.resolve();

  async function write(): Promise<void> {
    const changes = unwritten;
    if (!changes) return;
    unwritten = undefined;
    // Read again, since another studio, perhaps a newer one, may have written meanwhile.
    const latest = await load(path);
    if (!latest.writable) return;
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    const text = JSON.stringify({ version: VERSION, ...latest.stored, ...changes }, undefined, 2);
    await writeFileAtomically(path, new TextEncoder().encode(`${text}\n`));
  }

  return {
    warning: found.warning,
    get: () => preferencesSchema.parse(stored),
    update(changes) {
      stored = { ...stored, ...changes };
      unwritten = { ...unwritten, ...changes };
      // Settings that cannot be remembered are no reason to interrupt the work.
      writing = writing.then(write).catch(() => undefined);
    },
    flush: () => writing,
  };
}
