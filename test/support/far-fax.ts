import { execFile, spawn } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import type { Bitmap } from '../../codec/raster/bitmap.ts';
import { shared } from './outside.ts';
import { parseNetpbm, toPbm } from './pictures.ts';

/** spandsp's fax machine behind its Class 1 modem, on a pseudo-terminal. */
export const FAR_FAX = shared('tools/far-fax');

/** For `needs(context, ...FAR_FAX_NEEDS)`. */
export const FAR_FAX_NEEDS = [
  FAR_FAX,
  'gcc',
  '/usr/share/doc/libspandsp-dev',
  'pnmtotiff',
  'tifftopnm',
  'tiffcp',
  'tiffinfo',
];

export const FAR_FAX_ID = '+1 555 0100';

export interface FarFaxReport {
  /** 0 where the fax was delivered. */
  code: number;
  text: string;
  pages: number;
  bitRate: number;
  ecm: boolean;
  coding: 'mh' | 'mr' | 'mmr' | null;
  badRows: number;
  ppr: number;
  rtn: number;
  ftt: number;
  remoteId: string;
  lineSeconds: number;
}

/**
 * Starts `far-fax modem ARGS`. `nextReport` waits for a call to end, by when a received TIFF is complete. Call `stop`
 * when done; before that, it is how to unplug the modem.
 */
export async function startFarFax(args: string[]) {
  const child = spawn(FAR_FAX, ['modem', ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = new Promise((resolve) => child.on('close', resolve));
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function nextLine(): Promise<string> {
    const { value, done } = await lines.next();
    if (done) throw new Error(`far-fax ended early: ${log}`);
    return value;
  }
  return {
    path: await nextLine(),
    nextReport: async (): Promise<FarFaxReport> => JSON.parse(await nextLine()),
    log: () => log,
    async stop() {
      child.kill();
      await closed;
    },
  };
}

// These do not block, since other calls may be under way.
const run = async (program: string, args: string[]) =>
  (await promisify(execFile)(program, args, { encoding: 'buffer', maxBuffer: 1 << 30 })).stdout;

/** A TIFF for far-fax to send, made by libtiff. Pages are 1728 pixels wide. */
export async function writeFarFaxTiff(folder: string, name: string, pages: Bitmap[], linesAnInch: 98 | 196 = 196) {
  const options = ['-g4', '-miniswhite', '-xresolution', '204', '-yresolution', String(linesAnInch)];
  const files = pages.map((_, i) => join(folder, `${name}-${i}.tif`));
  for (const [i, file] of files.entries()) {
    await writeFile(`${file}.pbm`, toPbm(pages[i]));
    await writeFile(file, await run('pnmtotiff', [...options, `${file}.pbm`]));
  }
  const path = join(folder, `${name}.tif`);
  await run('tiffcp', [...files, path]);
  return path;
}

/** The pages that far-fax received, read by libtiff. */
export async function readFarFaxTiff(path: string) {
  const count = String(await run('tiffinfo', [path])).match(/Image Width/g)?.length ?? 0;
  const pages: Bitmap[] = [];
  for (let i = 0; i < count; i++) {
    await run('tiffcp', [`${path},${i}`, `${path}.page`]);
    pages.push(parseNetpbm(await run('tifftopnm', [`${path}.page`])));
  }
  return pages;
}
