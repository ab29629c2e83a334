import { randomUUID } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { zipSync } from 'fflate';
import type { Delivery } from '../ipc/contract.ts';
import { fileNames, type FilePlan, type Host } from './host.ts';

export interface Download {
  readonly name: string;
  /** The bytes, or the path of a file that may be too large to hold. */
  readonly data: Uint8Array | string;
  readonly bytes: number;
}

export interface BrowserHost extends Host {
  download(path: string): Download | undefined;
}

/** Browsers balk at many downloads at once, so numbered files go as one ZIP. */
async function bundle(plan: FilePlan, paths: readonly string[]): Promise<Download> {
  const names = fileNames(plan);
  const files: [string, Uint8Array][] = [];
  for (const [at, path] of paths.entries()) files.push([names[at], await readFile(path)]);
  const data = files.length === 1 ? files[0][1] : zipSync(Object.fromEntries(files), { level: 0 });
  return { name: files.length === 1 ? names[0] : `${plan.stem}.zip`, data, bytes: data.length };
}

/** A tab has its own file picker and no menus. Its latest export or saved document waits here to be downloaded. */
export function createBrowserHost(): BrowserHost {
  let latest: { path: string; file: Download } | undefined;
  const offer = (file: Download): Delivery => {
    latest = { path: `download/${randomUUID()}`, file };
    return { names: [file.name], bytes: file.bytes, download: latest.path };
  };
  return {
    desktop: false,
    pickFiles: () => Promise.resolve([]),
    chooseDestination: (plan) => Promise.resolve({ deliver: async (paths) => offer(await bundle(plan, paths)) }),
    async saveDocument({ name, scratchPath, write }) {
      await write(scratchPath);
      return { delivery: offer({ name, data: scratchPath, bytes: (await stat(scratchPath)).size }) };
    },
    showRecent: () => undefined,
    download: (path) => (latest?.path === path ? latest.file : undefined),
    revealExport: () => undefined,
    showState: () => undefined,
    notify: () => undefined,
  };
}
