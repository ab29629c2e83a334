import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { zipSync } from 'fflate';
import { fileNames, type FilePlan, type Host } from './host.ts';

export interface Download {
  readonly name: string;
  readonly data: Uint8Array;
}

export interface BrowserHost extends Host {
  download(path: string): Download | undefined;
}

/** Browsers balk at many downloads at once, so numbered files go as one ZIP. */
async function bundle(plan: FilePlan, paths: readonly string[]): Promise<Download> {
  const names = fileNames(plan);
  const files: [string, Uint8Array][] = [];
  for (const [at, path] of paths.entries()) files.push([names[at], await readFile(path)]);
  if (files.length === 1) return { name: names[0], data: files[0][1] };
  return { name: `${plan.stem}.zip`, data: zipSync(Object.fromEntries(files), { level: 0 }) };
}

/** A tab has its own file picker and no menus. Its latest export waits here to be downloaded. */
export function createBrowserHost(): BrowserHost {
  let latest: { path: string; file: Download } | undefined;
  return {
    desktop: false,
    pickFiles: () => Promise.resolve([]),
    chooseDestination: (plan) =>
      Promise.resolve({
        async deliver(paths) {
          const file = await bundle(plan, paths);
          latest = { path: `download/${randomUUID()}`, file };
          return { names: [file.name], bytes: file.data.length, download: latest.path };
        },
      }),
    download: (path) => (latest?.path === path ? latest.file : undefined),
    revealExport: () => undefined,
    showState: () => undefined,
  };
}
