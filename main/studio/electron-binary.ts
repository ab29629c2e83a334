import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export type ElectronBinary = { readonly path: string } | { readonly problem: string };

export interface BinarySearch {
  readonly project: string;
  readonly signal: AbortSignal;
  /** Called once bytes of a download are really arriving. */
  readonly onDownloading: () => void;
  /** How long a download may go without a new byte. */
  readonly stallMs?: number;
}

const DOWNLOAD_LIMIT_MS = 15 * 60_000;
const EXECUTABLES: Readonly<Partial<Record<string, string>>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};
const EXECUTABLE = EXECUTABLES[process.platform] ?? 'electron';

function packageFolder(project: string): string | undefined {
  try {
    return dirname(createRequire(join(project, 'package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Read from the package's files: loading it would start a download that blocks without limit. */
function installedBinary(folder: string): string | undefined {
  const marker = join(folder, 'path.txt');
  if (!existsSync(marker)) return undefined;
  const path = join(folder, 'dist', readFileSync(marker, 'utf8'));
  return existsSync(path) ? path : undefined;
}

async function bytesUnder(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const found = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => undefined)));
  return found.reduce((sum, entry) => sum + (entry?.isFile() ? entry.size : 0), 0);
}

/** Runs the package's own installer, which checks the download's hash, for as long as its files keep growing. */
async function download(folder: string, { signal, onDownloading, stallMs = 20_000 }: BinarySearch): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), 'huefax-electron-'));
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch },
    stdio: 'ignore',
    timeout: DOWNLOAD_LIMIT_MS,
    signal,
  });
  let seen = { bytes: 0, at: Date.now() };
  let announced = false;
  const watch = async (): Promise<void> => {
    const fetched = await bytesUnder(scratch);
    if (fetched > 0 && !announced) {
      announced = true;
      onDownloading();
    }
    const bytes = fetched + (await bytesUnder(join(folder, 'dist')));
    if (bytes !== seen.bytes) seen = { bytes, at: Date.now() };
    else if (Date.now() - seen.at > stallMs) installer.kill();
  };
  const watcher = setInterval(() => void watch(), 500);
  await once(installer, 'exit').catch(() => undefined);
  clearInterval(watcher);
  await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
}

export async function findElectron(search: BinarySearch): Promise<ElectronBinary> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) {
    const path = join(override, EXECUTABLE);
    return existsSync(path) ? { path } : { problem: 'ELECTRON_OVERRIDE_DIST_PATH holds no Electron' };
  }
  const folder = packageFolder(search.project);
  if (folder === undefined) return { problem: 'Electron is not installed' };
  if (installedBinary(folder) === undefined) await download(folder, search);
  const path = installedBinary(folder);
  return path === undefined ? { problem: 'Electron could not be downloaded' } : { path };
}
