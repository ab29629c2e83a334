import { readFile, rm } from 'node:fs/promises';
import { encodePng } from '../../codec/formats/png.ts';
import type { Resolution } from '../../codec/raster/raster.ts';
import type { ScanArea } from '../../native/scanner/scanner.ts';
import { writeWholeFile } from '../files/atomic.ts';
import { openSource } from '../import/open.ts';
import type { OpenSource } from '../import/source.ts';
import { judgeResolution } from './resolution.ts';
import { stampJpeg, stampPng } from './stamp.ts';

export interface RawScan {
  /** What the device sent. It is removed once its pages are in files of their own, which are named after it. */
  readonly path: string;
  readonly set: number;
  readonly area: ScanArea | undefined;
  readonly fed: boolean;
}

export interface SettledScan {
  readonly path: string;
  /** Of each of its pages. */
  readonly resolutions: readonly Resolution[];
}

const STAMPS: Readonly<Partial<Record<string, readonly [extension: string, stamp: typeof stampJpeg]>>> = {
  jpeg: ['jpg', stampJpeg],
  png: ['png', stampPng],
};

async function store(path: string, data: Uint8Array, resolutions: readonly Resolution[]): Promise<SettledScan> {
  await writeWholeFile(path, data);
  return { path, resolutions };
}

const agrees = (stated: Resolution | undefined, dpi: Resolution): boolean =>
  stated !== undefined && Math.abs(stated.x / dpi.x - 1) < 0.005 && Math.abs(stated.y / dpi.y - 1) < 0.005;

async function filesOf(source: OpenSource, { path, ...asked }: RawScan): Promise<SettledScan[]> {
  const { container, pages } = source;
  // A drawn PDF page has a size but no pixels to judge by.
  const resolutions = pages.map(({ width, height, dpi, scalable }) =>
    scalable ? { x: asked.set, y: asked.set } : judgeResolution({ width, height, stated: dpi, ...asked }),
  );
  const stamping = STAMPS[container];
  if (stamping) {
    const [extension, stamp] = stamping;
    return [await store(`${path}.${extension}`, stamp(await readFile(path), resolutions[0]), resolutions)];
  }
  if (container === 'pdf' && pages.every(({ dpi, scalable }, at) => scalable || agrees(dpi, resolutions[at]))) {
    return [await store(`${path}.pdf`, await readFile(path), resolutions)];
  }
  const files: SettledScan[] = [];
  for (const [index, dpi] of resolutions.entries()) {
    const { raster } = await source.decode(index);
    const png = encodePng({ ...raster, dpi: pages[index].scalable ? raster.dpi : dpi }, 1);
    files.push(await store(`${path}-${index + 1}.png`, png, [dpi]));
  }
  return files;
}

/** Turns what a device sent into files that state their true resolution, so that it outlasts saving and reopening. */
export async function settleScan(raw: RawScan): Promise<SettledScan[]> {
  const source = await openSource({ path: raw.path, name: 'the scan' });
  const files = await filesOf(source, raw).finally(() => source.close());
  await rm(raw.path);
  return files;
}
